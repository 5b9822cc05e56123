//! The type checker: one function for each rule of `rules.rs`, building the typed tree.

mod calls;
mod declarations;
mod expressions;
mod names;
mod statements;
mod type_expressions;
mod wording;

use keiko_source::{Diagnostic, Source, Span};
use keiko_typecheck::{Derivation, Mark, Recorder, Scope, Step, elide};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Dialect;
use crate::ast;
use crate::typed::{self, Effects, Expr, ExprKind, MAIN, ProcedureId, VariableId};
use crate::types::{Type, Types};
use names::Binding;

/// The typed tree means nothing if any of the diagnostics is an error, and the derivation is empty
/// unless it is asked for.
pub(crate) fn check<'a>(
    source: &'a Source,
    tree: &'a ast::Program<'a>,
    arena: &'a typed::Expressions<'a>,
    derive: bool,
) -> (typed::Program<'a>, Derivation, Vec<Diagnostic>) {
    let mut checker = Checker::new(source, tree, arena, derive);
    checker.program.procedures[MAIN].body = checker.block(&tree.block, checker.scope.mark());
    let (derivation, diagnostics) = checker.proof.finish(source);
    (checker.program, derivation, diagnostics)
}

struct Checker<'a> {
    source: &'a Source,
    arena: &'a typed::Expressions<'a>,
    program: typed::Program<'a>,
    proof: Recorder,
    scope: Scope<Binding>,
    /// What showed the program's dialect, if that was detected.
    evidence: Option<Span>,
    /// The type of a test: `integer` in the untyped dialects.
    boolean: Type,
    /// lab1's variables, which are declared by being used.
    implicit: FxHashMap<&'a str, VariableId>,
    /// The procedure whose body is being checked.
    current: ProcedureId,
    in_loop: bool,
    /// Whether only operators lie between here and a comparison.
    in_comparison: bool,
    /// The declarations of the current block that are yet to take effect.
    upcoming: &'a [ast::Declaration<'a>],
    /// The names that the current `type` section has yet to define, and the pointers to each.
    awaited: FxHashMap<&'a str, Vec<Type>>,
    /// An undeclared name is reported once in each procedure.
    undeclared: FxHashSet<(ProcedureId, &'a str)>,
    /// The procedures that return a value without a result type, whose calls are not blamed too.
    missing_results: FxHashSet<ProcedureId>,
    /// The array and record value parameters that have had their warning.
    written: FxHashSet<VariableId>,
}

impl<'a> Checker<'a> {
    fn new(
        source: &'a Source,
        tree: &ast::Program<'a>,
        arena: &'a typed::Expressions<'a>,
        derive: bool,
    ) -> Self {
        let main = typed::Procedure {
            name: ast::Name {
                text: "MAIN",
                span: tree.block.span,
            },
            parent: MAIN,
            parameters: 0..0,
            result: None,
            body: Vec::new(),
            effects: Effects::default(),
        };
        let mut checker = Checker {
            source,
            arena,
            program: typed::Program {
                dialect: tree.dialect,
                types: Types::default(),
                variables: Vec::new(),
                procedures: vec![main],
                strings: Vec::new(),
            },
            proof: Recorder::new(derive),
            scope: Scope::new("Γ"),
            evidence: tree.evidence,
            boolean: match tree.dialect.is_typed() {
                true => Type::Boolean,
                false => Type::Integer,
            },
            implicit: FxHashMap::default(),
            current: MAIN,
            in_loop: tree.dialect == Dialect::Lab1,
            in_comparison: false,
            upcoming: &[],
            awaited: FxHashMap::default(),
            undeclared: FxHashSet::default(),
            missing_results: FxHashSet::default(),
            written: FxHashSet::default(),
        };
        checker.bind_built_in_names();
        checker
    }

    fn is(&self, dialect: Dialect) -> bool {
        self.program.dialect == dialect
    }

    fn types(&self) -> &Types<'a> {
        &self.program.types
    }

    fn effects(&mut self) -> &mut Effects {
        &mut self.program.procedures[self.current].effects
    }

    /// The name of a procedure, used as a value.
    fn procedure_value(&mut self, id: ProcedureId) -> ExprKind<'a> {
        self.program.procedures[id].effects.is_a_value = true;
        ExprKind::Procedure(id)
    }

    fn show(&self, ty: Type) -> String {
        self.types().show(ty)
    }

    fn quote(&self, span: Span) -> String {
        elide(self.source.slice(span))
    }

    fn context(&self) -> String {
        self.context_at(self.scope.mark())
    }

    fn context_at(&self, mark: Mark) -> String {
        let describe = |name: &str, binding: &Binding| self.describe(name, binding);
        self.proof.context_at(&self.scope, mark, describe)
    }

    /// `Γ ⊢ phrase`
    fn judgment(&self, phrase: Span) -> String {
        format!("{} ⊢ {}", self.context(), self.quote(phrase))
    }

    /// Concludes `Γ ⊢ e : t`, and makes the typed expression.
    fn typed(&self, step: Step, span: Span, kind: ExprKind<'a>, ty: Type) -> &'a Expr<'a> {
        let judgment = || format!("{} : {}", self.judgment(span), self.show(ty));
        self.proof.conclude(step, judgment);
        self.arena.alloc(Expr { kind, ty, span })
    }

    /// Checks the premise `Γ ⊢ e : wanted`. The `complaint` heads the error if it fails.
    fn expect(
        &mut self,
        premise: usize,
        e: &'a ast::Expr<'a>,
        wanted: Type,
        complaint: impl FnOnce() -> String,
    ) -> &'a Expr<'a> {
        let e = self.expression(e);
        self.demand(premise, e, wanted, || {
            Diagnostic::error(complaint(), e.span)
        });
        e
    }

    /// Requires that `e`, whose type has just been derived, will do where `wanted` is.
    fn demand(
        &self,
        premise: usize,
        e: &Expr<'a>,
        wanted: Type,
        error: impl FnOnce() -> Diagnostic,
    ) -> bool {
        let fits = self.fits(e, wanted);
        if !fits {
            let error = self.explain_mismatch(error(), e, wanted);
            self.proof.mismatch(premise, || self.show(wanted), error);
        }
        fits
    }

    fn fits(&self, e: &Expr<'a>, wanted: Type) -> bool {
        // Until 2022 the course's strings had no final zero, and its older programs rely on that.
        let fits_without_zero = || match (&e.kind, self.types().as_array(wanted)) {
            (&ExprKind::String(id), Some((length, Type::Char))) => {
                self.program.strings[id].len() == length as usize
            }
            _ => false,
        };
        self.types().fits(e.ty, wanted) || fits_without_zero()
    }

    /// The premise `t is scalar`, of the phrase at `span`.
    fn require_scalar(&self, premise: usize, ty: Type, span: Span, complaint: &str) -> bool {
        let condition = || format!("{} is scalar", self.show(ty));
        self.proof.require(premise, ty.is_scalar(), condition, || {
            Diagnostic::error(complaint, span).label(format!(
                "expected an integer, a char, a boolean or a pointer, found `{}`",
                self.show(ty)
            ))
        })
    }
}
