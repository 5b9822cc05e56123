//! The rules for calls, and for their arguments: `Γ ⊢ e for p`.

use keiko_source::{Diagnostic, Span, abbreviate, counted};
use keiko_typecheck::Step;

use super::Checker;
use super::names::{Binding, Meaning};
use crate::Dialect;
use crate::ast::{self, Name};
use crate::rules::{APPLY, APPLY_CLOSURE, CALL, PROC_ARG, VALUE_ARG, VAR_ARG};
use crate::typed::{Argument, Call, Callee, Expr, ExprKind, Stmt, StmtKind, VariableId};
use crate::types::{Formal, Type};

/// The parameter that an argument is for.
#[derive(Clone, Copy)]
struct Slot<'a> {
    procedure: Name<'a>,
    formal: Formal,
    /// Its declaration, if the procedure is one of the program's own.
    site: Option<Span>,
}

impl Slot<'_> {
    fn error(self, complaint: &str, argument: Span) -> Diagnostic {
        let procedure = abbreviate(self.procedure.text, 40);
        let error = Diagnostic::error(format!("`{procedure}` {complaint}"), argument);
        match self.site {
            Some(site) => error.also(site, "the parameter is declared here"),
            None => error,
        }
    }
}

const WRONG_TYPE: &str = "is given an argument of the wrong type";

impl<'a> Checker<'a> {
    pub(super) fn call_as_expression(
        &mut self,
        span: Span,
        call: &'a ast::Call<'a>,
    ) -> &'a Expr<'a> {
        match self.scope.lookup(call.callee.text).map(|it| it.meaning) {
            Some(Meaning::Variable(id)) if self.is(Dialect::Lab3) => {
                self.apply_closure(span, id, call)
            }
            _ => self.apply(span, call),
        }
    }

    // f : proc(p₁; …; pₙ): t ∈ Γ    Γ ⊢ eᵢ for pᵢ
    // ─────────────────────────────────────────── Apply
    //             Γ ⊢ f(e₁, …, eₙ) : t
    fn apply(&mut self, span: Span, call: &'a ast::Call<'a>) -> &'a Expr<'a> {
        let step = self.proof.begin(&APPLY, span);
        let (call, t) = self.callee_and_arguments(span, call, true);
        self.typed(step, span, ExprKind::Call(call), t.unwrap_or(Type::Unknown))
    }

    // x : integer ∈ Γ    Γ ⊢ eᵢ : integer
    // ─────────────────────────────────── ApplyClosure
    //      Γ ⊢ x(e₁, …, eₙ) : integer
    fn apply_closure(
        &mut self,
        span: Span,
        x: VariableId,
        call: &'a ast::Call<'a>,
    ) -> &'a Expr<'a> {
        let step = self.proof.begin(&APPLY_CLOSURE, span);
        self.look_up(call.callee, |_, _| None);
        self.effects().calls_a_variable = true;
        let arguments = call.arguments.iter().map(|e| by_value(self.expression(e)));
        let call = Call {
            arguments: arguments.collect(),
            callee: Callee::Variable(x, call.callee.span),
        };
        self.typed(step, span, ExprKind::Call(call), Type::Integer)
    }

