//! All that differs between LLVM 14, where a pointer's type says what it points to, and later
//! versions, where each instruction says so instead.
//!
//! Under 14, the IR's pointers are `i8*`, and are cast where they are used. Under later versions
//! the builder drops those casts, since they change nothing.

use super::Emitter;
use crate::error::Result;
use inkwell::AddressSpace;
use inkwell::context::Context;
use inkwell::types::{BasicTypeEnum, FunctionType, PointerType};
use inkwell::values::{
    BasicMetadataValueEnum, BasicValueEnum, CallSiteValue, IntValue, PointerValue,
};

/// Whether LLVM can read the type `ptr`.
pub(super) const OPAQUE: bool = cfg!(not(feature = "llvm14"));

/// LLVM 15 has both kinds of pointer, and keeps to the first that it meets.
pub(super) fn settle(context: &Context) {
    pointer_to(context, context.i8_type().into());
}

#[cfg(feature = "llvm14")]
fn pointer_to<'ctx>(_: &'ctx Context, target: BasicTypeEnum<'ctx>) -> PointerType<'ctx> {
    inkwell::types::BasicType::ptr_type(&target, AddressSpace::default())
}

#[cfg(not(feature = "llvm14"))]
fn pointer_to<'ctx>(context: &'ctx Context, _: BasicTypeEnum<'ctx>) -> PointerType<'ctx> {
    context.ptr_type(AddressSpace::default())
}

impl<'ctx> Emitter<'ctx> {
    pub(crate) fn pointer_to(&self, target: BasicTypeEnum<'ctx>) -> PointerType<'ctx> {
        pointer_to(self.context, target)
    }

    pub(crate) fn load(
        &self,
        ty: BasicTypeEnum<'ctx>,
        address: PointerValue<'ctx>,
        name: &str,
    ) -> Result<BasicValueEnum<'ctx>> {
        let address = self.pointing_to(ty, address)?;
        #[cfg(feature = "llvm14")]
        return Ok(self.builder.build_load(address, name)?);
        #[cfg(not(feature = "llvm14"))]
        Ok(self.builder.build_load(ty, address, name)?)
    }

    /// The address of a component of the `ty` at `base`.
    #[expect(unsafe_code, reason = "inkwell has no safe way to index an array")]
    pub(crate) fn component(
        &self,
        ty: BasicTypeEnum<'ctx>,
        base: PointerValue<'ctx>,
        path: &[IntValue<'ctx>],
        name: &str,
    ) -> Result<PointerValue<'ctx>> {
        let base = self.pointing_to(ty, base)?;
        let indices = [&[self.int32(0)], path].concat();
        // SAFETY: LLVM needs the path to fit the type, and the program has been validated.
        unsafe {
            #[cfg(feature = "llvm14")]
            return Ok(self.builder.build_gep(base, &indices, name)?);
            #[cfg(not(feature = "llvm14"))]
            Ok(self.builder.build_gep(ty, base, &indices, name)?)
        }
    }

    pub(crate) fn call_pointer(
        &self,
        ty: FunctionType<'ctx>,
        code: PointerValue<'ctx>,
        arguments: &[BasicMetadataValueEnum<'ctx>],
    ) -> Result<CallSiteValue<'ctx>> {
        let builder = &self.builder;
        #[cfg(feature = "llvm14")]
        {
            let pointer = ty.ptr_type(AddressSpace::default());
            let code = builder.build_pointer_cast(code, pointer, "code")?;
            let callee = inkwell::values::CallableValue::try_from(code)
                .map_err(|()| "the callee is not a function")?;
            Ok(builder.build_call(callee, arguments, "result")?)
        }
        #[cfg(not(feature = "llvm14"))]
        Ok(builder.build_indirect_call(ty, code, arguments, "result")?)
    }
}
