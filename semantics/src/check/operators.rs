//! The domains of the built-in operators.

use super::coerce::lifted;
use super::declarations::syntax_domain;
use super::{Checked, Checker};
use crate::domain::Domain;
use crate::isl::ast::{DomainExpr, Expr};
use crate::syntax::Category;
use crate::term::{Kind, Literal, Primitive, Term};
use keiko_arithmetic::{Comparison, Operator};
use keiko_source::{Diagnostic, Span};

impl Checker<'_> {
    /// `tuple^index`
    pub(super) fn selection(&mut self, tuple: &Expr, index: i32, span: Span) -> Checked<Term> {
        let tuple = self.infer(tuple)?;
        let place = (index as usize).wrapping_sub(1);
        match self.domains.components(tuple.domain).and_then(|components| components.get(place)) {
            Some(&domain) => Ok(Term::primitive(Primitive::Select(place), vec![tuple], domain, span)),
            None => Err(Diagnostic::error(format!("{} has no component {index}", self.show(tuple.domain)), span)
                .note("the components of a tuple count from 1, and those of an environment need selectors")),
        }
    }

    /// The domains of the keys and of the contents of a state or an environment.
    fn table(&mut self, table: &Term) -> Checked<(Domain, Domain)> {
        let identifier = syntax_domain(self.grammar, Category::IDENTIFIER, &mut self.domains);
        let structure = match table.domain {
            Domain::STATE => self.declared.store,
            Domain::ENVIRONMENT => self.declared.denoted.map(|denoted| (identifier, denoted)),
            other => {
                return Err(Diagnostic::error(
                    format!(
                        "expected a state or an environment, found {}",
                        self.show(other)
                    ),
                    table.span,
                )
                .help("say which domains these are, with `STA = S.` and `ENV = U.`"));
            }
        };
        structure.ok_or_else(|| {
            let name = self.show(table.domain);
            Diagnostic::error(
                format!("{name} has no definition, so it holds nothing"),
                table.span,
            )
            .help(format!("define it, as in `{name} = [Ide -> N].`"))
        })
    }

    /// A key into a table, and the domain of what it leads to.
    fn key(&mut self, table: &Term, key: &Expr) -> Checked<(Term, Domain)> {
        let (keys, contents) = self.table(table)?;
        if let Some(name) = key
            .as_name()
            .filter(|_| table.domain == Domain::ENVIRONMENT)
            && let Some(&component) = self.declared.selectors.get(name)
        {
            let selector = Kind::Literal(Literal::Selector(name.to_owned()));
            return Ok((Term::new(selector, keys, key.span), component));
        }
        Ok((self.check(key, keys)?, contents))
    }

    /// `p key`, where the key may be a selector.
    pub(super) fn look_up(&mut self, table: Term, key: &Expr) -> Checked<Term> {
        let span = table.span.to(key.span);
        let (key, contents) = self.key(&table, key)?;
        Ok(Term::primitive(
            Primitive::Consult,
            vec![table, key],
            contents,
            span,
        ))
    }

    pub(super) fn consult(&mut self, table: Term, key: Term) -> Checked<Term> {
        let span = table.span.to(key.span);
        let (keys, contents) = self.table(&table)?;
        let key = self.coerce(key, keys)?;
        Ok(Term::primitive(
            Primitive::Consult,
            vec![table, key],
            contents,
            span,
        ))
    }

    /// `table[value/key]`
    pub(super) fn update(
        &mut self,
        table: &Expr,
        value: &Expr,
        key: &Expr,
        span: Span,
    ) -> Checked<Term> {
        let table = self.infer(table)?;
        let (key, contents) = self.key(&table, key)?;
        let (value, domain) = (self.check(value, contents)?, table.domain);
        Ok(Term::primitive(
            Primitive::Update,
            vec![table, value, key],
            domain,
            span,
        ))
    }

    /// `value?summand` or `value|summand`
    pub(super) fn inspection(
        &mut self,
        value: &Expr,
        summand: &DomainExpr,
        is_test: bool,
        span: Span,
    ) -> Checked<Term> {
        let value = self.infer(value)?;
        let wanted = self.declared.resolve(summand, &mut self.domains)?;
        if !self.domains.is_sum(value.domain) && lifted(value.domain) == wanted
            || value.domain == Domain::BOTTOM
        {
            return match is_test {
                true => Ok(Term::new(
                    Kind::Literal(Literal::Bool(true)),
                    Domain::BOO,
                    span,
                )),
                false => self.coerce(value, wanted),
            };
        }
        let available = self.domains.summands(value.domain);
        if !self.domains.is_sum(value.domain)
            || !self
                .domains
                .summands(wanted)
                .iter()
                .any(|each| available.contains(each))
        {
            let message = format!(
                "{} is not a summand of {}",
                self.show(wanted),
                self.show(value.domain)
            );
            return Err(Diagnostic::error(message, summand.span));
        }
        Ok(match is_test {
            true => Term::primitive(Primitive::Test(wanted), vec![value], Domain::TRUTH, span),
            false => Term::primitive(Primitive::Project, vec![value], wanted, span),
        })
    }

    /// Arithmetic is done while compiling if both operands are known then, and it cannot fail.
    pub(super) fn arithmetic(
        &mut self,
        operator: Operator,
        operands: Vec<Term>,
        span: Span,
    ) -> Checked<Term> {
        let can_fail = matches!(operator, Operator::Div | Operator::Mod);
        let is_known = !can_fail && operands.iter().all(|operand| operand.domain == Domain::INT);
        let domain = if is_known {
            Domain::INT
        } else {
            Domain::NUMBER
        };
        let operands = operands
            .into_iter()
            .map(|operand| self.coerce(operand, domain))
            .collect::<Checked<_>>()?;
        Ok(Term::primitive(
            Primitive::Arithmetic(operator),
            operands,
            domain,
            span,
        ))
    }

    pub(super) fn comparison(
        &mut self,
        comparison: Comparison,
        left: &Expr,
        right: &Expr,
        span: Span,
    ) -> Checked<Term> {
        let (left, right) = (self.infer(left)?, self.infer(right)?);
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let mut domain = if self.converts(left.domain, right.domain) {
            right.domain
        } else {
            left.domain
        };
        if !is_equality && ![Domain::INT, Domain::CHARACTER].contains(&domain) {
            domain = Domain::NUMBER;
        }
        let is_plain = |term: &Term| {
            self.domains
                .summands(lifted(term.domain))
                .iter()
                .all(|&each| self.domains.is_data(each))
        };
        let is_identifier = self.domains.as_category(domain) == Some(Category::IDENTIFIER);
        if !is_plain(&left) && !is_plain(&right) && !is_identifier && is_equality {
            return Err(Diagnostic::error(
                format!("members of {} cannot be compared", self.show(domain)),
                span,
            )
            .note("functions, tuples, states and environments have no equality")
            .help("project one side into a basic domain first"));
        }
        let result = if self.domains.is_static(domain) {
            Domain::BOO
        } else {
            Domain::TRUTH
        };
        let operands = vec![self.coerce(left, domain)?, self.coerce(right, domain)?];
        Ok(Term::primitive(
            Primitive::Compare(comparison),
            operands,
            result,
            span,
        ))
    }
}
