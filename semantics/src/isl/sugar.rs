//! The operators that abbreviate lambda terms (appendix C of the thesis).

use super::ast::{Binder, DomainExpr, DomainKind, Expr, ExprKind, Name, Pattern};
use keiko_source::Span;

// No specification can write these names, so they capture none of its variables.
pub(crate) const STATE: &str = "%s";
const VALUE: &str = "%v";

fn variable(name: &str, span: Span) -> Expr {
    Expr::new(ExprKind::Name(name.to_owned()), span)
}

fn binder(name: &str, span: Span) -> Binder {
    Binder {
        name: Name {
            text: name.to_owned(),
            span,
        },
        domain: None,
    }
}

fn lambda(name: &str, body: Expr, span: Span) -> Expr {
    Expr::new(
        ExprKind::Lambda(Pattern::Single(binder(name, span)), body),
        span,
    )
}

pub(super) fn apply(function: Expr, argument: Expr) -> Expr {
    let span = function.span.to(argument.span);
    Expr::new(ExprKind::Apply(function, argument), span)
}

fn on_state(function: Expr) -> Expr {
    let state = variable(STATE, function.span);
    apply(function, state)
}

/// `f ; g = Lam s. g (f s)`
pub(super) fn sequence(f: Expr, g: Expr) -> Expr {
    let span = f.span.to(g.span);
    lambda(STATE, apply(g, on_state(f)), span)
}

/// `f @ g = Lam s. g (f s) s`
pub(super) fn pass_value(f: Expr, g: Expr) -> Expr {
    let span = f.span.to(g.span);
    lambda(STATE, on_state(apply(g, on_state(f))), span)
}

/// `f * g = Lam s. (Lam <v, s>. g v s) (f s)`
pub(super) fn pass_value_and_state(f: Expr, g: Expr) -> Expr {
    let (span, first) = (f.span.to(g.span), f.span);
    let pair = Pattern::Tuple(vec![binder(VALUE, first), binder(STATE, first)], first);
    let rest = on_state(apply(g, variable(VALUE, first)));
    let receiver = Expr::new(ExprKind::Lambda(pair, rest), span);
    lambda(STATE, apply(receiver, on_state(f)), span)
}

/// `Cond<a, b> = Lam v. v?T -> (v|T -> a, b), Wrong`
pub(super) fn cond(yes: Expr, no: Expr, span: Span) -> Expr {
    let truth = || DomainExpr {
        kind: DomainKind::Named("T".to_owned()),
        span,
    };
    let is_truth = Expr::new(ExprKind::Test(variable(VALUE, span), truth()), span);
    let test = Expr::new(ExprKind::Project(variable(VALUE, span), truth()), span);
    let choice = Expr::new(ExprKind::If(test, yes, no), span);
    let guarded = ExprKind::If(is_truth, choice, variable("Wrong", span));
    lambda(VALUE, Expr::new(guarded, span), span)
}
