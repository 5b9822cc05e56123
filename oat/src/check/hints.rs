//! Advice for the type errors that learners make most.

use keiko_source::{Diagnostic, Span, did_you_mean};

use super::Checker;
use crate::ast::{BinaryOperator, Name, Reference, Returns, Type};
use crate::typed::Expression;

/// `earlier` is `None` for a built-in function.
pub(super) fn redeclared(name: Name, earlier: Option<Span>) -> Diagnostic {
    let error = Diagnostic::error(format!("`{name}` is already declared"), name.span)
        .label("expected a new name");
    match earlier {
        Some(span) => error.also(span, "the other declaration"),
        None => error.note(format!("`{name}` is a built-in function")),
    }
}

/// For an operator that is used as it would be in another language.
pub(super) fn operator(operator: BinaryOperator, found: Type) -> Option<&'static str> {
    use BinaryOperator::*;
    Some(match (operator, found) {
        (Add, Type::Reference(Reference::String)) => "join strings with `string_cat(a, b)`",
        (And, Type::Int) => "`&` is for Booleans; the bitwise operator is `[&]`",
        (Or, Type::Int) => "`|` is for Booleans; the bitwise operator is `[|]`",
        (BitAnd | BitOr, Type::Bool) => {
            "`[&]` and `[|]` bind less tightly than comparisons, so write `(a [&] b) == c`; \
             for Booleans use `&` and `|`"
        }
        (Less | LessOrEqual | Greater | GreaterOrEqual, Type::Bool) => {
            "comparisons do not chain: write `a < b & b < c`"
        }
        _ => return None,
    })
}

impl Checker<'_> {
    /// `role` says what the value is for, as in "the condition".
    pub(super) fn unexpected(&self, value: &Expression, expected: &str, role: &str) -> Diagnostic {
        let message = format!("expected {expected} for {role}, found `{}`", value.ty);
        Diagnostic::error(message, value.span).label(format!("this has type `{}`", value.ty))
    }

    /// How to get a `wanted` from the value.
    pub(super) fn conversion(&self, value: &Expression, wanted: Type) -> Option<String> {
        let text = self.quote(value.span);
        match (value.ty, wanted) {
            (Type::Nullable(_), Type::Reference(_) | Type::Bool) => self.null_test(value),
            (Type::Int, Type::Bool) => Some(format!(
                "a number is not a truth value: compare it, as in `({text}) != 0`"
            )),
            (Type::Int, Type::Reference(Reference::String)) => {
                Some(format!("convert it with `string_of_int({text})`"))
            }
            (Type::Reference(Reference::Function(signature)), Type::Int | Type::Bool)
                if signature.result == Returns::Value(wanted) =>
            {
                Some(format!("to call the function, write `{text}(...)`"))
            }
            _ => None,
        }
    }

    pub(super) fn null_test(&self, value: &Expression) -> Option<String> {
        let Type::Nullable(reference) = value.ty else {
            return None;
        };
        Some(format!(
            "it may be null, so test it first: `if? ({reference} x = {}) {{ ... }}`",
            self.quote(value.span)
        ))
    }

    pub(super) fn undeclared(&self, name: Name) -> Diagnostic {
        let error = Diagnostic::error(format!("`{name}` is not declared"), name.span)
            .label("expected a local, a global or a function");
        if let Some(&later) = self.later_globals.get(name.text) {
            return error
                .also(later, "its declaration")
                .help("an initialiser sees only the globals above it");
        }
        let hint = match name.text {
            "length" => {
                Some("`length` is new in version 2, so leave out `--dialect v1`".to_owned())
            }
            "print" | "println" | "printf" | "puts" => {
                Some("print with `print_string`, `print_int` or `print_bool`".to_owned())
            }
            "len" | "size" => Some("the length of an array is `length(a)`".to_owned()),
            text => self
                .locals
                .suggest(text)
                .or_else(|| self.globals.suggest(text))
                .map(did_you_mean),
        };
        error.maybe_help(hint)
    }
}
