//! Calls.

use super::function::Body;
use super::unsupported;
use crate::error::Result;
use inkwell::values::{BasicMetadataValueEnum, BasicValueEnum, PointerValue};
use keiko_ir::{Builtin, Call, Callee, Expr, ExprKind, FunctionId, Type};

type Operands<'ctx> = Vec<BasicMetadataValueEnum<'ctx>>;

impl<'ctx> Body<'_, 'ctx> {
    pub(super) fn call(
        &mut self,
        call: &Call,
        result: Option<Type>,
    ) -> Result<Option<BasicValueEnum<'ctx>>> {
        let (unit, emitter) = (self.unit, self.emitter);
        match &call.callee {
            Callee::Builtin(builtin) => self.builtin(*builtin, &call.arguments),
            Callee::Direct(id) => {
                let arguments = self.arguments(&call.arguments)?;
                let operands = self.operands(self.link_for(*id)?.map(Into::into), arguments);
                let name = format!("{}.result", self.program[*id].name);
                emitter.call(unit.functions[id.index()], &operands, &name)
            }
            Callee::Pointer(callee) => {
                let code = self.pointer(callee)?;
                let arguments = self.arguments(&call.arguments)?;
                self.indirect(call, result, code, None, arguments)
            }
            Callee::Procedure(callee) => {
                let arguments = self.arguments(&call.arguments)?;
                let closure = self.expr(callee)?.into_struct_value();
                let code = self.builder.build_extract_value(closure, 0, "code")?;
                let link = self.builder.build_extract_value(closure, 1, "link")?;
                self.indirect(
                    call,
                    result,
                    code.into_pointer_value(),
                    Some(link),
                    arguments,
                )
            }
            Callee::Packed(callee) => {
                let arguments = self.arguments(&call.arguments)?;
                let closure = self.expr(callee)?;
                let operands = self.operands(Some(closure), arguments);
                emitter.call(unit.dispatchers[&call.arguments.len()], &operands, "result")
            }
            _ => unsupported("call"),
        }
    }

    /// Evaluates arguments from last to first, and lists them from first to last.
    fn arguments(&mut self, arguments: &[Expr]) -> Result<Operands<'ctx>> {
        let backwards = arguments
            .iter()
            .rev()
            .map(|each| self.expr(each).map(Into::into));
        let mut values = backwards.collect::<Result<Operands<'ctx>>>()?;
        values.reverse();
        Ok(values)
    }

    /// Adds the hidden parameters.
    fn operands(
        &self,
        first: Option<BasicValueEnum<'ctx>>,
        arguments: Operands<'ctx>,
    ) -> Operands<'ctx> {
        let (first, last) = (first.map(Into::into), self.stack_limit.map(Into::into));
        first.into_iter().chain(arguments).chain(last).collect()
    }

    /// The static link that a function needs, if it is nested.
    pub(super) fn link_for(&self, id: FunctionId) -> Result<Option<PointerValue<'ctx>>> {
        let link = |parent| self.emitter.untyped(self.frame_of(parent)?);
        self.program[id].parent.map(link).transpose()
    }

    fn indirect(
        &self,
        call: &Call,
        result: Option<Type>,
        code: PointerValue<'ctx>,
        link: Option<BasicValueEnum<'ctx>>,
        arguments: Operands<'ctx>,
    ) -> Result<Option<BasicValueEnum<'ctx>>> {
        let parameters = call.arguments.iter().map(|each| each.ty);
        let ty = self.unit.signature(link.is_some(), parameters, result);
        let call = self
            .emitter
            .call_pointer(ty, code, &self.operands(link, arguments))?;
        Ok(call.try_as_basic_value().basic())
    }

    fn builtin(
        &mut self,
        builtin: Builtin,
        arguments: &[Expr],
    ) -> Result<Option<BasicValueEnum<'ctx>>> {
        let mut operands = self.arguments(arguments)?;
        let routine = match builtin {
            Builtin::PrintInt32 => "print_num",
            Builtin::PrintInt64 => "print_long",
            Builtin::PrintSpaced => "print",
            Builtin::PrintChar => "print_char",
            Builtin::PrintString => "print_string",
            Builtin::Newline => "newline",
            Builtin::ReadChar => "read_char",
            Builtin::ReadInt64 => "read_long",
            Builtin::OpenInput => "open_in",
            Builtin::CloseInput => "close_in",
            Builtin::ArgumentCount => "argument_count",
            Builtin::CopyArgument => {
                operands.push(self.emitter.int64(self.capacity(&arguments[1])).into());
                "copy_argument"
            }
            Builtin::Arguments => "arguments",
            Builtin::Exit => "exit",
            Builtin::StringLength => "string_length",
            Builtin::StringConcat => "string_concat",
            Builtin::StringOfInt64 => "string_of_long",
            Builtin::VectorOfString => "vector_of_string",
            Builtin::StringOfVector => "string_of_vector",
            _ => return unsupported("built-in routine"),
        };
        self.emitter.call_routine(routine, &operands, routine)
    }

    /// How many bytes can be written at an address, as far as the expression for it tells.
    fn capacity(&self, address: &Expr) -> u64 {
        match &address.kind {
            ExprKind::Address(place) if self.program.aggregate_of(place).is_some() => {
                self.unit.types.size(self.program.type_of(place))
            }
            _ => u64::MAX,
        }
    }
}