    // f : proc(p₁; …; pₙ) ∈ Γ    Γ ⊢ eᵢ for pᵢ
    // ──────────────────────────────────────── Call
    //             Γ ⊢ f(e₁, …, eₙ)
    pub(super) fn call(&mut self, span: Span, call: &'a ast::Call<'a>) -> Stmt<'a> {
        let step = self.proof.begin(&CALL, span);
        let (call, _) = self.callee_and_arguments(span, call, false);
        self.well_formed(step, span, StmtKind::Call(call))
    }

    /// The premises that both kinds of call share, and the type of the result.
    fn callee_and_arguments(
        &mut self,
        span: Span,
        call: &'a ast::Call<'a>,
        needs_result: bool,
    ) -> (Call<'a>, Option<Type>) {
        let f = call.callee;
        let binding = self.look_up(f, |this, binding| {
            this.unfit_callee(span, call, binding, needs_result)
        });
        let callee = match binding.map(|binding| binding.meaning) {
            Some(Meaning::Procedure(id)) => Callee::Declared(id),
            Some(Meaning::Builtin(builtin)) => Callee::Builtin(builtin),
            Some(Meaning::Variable(id)) => Callee::Variable(id, f.span),
            _ => Callee::Invalid,
        };
        match callee {
            Callee::Declared(id) => self.effects().callees.push(id),
            Callee::Variable(..) => self.effects().calls_a_variable = true,
            Callee::Builtin(_) | Callee::Invalid => {}
        }
        let signature = binding.and_then(|binding| self.types().signature(binding.ty));
        let mut arguments = Vec::with_capacity(call.arguments.len());
        for (position, &e) in call.arguments.iter().enumerate() {
            let slot = Slot {
                procedure: f,
                formal: (signature.as_ref())
                    .map_or(Formal::Value(Type::Unknown), |it| it.parameters[position]),
                site: self.parameter_site(callee, position),
            };
            arguments.push(self.argument(e, slot));
        }
        let result = signature.and_then(|signature| signature.result);
        (Call { callee, arguments }, result)
    }

    fn unfit_callee(
        &self,
        span: Span,
        call: &ast::Call<'a>,
        binding: &Binding,
        needs_result: bool,
    ) -> Option<Diagnostic> {
        let Some(signature) = self.types().signature(binding.ty) else {
            let error = binding.is_not("a procedure", call.callee);
            return Some(match self.types().as_array(binding.ty) {
                Some(_) => error.help("a subscript goes in square brackets"),
                None => error,
            });
        };
        let f = || abbreviate(call.callee.text, 40);
        let (wanted, given) = (signature.parameters.len(), call.arguments.len());
        let is_excused =
            matches!(binding.meaning, Meaning::Procedure(id) if self.missing_results.contains(&id));
        let error = match (signature.result, needs_result) {
            (None, true) if !is_excused => {
                Diagnostic::error(format!("`{}` has no result", f()), span)
                    .label("expected a function, found a procedure with no result")
                    .help("call it as a statement")
            }
            (Some(t), false) => Diagnostic::error(format!("the result of `{}` is lost", f()), span)
                .label(format!("expected no result, found `{}`", self.show(t)))
                .help("assign the result to a variable, or test it"),
            _ if wanted != given => {
                let wanted = counted(wanted, "argument");
                Diagnostic::error(format!("`{}` takes {wanted}", f()), span)
                    .label(format!("expected {wanted}, found {given}"))
                    .note(format!("its type is `{}`", self.show(binding.ty)))
            }
            _ => return None,
        };
        Some(binding.point_out(error))
    }

    fn parameter_site(&self, callee: Callee, position: usize) -> Option<Span> {
        let Callee::Declared(id) = callee else {
            return None;
        };
        let parameter = self.program.procedures[id].parameters.start + position;
        Some(self.program.variables[parameter].name.span)
    }

    fn argument(&mut self, e: &'a ast::Expr<'a>, slot: Slot<'a>) -> Argument<'a> {
        let names_procedure = || match e.kind {
            ast::ExprKind::Name(f) => self.scope.lookup(f.text).is_some_and(Binding::is_procedure),
            _ => false,
        };
        match slot.formal {
            Formal::Reference(t) => self.var_arg(e, t, slot),
            Formal::Value(t @ Type::Procedure(_)) => self.proc_arg(e, t, slot),
            Formal::Value(Type::Unknown) if names_procedure() => {
                self.proc_arg(e, Type::Unknown, slot)
            }
            Formal::Value(t) => self.value_arg(e, t, slot),
        }
    }

    //  Γ ⊢ e : t
    // ─────────── ValueArg
    // Γ ⊢ e for t
    fn value_arg(&mut self, e: &'a ast::Expr<'a>, t: Type, slot: Slot<'a>) -> Argument<'a> {
        let step = self.proof.begin(&VALUE_ARG, e.span);
        let e = self.expression(e);
        self.demand(1, e, t, || slot.error(WRONG_TYPE, e.span));
        self.passed(step, by_value(e), slot)
    }

    // Γ ⊢ v : t    v is a variable
    // ──────────────────────────── VarArg
    //       Γ ⊢ v for var t
    fn var_arg(&mut self, v: &'a ast::Expr<'a>, t: Type, slot: Slot<'a>) -> Argument<'a> {
        let step = self.proof.begin(&VAR_ARG, v.span);
        let value = self.expression(v);
        if self.demand(1, value, t, || slot.error(WRONG_TYPE, v.span)) {
            self.require_variable(2, value, "a `var` parameter needs a variable");
        }
        let is_var = true;
        self.passed(step, Argument { value, is_var }, slot)
    }

    //  f : proc(p₁; …; pₙ): t ∈ Γ
    // ──────────────────────────── ProcArg
    // Γ ⊢ f for proc(p₁; …; pₙ): t
    fn proc_arg(&mut self, e: &'a ast::Expr<'a>, ty: Type, slot: Slot<'a>) -> Argument<'a> {
        let (step, span) = (self.proof.begin(&PROC_ARG, e.span), e.span);
        let binding = if let ast::ExprKind::Name(f) = e.kind {
            self.look_up(f, |this, binding| {
                this.unfit_procedure(f, binding, ty, slot)
            })
        } else {
            let error = slot.error("needs a procedure here", span);
            let label = "expected the name of a procedure, found an expression";
            self.proof.error(1, error.label(label));
            None
        };
        let kind = match binding.map(|binding| binding.meaning) {
            Some(Meaning::Procedure(id)) => self.procedure_value(id),
            Some(Meaning::Variable(id)) => ExprKind::Variable(id),
            _ => ExprKind::Invalid,
        };
        let value = self.arena.alloc(Expr { kind, ty, span });
        self.passed(step, by_value(value), slot)
    }

    fn unfit_procedure(
        &self,
        f: Name<'a>,
        binding: &Binding,
        wanted: Type,
        slot: Slot<'a>,
    ) -> Option<Diagnostic> {
        match binding.meaning {
            _ if wanted == Type::Unknown => None,
            Meaning::Builtin(_) => Some(
                (binding.is_not("a declared procedure", f))
                    .help("declare a procedure that calls it, and pass that"),
            ),
            _ if !binding.is_procedure() => Some(binding.is_not("a procedure", f)),
            _ if binding.ty == wanted => None,
            _ => {
                let (wanted, found) = (self.show(wanted), self.show(binding.ty));
                // A `?` in either is the trace of an error in a heading.
                let is_independent = !wanted.contains('?') && !found.contains('?');
                let label = format!("expected `{wanted}`, found `{found}`");
                is_independent.then(|| slot.error(WRONG_TYPE, f.span).label(label))
            }
        }
    }

    /// Concludes `Γ ⊢ e for p`.
    fn passed(&self, step: Step, argument: Argument<'a>, slot: Slot<'a>) -> Argument<'a> {
        self.proof.conclude(step, || {
            let formal = self.types().show_formal(slot.formal);
            format!("{} for {formal}", self.judgment(argument.value.span))
        });
        argument
    }
}

fn by_value<'a>(value: &'a Expr<'a>) -> Argument<'a> {
    let is_var = false;
    Argument { value, is_var }
}
