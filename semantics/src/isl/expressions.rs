//! From pest's pairs to expressions and domain expressions.

use super::ast::{Binder, DomainExpr, DomainKind, Expr, ExprKind, Pattern};
use super::parse::{Pair, Parsed, Rule, name, parts, phrase};
use super::sugar;
use crate::limits::{MAX_EQUATION_DEPTH, equation_too_deep};
use crate::passes;
use keiko_arithmetic::{Comparison, Operator};
use keiko_source::{Diagnostic, Span};

/// Reads one right-hand side, and notes which abbreviations it expands.
#[derive(Default)]
pub(super) struct ExpressionReader {
    pub sugar: Vec<passes::Rule>,
    brackets: usize,
}

fn within_limit(expr: Expr) -> Parsed<Expr> {
    if expr.height > MAX_EQUATION_DEPTH {
        return Err(equation_too_deep(expr.span));
    }
    Ok(expr)
}

/// The only child, and so on down: most levels of the grammar have nothing to add.
fn innermost(mut pair: Pair) -> (Pair, Vec<Pair>) {
    loop {
        let mut children = parts(pair.clone());
        if children.len() != 1 || matches!(pair.as_rule(), Rule::phrase | Rule::singleton) {
            return (pair, children);
        }
        pair = children.remove(0);
    }
}

impl ExpressionReader {
    pub(super) fn read(&mut self, pair: &Pair) -> Parsed<Expr> {
        self.brackets += 1;
        if self.brackets > MAX_EQUATION_DEPTH {
            return Err(equation_too_deep(pair.as_span().into()));
        }
        let (pair, children) = innermost(pair.clone());
        let expr = self.form(&pair, &children)?;
        self.brackets -= 1;
        within_limit(expr)
    }

    fn form(&mut self, pair: &Pair, children: &[Pair]) -> Parsed<Expr> {
        let span = Span::from(pair.as_span());
        let kind = match (pair.as_rule(), children) {
            (Rule::numeral, _) => ExprKind::Numeral(numeral(pair)?),
            (Rule::quotation, _) => ExprKind::Quotation(name(pair).text),
            (Rule::phrase, _) => ExprKind::Phrase(phrase(pair)),
            (Rule::tuple, _) => ExprKind::Tuple(
                children
                    .iter()
                    .map(|each| self.read(each))
                    .collect::<Parsed<_>>()?,
            ),
            (Rule::lambda, [parameters @ .., body]) => {
                let parameters = parameters.iter().map(pattern).collect::<Parsed<_>>()?;
                return abstraction(parameters, self.read(body)?);
            }
            (Rule::conditional, [test, yes, no]) => {
                let (test, yes, no) = (self.read(test)?, self.read(yes)?, self.read(no)?);
                let span = test.span.to(no.span);
                return Ok(Expr::new(ExprKind::If(test, yes, no), span));
            }
            (
                rule @ (Rule::chain | Rule::relation | Rule::sum | Rule::inspection),
                [first, rest @ ..],
            ) => {
                return rest
                    .chunks_exact(2)
                    .try_fold(self.read(first)?, |left, next| {
                        within_limit(self.infix(rule, left, next[0].as_str(), &next[1])?)
                    });
            }
            (rule, [first, rest @ ..]) => {
                return rest.iter().try_fold(self.read(first)?, |left, next| {
                    within_limit(self.postfix(rule, left, next)?)
                });
            }
            (_, []) => ExprKind::Name(name(pair).text),
        };
        Ok(Expr::new(kind, span))
    }

    fn infix(&mut self, rule: Rule, left: Expr, operator: &str, right: &Pair) -> Parsed<Expr> {
        if rule == Rule::inspection {
            let summand = domain(right, 0)?;
            let span = left.span.to(summand.span);
            let form = if operator == "|" {
                ExprKind::Project
            } else {
                ExprKind::Test
            };
            return Ok(Expr::new(form(left, summand), span));
        }
        let right = self.read(right)?;
        let span = left.span.to(right.span);
        if rule == Rule::chain {
            self.sugar.push(passes::Rule::Composition);
        }
        let kind = match operator {
            ";" => return Ok(sugar::sequence(left, right)),
            "@" => return Ok(sugar::pass_value(left, right)),
            "*" => return Ok(sugar::pass_value_and_state(left, right)),
            "=>" => ExprKind::Apply(right, left),
            "+" => ExprKind::Arithmetic(Operator::Plus, left, right),
            "-" => ExprKind::Arithmetic(Operator::Minus, left, right),
            "Ne" => ExprKind::Compare(Comparison::NotEqual, left, right),
            "Ls" => ExprKind::Compare(Comparison::Less, left, right),
            "Le" => ExprKind::Compare(Comparison::LessOrEqual, left, right),
            "Gr" => ExprKind::Compare(Comparison::Greater, left, right),
            "Ge" => ExprKind::Compare(Comparison::GreaterOrEqual, left, right),
            _ => ExprKind::Compare(Comparison::Equal, left, right),
        };
        Ok(Expr::new(kind, span))
    }

