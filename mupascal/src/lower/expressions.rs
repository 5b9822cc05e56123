//! Lowers an expression for its place, for its value, or as a condition.

use keiko_ir::{self as ir, Connective, UnaryOperator};

use super::Lowering;
use crate::Dialect;
use crate::ast::{Operation, Unary};
use crate::builtin::Builtin;
use crate::typed::{Argument, Call, Callee, Expr, ExprKind};
use crate::types::Type;

impl Lowering<'_> {
    pub(super) fn place(&self, e: &Expr<'_>) -> ir::Place {
        let ty = self.stored(e.ty);
        match e.kind {
            ExprKind::Variable(id) => self.variables[id].clone(),
            ExprKind::String(id) => ir::Place::deref(ir::Expr::string(self.strings[id]), ty),
            ExprKind::Index(array, index) => {
                (self.place(array)).element(self.value(index), ty, self.line(index.span))
            }
            ExprKind::Field(record, position) => self.place(record).field(position, ty),
            ExprKind::Deref(pointer) => {
                ir::Place::deref(self.value(pointer).non_null(self.line(e.span)), ty)
            }
            _ => unreachable!("the checker allows only variables and strings as places"),
        }
    }

    fn address(&self, e: &Expr<'_>) -> ir::Expr {
        match self.place(e) {
            ir::Place::Deref { pointer, .. } => *pointer,
            place => ir::Expr::address(place),
        }
    }

    pub(super) fn value(&self, e: &Expr<'_>) -> ir::Expr {
        let ty = self.stored(e.ty).loaded();
        match e.kind {
            ExprKind::Constant(value) => ir::Expr::constant(value.into(), ty),
            ExprKind::Procedure(id) if e.ty == Type::Integer => {
                ir::Expr::packed(self.functions[id])
            }
            ExprKind::Procedure(id) => ir::Expr::procedure(self.functions[id]),
            ExprKind::Call(ref call) => self.result(call, ty, e),
            ExprKind::Unary(Unary::Minus, operand) => {
                ir::Expr::unary(UnaryOperator::Negate, self.value(operand))
            }
            ExprKind::Binary(op, left, right)
                if let Operation::Arithmetic(operator) = op.operation() =>
            {
                let line = self.line(right.span);
                ir::Expr::binary(operator, self.value(left), self.value(right), line)
            }
            // As values, the lab dialects' `and` and `or` evaluate both operands.
            ExprKind::Unary(..) | ExprKind::Binary(..) => {
                (self.truth(e, self.program.dialect == Dialect::Pico)).cast(ty)
            }
            ExprKind::If(test, then, otherwise) => {
                let test = self.condition(test);
                ir::Expr::if_else(test, self.value(then), self.value(otherwise))
            }
            _ => self.output.load(self.place(e)),
        }
    }

    pub(super) fn condition(&self, e: &Expr<'_>) -> ir::Expr {
        self.truth(e, true)
    }

    /// Whether `e` holds. If `lazy`, `and` and `or` stop once they know.
    fn truth(&self, e: &Expr<'_>, lazy: bool) -> ir::Expr {
        let truth = |e| self.truth(e, lazy);
        match e.kind {
            ExprKind::Constant(value) => ir::Expr::boolean(value != 0),
            ExprKind::Unary(Unary::Not, operand) => {
                ir::Expr::unary(UnaryOperator::Not, truth(operand))
            }
            ExprKind::Binary(op, left, right) => {
                let connective = match (op.operation(), lazy) {
                    (Operation::Arithmetic(_), _) => return self.value(e).cast(ir::Type::Bool),
                    (Operation::Comparison(comparison), _) => {
                        return ir::Expr::compare(comparison, self.value(left), self.value(right));
                    }
                    (Operation::And, true) => Connective::AndThen,
                    (Operation::And, false) => Connective::And,
                    (Operation::Or, true) => Connective::OrElse,
                    (Operation::Or, false) => Connective::Or,
                };
                ir::Expr::logical(connective, truth(left), truth(right))
            }
            ExprKind::If(test, then, otherwise) => {
                ir::Expr::if_else(self.condition(test), truth(then), truth(otherwise))
            }
            _ => self.value(e).cast(ir::Type::Bool),
        }
    }

    /// The value of a call. Some built-in functions are operators, and need none.
    fn result(&self, call: &Call<'_>, ty: ir::Type, whole: &Expr<'_>) -> ir::Expr {
        let operand = |position: usize| self.value(call.arguments[position].value);
        match call.callee {
            Callee::Builtin(Builtin::Ord | Builtin::Chr) => operand(0).cast(ty),
            Callee::Builtin(Builtin::BitNot) => ir::Expr::unary(UnaryOperator::BitNot, operand(0)),
            Callee::Builtin(Builtin::Bits(operator)) => {
                ir::Expr::binary(operator, operand(0), operand(1), self.line(whole.span))
            }
            _ => ir::Expr::call(self.call(call), ty),
        }
    }

    pub(super) fn call(&self, call: &Call<'_>) -> ir::Call {
        let mut arguments: Vec<_> = call.arguments.iter().map(|it| self.argument(it)).collect();
        let callee = match call.callee {
            Callee::Declared(id) => ir::Callee::Direct(self.functions[id]),
            Callee::Variable(id, _) => {
                let value = self.output.load(self.variables[id].clone());
                match value.ty {
                    ir::Type::Procedure => ir::Callee::Procedure(value),
                    _ => ir::Callee::Packed(value),
                }
            }
            Callee::Builtin(Builtin::PrintString) => {
                let (length, _) = self.program.types.measure(call.arguments[0].value.ty);
                arguments.push(ir::Expr::int32(length as i32));
                ir::Callee::Builtin(ir::Builtin::PrintString)
            }
            Callee::Builtin(builtin) => ir::Callee::Builtin(routine(builtin)),
            Callee::Invalid => unreachable!("only well-typed programs are lowered"),
        };
        ir::Call { callee, arguments }
    }

    fn argument(&self, argument: &Argument<'_>) -> ir::Expr {
        match argument.is_var || matches!(argument.value.ty, Type::Aggregate(_)) {
            true => self.address(argument.value),
            false => self.value(argument.value),
        }
    }
}

fn routine(builtin: Builtin) -> ir::Builtin {
    match builtin {
        Builtin::PrintNum => ir::Builtin::PrintInt32,
        Builtin::PrintChar => ir::Builtin::PrintChar,
        Builtin::PrintString => ir::Builtin::PrintString,
        Builtin::Newline => ir::Builtin::Newline,
        Builtin::ReadChar => ir::Builtin::ReadChar,
        Builtin::OpenIn => ir::Builtin::OpenInput,
        Builtin::CloseIn => ir::Builtin::CloseInput,
        Builtin::Argc => ir::Builtin::ArgumentCount,
        Builtin::Argv => ir::Builtin::CopyArgument,
        Builtin::Exit => ir::Builtin::Exit,
        Builtin::New | Builtin::Ord | Builtin::Chr | Builtin::BitNot | Builtin::Bits(_) => {
            unreachable!("these are lowered without a call")
        }
    }
}
