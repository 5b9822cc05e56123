//! The type checker: one function for each rule, with the rule drawn above it.
//!
//! `H` holds the structs, `G` the globals and functions, and `L` the locals. A statement's
//! judgment ends in `⊤` if it surely returns, and in `⊥` if it may not.

/// Defines the rule that the next function applies. Errors, derivations and the manual all cite
/// this one drawing.
macro_rules! rule {
    (
        $(#[doc = $explanation:literal])+
        $rule:ident: [$($premise:literal),* $(,)?] $(-)+ ($name:literal) $conclusion:literal
    ) => {
        pub(crate) const $rule: &'static keiko_typecheck::Rule =
            &keiko_typecheck::Rule::new($name, &[$($premise),*], $conclusion, concat!($($explanation),+));
    };
}

mod allocation;
mod calls;
mod contexts;
mod control;
mod declarations;
mod expressions;
mod hints;
mod operators;
mod statements;
mod subtypes;
mod well_formed;

use std::cell::RefCell;

use keiko_source::{Diagnostic, Severity, Source, Span};
use keiko_typecheck::{Derivation, Mark, Recorder, Scope, elide};
use rustc_hash::FxHashMap;

use crate::ast::{self, Arenas, Binding, Name, Reference, Returns, Type};
use crate::builtin::Builtin;
use crate::{Dialect, typed};

/// The typed tree means nothing if any diagnostic is an error.
pub(crate) struct Checked<'a> {
    pub(crate) program: typed::Program<'a>,
    pub(crate) derivation: Derivation,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

pub(crate) fn check<'a>(
    source: &'a Source,
    program: &'a ast::Program<'a>,
    dialect: Dialect,
    arenas: &'a Arenas<'a>,
    proof: Recorder,
) -> Checked<'a> {
    let mut checker = Checker {
        source,
        dialect,
        arenas,
        proof,
        structs: Scope::new("H"),
        globals: Scope::new("G"),
        locals: Scope::new("L"),
        later_globals: FxHashMap::default(),
        function: None,
        variables: Vec::new(),
        verdicts: RefCell::default(),
        program: typed::Program::default(),
    };
    checker.typ_prog(program);
    let (derivation, mut diagnostics) = checker.proof.finish(source);
    // The passes jump about the file. Within a declaration, the order found puts causes first.
    diagnostics.sort_by_key(|diagnostic| {
        let is_before =
            |declaration: &ast::Declaration| declaration.span().end() <= diagnostic.span().start();
        program.declarations.partition_point(is_before)
    });
    Checked {
        program: checker.program,
        derivation,
        diagnostics,
    }
}

pub(crate) struct Checker<'a> {
    source: &'a Source,
    dialect: Dialect,
    arenas: &'a Arenas<'a>,
    proof: Recorder,
    structs: Scope<Struct<'a>>,
    globals: Scope<Meaning<'a>>,
    locals: Scope<Meaning<'a>>,
    /// Where the globals that are not yet in `G` are declared, for a hint.
    later_globals: FxHashMap<&'a str, Span>,
    /// The function whose body is being checked, and its variables so far.
    function: Option<&'a ast::Function<'a>>,
    variables: Vec<Binding<'a>>,
    verdicts: RefCell<subtypes::Verdicts>,
    program: typed::Program<'a>,
}

/// What `H` knows of a struct.
struct Struct<'a> {
    number: usize,
    declaration: &'a ast::Struct<'a>,
    positions: Scope<usize>,
}

/// What `G` or `L` knows of a name.
#[derive(Clone, Copy)]
struct Meaning<'a> {
    ty: Type<'a>,
    referent: Referent,
    declared: Option<Span>,
}

#[derive(Clone, Copy)]
enum Referent {
    Local(usize),
    Global(usize),
    Function(usize),
    Builtin(Builtin),
}

impl<'a> Checker<'a> {
    fn reference(&self, reference: Reference<'a>) -> Type<'a> {
        Type::Reference(self.arenas.references.alloc(reference))
    }

    /// `rt` in the rules.
    fn result(&self) -> Returns<'a> {
        self.function
            .map_or(Returns::Void, |function| function.signature.result)
    }

    /// Extends `L` with a new variable of the current function, and gives its number.
    fn bind_local(&mut self, name: Name<'a>, ty: Type<'a>) -> usize {
        let number = self.variables.len();
        self.variables.push(Binding { ty, name });
        let referent = Referent::Local(number);
        self.locals.bind(
            name.text,
            Meaning {
                ty,
                referent,
                declared: Some(name.span),
            },
        );
        number
    }

    /// The premise `x ∉ L`.
    fn require_new_local(&self, premise: usize, name: Name) {
        let Some(earlier) = self.locals.lookup(name.text) else {
            self.proof
                .side(true, || format!("{name} ∉ {}", self.locals_now()));
            return;
        };
        let error = hints::redeclared(name, earlier.declared).help(format!(
            "a local cannot hide another, even in an inner block: rename it, \
             or assign to the earlier `{name}`"
        ));
        self.fail_unless_v1(premise, || format!("{name} ∉ {}", self.locals_now()), error);
    }

    /// A side condition that is false. Version 1 had no checker, so there it is only a warning.
    fn fail_unless_v1(
        &self,
        premise: usize,
        condition: impl FnOnce() -> String,
        error: Diagnostic,
    ) {
        match self.dialect {
            Dialect::V1 => self.proof.report(error.with_severity(Severity::Warning)),
            Dialect::V2 => {
                self.proof.require(premise, false, condition, || error);
            }
        }
    }

    fn quote(&self, span: Span) -> String {
        elide(self.source.slice(span))
    }

    fn context(&self, scope: &Scope<Meaning>, mark: Mark) -> String {
        self.proof.context_at(scope, mark, |name, meaning| {
            format!("{name} : {}", meaning.ty)
        })
    }

    fn locals_now(&self) -> String {
        self.context(&self.locals, self.locals.mark())
    }

    /// Plain `G` is the finished context, which every function's body sees.
    fn globals_now(&self) -> String {
        match self.function {
            Some(_) => "G".to_owned(),
            None => self.context(&self.globals, self.globals.mark()),
        }
    }

    /// `H;G;L`, with `L` as it was at `mark`.
    fn contexts_at(&self, mark: Mark) -> String {
        format!(
            "H;{};{}",
            self.globals_now(),
            self.context(&self.locals, mark)
        )
    }
}
