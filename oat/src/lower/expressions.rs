//! Expressions and places.

use keiko_ir::{self as ir, Comparison, Connective, Expr, Operator, Stmt};

use super::statements::assign;
use super::{Lowering, value_type};
use crate::Dialect;
use crate::ast::{BinaryOperator, UnaryOperator};
use crate::typed::{Call, Expression, ExpressionKind as Kind, Place};

impl Lowering<'_> {
    pub(super) fn expression(&mut self, expression: &Expression) -> Expr {
        let (ty, line) = (value_type(expression.ty), self.line(expression.span));
        match &*expression.kind {
            Kind::Constant(value) => Expr::constant(*value, ty),
            Kind::String(bytes) => Expr::string(self.ir.add_string(*bytes)),
            Kind::Function(number) => Expr::function(self.functions[*number]),
            Kind::Builtin(builtin) => Expr::function(self.wrapper(*builtin)),
            Kind::Place(place) => {
                let place = self.place(place);
                self.ir.load(place)
            }
            Kind::Length(array) => self.reference(array).length(),
            Kind::Call(call) => self.call_for_value(call, ty),
            Kind::Unary(operator, operand) => unary(*operator, self.expression(operand)),
            Kind::Binary(operator, left, right) => binary(
                *operator,
                self.expression(left),
                self.expression(right),
                line,
            ),
            Kind::ArrayLiteral(element, values) => {
                self.array_literal(value_type(*element), values, line)
            }
            Kind::NewArray(element, size) => {
                Expr::new_vector(value_type(*element), self.expression(size))
            }
            Kind::NewArrayInit {
                element,
                size,
                index,
                body,
            } => self.initialised_array(value_type(*element), size, *index, body, line),
            Kind::NewStruct(number, values) => self.new_struct(self.structs[*number], values, line),
            Kind::Invalid => Expr::constant(0, ty),
        }
    }

    pub(super) fn place(&mut self, place: &Place) -> ir::Place {
        match place {
            Place::Local(number) => ir::Place::Local(self.variables[*number]),
            Place::Global(number) => ir::Place::Global(self.globals[*number]),
            Place::Element { array, index, ty } => ir::Place::slot(
                self.reference(array),
                self.expression(index),
                value_type(*ty),
                self.line(index.span),
            ),
            Place::Field {
                record,
                structure,
                position,
                ty,
            } => ir::Place::deref(self.reference(record), self.structs[*structure])
                .field(*position, value_type(*ty)),
        }
    }

    /// A reference that is about to be followed.
    fn reference(&mut self, reference: &Expression) -> Expr {
        let pointer = self.expression(reference);
        self.checked(pointer, self.line(reference.span))
    }

    /// In version 2 the types rule out null, so only version 1 tests for it.
    pub(super) fn checked(&self, value: Expr, line: u32) -> Expr {
        let may_be_null = self.dialect == Dialect::V1
            && value.ty == ir::Type::Pointer
            && !matches!(value.kind, ir::ExprKind::String(_));
        if may_be_null {
            value.non_null(line)
        } else {
            value
        }
    }

    pub(super) fn call(&mut self, call: &Call) -> ir::Call {
        let arguments = call
            .arguments
            .iter()
            .map(|argument| self.expression(argument))
            .collect();
        match *call.callee.kind {
            Kind::Function(number) => ir::Call::direct(self.functions[number], arguments),
            Kind::Builtin(builtin) => {
                self.builtin_call(builtin, arguments, self.line(call.callee.span))
            }
            _ => ir::Call {
                callee: ir::Callee::Pointer(self.reference(&call.callee)),
                arguments,
            },
        }
    }

    pub(super) fn call_for_value(&mut self, call: &Call, ty: ir::Type) -> Expr {
        value_of(self.call(call), ty)
    }

    /// A new object, which a temporary holds while `fill` sets its parts.
    fn allocate(
        &mut self,
        object: Expr,
        line: u32,
        fill: impl FnOnce(&mut Self, &Expr, &mut Vec<Stmt>),
    ) -> Expr {
        let spare = self.spare_temporaries.pop();
        let temporary = spare.unwrap_or_else(|| {
            self.ir.add_local(
                self.function,
                ir::Variable::new("new", ir::Type::Pointer, line),
            )
        });
        let pointer = self.ir.load(ir::Place::Local(temporary));
        let mut code = vec![assign(ir::Place::Local(temporary), object, line)];
        fill(self, &pointer, &mut code);
        self.spare_temporaries.push(temporary);
        Expr::block(code, pointer)
    }

    fn array_literal(&mut self, element: ir::Type, values: &[Expression], line: u32) -> Expr {
        let array = Expr::new_vector(element, Expr::int64(values.len() as i64));
        self.allocate(array, line, |this, array, code| {
            for (index, value) in (0..).zip(values) {
                let slot = ir::Place::slot(array.clone(), Expr::int64(index), element, line);
                code.push(assign(slot, this.expression(value), line));
            }
        })
    }

    fn initialised_array(
        &mut self,
        element: ir::Type,
        size: &Expression,
        index: usize,
        body: &Expression,
        line: u32,
    ) -> Expr {
        let array = Expr::new_vector(element, self.expression(size));
        let counter = ir::Place::Local(self.variables[index]);
        self.allocate(array, line, |this, array, code| {
            let index = this.ir.load(counter.clone());
            let store = assign(
                ir::Place::slot(array.clone(), index.clone(), element, line),
                this.expression(body),
                line,
            );
            let advance = assign(
                counter.clone(),
                Expr::binary(Operator::Plus, index.clone(), Expr::int64(1), line),
                line,
            );
            code.push(assign(counter, Expr::int64(0), line));
            code.push(Stmt::while_loop(
                Expr::compare(Comparison::Less, index, array.clone().length()),
                vec![store, advance],
                line,
            ));
        })
    }

    fn new_struct(&mut self, record: ir::Type, values: &[(usize, Expression)], line: u32) -> Expr {
        self.allocate(Expr::new_block(record), line, |this, pointer, code| {
            for (position, value) in values {
                // A subtype of the field's type is held in the same way.
                let field = ir::Place::deref(pointer.clone(), record)
                    .field(*position, value_type(value.ty));
                code.push(assign(field, this.expression(value), line));
            }
        })
    }
}

