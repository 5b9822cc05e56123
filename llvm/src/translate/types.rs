//! The LLVM type for each of the IR's.

use crate::backend::Emitter;
use inkwell::types::{BasicType, BasicTypeEnum, StructType};
use keiko_ir::{Aggregate, Program, Type};

/// No memory holds this much, so there is no need to know how much more a type takes.
const IMPOSSIBLE_BYTES: u64 = 1 << 40;

pub(super) struct Types<'a, 'ctx> {
    emitter: &'a Emitter<'ctx>,
    /// The optimiser does better with booleans in bytes, but `i1` is plainer.
    bools_in_bytes: bool,
    /// Each aggregate, with its size on Keiko.
    aggregates: Vec<(BasicTypeEnum<'ctx>, u64)>,
}

impl<'a, 'ctx> Types<'a, 'ctx> {
    pub(super) fn new(emitter: &'a Emitter<'ctx>, program: &Program, optimise: bool) -> Self {
        let mut types = Self {
            emitter,
            bools_in_bytes: optimise,
            aggregates: Vec::new(),
        };
        for (_, aggregate) in program.aggregates() {
            let (ty, size) = match aggregate {
                Aggregate::Array { element, length } => {
                    let size = types.keiko_size(*element).saturating_mul((*length).into());
                    (types.stored(*element).array_type(*length).into(), size)
                }
                Aggregate::Record { name, fields } => {
                    let size = fields.iter().fold(0, |end: u64, field| {
                        let size = types.keiko_size(field.ty);
                        let start = end.next_multiple_of(if size < 4 { 1 } else { 4 });
                        (start + size).min(IMPOSSIBLE_BYTES)
                    });
                    let fields: Vec<_> = fields.iter().map(|each| types.stored(each.ty)).collect();
                    (types.named(&format!("struct.{name}"), &fields).into(), size)
                }
            };
            types.aggregates.push((ty, size.min(IMPOSSIBLE_BYTES)));
        }
        types
    }

    /// A new struct type. LLVM adds a number to a name that is taken.
    pub(super) fn named(&self, name: &str, fields: &[BasicTypeEnum<'ctx>]) -> StructType<'ctx> {
        let ty = self.emitter.context.opaque_struct_type(name);
        ty.set_body(fields, false);
        ty
    }

    fn shared(&self, name: &str, fields: &[BasicTypeEnum<'ctx>]) -> StructType<'ctx> {
        let known = self.emitter.context.get_struct_type(name);
        known.unwrap_or_else(|| self.named(name, fields))
    }

    /// The type in a register.
    pub(super) fn value(&self, ty: Type) -> BasicTypeEnum<'ctx> {
        let context = self.emitter.context;
        match ty {
            Type::Bool => context.bool_type().into(),
            Type::Byte | Type::Int32 => context.i32_type().into(),
            Type::Int64 => context.i64_type().into(),
            Type::Procedure => self.closure().into(),
            Type::Aggregate(id) => self.aggregates[id.index()].0,
            _ => self.emitter.pointer().into(),
        }
    }

    /// The type in memory.
    pub(super) fn stored(&self, ty: Type) -> BasicTypeEnum<'ctx> {
        if ty == Type::Byte || ty == Type::Bool && self.bools_in_bytes {
            self.emitter.context.i8_type().into()
        } else {
            self.value(ty)
        }
    }

    /// Code, and a static link.
    pub(super) fn closure(&self) -> StructType<'ctx> {
        self.shared("keiko.closure", &[self.emitter.pointer().into(); 2])
    }

    /// A length, and then the elements.
    pub(super) fn vector(&self, element: Type) -> BasicTypeEnum<'ctx> {
        let length = self.emitter.context.i64_type().into();
        let elements = self.stored(element).array_type(0).into();
        let name = format!("array.{element}");
        self.shared(&name, &[length, elements]).into()
    }

    /// The size in bytes here.
    pub(super) fn size(&self, ty: Type) -> u64 {
        match self.keiko_size(ty) {
            IMPOSSIBLE_BYTES => IMPOSSIBLE_BYTES,
            _ => self.emitter.layout.get_abi_size(&self.stored(ty)),
        }
    }

    /// The size with 32-bit pointers, by which limits are judged so that both back ends agree.
    pub(super) fn keiko_size(&self, ty: Type) -> u64 {
        match ty {
            Type::Bool | Type::Byte => 1,
            Type::Int64 | Type::Procedure => 8,
            Type::Aggregate(id) => self.aggregates[id.index()].1,
            _ => 4,
        }
    }
}
