//! Deciding FL's three judgments.

mod comparisons;
mod errors;
mod inference;
mod scope;
mod types;

use std::collections::BTreeSet;

use keiko_source::{Diagnostic, Outcome, Source, Span};
use keiko_typecheck::{Derivation, Recorder, Type, TypeNames, Unifier};

use crate::Dialect;
use crate::ast::Expr;
use inference::Checker;

/// The longest type that [`check`](crate::check()) writes out. Sharing lets a type be exponentially
/// longer than the room that it takes.
const MAX_TYPE_BYTES: usize = 1_000_000;

/// What inference finds out about a program.
pub(crate) struct Typing {
    types: Unifier,
    ty: Type,
    names: TypeNames,
    /// The comparisons and names whose evaluation is a run-time error.
    pub(crate) compared_functions: BTreeSet<Span>,
}

impl Typing {
    /// `int`, `bool` or `->`, unless the type is a variable.
    pub(crate) fn constructor(&self) -> Option<&'static str> {
        self.types.shape(self.ty).map(|(name, _)| name)
    }

    fn written(mut self, program: Span) -> Result<String, Diagnostic> {
        let text = self.names.write(&self.types, self.ty, MAX_TYPE_BYTES);
        if text.len() > MAX_TYPE_BYTES {
            return Err(errors::type_too_long(Span::at(program.start())));
        }
        Ok(text)
    }
}

/// The program's type, or for the judgment of scope the words `well scoped`.
pub(crate) fn verdict<'a>(
    source: &'a Source,
    program: &'a Expr<'a>,
    dialect: Dialect,
) -> Outcome<String> {
    if dialect == Dialect::Scope {
        let proof = Recorder::new(false);
        scope::check(source, program, &proof);
        return Outcome::new("well scoped".to_owned(), proof.finish(source).1);
    }
    typing(source, program, dialect).and_then(|typing| typing.written(program.span).into())
}

/// Infers simple types if the `dialect` asks for them, and otherwise Hindley-Milner types.
pub(crate) fn typing<'a>(
    source: &'a Source,
    program: &'a Expr<'a>,
    dialect: Dialect,
) -> Outcome<Typing> {
    let attempt = attempt(source, program, dialect);
    let is_accepted = !attempt.has_errors();
    Outcome {
        value: attempt.value.filter(|_| is_accepted),
        ..attempt
    }
}

pub(crate) fn derivation<'a>(
    source: &'a Source,
    program: &'a Expr<'a>,
    dialect: Dialect,
) -> Outcome<Derivation> {
    let proof = Recorder::new(true);
    if dialect == Dialect::Scope {
        scope::check(source, program, &proof);
    } else {
        let Outcome { value, diagnostics } = attempt(source, program, dialect);
        let Some(typing) = value else {
            return Outcome {
                value: None,
                diagnostics,
            };
        };
        Checker::new(source, dialect == Dialect::Simple, &proof, Some(&typing)).program(program);
    }
    let (derivation, diagnostics) = proof.finish(source);
    Outcome {
        value: Some(derivation),
        diagnostics,
    }
}

/// The types of a program as far as they could be solved, errors or no.
fn attempt<'a>(source: &'a Source, program: &'a Expr<'a>, dialect: Dialect) -> Outcome<Typing> {
    let proof = Recorder::new(false);
    let value = Checker::new(source, dialect == Dialect::Simple, &proof, None).program(program);
    Outcome {
        value,
        diagnostics: proof.finish(source).1,
    }
}
