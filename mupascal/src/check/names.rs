//! What names mean: declaring them, finding them, and the rules for a name as an expression.

use keiko_source::limits::MAX_DIAGNOSTICS;
use keiko_source::{Diagnostic, Span, abbreviate, did_you_mean};
use keiko_typecheck::Mark;

use super::Checker;
use crate::Dialect;
use crate::ast::{Declaration, Name};
use crate::builtin::Builtin;
use crate::rules::{CLOSURE, GLOBAL, NAME};
use crate::typed::{Expr, ExprKind, MAIN, ProcedureId, Storage, StringId, Variable, VariableId};
use crate::types::Type;

#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub(super) meaning: Meaning,
    pub(super) ty: Type,
    /// Where it is declared, unless it is built in.
    pub(super) site: Option<Span>,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Constant(i32),
    String(StringId),
    Type,
    Variable(VariableId),
    Procedure(ProcedureId),
    Builtin(Builtin),
}

impl Binding {
    pub(super) fn new(name: Name<'_>, meaning: Meaning, ty: Type) -> Self {
        let site = Some(name.span);
        Binding { meaning, ty, site }
    }

    pub(super) fn is_procedure(&self) -> bool {
        matches!(self.ty, Type::Procedure(_))
    }

    pub(super) fn noun(&self) -> &'static str {
        match self.meaning {
            Meaning::Constant(_) | Meaning::String(_) => "a constant",
            Meaning::Type => "a type",
            Meaning::Builtin(_) => "a built-in procedure",
            _ if self.is_procedure() => "a procedure",
            _ => "a variable",
        }
    }

    /// Says that `name`, which has this binding, is not the `wanted` kind of thing.
    pub(super) fn is_not(&self, wanted: &str, name: Name<'_>) -> Diagnostic {
        let (text, noun) = (abbreviate(name.text, 40), self.noun());
        let error = Diagnostic::error(format!("`{text}` is not {wanted}"), name.span);
        self.point_out(error.label(format!("expected {wanted}, found {noun}")))
    }

    pub(super) fn point_out(&self, error: Diagnostic) -> Diagnostic {
        match self.site {
            Some(site) => error.also(site, "declared here"),
            None => error,
        }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn bind_built_in_names(&mut self) {
        let mut names = vec![
            ("false", Meaning::Constant(0), self.boolean),
            ("true", Meaning::Constant(1), self.boolean),
        ];
        if self.program.dialect.is_typed() {
            names.push(("integer", Meaning::Type, Type::Integer));
            names.push(("boolean", Meaning::Type, Type::Boolean));
        }
        if self.is(Dialect::Pico) {
            names.push(("char", Meaning::Type, Type::Char));
            for (name, builtin) in Builtin::ALL {
                let ty = self.program.types.procedure(builtin.signature());
                names.push((name, Meaning::Builtin(builtin), ty));
            }
        }
        for (name, meaning, ty) in names {
            let site = None;
            self.scope.bind(name, Binding { meaning, ty, site });
        }
        self.scope.seal("the built-in names");
    }

    /// A binding as a context shows it.
    pub(super) fn describe(&self, name: &str, binding: &Binding) -> String {
        let (name, ty) = (abbreviate(name, 40), self.show(binding.ty));
        match binding.meaning {
            Meaning::Type if name == ty => format!("type {name}"),
            Meaning::Type => format!("type {name} = {ty}"),
            _ => format!("{name} : {ty}"),
        }
    }

    /// The premise `x is new`, in the block that began at `block`; and then `x` is bound.
    pub(super) fn declare(&mut self, premise: usize, block: Mark, name: Name<'a>, it: Binding) {
        let earlier = self.scope.lookup_since(block, name.text).copied();
        self.require_new(premise, name, earlier.and_then(|earlier| earlier.site));
        // Either meaning of a name that is declared twice may be the one intended.
        let ty = match earlier {
            Some(earlier) if earlier.ty != it.ty => Type::Unknown,
            _ => it.ty,
        };
        self.scope.bind(name.text, Binding { ty, ..it });
    }

    pub(super) fn require_new(&self, premise: usize, name: Name<'a>, earlier: Option<Span>) {
        let text = || abbreviate(name.text, 40);
        let condition = || format!("{} is new", text());
        self.proof
            .require(premise, earlier.is_none(), condition, || {
                let error = Diagnostic::error(format!("`{}` is declared twice", text()), name.span)
                    .label("declared again here")
                    .also(earlier.unwrap_or_default(), "first declared here")
                    .help("rename one of them");
                match self.is(Dialect::Lab3) && self.current != MAIN {
                    true => self.in_dialect(error, "parameters and locals share one scope"),
                    false => error,
                }
            });
    }

    pub(super) fn add_variable(
        &mut self,
        name: Name<'a>,
        ty: Type,
        owner: ProcedureId,
        storage: Storage,
    ) -> VariableId {
        self.program.variables.push(Variable {
            name,
            ty,
            owner,
            storage,
        });
        self.program.variables.len() - 1
    }

    /// The first premise of the current rule: `name` is bound, and `objection` finds no fault.
    pub(super) fn look_up(
        &mut self,
        name: Name<'a>,
        objection: impl FnOnce(&Self, &Binding) -> Option<Diagnostic>,
    ) -> Option<Binding> {
        let Some(&binding) = self.scope.lookup(name.text) else {
            let condition = || format!("{} ∈ {}", abbreviate(name.text, 40), self.context());
            self.proof.side(false, condition);
            if self.undeclared.insert((self.current, name.text)) {
                self.proof.error(1, self.not_declared(name));
            }
            return None;
        };
        let is_known = binding.ty != Type::Unknown;
        let error = is_known.then(|| objection(self, &binding)).flatten();
        let condition = || {
            format!(
                "{} ∈ {}",
                self.describe(name.text, &binding),
                self.context()
            )
        };
        self.proof.side(error.is_none(), condition);
        match error {
            Some(error) => self.proof.error(1, error),
            None if is_known => return Some(binding),
            None => {}
        }
        None
    }

    fn not_declared(&self, name: Name<'a>) -> Diagnostic {
        let text = abbreviate(name.text, 40);
        let error = Diagnostic::error(format!("`{text}` is not declared"), name.span)
            .label("not found in this scope");
        let is_picos = text == "char" || Builtin::ALL.iter().any(|(name, _)| *name == text);
        if let Some(later) = self.declared_later(name.text) {
            let error = error.label("used here, too early");
            let error = error.also(later.span, "its declaration takes effect only after this");
            error.note("only procedure bodies and `pointer to` can use a name declared later")
        } else if is_picos {
            self.in_dialect(
                error,
                &format!("there is no `{text}`, which belongs to pico"),
            )
        } else if let Some(hint) = self.habit(name.text) {
            error.help(hint)
        } else if let Some(near) = self.scope.suggest(name.text) {
            error.help(did_you_mean(near))
        } else {
            error.help(format!("declare `{text}` before the `begin` of its block"))
        }
    }

    fn declared_later(&self, text: &str) -> Option<Name<'a>> {
        // The search is linear, so it stops once there are more errors than anyone is shown.
        if self.proof.reported() > MAX_DIAGNOSTICS {
            return None;
        }
        let mut names = self.upcoming.iter().flat_map(Declaration::names);
        names.find(|name| name.text == text)
    }

    pub(super) fn name_as_expression(&mut self, span: Span, name: Name<'a>) -> &'a Expr<'a> {
        match self.scope.lookup(name.text).map(|binding| binding.meaning) {
            None if self.is(Dialect::Lab1) => self.global(span, name),
            Some(Meaning::Procedure(id)) if self.is(Dialect::Lab3) => self.closure(span, name, id),
            _ => self.name(span, name),
        }
    }

    // x : t ∈ Γ
    // ───────── Name
    // Γ ⊢ x : t
    fn name(&mut self, span: Span, name: Name<'a>) -> &'a Expr<'a> {
        let step = self.proof.begin(&NAME, span);
        let binding = self.look_up(name, |_, binding| match binding.meaning {
            Meaning::Type => Some(binding.is_not("a value", name)),
            _ if binding.is_procedure() => Some(
                (binding.is_not("a value", name))
                    .help("a call needs `()`, and a function gives its result with `return`"),
            ),
            _ => None,
        });
        let kind = match binding.map(|binding| binding.meaning) {
            Some(Meaning::Constant(value)) => ExprKind::Constant(value),
            Some(Meaning::String(id)) => ExprKind::String(id),
            Some(Meaning::Variable(id)) => ExprKind::Variable(id),
            _ => ExprKind::Invalid,
        };
        self.typed(step, span, kind, binding.map_or(Type::Unknown, |it| it.ty))
    }

    //      x ∉ Γ
    // ─────────────── Global
    // Γ ⊢ x : integer
    fn global(&mut self, span: Span, name: Name<'a>) -> &'a Expr<'a> {
        let step = self.proof.begin(&GLOBAL, span);
        let condition = || format!("{} ∉ {}", abbreviate(name.text, 40), self.context());
        self.proof.side(true, condition);
        let id = self.implicit.get(name.text).copied().unwrap_or_else(|| {
            let id = self.add_variable(name, Type::Integer, MAIN, Storage::Global);
            self.implicit.insert(name.text, id);
            id
        });
        self.typed(step, span, ExprKind::Variable(id), Type::Integer)
    }

    // f : proc(t₁; …; tₙ): t ∈ Γ
    // ────────────────────────── Closure
    //      Γ ⊢ f : integer
    fn closure(&mut self, span: Span, name: Name<'a>, id: ProcedureId) -> &'a Expr<'a> {
        let step = self.proof.begin(&CLOSURE, span);
        let kind = match self.look_up(name, |_, _| None) {
            Some(_) => self.procedure_value(id),
            None => ExprKind::Invalid,
        };
        self.typed(step, span, kind, Type::Integer)
    }

    /// The premise `v is a variable`, for a place that is about to be written.
    pub(super) fn require_variable(&mut self, premise: usize, v: &Expr<'a>, complaint: &str) {
        let whole = v.whole();
        let found = match whole.kind {
            ExprKind::Variable(_) | ExprKind::Deref(_) | ExprKind::Invalid => None,
            ExprKind::Constant(_) => Some("a constant"),
            ExprKind::String(_) => Some("a string, which cannot be changed"),
            ExprKind::Procedure(_) => Some("a procedure"),
            ExprKind::Call(_) => Some("the result of a call"),
            _ => Some("an expression"),
        };
        let condition = || format!("{} is a variable", self.quote(v.span));
        self.proof.require(premise, found.is_none(), condition, || {
            let found = found.unwrap_or_default();
            let error = Diagnostic::error(complaint, v.span)
                .label(format!("expected a variable, found {found}"));
            match self.scope.lookup(self.source.slice(whole.span)) {
                Some(binding) => binding.point_out(error),
                None => error,
            }
        });
        if let ExprKind::Variable(id) = whole.kind {
            self.warn_if_shared(id, v.span);
            if self.program.variables[id].owner != self.current {
                self.effects().outer_writes.push(id);
            }
        }
    }

    fn warn_if_shared(&mut self, id: VariableId, write: Span) {
        let Variable {
            name, ty, storage, ..
        } = self.program.variables[id];
        if storage == Storage::ValueParameter && !ty.is_scalar() && self.written.insert(id) {
            let text = abbreviate(name.text, 40);
            let message = format!("a write to `{text}` changes the caller's variable");
            let warning = Diagnostic::warning(message, write)
                .label("written here")
                .also(name.span, "arrays and records are passed without a copy")
                .help("make it a `var` parameter, or copy it to a local variable first");
            self.proof.report(warning);
        }
    }
}
