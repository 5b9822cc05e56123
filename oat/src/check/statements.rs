//! Blocks, and the statements that hold none.

use keiko_source::{Diagnostic, Span};
use keiko_typecheck::{Mark, Rule, Step};

use super::Checker;
use crate::Dialect;
use crate::ast::{self, Local, Returns, Type};
use crate::typed::{Block, ExpressionKind, Place, Statement, StatementKind as Kind};

/// A statement's rule that is under way, and `L` as it was at the start.
pub(super) struct Begun {
    step: Step,
    span: Span,
    pub(super) locals: Mark,
}

fn flag(returns: bool) -> char {
    if returns { '⊤' } else { '⊥' }
}

impl<'a> Checker<'a> {
    pub(super) fn statement(&mut self, statement: &ast::Statement<'a>) -> Statement<'a> {
        use ast::StatementKind::*;
        let span = statement.span;
        match &statement.kind {
            Declare(local) => self.typ_stmtdecl(span, local),
            Assign { target, value } => self.typ_assn(span, target, value),
            Call(call) => self.typ_scall(span, *call),
            Return(Some(value)) => self.typ_ret_t(span, value),
            Return(None) => self.typ_ret_void(span),
            If {
                condition,
                branches,
            } => self.typ_if(span, condition, branches),
            IfNonNull {
                reference,
                name,
                value,
                branches,
            } => self.typ_ifq(span, reference, *name, value, branches),
            While { condition, body } => self.typ_while(span, condition, body),
            For(parts) => self.typ_for(span, parts),
        }
    }

    pub(super) fn begin_statement(&self, rule: &'static Rule, span: Span) -> Begun {
        Begun {
            step: self.proof.begin(rule, span),
            span,
            locals: self.locals.mark(),
        }
    }

    /// Concludes `H;G;L₁;rt ⊢ s ⇒ L₂; returns`.
    pub(super) fn conclude_statement(
        &self,
        begun: Begun,
        kind: Kind<'a>,
        returns: bool,
    ) -> Statement<'a> {
        let Begun { step, span, locals } = begun;
        self.proof
            .conclude(step, || self.sequent(locals, span, returns));
        Statement {
            kind,
            span,
            returns,
        }
    }

    fn sequent(&self, before: Mark, span: Span, returns: bool) -> String {
        format!(
            "{};{} ⊢ {} ⇒ {}; {}",
            self.contexts_at(before),
            self.result(),
            self.phrase(span),
            self.locals_now(),
            flag(returns)
        )
    }

    /// A sequence, which is `ε` if it is empty.
    pub(super) fn phrase(&self, span: Span) -> String {
        if span.range().is_empty() {
            "ε".to_owned()
        } else {
            self.quote(span)
        }
    }

