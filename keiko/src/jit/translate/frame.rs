//! A procedure's frame: setting it up, using it, and taking it down.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::calls::ROOM_FOR_INLINING;
use super::memory::Area;
use super::{Role, Translator, type_of};
use crate::code::meaning::Width;
use crate::jit::context::{Field, Service, Shape};
use crate::jit::shadow::EXPOSED;
use crate::layout::HEAD;

/// More than this is filled by the tier.
const MAX_FILLED_INLINE: u32 = 128;

impl Translator<'_> {
    pub(super) fn procedure(&mut self, shape: Shape) {
        let entry = self
            .builder
            .current_block()
            .expect("the entry block is open");
        let arguments = self.builder.block_params(entry)[1..].to_vec();
        self.set_cells(&arguments);
        let frame_size = self.program.procedures[shape.procedure].frame_size;
        if let Some(floor) = self.body.floor {
            let bp = self.body.bp;
            let address = self.ins().iadd_imm_s(bp, -i64::from(frame_size));
            self.builder.def_var(floor, address);
        }
        let declined = self.builder.create_block();
        self.builder.set_cold_block(declined);
        let mut conditions = vec![self.has_room()];
        if self.body.plan.makes_calls {
            let (sp, limit) = (
                self.ins().get_stack_pointer(I64),
                self.host_constant(self.runtime.host_stack_limit),
            );
            conditions.push(
                self.ins()
                    .icmp(IntCC::UnsignedGreaterThanOrEqual, sp, limit),
            );
        }
        for condition in conditions {
            let next = self.builder.create_block();
            self.ins().brif(condition, next, &[], declined, &[]);
            self.continue_in(next);
        }

        self.restore_fuel();
        let cleared = self.body.plan.locals_in_memory;
        self.fill(Service::Clear, -(cleared as i32), cleared);
        self.mark_exposed(Service::Expose, shape);
        self.instructions();

        self.continue_in(declined);
        self.decline(shape);
        self.finish_stops();
    }

    /// Whether the machine's stack has room for all that this code could push.
    pub(super) fn has_room(&mut self) -> Value {
        let depth = self.program.procedures[self.body.procedure].greatest_depth;
        let (base, offset) = self.stack_address(depth);
        let least = i64::from(self.runtime.stack_bottom + ROOM_FOR_INLINING) - i64::from(offset);
        self.ins()
            .icmp_imm_s(IntCC::SignedGreaterThanOrEqual, base, least)
    }

    /// Leaves the call to the interpreter, which finds just where the stack overflows if it does.
    fn decline(&mut self, shape: Shape) {
        let cells = &self.body.plan.cells;
        (0..cells.len())
            .filter(|&cell| cells[cell].is_parameter())
            .for_each(|cell| self.store_cell(cell));
        let words = [shape.procedure as u32, shape.passed * 4 + shape.wanted];
        let [procedure, words] = words.map(|word| self.word_constant(word));
        let mut results = vec![self.ask(Service::Procedure, &[procedure, words, self.body.bp])];
        if shape.wanted > 0 {
            // After an overflow this may be a word below the stack, which is spare in the header.
            let place = self.stack_place(self.body.bp, shape.result_offset());
            results.push(self.load(place, Width::of_slots(shape.wanted)));
        }
        self.ins().return_(&results);
    }

    /// The function for callers that have the parameters in memory.
    pub(super) fn entry(&mut self, shape: Shape) {
        let bp = self.body.bp;
        let mut arguments = vec![bp];
        for cell in self.body.plan.parameters() {
            let place = self.stack_place(bp, cell.offset);
            arguments.push(self.load(place, Width::of_slots(cell.width.slots())));
        }
        let (_, own) = self.own.expect("an entry is for a procedure");
        let call = self.ins().call(own, &arguments);
        let results = self.builder.inst_results(call).to_vec();
        if let Some(&result) = results.get(1) {
            let place = self.stack_place(bp, shape.result_offset());
            self.store(place, Width::of_slots(shape.wanted), result);
        }
        self.ins().return_(&results[..1]);
    }

    /// Gives the parameters their arguments, and the locals zero.
    pub(super) fn set_cells(&mut self, arguments: &[Value]) {
        let mut arguments = arguments.iter();
        for cell in &self.body.plan.cells {
            let argument = if cell.is_parameter() {
                arguments.next()
            } else {
                None
            };
            let value = argument
                .copied()
                .unwrap_or_else(|| self.ins().iconst(type_of(cell.width.slots()), 0));
            self.set_local(cell.offset, cell.width, value);
        }
    }

    pub(super) fn return_from_procedure(&mut self, result_was_set_aside: bool) {
        let shape = match self.body.role {
            Role::Called(shape) | Role::Inlined(shape, _) => shape,
            Role::Loop(way_out) => {
                let position = self.body.position;
                self.pay_before(position);
                return self.leave_loop(way_out, position);
            }
        };
        self.pay();
        self.charge(self.program.procedures[shape.procedure].frame_size);
        let result = (shape.wanted > 0).then(|| match result_was_set_aside {
            true => self.get(Field::Result, type_of(shape.wanted)),
            false => self.pop(shape.wanted),
        });
        if let Role::Inlined(_, after) = self.body.role {
            self.ins().jump(after, result.map(Into::into).as_slice());
            return;
        }
        self.mark_exposed(Service::Hide, shape);
        if let Some(floor) = self.body.floor {
            let (floor, bp) = (self.builder.use_var(floor), self.body.bp);
            let bytes = self.ins().isub(bp, floor);
            self.ask(Service::Hide, &[floor, bytes]);
        }
        self.save_fuel();
        let results: Vec<Value> = [self.word_constant(0)].into_iter().chain(result).collect();
        self.ins().return_(&results);
    }

    fn mark_exposed(&mut self, service: Service, shape: Shape) {
        let plan = self.body.plan;
        self.fill(service, -(plan.exposed_locals as i32), plan.exposed_locals);
        if plan.exposes_parameters {
            self.fill(service, HEAD as i32, 4 * shape.passed);
        }
    }

    /// Clears, exposes or hides part of the frame.
    fn fill(&mut self, service: Service, offset: i32, bytes: u32) {
        let bp = self.body.bp;
        if bytes > MAX_FILLED_INLINE {
            let words = [
                self.ins().iadd_imm_s(bp, i64::from(offset)),
                self.word_constant(bytes),
            ];
            self.ask(service, &words);
            return;
        }
        let (area, byte) = match service {
            Service::Clear => (Area::Memory, 0),
            Service::Expose => (Area::Shadow, EXPOSED),
            _ => (Area::Shadow, 0),
        };
        let mut done = 0;
        for width in [Width::Pair, Width::Word, Width::Short, Width::Byte] {
            while bytes - done >= width.bytes() {
                let pattern = self.ins().iconst(I64, i64::from_le_bytes([byte; 8]));
                let place = self.place_in(area, bp, offset).offset(done as i32);
                self.store(place, width, pattern);
                done += width.bytes();
            }
        }
    }

    pub(super) fn local(&mut self, offset: i32, width: Width) -> Value {
        match self.body.plan.cell_at(offset) {
            Some(cell) => self.builder.use_var(self.body.cells[cell]),
            None => {
                let place = self.stack_place(self.body.bp, offset);
                self.load(place, width)
            }
        }
    }

    pub(super) fn set_local(&mut self, offset: i32, width: Width, value: Value) {
        match self.body.plan.cell_at(offset) {
            Some(cell) => {
                let stored = self.narrow(value, width);
                let loaded = self.extend(stored, width);
                self.builder.def_var(self.body.cells[cell], loaded);
            }
            None => {
                let place = self.stack_place(self.body.bp, offset);
                self.store(place, width, value);
            }
        }
    }

    /// Takes a cell from memory into its register.
    pub(super) fn load_cell(&mut self, index: usize) {
        let cell = self.body.plan.cells[index];
        let place = self.stack_place(self.body.bp, cell.offset);
        let value = self.load(place, cell.width);
        self.builder.def_var(self.body.cells[index], value);
    }

    pub(super) fn store_cell(&mut self, index: usize) {
        let cell = self.body.plan.cells[index];
        let value = self.builder.use_var(self.body.cells[index]);
        let place = self.stack_place(self.body.bp, cell.offset);
        self.store(place, cell.width, value);
    }
}
