//! Branches and loops.

use keiko_source::{Diagnostic, Span};

use super::Checker;
use crate::Dialect;
use crate::ast::{self, Branches, For, Name, Reference, Type};
use crate::typed::{Block, Loop, Statement, StatementKind as Kind};

impl<'a> Checker<'a> {
    rule! {
        /// An `if` surely returns when both blocks do. A missing `else` is an empty block.
        TYP_IF: ["H;G;L ⊢ e : bool", "H;G;L;rt ⊢ b₁; returns₁", "H;G;L;rt ⊢ b₂; returns₂"]
        -------------------------------------------------------- ("typ_if")
        "H;G;L;rt ⊢ if (e) b₁ else b₂ ⇒ L; returns₁ ∧ returns₂"
    }
    pub(super) fn typ_if(
        &mut self,
        span: Span,
        condition: &ast::Expression<'a>,
        branches: &Branches<'a>,
    ) -> Statement<'a> {
        let begun = self.begin_statement(Self::TYP_IF, span);
        let condition = self.exactly(1, condition, Type::Bool, "the condition");
        let (then, otherwise) = (self.typ_block(&branches.then), self.otherwise(branches));
        let returns = then.returns && otherwise.returns;
        self.conclude_statement(begun, Kind::If(condition, then, otherwise), returns)
    }

    rule! {
        /// `if?` names a nullable value in the block that runs when it is not null. This name
        /// alone may hide a local.
        TYP_IFQ: [
            "H;G;L ⊢ e : r′?",
            "H ⊢r r",
            "H ⊢ r′ ≤ r",
            "H;G;L, x : r;rt ⊢ b₁; returns₁",
            "H;G;L;rt ⊢ b₂; returns₂",
        ]
        --------------------------------------------------------------- ("typ_ifq")
        "H;G;L;rt ⊢ if? (r x = e) b₁ else b₂ ⇒ L; returns₁ ∧ returns₂"
    }
    pub(super) fn typ_ifq(
        &mut self,
        span: Span,
        reference: &'a Reference<'a>,
        name: Name<'a>,
        value: &ast::Expression<'a>,
        branches: &Branches<'a>,
    ) -> Statement<'a> {
        let begun = self.begin_statement(Self::TYP_IFQ, span);
        let (value, wanted) = (self.expression(value), Type::Reference(reference));
        let found = match value.ty {
            Type::Nullable(found) => Type::Reference(found),
            other => {
                let hint = matches!(other, Type::Reference(_))
                    .then(|| "it is never null, so it can be used without a test".to_owned());
                self.wrong_kind(&value, "a nullable reference", "`if?`", hint);
                Type::Unknown
            }
        };
        self.well_formed_reference(reference);
        self.require_subtype(3, found, wanted, || {
            let error =
                self.unexpected(&value, &format!("`{}`", Type::Nullable(reference)), "`if?`");
            error
                .label(format!("`{found}` is not a subtype of `{wanted}`"))
                .help("`if?` tests for null only: it is not a cast")
        });
        let variable = self.bind_local(name, wanted);
        let then = self.typ_block(&branches.then);
        self.locals.restore(begun.locals);
        let otherwise = self.otherwise(branches);
        let returns = then.returns && otherwise.returns;
        self.conclude_statement(
            begun,
            Kind::IfNonNull(variable, value, then, otherwise),
            returns,
        )
    }

    fn otherwise(&mut self, branches: &Branches<'a>) -> Block<'a> {
        let empty = ast::Block {
            statements: &[],
            span: Span::default(),
        };
        self.typ_block(&branches.otherwise.unwrap_or(empty))
    }

    rule! {
        /// A loop never counts as returning, whatever its condition.
        TYP_WHILE: ["H;G;L ⊢ e : bool", "H;G;L;rt ⊢ b; returns"]
        ------------------------------- ("typ_while")
        "H;G;L;rt ⊢ while (e) b ⇒ L; ⊥"
    }
    pub(super) fn typ_while(
        &mut self,
        span: Span,
        condition: &ast::Expression<'a>,
        body: &ast::Block<'a>,
    ) -> Statement<'a> {
        let begun = self.begin_statement(Self::TYP_WHILE, span);
        let condition = Some(self.exactly(1, condition, Type::Bool, "the condition"));
        let body = self.typ_block(body);
        self.conclude_statement(
            begun,
            Kind::Loop(Box::new(Loop {
                condition,
                body,
                ..Loop::default()
            })),
            false,
        )
    }

    rule! {
        /// The declarations last as long as the loop. The condition and the step may be left
        /// out, and what the step declares does not reach the body.
        TYP_FOR: [
            "H;G;L ⊢ decls ⇒ L′",
            "H;G;L′ ⊢ e : bool",
            "H;G;L′;rt ⊢ s ⇒ L′′; ⊥",
            "H;G;L′;rt ⊢ b; returns",
        ]
        --------------------------------------- ("typ_for")
        "H;G;L;rt ⊢ for (decls; e; s) b ⇒ L; ⊥"
    }
    pub(super) fn typ_for(&mut self, span: Span, parts: &For<'a>) -> Statement<'a> {
        let begun = self.begin_statement(Self::TYP_FOR, span);
        let setup = self.typ_vdecls(parts.locals);
        let inside = self.locals.mark();
        let condition = parts
            .condition
            .map(|condition| self.exactly(2, condition, Type::Bool, "the condition"));
        let step = parts.step.map(|step| self.statement(step));
        if let Some(step) = step
            .as_ref()
            .filter(|step| step.returns && self.dialect == Dialect::V2)
        {
            let error = Diagnostic::error("the step of a `for` cannot surely return", step.span)
                .label("expected a statement that lets the loop go on");
            self.proof.mismatch(3, || "⊥".into(), error);
        }
        self.locals.restore(inside);
        let body = self.typ_block(&parts.body);
        self.locals.restore(begun.locals);
        self.conclude_statement(
            begun,
            Kind::Loop(Box::new(Loop {
                setup,
                condition,
                step,
                body,
            })),
            false,
        )
    }
}
