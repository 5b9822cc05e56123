//! Loads and stores, and the checks that keep them within the machine's memory.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{AliasRegionData, InstBuilder, MemFlagsData, Type, Value};

use super::Translator;
use super::stack::{Known, Word};
use crate::code::meaning::Width;
use crate::jit::context::Field;
use crate::jit::site::Reason;
use crate::layout::DATA;

/// A host address, as a value and an offset.
#[derive(Clone, Copy)]
pub(super) struct Place(Value, i32);

impl Place {
    pub(super) fn offset(self, bytes: i32) -> Place {
        Place(self.0, self.1 + bytes)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Area {
    Memory,
    Shadow,
}

/// Keiko's addresses need not be aligned.
const CHECKED: MemFlagsData = MemFlagsData::new().with_notrap();

fn integer_type(width: Width) -> Type {
    Type::int_with_byte_size(width.bytes() as u16).expect("each width is that of an integer")
}

impl Translator<'_> {
    /// The host's address for [`DATA`]. Cranelift loads it where it does most good.
    fn origin(&mut self, area: Area) -> Value {
        let origins = self.runtime.origins.as_ptr().expose_provenance();
        let origins = self.host_constant(origins);
        let flags = MemFlagsData::trusted().with_readonly().with_can_move();
        self.ins().load(I64, flags, origins, 8 * area as i32)
    }

    fn field(&mut self, field: Field) -> (MemFlagsData, Value, i32) {
        let region = AliasRegionData {
            user_id: 0,
            description: "header".into(),
        };
        let region = self.builder.func.dfg.alias_regions.insert(region);
        let offset = self.runtime.header_offset + field.offset() as i32;
        (
            CHECKED.with_alias_region(Some(region)),
            self.origin(Area::Memory),
            offset,
        )
    }

    pub(super) fn get(&mut self, field: Field, ty: Type) -> Value {
        let (flags, origin, offset) = self.field(field);
        self.ins().load(ty, flags, origin, offset)
    }

    pub(super) fn set(&mut self, field: Field, mut value: Value) {
        if self.type_of_value(value) == I32 {
            value = self.ins().uextend(I64, value);
        }
        let (flags, origin, offset) = self.field(field);
        self.ins().store(flags, value, origin, offset);
    }

    /// The place for a widened address and an offset, whose sum is known to be good.
    pub(super) fn place_in(&mut self, area: Area, address: Value, offset: i32) -> Place {
        let origin = self.origin(area);
        Place(self.ins().iadd(origin, address), offset - DATA as i32)
    }

    pub(super) fn stack_place(&mut self, address: Value, offset: i32) -> Place {
        self.place_in(Area::Memory, address, offset)
    }

    pub(super) fn load(&mut self, Place(base, offset): Place, width: Width) -> Value {
        let value = self.ins().load(integer_type(width), CHECKED, base, offset);
        self.extend(value, width)
    }

    pub(super) fn store(&mut self, Place(base, offset): Place, width: Width, value: Value) {
        let value = self.narrow(value, width);
        self.ins().store(CHECKED, value, base, offset);
    }

    pub(super) fn narrow(&mut self, value: Value, width: Width) -> Value {
        let ty = integer_type(width);
        if self.type_of_value(value) == ty {
            value
        } else {
            self.ins().ireduce(ty, value)
        }
    }

    pub(super) fn extend(&mut self, value: Value, width: Width) -> Value {
        match width {
            Width::Byte => self.ins().uextend(I32, value),
            Width::Short => self.ins().sextend(I32, value),
            Width::Word | Width::Pair => value,
        }
    }

    /// The place for any address, after whatever check it needs.
    pub(super) fn checked_place(&mut self, address: Word, width: Width) -> Place {
        if let Some(place) = self.safe_place(address, width) {
            return place;
        }
        // Testing the last byte lets one limit serve every width. The first may then be among the
        // spare words at the top of the stack, which are the same in both tiers.
        let last = width.bytes() as i32 - 1;
        let distance = self.value_of(address.offset(last - DATA as i32));
        // Once widened, the sum is one that Cranelift keeps rather than working it out again.
        let distance = self.ins().uextend(I64, distance);
        let distance = if self.runtime.exposes_stack {
            self.heap_or_stack(distance, width, address.known == Known::Link)
        } else {
            let in_heap = self.is_in_heap(distance);
            self.require_address(in_heap, distance, width);
            distance
        };
        let origin = self.origin(Area::Memory);
        Place(self.ins().iadd(origin, distance), -last)
    }

    /// The place for an address that can only be among the globals or this frame's exposed locals.
    fn safe_place(&mut self, address: Word, width: Width) -> Option<Place> {
        let within = |low: i32, high: i32, start: i64, end: i64| {
            start <= low.into() && i64::from(high) + i64::from(width.bytes()) <= end
        };
        let is_safe = match address.whole() {
            Known::Between(low, high) => within(
                low,
                high,
                DATA.into(),
                (DATA + self.program.static_bytes).into(),
            ),
            Known::InFrame(low, high) => {
                within(low, high, -i64::from(self.body.plan.exposed_locals), 0)
            }
            Known::Nothing | Known::Link => false,
        };
        if !is_safe {
            return None;
        }
        let (part, constant) = match (address.part, address.known) {
            (None, _) => {
                return Some(Place(
                    self.origin(Area::Memory),
                    address.constant - DATA as i32,
                ));
            }
            (Some(part), Known::Between(0.., _)) if address.constant >= 0 => {
                (part, address.constant)
            }
            _ => (self.value_of(address), 0),
        };
        let part = self.ins().uextend(I64, part);
        Some(self.place_in(Area::Memory, part, constant))
    }

    /// `distance` is from [`DATA`] to the last byte of an access.
    fn is_in_heap(&mut self, distance: Value) -> Value {
        let size = self.get(Field::Size, I64);
        self.ins().icmp(IntCC::UnsignedLessThan, distance, size)
    }

    fn is_in_stack(&mut self, distance: Value, width: Width) -> Value {
        let least = (self.runtime.stack_bottom + width.bytes() - 1).wrapping_sub(DATA);
        let (distance, least) = (
            self.narrow(distance, Width::Word),
            self.word_constant(least),
        );
        self.ins()
            .icmp(IntCC::UnsignedGreaterThanOrEqual, distance, least)
    }

    /// Tries the likelier first, and gives the distance with its sign.
    fn heap_or_stack(&mut self, distance: Value, width: Width, stack_is_likelier: bool) -> Value {
        let [likely, unlikely, join] = [(); 3].map(|()| self.builder.create_block());
        let signed = self.builder.append_block_param(join, I64);
        self.builder.set_cold_block(unlikely);
        let test = |this: &mut Self, on_stack: bool| {
            if on_stack {
                this.is_in_stack(distance, width)
            } else {
                this.is_in_heap(distance)
            }
        };
        let guessed_right = test(self, stack_is_likelier);
        self.ins().brif(guessed_right, likely, &[], unlikely, &[]);
        for (block, on_stack) in [(likely, stack_is_likelier), (unlikely, !stack_is_likelier)] {
            self.continue_in(block);
            if block == unlikely {
                let is_there = test(self, on_stack);
                self.require_address(is_there, distance, width);
            }
            let signed = if on_stack {
                self.exposed(distance, width)
            } else {
                distance
            };
            self.ins().jump(join, &[signed.into()]);
        }
        self.continue_in(join);
        signed
    }

    fn exposed(&mut self, distance: Value, width: Width) -> Value {
        let signed = self.ins().iadd_imm_s(distance, -1_i64 << 32);
        let origin = self.origin(Area::Shadow);
        let marks = self.ins().iadd(origin, signed);
        let marks = self.ins().load(
            integer_type(width),
            CHECKED,
            marks,
            1 - width.bytes() as i32,
        );
        let all_exposed = self.ins().icmp_imm_s(IntCC::Equal, marks, -1);
        self.require_address(all_exposed, distance, width);
        signed
    }

    fn require_address(&mut self, condition: Value, distance: Value, width: Width) {
        self.require_showing(
            condition,
            Reason::Address(DATA + 1 - width.bytes()),
            &[(Field::Culprit, distance)],
        );
    }
}
