//! The wording of scope and type errors.

use keiko_source::{Diagnostic, Source, Span, abbreviate, did_you_mean, syntax};
use keiko_typecheck::{Clash, MAX_TYPE_NODES, MAX_TYPE_VISITS, Scope, Type, TypeNames, Unifier};

use super::MAX_TYPE_BYTES;
use crate::ast::{Expr, Kind, Name};
use crate::parse::capitals;

/// About the most bytes of one type that a message shows.
const LONGEST_TYPE: usize = 100;
const LONGEST_NAME: usize = 40;

pub(super) fn unbound<T>(x: &str, span: Span, scope: &Scope<T>) -> Diagnostic {
    let near = || scope.suggest(x).map(did_you_mean);
    match capitals(x)
        .or_else(near)
        .or_else(|| foreign_word(x).map(str::to_owned))
        .or_else(|| syntax::letter_o_hint(x))
    {
        Some(hint) => not_in_scope(x, span).help(hint),
        None => not_in_scope(x, span),
    }
}

/// Another language's keyword is an ordinary name here.
fn foreign_word(x: &str) -> Option<&'static str> {
    match x {
        "div" => Some("division is written `a / b`"),
        "or" => Some("disjunction is written `a || b`"),
        "begin" | "end" => Some("FL groups with brackets only"),
        _ => None,
    }
}

/// The hint for a function that is followed as in `f -1`, which is a subtraction.
pub(super) fn negative_argument(source: &Source, function: Span) -> Option<&'static str> {
    let operand = source.text()[function.end()..].strip_prefix(" -")?;
    let is_attached = operand.starts_with(|first: char| first.is_ascii_alphanumeric());
    is_attached.then_some("a negative argument needs brackets, as in `f (-1)`")
}

pub(super) fn missing_rec(x: &str, span: Span) -> Diagnostic {
    not_in_scope(x, span).help("write `let rec` to use a name in its own definition")
}

fn not_in_scope(x: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        format!("unbound variable `{}`", abbreviate(x, LONGEST_NAME)),
        span,
    )
    .label("not in scope here")
}

/// The phrase at `span` has the type `found`, and `clash` says why that cannot be `needed`.
pub(super) fn mismatch(
    types: &Unifier,
    span: Span,
    found: Type,
    needed: Type,
    clash: Clash,
) -> Diagnostic {
    let mut names = TypeNames::default();
    let mut write = |ty| names.write(types, ty, LONGEST_TYPE);
    let (has, wanted) = (write(found), write(needed));
    let label = format!("this has type `{has}`, but `{wanted}` is needed");
    let (error, culprits) = match clash {
        Clash::Occurs(variable, solution) => {
            let error = Diagnostic::error("occurs check violation", span).note(format!(
                "`{}` would have to equal `{}`, which contains it, and no type is infinite",
                write(variable),
                write(solution),
            ));
            (error, vec![(solution, "comes from here")])
        }
        Clash::Different(part, needed_part) => {
            let mut error = Diagnostic::error(format!("expected `{wanted}`, found `{has}`"), span);
            if part != types.resolve(found) {
                let (part, needed_part) = (write(part), write(needed_part));
                error = error.note(format!(
                    "they differ where one has `{needed_part}` and the other `{part}`"
                ));
            }
            (
                error,
                vec![
                    (part, "comes from here"),
                    (needed_part, "is needed because of this"),
                ],
            )
        }
        _ => return types_too_large(span),
    };
    culprits
        .into_iter()
        .fold(error.label(label), |error, (ty, role)| {
            match types.origin(ty).filter(|&origin| origin != span) {
                Some(origin) => error.also(origin, format!("`{}` {role}", write(ty))),
                None => error,
            }
        })
}

pub(super) fn not_a_function(types: &Unifier, e: &Expr<'_>, found: Type) -> Diagnostic {
    let has = TypeNames::default().write(types, found, LONGEST_TYPE);
    let mut error = Diagnostic::error(format!("expected a function, found `{has}`"), e.span).label(
        format!("this has type `{has}`, so it cannot take an argument"),
    );
    if let Some(origin) = types.origin(found).filter(|&origin| origin != e.span) {
        error = error.also(origin, format!("`{has}` comes from here"));
    }
    match e.kind {
        Kind::App(..) => error.help("there may be too many arguments, or one may need brackets"),
        _ => error,
    }
}

pub(super) fn circular_value(x: Name<'_>, value: Span) -> Diagnostic {
    let name = abbreviate(x.text, LONGEST_NAME);
    Diagnostic::error(
        format!("`{name}` is defined by recursion, but not as a function"),
        value,
    )
    .label(format!("this needs `{name}` before it has a value"))
    .help(format!("give it a parameter: `let rec {name} x = ...`"))
}

pub(super) fn unannotated(parameter: Name<'_>) -> Diagnostic {
    let name = abbreviate(parameter.text, LONGEST_NAME);
    Diagnostic::error(
        format!("the parameter `{name}` has no type"),
        parameter.span,
    )
    .label("simple types are written, not inferred")
    .help(format!("annotate it, as in `({name} : int)`"))
}

pub(super) fn variable_in_simple_type(span: Span) -> Diagnostic {
    Diagnostic::error("expected a simple type, found a type variable", span)
        .label("a simple type is made of `int`, `bool` and `->`")
}

pub(super) fn functions_compared(span: Span) -> Diagnostic {
    Diagnostic::warning("this would compare functions", span)
        .label("reaching it is a run-time error")
}

pub(super) fn types_too_large(span: Span) -> Diagnostic {
    Diagnostic::error("the types in this program are too large", span)
        .label("inference reached its limit here")
        .note(format!(
            "the limit is {MAX_TYPE_NODES} parts of types, and {MAX_TYPE_VISITS} visits to them"
        ))
        .note("each `let` can double the size of a type")
}

pub(super) fn type_too_long(span: Span) -> Diagnostic {
    Diagnostic::error("the type of this program is too large to print", span)
        .label(format!("the limit is {MAX_TYPE_BYTES} characters"))
}
