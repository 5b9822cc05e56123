//! Jumps, and loops that are entered from the interpreter.

use std::ops::Range;

use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, JumpTableData, Value};
use cranelift_frontend::Switch;
use rustc_hash::FxHashSet;

use super::{Role, Translator};
use crate::jit::context::Field;
use crate::program::Op;
use crate::verify::frame::frame_access;
use crate::{Flow, Opcode};

const MAX_TEST_COPIED: usize = 12;

impl Translator<'_> {
    fn block_at(&mut self, position: u32) -> Block {
        *self
            .body
            .blocks
            .entry(position)
            .or_insert_with(|| self.builder.create_block())
    }

    /// Puts the stack where the block that is jumped to will look for it.
    fn carry_stack(&mut self) {
        for depth in 0..self.height() {
            let word = self.peek(depth, 1);
            self.builder.def_var(
                self.body.carriers[(self.height() - 1 - depth) as usize],
                word,
            );
        }
    }

    pub(super) fn start_block(&mut self, position: u32) {
        let block = self.block_at(position);
        self.builder.switch_to_block(block);
        self.unpaid_from = position;
        self.body.stack.clear();
        for index in 0..self.program.stack_height(position).unwrap_or(0) {
            let word = self.builder.use_var(self.body.carriers[index as usize]);
            self.push(word);
        }
    }

    pub(super) fn fall_to(&mut self, position: u32) {
        self.pay_before(position);
        self.go_to(position);
    }

    fn go_to(&mut self, target: u32) {
        self.carry_stack();
        let block = self.block_at(target);
        self.ins().jump(block, &[]);
    }

    /// A jump to the test at the bottom of a loop becomes a copy of the test, so that the loop
    /// has its head at the top and takes one branch for each turn.
    pub(super) fn jump(&mut self, mut target: u32) {
        self.pay();
        let jump = self.body.position;
        if let Some(end) = self.end_of_loop_test(target) {
            self.unpaid_from = target;
            while target < end {
                self.body.position = target;
                self.instruction();
                target = self.body.position + 1;
            }
            self.body.position = jump;
        }
        self.go_to(target);
    }

    /// The position after a short test that leads back to just after this instruction.
    fn end_of_loop_test(&self, start: u32) -> Option<u32> {
        let top = self.body.position + 1;
        let is_plain = |op: Op| {
            op.opcode.flow() == Flow::Next
                && op.call_words().is_none()
                && op.opcode != Opcode::Flexcopy
        };
        let mut test = (start..self.body.positions.end).take(MAX_TEST_COPIED);
        let last = test.find(|&position| !is_plain(self.program.op(position)))?;
        let branch = self.program.op(last);
        (start > top && branch.opcode.flow() == Flow::Branch && branch.m == top).then_some(last + 1)
    }

    pub(super) fn jump_if(&mut self, condition: Value, holds: bool, target: u32) {
        self.pay();
        self.carry_stack();
        let (taken, next) = (self.block_at(target), self.builder.create_block());
        let (then, otherwise) = if holds { (taken, next) } else { (next, taken) };
        self.ins().brif(condition, then, &[], otherwise, &[]);
        self.continue_in(next);
    }

    /// Pops the key of a `JCASE` or a `CASEJUMP`, and gives it with the entries and the default.
    fn table(&mut self, op: Op) -> (Value, Vec<(i32, Block)>, Block) {
        let key = self.pop(1);
        self.pay();
        self.carry_stack();
        let entries = self.body.position + 1..self.body.position + 1 + op.n as u32;
        let default = self.block_at(entries.end);
        let entries = entries.map(|entry| self.program.op(entry));
        let entries: Vec<Op> = entries.collect();
        (
            key,
            entries
                .iter()
                .map(|entry| (entry.n, self.block_at(entry.m)))
                .collect(),
            default,
        )
    }

    pub(super) fn jump_through_table(&mut self, op: Op) {
        let (key, entries, default) = self.table(op);
        let mut call = |block| self.builder.func.dfg.block_call(block, &[]);
        let entries: Vec<_> = entries.into_iter().map(|(_, block)| call(block)).collect();
        let table = JumpTableData::new(call(default), &entries);
        let table = self.builder.create_jump_table(table);
        self.ins().br_table(key, table);
    }

    pub(super) fn jump_by_search(&mut self, op: Op) {
        let (key, entries, default) = self.table(op);
        self.charge(op.bytes_searched());
        let (mut switch, mut seen) = (Switch::new(), FxHashSet::default());
        for (value, block) in entries.into_iter().filter(|&(value, _)| seen.insert(value)) {
            switch.set_entry((value as u32).into(), block);
        }
        switch.emit(&mut self.builder, key, default);
    }

    /// Takes the frame into registers, runs until control leaves the loop, and puts it back.
    pub(super) fn running_loop(&mut self, positions: Range<u32>) {
        let Role::Loop(way_out) = self.body.role else {
            unreachable!("a loop's body has a loop's role");
        };
        self.body.positions = positions.clone();
        let accesses = positions
            .clone()
            .filter_map(|position| frame_access(self.program, position));
        let mut used: Vec<usize> = accesses
            .filter_map(|access| self.body.plan.cell_at(access.offset))
            .collect();
        used.sort_unstable();
        used.dedup();

        self.restore_fuel();
        if let Some(floor) = self.body.floor {
            let address = self.get(Field::Floor, I64);
            self.builder.def_var(floor, address);
        }
        used.iter().for_each(|&cell| self.load_cell(cell));
        (0..self.program.stack_height(positions.start).unwrap_or(0)).for_each(|_| self.reload(1));
        let has_room = self.has_room();
        let go_on = self.unless(has_room);
        self.leave_loop(way_out, positions.start);
        self.continue_in(go_on);
        self.instructions();

        let mut exits: Vec<u32> = self
            .body
            .blocks
            .keys()
            .copied()
            .filter(|it| !positions.contains(it))
            .collect();
        exits.sort_unstable();
        for position in exits {
            self.start_block(position);
            self.leave_loop(way_out, position);
        }
        let resume = self.builder.append_block_param(way_out, I32);
        self.builder.switch_to_block(way_out);
        used.iter().for_each(|&cell| self.store_cell(cell));
        self.set(Field::Resume, resume);
        self.save_fuel();
        let status = self.word_constant(0);
        self.ins().return_(&[status]);
        self.finish_stops();
    }

    /// Has the interpreter go on from a position.
    pub(super) fn leave_loop(&mut self, way_out: Block, position: u32) {
        self.spill(self.height());
        let position = self.word_constant(position);
        self.ins().jump(way_out, &[position.into()]);
    }
}
