//! Expressions, each of which gives an operand.

use super::function::Body;
use super::unsupported;
use crate::error::Result;
use inkwell::IntPredicate;
use inkwell::values::{BasicValueEnum, IntValue, PointerValue};
use keiko_ir::{Comparison, Connective, ErrorStyle, Expr, ExprKind, Operator, Type, UnaryOperator};

impl<'ctx> Body<'_, 'ctx> {
    pub(super) fn expr(&mut self, expr: &Expr) -> Result<BasicValueEnum<'ctx>> {
        let (unit, emitter) = (self.unit, self.emitter);
        Ok(match &expr.kind {
            ExprKind::Constant(0) => unit.types.value(expr.ty).const_zero(),
            ExprKind::Constant(value) => {
                let ty = unit.types.value(expr.ty).into_int_type();
                ty.const_int(value.cast_unsigned(), *value < 0).into()
            }
            ExprKind::String(id) => unit.strings[id.index()].into(),
            ExprKind::Function(id) => emitter.code_of(unit.functions[id.index()]).into(),
            ExprKind::Procedure(id) => self.closure(*id)?,
            ExprKind::Packed(id) => self.pack(*id)?,
            ExprKind::Load(place) => self.read(place)?,
            ExprKind::Address(place) => emitter.untyped(self.address(place)?)?.into(),
            ExprKind::Unary(operator, operand) => self.unary(*operator, operand)?.into(),
            ExprKind::Binary {
                operator,
                left,
                right,
                line,
            } => {
                let (left, right) = (self.integer(left)?, self.integer(right)?);
                self.binary(*operator, left, right, *line)?.into()
            }
            ExprKind::Compare(comparison, left, right) => self.compare(*comparison, left, right)?,
            ExprKind::Logical(connective, left, right) => self.logical(*connective, left, right)?,
            ExprKind::If(test, then, otherwise) => self.choose(test, then, otherwise)?,
            ExprKind::Cast(operand) => self.cast(operand, expr.ty)?,
            ExprKind::NonNull(pointer, line) => self.non_null(pointer, *line)?.into(),
            ExprKind::Call(call) => self
                .call(call, Some(expr.ty))?
                .ok_or("there is no result")?,
            ExprKind::New(ty) => self.new_block(*ty)?,
            ExprKind::NewVector(element, length) => {
                let (length, size) = (self.expr(length)?, emitter.int64(unit.types.size(*element)));
                emitter.compute("new_vector", &[length.into(), size.into()], "array")?
            }
            ExprKind::Length(vector) => {
                let vector = self.pointer(vector)?;
                self.length(vector)?
            }
            ExprKind::Block(statements, value) => {
                self.block(statements)?;
                if !self.is_reachable() {
                    // Each branch loops for ever, but the value's code must still go somewhere.
                    self.enter(self.label("never"))?;
                }
                self.expr(value)?
            }
            _ => return unsupported("expression"),
        })
    }

    pub(super) fn integer(&mut self, expr: &Expr) -> Result<IntValue<'ctx>> {
        self.expr(expr).map(BasicValueEnum::into_int_value)
    }

    pub(super) fn pointer(&mut self, expr: &Expr) -> Result<PointerValue<'ctx>> {
        self.expr(expr).map(BasicValueEnum::into_pointer_value)
    }

    pub(super) fn new_block(&self, ty: Type) -> Result<BasicValueEnum<'ctx>> {
        let size = self.emitter.int64(self.unit.types.size(ty));
        self.emitter.compute("new", &[size.into()], "new")
    }

    fn unary(&mut self, operator: UnaryOperator, operand: &Expr) -> Result<IntValue<'ctx>> {
        let operand = self.integer(operand)?;
        match operator {
            UnaryOperator::Negate => Ok(self.builder.build_int_neg(operand, "neg")?),
            UnaryOperator::BitNot | UnaryOperator::Not => {
                Ok(self.builder.build_not(operand, "not")?)
            }
            _ => unsupported("operator"),
        }
    }

    /// Without `nsw`, LLVM's arithmetic wraps, as ours does.
    fn binary(
        &self,
        operator: Operator,
        left: IntValue<'ctx>,
        right: IntValue<'ctx>,
        line: u32,
    ) -> Result<IntValue<'ctx>> {
        let builder = self.builder;
        // LLVM leaves a shift by the width or more undefined.
        let count = || {
            let ty = right.get_type();
            builder.build_and(
                right,
                ty.const_int((ty.get_bit_width() - 1).into(), false),
                "count",
            )
        };
        Ok(match operator {
            Operator::Plus => builder.build_int_add(left, right, "sum")?,
            Operator::Minus => builder.build_int_sub(left, right, "difference")?,
            Operator::Times => builder.build_int_mul(left, right, "product")?,
            Operator::Div | Operator::Mod => self.divide(operator, left, right, line)?,
            Operator::BitAnd => builder.build_and(left, right, "and")?,
            Operator::BitOr => builder.build_or(left, right, "or")?,
            Operator::BitXor => builder.build_xor(left, right, "xor")?,
            Operator::ShiftLeft => builder.build_left_shift(left, count()?, "shifted")?,
            Operator::ShiftRightLogical | Operator::ShiftRightArithmetic => {
                let keeps_sign = operator == Operator::ShiftRightArithmetic;
                builder.build_right_shift(left, count()?, keeps_sign, "shifted")?
            }
        })
    }

    fn divide(
        &self,
        operator: Operator,
        left: IntValue<'ctx>,
        right: IntValue<'ctx>,
        line: u32,
    ) -> Result<IntValue<'ctx>> {
        let (ty, options) = (left.get_type(), self.unit.options);
        let is_div = operator == Operator::Div;
        // Division that rounds down by a power of two is a shift, which LLVM does not discover.
        if options.optimise
            && let Some(divisor @ 1..) = right.get_sign_extended_constant()
            && divisor.count_ones() == 1
        {
            let (operator, operand) = if is_div {
                (Operator::ShiftRightArithmetic, divisor.ilog2().into())
            } else {
                (Operator::BitAnd, divisor.cast_unsigned() - 1)
            };
            return self.binary(operator, left, ty.const_int(operand, false), line);
        }
        let name = if is_div { "div" } else { "mod" };
        let routine = format!("{name}.i{}", ty.get_bit_width());
        let line = self.emitter.int32(if options.checks { line } else { 0 });
        let arguments = [left.into(), right.into(), line.into()];
        Ok(self
            .emitter
            .compute(&routine, &arguments, name)?
            .into_int_value())
    }

    fn compare(
        &mut self,
        comparison: Comparison,
        left: &Expr,
        right: &Expr,
    ) -> Result<BasicValueEnum<'ctx>> {
        use IntPredicate::{EQ, NE, SGE, SGT, SLE, SLT, UGE, UGT, ULE, ULT};
        let (signed, unsigned) = match comparison {
            Comparison::Equal => (EQ, EQ),
            Comparison::NotEqual => (NE, NE),
            Comparison::Less => (SLT, ULT),
            Comparison::LessOrEqual => (SLE, ULE),
            Comparison::Greater => (SGT, UGT),
            Comparison::GreaterOrEqual => (SGE, UGE),
        };
        let builder = self.builder;
        let test = if left.ty == Type::Pointer {
            let (left, right) = (self.pointer(left)?, self.pointer(right)?);
            builder.build_int_compare(unsigned, left, right, "test")?
        } else {
            // Read with a sign, an `i1` that is true would be -1.
            let predicate = if left.ty == Type::Bool {
                unsigned
            } else {
                signed
            };
            let (left, right) = (self.integer(left)?, self.integer(right)?);
            builder.build_int_compare(predicate, left, right, "test")?
        };
        Ok(test.into())
    }

    fn logical(
        &mut self,
        connective: Connective,
        left: &Expr,
        right: &Expr,
    ) -> Result<BasicValueEnum<'ctx>> {
        let operator = match connective {
            Connective::AndThen => return self.choose(left, right, &Expr::boolean(false)),
            Connective::OrElse => return self.choose(left, &Expr::boolean(true), right),
            Connective::And => Operator::BitAnd,
            Connective::Or => Operator::BitOr,
        };
        let (left, right) = (self.integer(left)?, self.integer(right)?);
        Ok(self.binary(operator, left, right, 0)?.into())
    }

    /// ```text
    ///         br test, then, else
    /// then:   a = ...; br merge
    /// else:   b = ...; br merge
    /// merge:  phi [a, then], [b, else]
    /// ```
    fn choose(&mut self, test: &Expr, yes: &Expr, no: &Expr) -> Result<BasicValueEnum<'ctx>> {
        let test = self.integer(test)?;
        let [then, otherwise, merge] = ["then", "else", "merge"].map(|name| self.label(name));
        self.builder
            .build_conditional_branch(test, then, otherwise)?;
        let mut incoming = Vec::new();
        for (block, expr) in [(then, yes), (otherwise, no)] {
            self.enter(block)?;
            incoming.push((self.expr(expr)?, self.current_block()?));
            self.jump(merge)?;
        }
        self.enter(merge)?;
        let phi = self
            .builder
            .build_phi(self.unit.types.value(yes.ty), "choice")?;
        for (value, block) in incoming {
            phi.add_incoming(&[(&value, block)]);
        }
        Ok(phi.as_basic_value())
    }

    fn cast(&mut self, operand: &Expr, to: Type) -> Result<BasicValueEnum<'ctx>> {
        let (builder, target) = (self.builder, self.unit.types.value(to));
        if operand.ty == Type::Pointer {
            let (pointer, ty) = (self.pointer(operand)?, target.into_int_type());
            return Ok(builder.build_ptr_to_int(pointer, ty, "cast")?.into());
        }
        let value = self.integer(operand)?;
        Ok(match to {
            Type::Pointer => builder
                .build_int_to_ptr(value, self.emitter.pointer(), "cast")?
                .into(),
            Type::Bool => {
                let zero = value.get_type().const_zero();
                builder
                    .build_int_compare(IntPredicate::NE, value, zero, "test")?
                    .into()
            }
            _ => {
                let (ty, is_signed) = (target.into_int_type(), operand.ty != Type::Bool);
                builder
                    .build_int_cast_sign_flag(value, ty, is_signed, "cast")?
                    .into()
            }
        })
    }

    fn non_null(&mut self, pointer: &Expr, line: u32) -> Result<PointerValue<'ctx>> {
        let pointer = self.pointer(pointer)?;
        // Oat's message names no line.
        let (routine, line) = match self.program.error_style() {
            ErrorStyle::Oat => ("check_null", 0),
            _ => ("check_nil", line),
        };
        self.check(routine, &[pointer.into()], line)?;
        Ok(pointer)
    }
}
