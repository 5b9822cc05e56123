//! The hints that go with type errors.

use keiko_source::syntax::letter_o_hint;
use keiko_source::{Diagnostic, Span};

use super::Checker;
use crate::Dialect;
use crate::typed::{Expr, ExprKind};
use crate::types::{Family, Type};

impl<'a> Checker<'a> {
    /// Adds a `fact` that holds only in this dialect, and shows why the program is in it.
    pub(super) fn in_dialect(&self, error: Diagnostic, fact: &str) -> Diagnostic {
        let dialect = self.program.dialect;
        let error = error.note(format!("in {dialect}, {fact}"));
        match self.evidence {
            // The evidence may be a whole statement, so only its start is marked.
            Some(clue) => error.also(
                keiko_source::syntax::token_at(self.source, clue.start()),
                format!("this makes it a {dialect} program"),
            ),
            None => error,
        }
    }

    /// Says what was expected and found, and how to get from one to the other.
    pub(super) fn explain_mismatch(
        &self,
        error: Diagnostic,
        e: &Expr<'a>,
        wanted: Type,
    ) -> Diagnostic {
        let (expected, found) = (self.show(wanted), self.show(e.ty));
        let error = error.label(format!("expected `{expected}`, found `{found}`"));
        let (types, text) = (self.types(), self.quote(e.span));
        let is_string = matches!(e.kind, ExprKind::String(_));
        match (e.ty, wanted) {
            (Type::Integer, Type::Boolean) => {
                let error = error.note(format!(
                    "in {}, an integer is not a truth value",
                    self.program.dialect
                ));
                error.help(match e.kind {
                    ExprKind::Constant(_) => "write `true` or `false`".to_owned(),
                    _ => format!("compare it, as in `{text} <> 0`"),
                })
            }
            (Type::Pointer(_), Type::Boolean) => {
                error.help(format!("compare it, as in `{text} <> nil`"))
            }
            (Type::Boolean, Type::Integer) if !self.is(Dialect::Pico) => {
                error.help(format!("write `if {text} then 1 else 0`"))
            }
            (Type::Boolean | Type::Char, Type::Integer) => {
                error.help(format!("`ord({text})` is its number"))
            }
            (Type::Integer, Type::Char) => {
                error.help(format!("`chr({text})` is the character with that code"))
            }
            (Type::Integer, Type::Pointer(_)) => error.help("the pointer to nothing is `nil`"),
            (_, Type::Char) if is_string => {
                error.help("a character goes in single quotes; double quotes make a string")
            }
            (Type::Char, Type::Any(Family::CharArray)) => {
                error.help("a string goes in double quotes; single quotes make a character")
            }
            (Type::Pointer(_), Type::Nil) => error.help("put `nil` on the right"),
            _ if types.target(e.ty) == Some(wanted) => {
                error.help(format!("`{text}^` is what it points to"))
            }
            _ if is_string && matches!(types.as_array(wanted), Some((_, Type::Char))) => {
                error.note("a string must fill the array exactly, with or without its final zero")
            }
            _ if expected == found || self.are_alike(e.ty, wanted) => error
                .note("each `record` or `pointer to` that is written makes a different type")
                .help("name the type once in a `type` section, and use that name for both"),
            _ => error,
        }
    }

    fn are_alike(&self, one: Type, other: Type) -> bool {
        let types = self.types();
        match (types.as_record(one), types.as_record(other)) {
            (Some(one), Some(other)) => one.fields.len() < 100 && one.fields == other.fields,
            _ => types.target(one).is_some() && types.target(one) == types.target(other),
        }
    }

    /// The error for selecting from `v`, which is not `a_kind` of thing that has parts.
    pub(super) fn wrong_kind(&self, v: &Expr<'a>, a_kind: &str) -> Diagnostic {
        let (text, found) = (self.quote(v.span), self.show(v.ty));
        let error = Diagnostic::error(format!("`{text}` is not {a_kind}"), v.span)
            .label(format!("expected {a_kind}, found `{found}`"));
        match self.types().target(v.ty) {
            Some(Type::Aggregate(_)) => {
                error.help(format!("follow the pointer first: write `{text}^`"))
            }
            _ => error,
        }
    }

    /// The error for selecting from the result of a call.
    pub(super) fn result_has_no_parts(&self, call: Span) -> Diagnostic {
        Diagnostic::error("the result of a call cannot be followed", call)
            .label("expected a variable, found a call")
            .help("assign the result to a variable first")
    }

    /// What to write instead of a name that belongs to another language.
    pub(super) fn habit(&self, name: &str) -> Option<String> {
        let pico = self.is(Dialect::Pico);
        let hint = match name.to_ascii_lowercase().as_str() {
            "print" | "write" | "writeln" | "printf" | "println" if pico => {
                return Some(
                    "pico writes with `print_num`, `print_char`, `print_string` and `newline()`"
                        .to_owned(),
                );
            }
            "null" | "nil" if pico => "the pointer to nothing is `nil`",
            "int" | "longint" => "the type of whole numbers is `integer`",
            "bool" => "the type of truth values is `boolean`",
            "string" if pico => "a string is an array, such as `array 20 of char`",
            "real" | "float" | "double" => "the only numbers are integers",
            "dispose" | "free" if pico => "memory is never freed: delete this call",
            "bitxor" if pico => "write `bitor(a, b) - bitand(a, b)`",
            _ => return letter_o_hint(name),
        };
        Some(hint.to_owned())
    }
}
