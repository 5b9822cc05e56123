//! Operators.

use keiko_source::{Diagnostic, Span};
use keiko_typecheck::{Rule, Step};

use super::Checker;
use super::hints;
use crate::ast::{self, BinaryOperator, Type, UnaryOperator};
use crate::typed::{Expression, ExpressionKind as Kind};

impl<'a> Checker<'a> {
    rule! {
        /// `op` is `+`, `-`, `*`, `<<`, `>>`, `>>>`, `[&]` or `[|]`.
        TYP_INT_OPS: []
        -------------------------- ("typ_intOps")
        "⊢ op : (int, int) -> int"
    }
    rule! {
        /// `op` is `<`, `<=`, `>` or `>=`.
        TYP_CMP_OPS: []
        --------------------------- ("typ_cmpOps")
        "⊢ op : (int, int) -> bool"
    }
    rule! {
        /// `op` is `&` or `|`. Both operands are always evaluated.
        TYP_BOOL_OPS: []
        ----------------------------- ("typ_boolOps")
        "⊢ op : (bool, bool) -> bool"
    }
    /// The type of each operand, and of the result.
    fn binary_signature(&self, operator: BinaryOperator) -> (Type<'a>, Type<'a>) {
        use BinaryOperator::*;
        let (rule, operand, result) = match operator {
            Less | LessOrEqual | Greater | GreaterOrEqual => {
                (Self::TYP_CMP_OPS, Type::Int, Type::Bool)
            }
            And | Or => (Self::TYP_BOOL_OPS, Type::Bool, Type::Bool),
            _ => (Self::TYP_INT_OPS, Type::Int, Type::Int),
        };
        self.proof.axiom(rule, None, || {
            format!(
                "⊢ {} : ({operand}, {operand}) -> {result}",
                operator.symbol()
            )
        });
        (operand, result)
    }

