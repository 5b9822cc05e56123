//! Places, each of which gives an address.

use super::function::Body;
use super::{Global, unsupported};
use crate::error::Result;
use inkwell::types::BasicTypeEnum;
use inkwell::values::{BasicMetadataValueEnum, BasicValue, BasicValueEnum, PointerValue};
use keiko_ir::{Expr, Place, Type};

impl<'ctx> Body<'_, 'ctx> {
    pub(super) fn address(&mut self, place: &Place) -> Result<PointerValue<'ctx>> {
        let emitter = self.emitter;
        match place {
            Place::Global(id) => match self.unit.globals[id.index()] {
                Global::Static(address) => Ok(address),
                Global::Heap(pointer) => {
                    let name = &self.program[*id].name;
                    Ok(emitter
                        .load(emitter.pointer().into(), pointer, name)?
                        .into_pointer_value())
                }
            },
            Place::Local(id) => self.variable(*id),
            Place::Deref { pointer, .. } => self.pointer(pointer),
            Place::Field { record, index, .. } => {
                let (ty, base) = (self.stored_type(record), self.address(record)?);
                emitter.component(
                    ty,
                    base,
                    &[emitter.int32(*index as u32)],
                    self.name_of(place),
                )
            }
            Place::Element {
                array, index, line, ..
            } => self.element(array, index, *line),
            Place::Slot {
                vector,
                index,
                ty,
                line,
            } => self.slot(vector, index, *ty, *line),
            _ => unsupported("place"),
        }
    }

    fn stored_type(&self, place: &Place) -> BasicTypeEnum<'ctx> {
        self.unit.types.stored(self.program.type_of(place))
    }

    fn name_of(&self, place: &Place) -> &str {
        match place {
            Place::Global(id) => &self.program[*id].name,
            Place::Local(id) => &self.program[*id].name,
            Place::Field { record, index, .. } => {
                let field = self.program.field(record, *index);
                field.map_or("field", |field| &field.name)
            }
            Place::Element { .. } | Place::Slot { .. } => "element",
            _ => "target",
        }
    }

    fn element(&mut self, array: &Place, index: &Expr, line: u32) -> Result<PointerValue<'ctx>> {
        let (ty, base, index) = (
            self.stored_type(array),
            self.address(array)?,
            self.integer(index)?,
        );
        let length = self.emitter.int32(ty.into_array_type().len());
        self.check("check_bound", &[index.into(), length.into()], line)?;
        self.emitter.component(ty, base, &[index], "element")
    }

    fn slot(
        &mut self,
        vector: &Expr,
        index: &Expr,
        element: Type,
        line: u32,
    ) -> Result<PointerValue<'ctx>> {
        let (vector, index) = (self.pointer(vector)?, self.integer(index)?);
        if self.unit.options.checks {
            self.check(
                "check_index",
                &[index.into(), self.length(vector)?.into()],
                line,
            )?;
        }
        let (ty, path) = (
            self.unit.types.vector(element),
            [self.emitter.int32(1), index],
        );
        self.emitter.component(ty, vector, &path, "element")
    }

    pub(super) fn length(&self, vector: PointerValue<'ctx>) -> Result<BasicValueEnum<'ctx>> {
        let context = self.emitter.context;
        let length = self
            .emitter
            .load(context.i64_type().into(), vector, "length")?;
        // Knowing that no store changes it, and that it is not negative, LLVM drops many checks.
        if self.unit.options.optimise
            && self.unit.options.checks
            && let Some(load) = length.as_instruction_value()
        {
            let range = [0, 1 << 32].map(|bound| self.emitter.int64(bound).into());
            for (kind, operands) in [("invariant.load", &[][..]), ("range", &range)] {
                load.set_metadata(context.metadata_node(operands), context.get_kind_id(kind))?;
            }
        }
        Ok(length)
    }

    /// Calls a routine that checks its operands, unless checks are off.
    pub(super) fn check(
        &self,
        routine: &str,
        operands: &[BasicMetadataValueEnum<'ctx>],
        line: u32,
    ) -> Result<()> {
        if !self.unit.options.checks {
            return Ok(());
        }
        let line = self.emitter.int32(line).into();
        self.emitter.perform(routine, &[operands, &[line]].concat())
    }

    pub(super) fn read(&mut self, place: &Place) -> Result<BasicValueEnum<'ctx>> {
        let address = self.address(place)?;
        let name = format!("{}.val", self.name_of(place));
        let stored = self.emitter.load(self.stored_type(place), address, &name)?;
        self.resize(stored, self.unit.types.value(self.program.type_of(place)))
    }

    pub(super) fn write(
        &self,
        address: PointerValue<'ctx>,
        ty: Type,
        value: BasicValueEnum<'ctx>,
    ) -> Result<()> {
        let stored = self.resize(value, self.unit.types.stored(ty))?;
        self.emitter.store(address, stored)
    }

    /// Bytes and booleans may have one width in memory and another in a register.
    fn resize(
        &self,
        value: BasicValueEnum<'ctx>,
        ty: BasicTypeEnum<'ctx>,
    ) -> Result<BasicValueEnum<'ctx>> {
        if value.get_type() == ty {
            return Ok(value);
        }
        let (value, ty) = (value.into_int_value(), ty.into_int_type());
        Ok(self
            .builder
            .build_int_cast_sign_flag(value, ty, false, "byte")?
            .into())
    }

    pub(super) fn clear(&self, address: PointerValue<'ctx>, ty: Type) -> Result<()> {
        let (emitter, types) = (self.emitter, &self.unit.types);
        if !matches!(ty, Type::Aggregate(_)) {
            return emitter.store(address, types.stored(ty).const_zero());
        }
        let (zero, size) = (
            emitter.context.i8_type().const_zero(),
            emitter.int64(types.size(ty)),
        );
        self.builder.build_memset(address, 1, zero, size)?;
        Ok(())
    }
}
