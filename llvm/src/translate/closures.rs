//! Functions as values that carry a static link: in a struct, or packed into an integer.

use super::Unit;
use super::function::{Body, Frame};
use crate::error::Result;
use inkwell::values::{BasicMetadataValueEnum, BasicValue, BasicValueEnum, FunctionValue};
use keiko_ir::{FunctionId, Type};
use std::iter;

impl<'ctx> Body<'_, 'ctx> {
    pub(super) fn closure(&self, id: FunctionId) -> Result<BasicValueEnum<'ctx>> {
        let (unit, builder) = (self.unit, self.builder);
        let function = unit
            .adapters
            .get(&id)
            .unwrap_or(&unit.functions[id.index()]);
        let code = self.emitter.code_of(*function);
        let empty = unit.types.closure().const_zero();
        let mut closure = builder.build_insert_value(empty, code, 0, "closure")?;
        if let Some(link) = self.link_for(id)? {
            closure = builder.build_insert_value(closure, link, 1, "closure")?;
        }
        Ok(closure.as_basic_value_enum())
    }

    pub(super) fn pack(&self, id: FunctionId) -> Result<BasicValueEnum<'ctx>> {
        let emitter = self.emitter;
        let position = match self.unit.lender(id) {
            Some(parent) => {
                let field = self.frame_field(parent, Frame::POSITION, "frame.position")?;
                emitter.load(emitter.context.i32_type().into(), field, "position")?
            }
            None => emitter.int32(0).into(),
        };
        let function = emitter.int32(id.index() as u32);
        emitter.compute("pack", &[function.into(), position.into()], "closure")
    }
}

impl<'ctx> Unit<'_, 'ctx> {
    /// The function whose frame must still be alive when this one is called.
    fn lender(&self, id: FunctionId) -> Option<FunctionId> {
        self.program[id]
            .parent
            .filter(|_| self.survey[id].follows_link)
    }

    /// Calls a function and returns what it does.
    fn forward(&self, id: FunctionId, operands: &[BasicMetadataValueEnum<'ctx>]) -> Result<()> {
        let result = self
            .emitter
            .call(self.functions[id.index()], operands, "result")?;
        let result = result.as_ref().map(|value| value as &dyn BasicValue<'ctx>);
        self.emitter.builder.build_return(result)?;
        Ok(())
    }

    /// Whoever calls a procedure parameter passes a link, which a top-level function must not get.
    pub(super) fn define_adapters(&mut self) -> Result<()> {
        for (id, function) in self.program.functions() {
            if self.survey[id].passed && function.parent.is_none() {
                let name = format!("user.{}.closure", function.name);
                let adapter = self.add_function(&name, self.signature_of(function, true));
                let operands: Vec<_> = adapter.get_param_iter().skip(1).map(Into::into).collect();
                self.emitter.begin(adapter);
                self.forward(id, &operands)?;
                self.adapters.insert(id, adapter);
            }
        }
        Ok(())
    }

    /// Any integer can be called, with any number of arguments. To leave nothing undefined, such a
    /// call goes through a `switch` on the functions that the program packs.
    pub(super) fn define_dispatchers(&mut self) -> Result<()> {
        for &arity in &self.survey.packed_arities {
            let parameters = iter::repeat_n(Type::Int32, 1 + arity);
            let ty = self.signature(false, parameters, Some(Type::Int32));
            let dispatcher = self.add_function(&format!("keiko.call_packed.{arity}"), ty);
            self.dispatch(dispatcher, arity)?;
            self.dispatchers.insert(arity, dispatcher);
        }
        Ok(())
    }

    fn dispatch(&self, dispatcher: FunctionValue<'ctx>, arity: usize) -> Result<()> {
        let (emitter, builder) = (self.emitter, &self.emitter.builder);
        let given: Vec<BasicMetadataValueEnum<'ctx>> =
            dispatcher.get_param_iter().map(Into::into).collect();
        let (closure, arguments, stack_limit) = (given[0], &given[1..=arity], &given[1 + arity..]);
        let label = |name: &str| emitter.context.append_basic_block(dispatcher, name);
        let (entry, unknown) = (label("entry"), label("unknown"));

        let mut table = Vec::new();
        for (id, function) in self
            .program
            .functions()
            .filter(|(id, _)| self.survey[*id].packed)
        {
            let block = label(&function.name);
            table.push((emitter.int32(id.index() as u32), block));
            builder.position_at_end(block);
            let link = match self.lender(id) {
                Some(parent) => {
                    let owner = emitter.int32(parent.index() as u32).into();
                    Some(
                        emitter
                            .compute("unpack_frame", &[closure, owner], "link")?
                            .into(),
                    )
                }
                None => function
                    .parent
                    .map(|_| emitter.pointer().const_null().into()),
            };
            let padded = arguments
                .iter()
                .copied()
                .chain(iter::repeat(emitter.int32(0).into()));
            let own = padded.take(function.parameters().len());
            let operands = link
                .into_iter()
                .chain(own)
                .chain(stack_limit.iter().copied());
            self.forward(id, &operands.collect::<Vec<_>>())?;
        }

        builder.position_at_end(unknown);
        emitter.fail("call of a non-procedure (0)", 0)?;
        builder.build_unreachable()?;

        builder.position_at_end(entry);
        let function = emitter.compute("unpack_function", &[closure], "function")?;
        builder.build_switch(function.into_int_value(), unknown, &table)?;
        Ok(())
    }
}
