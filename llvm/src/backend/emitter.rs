//! A module under construction, with short ways to say what is said often.

use super::host::Host;
use crate::error::Result;
use crate::runtime;
use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::builder::Builder;
use inkwell::context::Context;
use inkwell::module::{Linkage, Module};
use inkwell::targets::TargetData;
use inkwell::types::{BasicTypeEnum, PointerType};
use inkwell::values::{
    BasicMetadataValueEnum, BasicValueEnum, FunctionValue, IntValue, PointerValue,
};

pub(crate) struct Emitter<'ctx> {
    pub(crate) context: &'ctx Context,
    pub(crate) module: Module<'ctx>,
    pub(crate) builder: Builder<'ctx>,
    pub(crate) layout: TargetData,
    pub(super) runtime: Module<'ctx>,
}

impl<'ctx> Emitter<'ctx> {
    pub(super) fn new(context: &'ctx Context, host: &Host, name: &str) -> Result<Self> {
        // LLVM prints the name in a comment, unescaped.
        let module = context.create_module(&name.replace(char::is_control, " "));
        let runtime = runtime::load(context)?;
        host.adopt(&module);
        host.adopt(&runtime);
        Ok(Self {
            context,
            module,
            builder: context.create_builder(),
            layout: host.layout(),
            runtime,
        })
    }

    /// The program's module, and the run-time system's.
    pub(crate) fn finish(self) -> (Module<'ctx>, Module<'ctx>) {
        (self.module, self.runtime)
    }

    pub(crate) fn int32(&self, value: u32) -> IntValue<'ctx> {
        self.context.i32_type().const_int(value.into(), false)
    }

    pub(crate) fn int64(&self, value: u64) -> IntValue<'ctx> {
        self.context.i64_type().const_int(value, false)
    }

    /// The type of a pointer to anything.
    pub(crate) fn pointer(&self) -> PointerType<'ctx> {
        self.pointer_to(self.context.i8_type().into())
    }

    pub(crate) fn pointing_to(
        &self,
        ty: BasicTypeEnum<'ctx>,
        address: PointerValue<'ctx>,
    ) -> Result<PointerValue<'ctx>> {
        let pointer = self.pointer_to(ty);
        Ok(self.builder.build_pointer_cast(address, pointer, "cast")?)
    }

    /// An address as a pointer to anything.
    pub(crate) fn untyped(&self, address: PointerValue<'ctx>) -> Result<PointerValue<'ctx>> {
        self.pointing_to(self.context.i8_type().into(), address)
    }

    pub(crate) fn code_of(&self, function: FunctionValue<'ctx>) -> PointerValue<'ctx> {
        let address = function.as_global_value().as_pointer_value();
        address.const_cast(self.pointer())
    }

    pub(crate) fn store(
        &self,
        address: PointerValue<'ctx>,
        value: BasicValueEnum<'ctx>,
    ) -> Result<()> {
        let address = self.pointing_to(value.get_type(), address)?;
        self.builder.build_store(address, value)?;
        Ok(())
    }

    /// The address of new, writable bytes that end with a zero.
    pub(crate) fn string(&self, name: &str, bytes: &[u8]) -> PointerValue<'ctx> {
        let value = self.context.const_string(bytes, true);
        let global = self.module.add_global(value.get_type(), None, name);
        global.set_initializer(&value);
        global.set_linkage(Linkage::Private);
        global.as_pointer_value().const_cast(self.pointer())
    }

    /// The address of a string that is not the program's own.
    pub(crate) fn text(&self, text: &str) -> PointerValue<'ctx> {
        self.string("keiko.message", text.as_bytes())
    }

    pub(crate) fn define_constant(&self, name: &str, value: BasicValueEnum<'ctx>) {
        let global = self.module.add_global(value.get_type(), None, name);
        global.set_initializer(&value);
        global.set_constant(true);
    }

    pub(crate) fn add_attribute(&self, function: FunctionValue<'ctx>, name: &str) {
        let kind = Attribute::get_named_enum_kind_id(name);
        let attribute = self.context.create_enum_attribute(kind, 0);
        function.add_attribute(AttributeLoc::Function, attribute);
    }

    /// Starts a function's body.
    pub(crate) fn begin(&self, function: FunctionValue<'ctx>) {
        let entry = self.context.append_basic_block(function, "entry");
        self.builder.position_at_end(entry);
    }

    pub(crate) fn call(
        &self,
        function: FunctionValue<'ctx>,
        arguments: &[BasicMetadataValueEnum<'ctx>],
        name: &str,
    ) -> Result<Option<BasicValueEnum<'ctx>>> {
        let call = self.builder.build_call(function, arguments, name)?;
        Ok(call.try_as_basic_value().basic())
    }

    /// Calls the run-time routine `keiko.ROUTINE`, and gives its result, if any, this name.
    pub(crate) fn call_routine(
        &self,
        routine: &str,
        arguments: &[BasicMetadataValueEnum<'ctx>],
        name: &str,
    ) -> Result<Option<BasicValueEnum<'ctx>>> {
        let symbol = format!("keiko.{routine}");
        let declare = || {
            let ty = self.runtime.get_function(&symbol)?.get_type();
            Some(self.module.add_function(&symbol, ty, None))
        };
        let function = self.module.get_function(&symbol).or_else(declare);
        self.call(function.ok_or("there is no such routine")?, arguments, name)
    }

    /// Calls a run-time routine for its effect.
    pub(crate) fn perform(
        &self,
        routine: &str,
        arguments: &[BasicMetadataValueEnum<'ctx>],
    ) -> Result<()> {
        self.call_routine(routine, arguments, "").map(|_| ())
    }

    /// Calls a run-time routine for its result.
    pub(crate) fn compute(
        &self,
        routine: &str,
        arguments: &[BasicMetadataValueEnum<'ctx>],
        name: &str,
    ) -> Result<BasicValueEnum<'ctx>> {
        let result = self.call_routine(routine, arguments, name)?;
        Ok(result.ok_or("the routine has no result")?)
    }

    /// Stops the program with a run-time error.
    pub(crate) fn fail(&self, message: &str, line: u32) -> Result<()> {
        self.perform(
            "fail",
            &[self.text(message).into(), self.int32(line).into()],
        )
    }
}