    rule! {
        /// `-` negates an integer.
        TYP_NEG: []
        -------------------- ("typ_neg")
        "⊢ - : (int) -> int"
    }
    rule! {
        /// `!` negates a Boolean.
        TYP_LOGNOT: []
        ---------------------- ("typ_lognot")
        "⊢ ! : (bool) -> bool"
    }
    rule! {
        /// `~` flips the bits of an integer.
        TYP_BITNEG: []
        -------------------- ("typ_bitneg")
        "⊢ ~ : (int) -> int"
    }
    /// The type of the operand, which is also that of the result.
    fn unary_signature(&self, operator: UnaryOperator) -> Type<'a> {
        let (rule, ty): (&Rule, _) = match operator {
            UnaryOperator::Negate => (Self::TYP_NEG, Type::Int),
            UnaryOperator::Not => (Self::TYP_LOGNOT, Type::Bool),
            UnaryOperator::Complement => (Self::TYP_BITNEG, Type::Int),
        };
        self.proof.axiom(rule, None, || {
            format!("⊢ {} : ({ty}) -> {ty}", operator.symbol())
        });
        ty
    }

    rule! {
        /// The operands have exactly the types in the operator's signature.
        TYP_BOP: ["⊢ op : (t₁, t₂) -> t", "H;G;L ⊢ e₁ : t₁", "H;G;L ⊢ e₂ : t₂"]
        ---------------------- ("typ_bop")
        "H;G;L ⊢ e₁ op e₂ : t"
    }
    pub(super) fn typ_bop(
        &mut self,
        span: Span,
        operator: BinaryOperator,
        left: &ast::Expression<'a>,
        right: &ast::Expression<'a>,
    ) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_BOP, span);
        let (wanted, result) = self.binary_signature(operator);
        let left = self.expression(left);
        let left_fits = self.require_operand(2, operator, &left, wanted);
        let right = self.expression(right);
        // In `"a" + "b"` the one mistake is the operator.
        if left_fits || std::mem::discriminant(&left.ty) != std::mem::discriminant(&right.ty) {
            self.require_operand(3, operator, &right, wanted);
        }
        let is_wrong = |operand: &Expression| operand.ty != wanted;
        let suggests_another =
            |operand: &Expression| hints::operator(operator, operand.ty).is_some();
        let is_misused = is_wrong(&left) && is_wrong(&right)
            || suggests_another(&left)
            || suggests_another(&right);
        let whole = self.has_type(step, span, result, Kind::Binary(operator, left, right));
        doubted_if(is_misused, whole)
    }

    fn require_operand(
        &self,
        premise: usize,
        operator: BinaryOperator,
        operand: &Expression,
        wanted: Type,
    ) -> bool {
        let fits = operand.ty == wanted || operand.ty == Type::Unknown;
        if !fits {
            let role = format!(
                "the {} operand of `{}`",
                if premise == 2 { "left" } else { "right" },
                operator.symbol()
            );
            let error = self.unexpected(operand, &format!("`{wanted}`"), &role);
            let hint = hints::operator(operator, operand.ty)
                .map(str::to_owned)
                .or_else(|| self.conversion(operand, wanted));
            self.proof
                .mismatch(premise, || wanted.to_string(), error.maybe_help(hint));
        }
        fits
    }

    rule! {
        /// The operand has exactly the type in the operator's signature.
        TYP_UOP: ["⊢ op : (t) -> t", "H;G;L ⊢ e : t"]
        ------------------ ("typ_uop")
        "H;G;L ⊢ op e : t"
    }
    pub(super) fn typ_uop(
        &mut self,
        span: Span,
        operator: UnaryOperator,
        operand: &ast::Expression<'a>,
    ) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_UOP, span);
        let ty = self.unary_signature(operator);
        let operand = self.exactly(
            2,
            operand,
            ty,
            &format!("the operand of `{}`", operator.symbol()),
        );
        let is_misused = operand.ty != ty;
        let whole = self.has_type(step, span, ty, Kind::Unary(operator, operand));
        doubted_if(is_misused, whole)
    }

    rule! {
        /// Each side's type is a subtype of the other's. References are compared by address.
        TYP_EQ: ["H;G;L ⊢ e₁ : t₁", "H;G;L ⊢ e₂ : t₂", "H ⊢ t₁ ≤ t₂", "H ⊢ t₂ ≤ t₁"]
        ------------------------- ("typ_eq")
        "H;G;L ⊢ e₁ == e₂ : bool"
    }
    pub(super) fn typ_eq(
        &mut self,
        span: Span,
        left: &ast::Expression<'a>,
        right: &ast::Expression<'a>,
    ) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_EQ, span);
        self.equality(step, span, BinaryOperator::Equal, left, right)
    }

    rule! {
        /// `!=` compares what `==` does.
        TYP_NEQ: ["H;G;L ⊢ e₁ : t₁", "H;G;L ⊢ e₂ : t₂", "H ⊢ t₁ ≤ t₂", "H ⊢ t₂ ≤ t₁"]
        ------------------------- ("typ_neq")
        "H;G;L ⊢ e₁ != e₂ : bool"
    }
    pub(super) fn typ_neq(
        &mut self,
        span: Span,
        left: &ast::Expression<'a>,
        right: &ast::Expression<'a>,
    ) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_NEQ, span);
        self.equality(step, span, BinaryOperator::NotEqual, left, right)
    }

    fn equality(
        &mut self,
        step: Step,
        span: Span,
        operator: BinaryOperator,
        left: &ast::Expression<'a>,
        right: &ast::Expression<'a>,
    ) -> Expression<'a> {
        let (left, right) = (self.expression(left), self.expression(right));
        let error = || {
            let error = Diagnostic::error(
                format!(
                    "`{}` cannot compare `{}` with `{}`",
                    operator.symbol(),
                    left.ty,
                    right.ty
                ),
                span,
            )
            .label("expected each side's type to be a subtype of the other's");
            let hint = match (left.ty, right.ty) {
                (Type::Reference(_), Type::Nullable(_))
                | (Type::Nullable(_), Type::Reference(_)) => {
                    Some("a reference without `?` is never null; one with `?` is tested by `if?`")
                }
                _ => None,
            };
            error.maybe_help(hint)
        };
        if self.require_subtype(3, left.ty, right.ty, error) {
            self.require_subtype(4, right.ty, left.ty, error);
        }
        self.has_type(step, span, Type::Bool, Kind::Binary(operator, left, right))
    }
}

/// If another operator was probably meant, this one's result type would only cause more errors.
fn doubted_if(is_misused: bool, whole: Expression) -> Expression {
    let ty = if is_misused { Type::Unknown } else { whole.ty };
    Expression { ty, ..whole }
}