    fn postfix(&mut self, rule: Rule, left: Expr, next: &Pair) -> Parsed<Expr> {
        let span = left.span.to(next.as_span().into());
        let kind = match (rule, parts(next.clone()).as_slice()) {
            (Rule::injection, _) => ExprKind::Inject(left, domain(next, 0)?),
            (Rule::selection, _) => ExprKind::Select(left, numeral(next)?),
            (Rule::operand, [value, key]) => {
                ExprKind::Update(left, self.read(value)?, self.read(key)?)
            }
            (Rule::expression, [defined, parameters @ .., value]) => {
                self.sugar.push(passes::Rule::Where);
                let parameters = parameters.iter().map(pattern).collect::<Parsed<_>>()?;
                let value = abstraction(parameters, self.read(value)?)?;
                ExprKind::Apply(abstraction(vec![pattern(defined)?], left)?, value)
            }
            _ => {
                let argument = self.read(next)?;
                return self.application(left, argument);
            }
        };
        Ok(Expr::new(kind, span))
    }

    fn application(&mut self, function: Expr, argument: Expr) -> Parsed<Expr> {
        if !matches!(function.as_name(), Some("Cond" | "Scond")) {
            return Ok(sugar::apply(function, argument));
        }
        let span = function.span.to(argument.span);
        if let ExprKind::Tuple(branches) = *argument.kind
            && let Ok([yes, no]) = <[Expr; 2]>::try_from(branches)
        {
            self.sugar.push(passes::Rule::Cond);
            return Ok(sugar::cond(yes, no, span));
        }
        Err(Diagnostic::error("`Cond` takes a pair of branches", span)
            .help("write `Cond<yes, no> value`"))
    }
}

pub(super) fn abstraction(parameters: Vec<Pattern>, body: Expr) -> Parsed<Expr> {
    parameters
        .into_iter()
        .rev()
        .try_fold(body, |body, parameter| {
            let span = body.span.to(match &parameter {
                Pattern::Single(binder) => binder.name.span,
                Pattern::Tuple(_, span) => *span,
            });
            within_limit(Expr::new(ExprKind::Lambda(parameter, body), span))
        })
}

fn numeral(pair: &Pair) -> Parsed<i32> {
    pair.as_str()
        .parse()
        .map_err(|_| crate::syntax::numeral_too_large(pair.as_span().into()))
}

pub(super) fn pattern(pair: &Pair) -> Parsed<Pattern> {
    if pair.as_rule() == Rule::binder {
        return binder(pair).map(Pattern::Single);
    }
    let binders = parts(pair.clone())
        .iter()
        .map(binder)
        .collect::<Parsed<_>>()?;
    Ok(Pattern::Tuple(binders, pair.as_span().into()))
}

fn binder(pair: &Pair) -> Parsed<Binder> {
    let children = parts(pair.clone());
    Ok(Binder {
        name: name(children.first().unwrap_or(pair)),
        domain: children.get(1).map(|each| domain(each, 0)).transpose()?,
    })
}

pub(super) fn domain(pair: &Pair, depth: usize) -> Parsed<DomainExpr> {
    let (pair, children) = innermost(pair.clone());
    let span = Span::from(pair.as_span());
    if depth > MAX_EQUATION_DEPTH {
        return Err(equation_too_deep(span));
    }
    let components = || {
        children
            .iter()
            .map(|each| domain(each, depth + 1))
            .collect::<Parsed<_>>()
    };
    let kind = match (pair.as_rule(), children.as_slice()) {
        (Rule::singleton, [atom]) => DomainKind::Singleton(name(atom).text),
        (Rule::domain, _) => DomainKind::Function(components()?),
        (Rule::domain_sum, _) => DomainKind::Sum(components()?),
        (Rule::domain_product, _) => DomainKind::Product(components()?),
        _ => DomainKind::Named(name(&pair).text),
    };
    Ok(DomainExpr { kind, span })
}
