//! Calls, as expressions and as statements.

use keiko_source::{Diagnostic, Span, counted};

use super::Checker;
use crate::ast::{self, Reference, Returns, Type};
use crate::typed::{Call, Expression, ExpressionKind, Statement, StatementKind};

impl<'a> Checker<'a> {
    rule! {
        /// A call that is an expression needs a function with a result.
        TYP_CALL: [
            "H;G;L ⊢ e : (t₁, …, tₙ) -> t",
            "there are n arguments",
            "H;G;L ⊢ eᵢ : t′ᵢ",
            "H ⊢ t′ᵢ ≤ tᵢ",
        ]
        -------------------------- ("typ_call")
        "H;G;L ⊢ e(e₁, …, eₙ) : t"
    }
    pub(super) fn typ_call(&mut self, span: Span, call: ast::Call<'a>) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_CALL, span);
        let callee = self.expression(call.callee);
        let ty = match result_of(&callee) {
            Some(Returns::Value(ty)) => ty,
            Some(Returns::Void) => {
                let error = Diagnostic::error(
                    format!("`{}` gives no value", self.quote(callee.span)),
                    span,
                )
                .label("expected a function with a result, found a `void` one")
                .help("call it as a statement of its own");
                self.proof.mismatch(1, || "a result".into(), error);
                Type::Unknown
            }
            None => Type::Unknown,
        };
        let call = self.arguments(span, callee, call.arguments);
        self.has_type(step, span, ty, ExpressionKind::Call(call))
    }

    rule! {
        /// A call that is a statement needs a `void` function, so no value is lost. In version 1
        /// losing one is only a warning.
        TYP_SCALL: [
            "H;G;L ⊢ e : (t₁, …, tₙ) -> void",
            "there are n arguments",
            "H;G;L ⊢ eᵢ : t′ᵢ",
            "H ⊢ t′ᵢ ≤ tᵢ",
        ]
        --------------------------------- ("typ_scall")
        "H;G;L;rt ⊢ e(e₁, …, eₙ); ⇒ L; ⊥"
    }
    pub(super) fn typ_scall(&mut self, span: Span, call: ast::Call<'a>) -> Statement<'a> {
        let begun = self.begin_statement(Self::TYP_SCALL, span);
        let callee = self.expression(call.callee);
        if let Some(Returns::Value(ty)) = result_of(&callee) {
            let name = self.quote(callee.span);
            let error = Diagnostic::error(format!("the result of `{name}` is thrown away"), span)
                .label(format!(
                    "expected a `void` function, found one that gives `{ty}`"
                ))
                .help(format!("keep the value, as in `var unused = {name}(...);`"));
            self.fail_unless_v1(1, || format!("{ty} is void"), error);
        }
        let call = self.arguments(span, callee, call.arguments);
        self.conclude_statement(begun, StatementKind::Call(call), false)
    }

    /// The premises that the two rules share.
    fn arguments(
        &mut self,
        span: Span,
        callee: Expression<'a>,
        written: &[ast::Expression<'a>],
    ) -> Call<'a> {
        let Type::Reference(&Reference::Function(signature)) = callee.ty else {
            self.wrong_kind(&callee, "a function", "a call", None);
            let arguments = written
                .iter()
                .map(|argument| self.expression(argument))
                .collect();
            return Call {
                callee,
                arguments,
                result: Returns::Void,
            };
        };
        let (expected, found) = (signature.parameters.len(), written.len());
        if expected != found {
            let wanted = counted(expected, "argument");
            self.proof.require(
                2,
                false,
                || format!("there are {expected} arguments"),
                || {
                    Diagnostic::error(
                        format!(
                            "expected {wanted} for `{}`, found {found}",
                            self.quote(callee.span)
                        ),
                        span,
                    )
                    .label(format!("the function has type `{signature}`"))
                },
            );
        }
        let mut arguments = Vec::with_capacity(found);
        for (position, argument) in written.iter().enumerate() {
            let argument = self.expression(argument);
            // With the wrong count, nobody can tell which argument is meant for which parameter.
            if expected == found {
                let role = || format!("argument {} of `{}`", position + 1, self.quote(callee.span));
                self.require_fit(4, &argument, signature.parameters[position], role);
            }
            arguments.push(argument);
        }
        Call {
            callee,
            arguments,
            result: signature.result,
        }
    }
}

fn result_of<'a>(callee: &Expression<'a>) -> Option<Returns<'a>> {
    match callee.ty {
        Type::Reference(Reference::Function(signature)) => Some(signature.result),
        _ => None,
    }
}