/// The result of a call as a `ty`, since a routine of the run-time system may give fewer bits.
pub(super) fn value_of(call: ir::Call, ty: ir::Type) -> Expr {
    let given = match call.callee {
        ir::Callee::Builtin(routine) => routine.signature().1,
        _ => None,
    };
    Expr::call(call, given.unwrap_or(ty)).cast(ty)
}

fn unary(operator: UnaryOperator, operand: Expr) -> Expr {
    let operator = match operator {
        UnaryOperator::Negate => ir::UnaryOperator::Negate,
        UnaryOperator::Not => ir::UnaryOperator::Not,
        UnaryOperator::Complement => ir::UnaryOperator::BitNot,
    };
    Expr::unary(operator, operand)
}

fn binary(operator: BinaryOperator, left: Expr, right: Expr, line: u32) -> Expr {
    use BinaryOperator::*;
    match operator {
        Multiply => Expr::binary(Operator::Times, left, right, line),
        Add => Expr::binary(Operator::Plus, left, right, line),
        Subtract => Expr::binary(Operator::Minus, left, right, line),
        ShiftLeft => Expr::binary(Operator::ShiftLeft, left, right, line),
        ShiftRightLogical => Expr::binary(Operator::ShiftRightLogical, left, right, line),
        ShiftRightArithmetic => Expr::binary(Operator::ShiftRightArithmetic, left, right, line),
        BitAnd => Expr::binary(Operator::BitAnd, left, right, line),
        BitOr => Expr::binary(Operator::BitOr, left, right, line),
        Less => Expr::compare(Comparison::Less, left, right),
        LessOrEqual => Expr::compare(Comparison::LessOrEqual, left, right),
        Greater => Expr::compare(Comparison::Greater, left, right),
        GreaterOrEqual => Expr::compare(Comparison::GreaterOrEqual, left, right),
        Equal => Expr::compare(Comparison::Equal, left, right),
        NotEqual => Expr::compare(Comparison::NotEqual, left, right),
        And => Expr::logical(Connective::And, left, right),
        Or => Expr::logical(Connective::Or, left, right),
    }
}
