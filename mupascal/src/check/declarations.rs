//! The rules for blocks, and for declarations: `Γ ⊢ D ⇒ Γ'`.

use keiko_source::{Diagnostic, Span};
use keiko_typecheck::{Mark, Step};

use super::Checker;
use super::names::{Binding, Meaning};
use crate::Dialect;
use crate::ast::{self, Block, Declaration, Group, Heading, Name, TypeExpr};
use crate::constant::{Obstacle, evaluate};
use crate::rules::{BLOCK, CONST_DECL, PROC_BODY, PROC_DECL, TYPE_DECL, VAR_DECL};
use crate::typed::{Effects, Expr, ExprKind, MAIN, Procedure, ProcedureId, Sequence, Storage};
use crate::types::{Formal, Type};

impl<'a> Checker<'a> {
    // Γ ⊢ D ⇒ Γ'    Γ' ⊢ proc fᵢ(…); Bᵢ    Γ' ⊢ S
    // ─────────────────────────────────────────── Block
    //              Γ ⊢ D begin S end
    /// A name is new unless it has been bound since `start`.
    pub(super) fn block(&mut self, block: &'a Block<'a>, start: Mark) -> Sequence<'a> {
        let step = self.proof.begin(&BLOCK, block.span);
        let outside = self.scope.mark();
        let mut bodies = Vec::new();
        for (index, declaration) in block.declarations.iter().enumerate() {
            self.upcoming = &block.declarations[index..];
            match declaration {
                Declaration::Constant(x, e) => self.const_decl(start, *x, e),
                Declaration::Types(definitions) => self.type_section(start, definitions),
                Declaration::Variables(group) if self.current == MAIN => {
                    self.var_decl(start, group, Storage::Global);
                }
                Declaration::Variables(group) => self.var_decl(start, group, Storage::Local),
                Declaration::Procedure(heading, body) => {
                    bodies.push((self.proc_decl(start, heading), heading, body));
                }
            }
        }
        self.upcoming = &[];
        for (id, heading, body) in bodies {
            self.proc_body(id, heading, body);
        }
        let statements = self.seq(block.body);
        self.scope.restore(outside);
        self.proof.conclude(step, || self.judgment(block.span));
        statements
    }

    /// Concludes `Γ ⊢ D ⇒ Γ'`, where `Γ` is the context as it was `before`.
    fn extends(&self, step: Step, before: Mark, keyword: &str, span: Span) {
        self.proof.conclude(step, || {
            let (before, text) = (self.context_at(before), self.quote(span));
            format!("{before} ⊢ {keyword}{text} ⇒ {}", self.context())
        });
    }

    // Γ ⊢ e : t    e is a constant    x is new
    // ──────────────────────────────────────── ConstDecl
    //        Γ ⊢ const x = e ⇒ Γ, x : t
    fn const_decl(&mut self, block: Mark, x: Name<'a>, e: &'a ast::Expr<'a>) {
        let span = x.span.to(e.span);
        let (step, before) = (self.proof.begin(&CONST_DECL, span), self.scope.mark());
        let e = self.expression(e);
        let binding = match (&e.kind, self.constant(2, e, "a constant")) {
            (&ExprKind::String(id), _) => Binding::new(x, Meaning::String(id), e.ty),
            (_, Some(value)) => Binding::new(x, Meaning::Constant(value), e.ty),
            (_, None) => Binding::new(x, Meaning::Constant(0), Type::Unknown),
        };
        self.declare(3, block, x, binding);
        self.extends(step, before, "const ", span);
    }

    /// The premise `e is a constant`, and its value. `what` is the thing that has to be one.
    pub(super) fn constant(&self, premise: usize, e: &Expr<'a>, what: &str) -> Option<i32> {
        let value = evaluate(e);
        let error = match value {
            Ok(_) | Err(Obstacle::IllTyped) => None,
            Err(Obstacle::RunTime(span, found)) => Some(
                Diagnostic::error(
                    format!("{what} must be known before the program runs"),
                    span,
                )
                .label(format!("expected a constant, found {found}"))
                .note("a constant may use literals, constants, operators, `ord` and `chr`"),
            ),
            Err(Obstacle::DivisionByZero(span)) => {
                Some(Diagnostic::error("this constant divides by zero", span).label("this is 0"))
            }
        };
        self.proof.side(error.is_none(), || {
            format!("{} is a constant", self.quote(e.span))
        });
        if let Some(error) = error {
            self.proof.error(premise, error);
        }
        value.ok()
    }

    fn type_section(&mut self, block: Mark, definitions: &[(Name<'a>, &'a TypeExpr<'a>)]) {
        let names = definitions.iter().map(|(x, _)| (x.text, Vec::new()));
        self.awaited.extend(names);
        for &(x, written) in definitions {
            self.type_decl(block, x, written);
        }
    }

    //     Γ ⊢ T ⇓ t    x is new
    // ────────────────────────────── TypeDecl
    // Γ ⊢ type x = T ⇒ Γ, type x = t
    fn type_decl(&mut self, block: Mark, x: Name<'a>, written: &'a TypeExpr<'a>) {
        let span = x.span.to(written.span);
        let (step, before) = (self.proof.begin(&TYPE_DECL, span), self.scope.mark());
        let t = self.type_expression(written);
        self.program.types.christen(t, x.text);
        for pointer in self.awaited.remove(x.text).unwrap_or_default() {
            self.program.types.point(pointer, t);
        }
        self.declare(2, block, x, Binding::new(x, Meaning::Type, t));
        self.extends(step, before, "type ", span);
    }

    //  Γ ⊢ T ⇓ t    x is new
    // ─────────────────────── VarDecl
    // Γ ⊢ var x: T ⇒ Γ, x : t
    pub(super) fn var_decl(&mut self, block: Mark, group: &Group<'a>, storage: Storage) {
        let (step, before) = (self.proof.begin(&VAR_DECL, group.span), self.scope.mark());
        let t = self.group_type(group);
        for &x in &group.names {
            let id = self.add_variable(x, t, self.current, storage);
            self.declare(2, block, x, Binding::new(x, Meaning::Variable(id), t));
        }
        self.extends(step, before, "var ", group.span);
    }

    // Γ ⊢ H ⇓ t    f is new
    // ───────────────────── ProcDecl
    //  Γ ⊢ H; B ⇒ Γ, f : t
    fn proc_decl(&mut self, block: Mark, heading: &'a Heading<'a>) -> ProcedureId {
        let step = self.proof.begin(&PROC_DECL, heading.span);
        let (before, f) = (self.scope.mark(), heading.name);
        let (names, t) = self.heading(heading);
        let id = self.add_procedure(f, &names, t);
        self.declare(2, block, f, Binding::new(f, Meaning::Procedure(id), t));
        self.extends(step, before, "", heading.span);
        id
    }

    fn add_procedure(&mut self, name: Name<'a>, parameters: &[Name<'a>], t: Type) -> ProcedureId {
        let (id, first) = (self.program.procedures.len(), self.program.variables.len());
        let signature = self.types().signature(t);
        let formals = signature.iter().flat_map(|it| &it.parameters);
        for (&x, &formal) in parameters.iter().zip(formals) {
            match formal {
                Formal::Value(t) => self.add_variable(x, t, id, Storage::ValueParameter),
                Formal::Reference(t) => self.add_variable(x, t, id, Storage::VarParameter),
            };
        }
        self.program.procedures.push(Procedure {
            name,
            parent: self.current,
            parameters: first..self.program.variables.len(),
            result: signature.and_then(|it| it.result),
            body: Vec::new(),
            effects: Effects::default(),
        });
        id
    }

    // Γ, x₁ : p₁, …, xₙ : pₙ ⊢ B
    // ────────────────────────── ProcBody
    //  Γ ⊢ proc f(x₁: T₁; …); B
    fn proc_body(&mut self, id: ProcedureId, heading: &Heading<'a>, body: &'a Block<'a>) {
        let span = heading.span.to(body.span);
        let (step, outside) = (self.proof.begin(&PROC_BODY, span), self.scope.mark());
        for parameter in self.program.procedures[id].parameters.clone() {
            let it = &self.program.variables[parameter];
            let binding = Binding::new(it.name, Meaning::Variable(parameter), it.ty);
            self.scope.bind(it.name.text, binding);
        }
        let start = match self.is(Dialect::Lab3) {
            true => outside,
            false => self.scope.mark(),
        };
        let enclosing = std::mem::replace(&mut self.current, id);
        self.program.procedures[id].body = self.block(body, start);
        self.current = enclosing;
        self.scope.restore(outside);
        self.proof.conclude(step, || self.judgment(span));
    }
}
