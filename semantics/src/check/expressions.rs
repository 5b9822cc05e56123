//! The domains of names, abstractions, conditionals and tuples.
//!
//! What the context wants flows inwards, so that few variables need a declared domain.

use super::coerce::lifted;
use super::declarations::syntax_domain;
use super::equations::spelling;
use super::{ANYTHING, Checked, Checker, Want, library};
use crate::domain::{Domain, Shape};
use crate::isl::ast::{Binder, Expr, ExprKind, Pattern, Phrase};
use crate::isl::sugar;
use crate::limits::{MAX_DOMAIN_SIZE, too_large};
use crate::syntax::Category;
use crate::term::{Kind, Literal, Local, Primitive, Term};
use keiko_source::{Diagnostic, Span, closest};

impl Checker<'_> {
    pub(super) fn check(&mut self, expr: &Expr, domain: Domain) -> Checked<Term> {
        let term = self.elaborate(expr, &Want::Domain(domain))?;
        self.coerce(term, domain)
    }

    pub(super) fn infer(&mut self, expr: &Expr) -> Checked<Term> {
        self.elaborate(expr, &ANYTHING)
    }

    /// The term for an expression, which may still need coercing to what is wanted.
    pub(super) fn elaborate(&mut self, expr: &Expr, want: &Want) -> Checked<Term> {
        let span = expr.span;
        let literal = |literal, domain| Ok(Term::new(Kind::Literal(literal), domain, span));
        let term = match &*expr.kind {
            ExprKind::Name(name) => self.name(name, span, want),
            ExprKind::Numeral(value) => literal(Literal::Int(*value), Domain::INT),
            ExprKind::Quotation(text) => {
                literal(Literal::Quotation(text.clone()), Domain::QUOTATION)
            }
            ExprKind::Phrase(phrase) => self.phrase(phrase, want),
            ExprKind::Lambda(pattern, body) => self.function(pattern, body, span, want),
            ExprKind::Apply(..) => self.application(expr, want),
            ExprKind::If(test, yes, no) => self.conditional(test, yes, no, span, want),
            ExprKind::Tuple(components) => self.tuple(components, span, want),
            ExprKind::Select(tuple, index) => self.selection(tuple, *index, span),
            ExprKind::Update(table, value, key) => self.update(table, value, key, span),
            ExprKind::Inject(value, sum) => {
                let sum = self.declared.resolve(sum, &mut self.domains)?;
                self.check(value, sum)
            }
            ExprKind::Project(value, summand) => self.inspection(value, summand, false, span),
            ExprKind::Test(value, summand) => self.inspection(value, summand, true, span),
            ExprKind::Arithmetic(operator, left, right) => {
                let operands = vec![self.infer(left)?, self.infer(right)?];
                self.arithmetic(*operator, operands, span)
            }
            ExprKind::Compare(comparison, left, right) => {
                self.comparison(*comparison, left, right, span)
            }
        }?;
        if self.domains.size(term.domain) > 2 * MAX_DOMAIN_SIZE {
            return Err(too_large(
                "the domain of this expression",
                &format!("{MAX_DOMAIN_SIZE} parts"),
                span,
            ));
        }
        Ok(term)
    }

    fn local_named(&self, name: &str) -> Option<Local> {
        self.scope
            .iter()
            .rev()
            .find(|(each, _)| each == name)
            .map(|&(_, local)| local)
    }

    /// Whether the specification has given a name a meaning, which hides the library's.
    pub(super) fn is_defined(&self, name: &str) -> bool {
        self.local_named(name).is_some()
            || self.function_named(name).is_some()
            || self.declared.atoms.contains_key(name)
    }

    fn name(&mut self, name: &str, span: Span, want: &Want) -> Checked<Term> {
        if let Some(local) = self.local_named(name) {
            return Ok(self.variable(local, span));
        }
        if let Some(index) = self.function_named(name) {
            return Ok(Term::new(
                Kind::Function(index),
                self.signatures[index].1,
                span,
            ));
        }
        if let Some(&domain) = self.declared.atoms.get(name) {
            return Ok(Term::new(Kind::Literal(Literal::Atom), domain, span));
        }
        if library::NAMES.contains(&name) {
            return self.library(name, span, want);
        }
        let error = Diagnostic::error(format!("`{name}` is not defined"), span);
        let locals = self.scope.iter().map(|(each, _)| each.as_str());
        let known = locals
            .chain(self.signatures.iter().map(|&(each, ..)| each))
            .chain(library::NAMES);
        Err(if self.local_named(&format!("[|{name}|]")).is_some() {
            error.help(format!(
                "a part of the phrase goes in brackets: `[|{name}|]`"
            ))
        } else if self.declared.selectors.contains_key(name) {
            error.help(format!(
                "a selector goes with an environment: `p {name}` or `p[c/{name}]`"
            ))
        } else {
            closest(name, known).into_iter().fold(error, |error, near| {
                error.help(format!("did you mean `{near}`?"))
            })
        })
    }

    fn phrase(&mut self, phrase: &Phrase, want: &Want) -> Checked<Term> {
        if let [token] = phrase.tokens.as_slice()
            && token.is_quoted
        {
            let domain = syntax_domain(self.grammar, Category::IDENTIFIER, &mut self.domains);
            return Ok(Term::new(
                Kind::Literal(Literal::Identifier(token.text.clone())),
                domain,
                phrase.span,
            ));
        }
        // In the equation for `e ::= i`, `[|i|]` is both the identifier and the expression.
        let name = format!("[|{}|]", spelling(phrase));
        let is_wanted = |local: &Local| matches!(want, Want::Domain(domain) if *domain == self.locals[local.0 as usize].domain);
        let whole = self
            .scope
            .first()
            .filter(|(each, local)| *each == name && is_wanted(local));
        match whole
            .map(|&(_, local)| local)
            .or_else(|| self.local_named(&name))
        {
            Some(local) => Ok(self.variable(local, phrase.span)),
            None => Err(Diagnostic::error(
                "this is not a part of the phrase on the left",
                phrase.span,
            )
            .note("the meaning of a phrase must be made from the meanings of its parts")
            .help("write a particular identifier in quotes, as in `[|\"Write\"|]`")),
        }
    }

    /// The domain that a variable has by its annotation or by its name.
    pub(super) fn declared_domain(&mut self, binder: &Binder) -> Checked<Option<Domain>> {
        match &binder.domain {
            Some(written) => self.declared.resolve(written, &mut self.domains).map(Some),
            None => Ok(self.declared.convention(&binder.name.text)),
        }
    }

    /// What is wanted of a function's parameter, and of its body.
    pub(super) fn split(&self, want: &Want) -> (Option<Domain>, Want) {
        match want {
            Want::AppliedTo(arguments) => (
                arguments.first().copied(),
                Want::AppliedTo(arguments.iter().skip(1).copied().collect()),
            ),
            &Want::Domain(domain) => {
                let summands = self.domains.summands(domain);
                let functions: Vec<_> = summands
                    .iter()
                    .filter_map(|&each| self.domains.as_function(each))
                    .collect();
                match functions[..] {
                    [(argument, result)] => (Some(argument), Want::Domain(result)),
                    _ => (None, ANYTHING),
                }
            }
        }
    }

    pub(super) fn fit(&mut self, expr: &Expr, want: &Want) -> Checked<Term> {
        match want {
            &Want::Domain(domain) => self.check(expr, domain),
            Want::AppliedTo(_) => self.elaborate(expr, want),
        }
    }

    fn binder_domain(&mut self, binder: &Binder, offered: Option<Domain>) -> Checked<Domain> {
        let declared = self.declared_domain(binder)?;
        let implicit = (binder.name.text == sugar::STATE && self.declared.has(Domain::STATE))
            .then_some(Domain::STATE);
        let domain = if binder.domain.is_some() {
            declared
        } else {
            offered.or(declared).or(implicit)
        };
        domain.ok_or_else(|| match binder.name.text.strip_prefix('%') {
            Some(_) => Diagnostic::error(
                "nothing shows what this function is applied to",
                binder.name.span,
            ),
            None => Diagnostic::error(
                format!("the domain of `{}` is not known", binder.name.text),
                binder.name.span,
            )
            .help(format!(
                "annotate it, as in `{}:N`, or check that it is not one parameter too many",
                binder.name.text
            )),
        })
    }

    fn introduce(&mut self, binder: &Binder, offered: Option<Domain>) -> Checked<Local> {
        let domain = self.binder_domain(binder, offered)?;
        let name = &binder.name.text;
        let local = self.new_local(if name.starts_with('%') { "" } else { name }, domain);
        self.scope.push((binder.name.text.clone(), local));
        Ok(local)
    }

    fn function(
        &mut self,
        pattern: &Pattern,
        body: &Expr,
        span: Span,
        want: &Want,
    ) -> Checked<Term> {
        let (offered, rest) = self.split(want);
        let outer = self.scope.len();
        let (parameter, body) = match pattern {
            Pattern::Single(binder) => (self.introduce(binder, offered)?, self.fit(body, &rest)?),
            Pattern::Tuple(binders, place) => {
                let given = offered
                    .and_then(|domain| self.domains.components(domain))
                    .map(<[Domain]>::to_vec);
                if let Some(domain) =
                    offered.filter(|_| given.as_ref().map(Vec::len) != Some(binders.len()))
                {
                    let message = format!(
                        "expected a tuple of {}, found {}",
                        binders.len(),
                        self.show(domain)
                    );
                    return Err(Diagnostic::error(message, *place));
                }
                let mut locals = Vec::new();
                for (index, binder) in binders.iter().enumerate() {
                    locals.push(
                        self.introduce(binder, given.as_ref().map(|domains| domains[index]))?,
                    );
                }
                let components = locals
                    .iter()
                    .map(|local| self.locals[local.0 as usize].domain)
                    .collect();
                let domain = self.domains.intern(Shape::Product(components));
                let tuple = self.new_local("", domain);
                let body = self.fit(body, &rest)?;
                let unpacked =
                    locals
                        .into_iter()
                        .enumerate()
                        .rev()
                        .fold(body, |body, (index, local)| {
                            let component = self.component(tuple, index, *place);
                            self.bind(local, component, body)
                        });
                (tuple, unpacked)
            }
        };
        self.scope.truncate(outer);
        Ok(self.lambda(parameter, body, span))
    }

    fn conditional(
        &mut self,
        test: &Expr,
        yes: &Expr,
        no: &Expr,
        span: Span,
        want: &Want,
    ) -> Checked<Term> {
        let mut test = self.infer(test)?;
        if test.domain != Domain::BOO {
            test = self.coerce(test, Domain::TRUTH)?;
        }
        let (yes, no) = (self.fit(yes, want)?, self.fit(no, want)?);
        let mut domain = if self.converts(yes.domain, no.domain) {
            no.domain
        } else {
            yes.domain
        };
        if test.domain == Domain::TRUTH && matches!(want, Want::AppliedTo(_)) {
            domain = lifted(domain);
        }
        Ok(Term::new(
            Kind::If(test, self.coerce(yes, domain)?, self.coerce(no, domain)?),
            domain,
            span,
        ))
    }

    fn tuple(&mut self, components: &[Expr], span: Span, want: &Want) -> Checked<Term> {
        let candidates = match want {
            &Want::Domain(domain) => self.domains.summands(domain),
            Want::AppliedTo(_) => Vec::new(),
        };
        let products = candidates
            .iter()
            .filter_map(|&each| self.domains.components(each));
        let fitting: Vec<Vec<Domain>> = products
            .filter(|each| each.len() == components.len())
            .map(<[Domain]>::to_vec)
            .collect();
        let mut terms = Vec::new();
        for (index, component) in components.iter().enumerate() {
            terms.push(match fitting.as_slice() {
                [wanted] => self.check(component, wanted[index])?,
                _ => self.infer(component)?,
            });
        }
        let domain = self.domains.intern(Shape::Product(
            terms.iter().map(|term| term.domain).collect(),
        ));
        Ok(Term::primitive(Primitive::Tuple, terms, domain, span))
    }
}