    rule! {
        /// A block's declarations end with it. It surely returns if its statements do.
        TYP_BLOCK: ["H;G;L;rt ⊢ s₁ … sₙ ⇒ L′; returns"]
        --------------------------------- ("typ_block")
        "H;G;L;rt ⊢ { s₁ … sₙ }; returns"
    }
    pub(super) fn typ_block(&mut self, block: &ast::Block<'a>) -> Block<'a> {
        // A missing `else`, or the `if` after an `else`, is a block that nobody wrote.
        let is_written = self.source.slice(block.span).starts_with('{');
        let step = self
            .proof
            .begin(Self::TYP_BLOCK, is_written.then_some(block.span));
        let outside = self.locals.mark();
        let checked = self.typ_stmts(block.statements);
        self.locals.restore(outside);
        self.proof.conclude(step, || {
            let text = if is_written {
                self.quote(block.span)
            } else {
                format!("{{{}}}", self.quote(block.span))
            };
            format!(
                "{};{} ⊢ {text}; {}",
                self.contexts_at(outside),
                self.result(),
                flag(checked.returns)
            )
        });
        checked
    }

    rule! {
        /// Each statement sees the declarations before it. Only the last may surely return, so
        /// code that cannot be reached is an error, except in version 1.
        TYP_STMTS: ["H;G;Lᵢ₋₁;rt ⊢ sᵢ ⇒ Lᵢ; ⊥  (i < n)", "H;G;Lₙ₋₁;rt ⊢ sₙ ⇒ Lₙ; returns"]
        ----------------------------------- ("typ_stmts")
        "H;G;L₀;rt ⊢ s₁ … sₙ ⇒ Lₙ; returns"
    }
    fn typ_stmts(&mut self, statements: &[ast::Statement<'a>]) -> Block<'a> {
        let (step, before) = (self.proof.begin(Self::TYP_STMTS, None), self.locals.mark());
        let mut block = Block::default();
        for (position, statement) in statements.iter().enumerate() {
            let statement = self.statement(statement);
            if let Some(next) = statements.get(position + 1)
                && statement.returns
                && !block.returns
                && self.dialect == Dialect::V2
            {
                let error = Diagnostic::error("this statement can never be reached", next.span)
                    .label("expected the end of the block")
                    .also(statement.span, "this surely returns")
                    .help("remove it, or move it before the `return`");
                self.proof.mismatch(1, || "⊥".into(), error);
            }
            block.returns |= statement.returns;
            block.statements.push(statement);
        }
        let span = statements
            .iter()
            .map(|statement| statement.span)
            .reduce(Span::to)
            .unwrap_or_default();
        self.proof
            .conclude(step, || self.sequent(before, span, block.returns));
        block
    }

    rule! {
        /// A variable takes the exact type of its initialiser. It may hide a global but not a
        /// local, though in version 1 that is only a warning.
        TYP_DECL: ["H;G;L ⊢ e : t", "x ∉ L"]
        ------------------------------ ("typ_decl")
        "H;G;L ⊢ var x = e ⇒ L, x : t"
    }
    fn typ_decl(&mut self, local: &Local<'a>) -> Kind<'a> {
        let (step, before) = (
            self.proof.begin(Self::TYP_DECL, local.span),
            self.locals.mark(),
        );
        let value = self.expression(local.value);
        self.require_new_local(2, local.name);
        let number = self.bind_local(local.name, value.ty);
        self.proof.conclude(step, || {
            format!(
                "{} ⊢ {} ⇒ {}",
                self.contexts_at(before),
                self.quote(local.span),
                self.locals_now()
            )
        });
        Kind::Assign(Place::Local(number), value)
    }

    rule! {
        /// The declarations of a `for` are made from left to right.
        TYP_VDECLS: ["H;G;Lᵢ₋₁ ⊢ dᵢ ⇒ Lᵢ"]
        --------------------------- ("typ_vdecls")
        "H;G;L₀ ⊢ d₁, …, dₙ ⇒ Lₙ"
    }
    pub(super) fn typ_vdecls(&mut self, locals: &[Local<'a>]) -> Vec<Statement<'a>> {
        let (step, before) = (self.proof.begin(Self::TYP_VDECLS, None), self.locals.mark());
        let statements = locals
            .iter()
            .map(|local| Statement {
                kind: self.typ_decl(local),
                span: local.span,
                returns: false,
            })
            .collect();
        let span = locals
            .iter()
            .map(|local| local.span)
            .reduce(Span::to)
            .unwrap_or_default();
        self.proof.conclude(step, || {
            format!(
                "{} ⊢ {} ⇒ {}",
                self.contexts_at(before),
                self.phrase(span),
                self.locals_now()
            )
        });
        statements
    }

    rule! {
        /// A declaration is a statement.
        TYP_STMTDECL: ["H;G;L ⊢ d ⇒ L′"]
        ----------------------- ("typ_stmtdecl")
        "H;G;L;rt ⊢ d; ⇒ L′; ⊥"
    }
    fn typ_stmtdecl(&mut self, span: Span, local: &Local<'a>) -> Statement<'a> {
        let begun = self.begin_statement(Self::TYP_STMTDECL, span);
        let kind = self.typ_decl(local);
        self.conclude_statement(begun, kind, false)
    }

    rule! {
        /// A variable, an element or a field takes a value of its type, or of a subtype. A
        /// `global` that holds a function is a variable like any other.
        TYP_ASSN: [
            "H;G;L ⊢ lhs : t",
            "lhs is not the name of a function",
            "H;G;L ⊢ e : t′",
            "H ⊢ t′ ≤ t",
        ]
        ---------------------------- ("typ_assn")
        "H;G;L;rt ⊢ lhs = e; ⇒ L; ⊥"
    }
    fn typ_assn(
        &mut self,
        span: Span,
        target: &ast::Expression<'a>,
        value: &ast::Expression<'a>,
    ) -> Statement<'a> {
        let begun = self.begin_statement(Self::TYP_ASSN, span);
        let target = self.expression(target);
        let name = || self.quote(target.span);
        let is_function = matches!(
            *target.kind,
            ExpressionKind::Function(_) | ExpressionKind::Builtin(_)
        );
        // The premise is shown only where there is any doubt of it.
        if matches!(target.ty, Type::Reference(ast::Reference::Function(_))) {
            self.proof.require(
                2,
                !is_function,
                || format!("{} is not the name of a function", name()),
                || {
                    Diagnostic::error(
                        format!("the function `{}` cannot be assigned to", name()),
                        target.span,
                    )
                    .label("expected a variable, an element or a field")
                    .help("a variable can hold a function: declare one with `var` or `global`")
                },
            );
        }
        let value = self.expression(value);
        if !is_function {
            self.require_fit(4, &value, target.ty, || {
                format!("`{}`", self.quote(target.span))
            });
        }
        let kind = match *target.kind {
            ExpressionKind::Place(place) => Kind::Assign(place, value),
            _ => Kind::Invalid,
        };
        self.conclude_statement(begun, kind, false)
    }

    rule! {
        /// A function with a result returns a value of that type, or of a subtype.
        TYP_RET_T: ["H;G;L ⊢ e : t′", "H ⊢ t′ ≤ t"]
        ---------------------------- ("typ_retT")
        "H;G;L;t ⊢ return e; ⇒ L; ⊤"
    }
    fn typ_ret_t(&mut self, span: Span, value: &ast::Expression<'a>) -> Statement<'a> {
        let begun = self.begin_statement(Self::TYP_RET_T, span);
        let value = self.expression(value);
        match self.result() {
            Returns::Value(wanted) => self.require_fit(2, &value, wanted, || "the result".into()),
            Returns::Void => {
                self.proof.require(
                    2,
                    false,
                    || format!("H ⊢ {} ≤ void", value.ty),
                    || {
                        let error = Diagnostic::error(
                            "a `void` function cannot return a value",
                            value.span,
                        )
                        .label("expected no value");
                        let hint = format!(
                            "write `return;`, or make the function's result `{}`",
                            value.ty
                        );
                        error.maybe_help((value.ty != Type::Unknown).then_some(hint))
                    },
                );
            }
        }
        self.conclude_statement(begun, Kind::Return(Some(value)), true)
    }

    rule! {
        /// Only a `void` function returns without a value.
        TYP_RET_VOID: ["rt is void"]
        --------------------------- ("typ_retVoid")
        "H;G;L;rt ⊢ return; ⇒ L; ⊤"
    }
    fn typ_ret_void(&mut self, span: Span) -> Statement<'a> {
        let (begun, result) = (
            self.begin_statement(Self::TYP_RET_VOID, span),
            self.result(),
        );
        self.proof.require(
            1,
            result == Returns::Void,
            || format!("{result} is void"),
            || {
                Diagnostic::error("this `return` has no value", span)
                    .label(format!("expected a value of type `{result}`"))
            },
        );
        self.conclude_statement(begun, Kind::Return(None), true)
    }
}
