//! Calls: inlined, direct, through a table, or by way of the interpreter.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};

use super::stack::Slot;
use super::{Body, Role, Translator, body_signature, entry_signature, type_of};
use crate::Program;
use crate::jit::compiler::MAX_PASSED;
use crate::jit::context::{Service, Shape};
use crate::jit::site::Reason;
use crate::layout::{HEAD, PROCEDURES};
use crate::program::Callee;

const MAX_INLINED_LENGTH: u32 = 48;
const MAX_INLINED_FRAME: u32 = 256;
const MAX_INLINED_DEPTH: u32 = 2;
const MAX_INLINED_IN_ALL: u32 = 400;

/// What inlined calls can add to the machine's stack. An instruction pushes at most two words.
pub(super) const ROOM_FOR_INLINING: u32 =
    MAX_INLINED_DEPTH * (HEAD + MAX_INLINED_FRAME + 8 * MAX_INLINED_LENGTH);

impl Translator<'_> {
    pub(super) fn call(&mut self, passed: u32, wanted: u32) {
        self.pay();
        let shape = |procedure| Shape {
            procedure,
            passed,
            wanted,
        };
        match self.program.named_callee(self.body.position) {
            _ if passed > MAX_PASSED => self.interpret(),
            Some(Callee::Procedure(procedure)) => self.call_known(shape(procedure)),
            Some(Callee::Primitive(_)) => self.interpret(),
            None => match self.watch.usual_callee(self.body.position) {
                Some(procedure) => self.call_guessed(shape(procedure)),
                None => self.call_unknown(passed, wanted),
            },
        }
    }

    fn call_known(&mut self, shape: Shape) {
        if !self
            .watch
            .plans
            .of(shape.procedure)
            .accepts(self.program, shape)
        {
            self.interpret();
        } else if self.is_worth_inlining(shape) {
            self.inline(shape);
        } else {
            self.call_directly(shape);
        }
    }

    /// A call through a pointer that has so far always led to one procedure.
    fn call_guessed(&mut self, shape: Shape) {
        let (address, guess) = (self.peek(0, 1), Program::procedure_address(shape.procedure));
        let is_right = self
            .ins()
            .icmp_imm_u(IntCC::Equal, address, i64::from(guess));
        let (operands, after) = (self.body.stack.clone(), self.block_for_result(shape.wanted));
        let right = self.unless(is_right);
        self.call_unknown(shape.passed, shape.wanted);
        self.hand_over_result(after, shape, &operands);
        self.continue_in(right);
        self.call_known(shape);
        self.hand_over_result(after, shape, &operands);
        self.take_result(after, shape);
    }

    /// Ends one of the ways of making a call, and puts the operands back for the next.
    fn hand_over_result(&mut self, after: Block, shape: Shape, operands: &[Slot]) {
        let result = (shape.wanted > 0).then(|| self.pop(shape.wanted).into());
        self.ins().jump(after, result.as_slice());
        self.body.stack = operands.to_vec();
    }

    /// Has the interpreter run this instruction.
    pub(super) fn interpret(&mut self) {
        let effect = self.program.op(self.body.position).effect();
        self.pay();
        self.spill(effect.pops);
        self.save_fuel();
        self.ask_interpreter();
        self.restore_fuel();
        self.discard(effect.pops);
        self.reload(effect.pushes);
    }

    fn ask_interpreter(&mut self) {
        let (base, offset) = self.stack_address(self.height());
        let sp = self.ins().iadd_imm_s(base, i64::from(offset));
        let position = self.word_constant(self.body.position);
        let status = self.ask(Service::Instruction, &[position, self.body.bp, sp]);
        self.pass_on(status, Reason::InterpreterStopped);
    }

    /// The callee's `bp`: its address is on top of the stack, and the call adds two words.
    fn callee_bp(&mut self) -> Value {
        let (base, offset) = self.stack_address(self.height() + 2);
        self.ins().iadd_imm_s(base, i64::from(offset))
    }

    /// The arguments that a procedure takes in registers.
    fn arguments(&mut self, shape: Shape) -> Vec<Value> {
        let parameters = self.watch.plans.of(shape.procedure).parameters();
        parameters
            .map(|cell| self.peek(1 + (cell.offset as u32 - HEAD) / 4, cell.width.slots()))
            .collect()
    }

    /// A block that takes a call's result, if it has one.
    fn block_for_result(&mut self, wanted: u32) -> Block {
        let block = self.builder.create_block();
        if wanted > 0 {
            self.builder.append_block_param(block, type_of(wanted));
        }
        block
    }

    /// Goes on in such a block, with the result in place of the call's operands.
    fn take_result(&mut self, block: Block, shape: Shape) {
        self.continue_in(block);
        self.discard(shape.passed + 1);
        if let Some(&result) = self
            .builder
            .block_params(block)
            .first()
            .filter(|_| shape.wanted > 0)
        {
            self.push(result);
        }
    }

    fn is_worth_inlining(&self, shape: Shape) -> bool {
        let callee = &self.program.procedures[shape.procedure];
        let length = callee.end - callee.start;
        length <= MAX_INLINED_LENGTH
            && callee.frame_size <= MAX_INLINED_FRAME
            && (self.inlined_at.len() as u32) < MAX_INLINED_DEPTH
            && self.inlined_instructions + length <= MAX_INLINED_IN_ALL
            && self.watch.plans.of(shape.procedure).needs_no_memory()
    }

    fn inline(&mut self, shape: Shape) {
        let (arguments, bp) = (self.arguments(shape), self.callee_bp());
        let after = self.block_for_result(shape.wanted);
        let role = Role::Inlined(shape, after);
        let callee = Body::new(
            &mut self.builder,
            self.program,
            &self.watch.plans,
            shape.procedure,
            role,
            bp,
        );
        self.inlined_instructions += callee.positions.len() as u32;
        self.inlined_at.push(self.body.position);
        let caller = std::mem::replace(&mut self.body, callee);
        self.set_cells(&arguments);
        self.instructions();
        self.body = caller;
        self.inlined_at.pop();
        self.unpaid_from = self.body.position + 1;
        self.take_result(after, shape);
    }

    fn call_directly(&mut self, shape: Shape) {
        let plan = self.watch.plans.of(shape.procedure);
        let after = self.block_for_result(shape.wanted);
        self.save_fuel();
        let own = self.own.filter(|&(own, _)| own == shape);
        let code = own.is_none().then(|| self.code_or_interpret(shape, after));
        if plan.parameters_in_memory {
            self.spill(shape.passed + 1);
        }
        let arguments = [vec![self.callee_bp()], self.arguments(shape)].concat();
        let call = match (own, code) {
            (Some((_, function)), _) => self.ins().call(function, &arguments),
            (None, code) => {
                let signature = self.builder.import_signature(body_signature(plan, shape));
                self.ins().call_indirect(
                    signature,
                    code.expect("it is not this function"),
                    &arguments,
                )
            }
        };
        let results = self.builder.inst_results(call).to_vec();
        self.pass_on(results[0], Reason::CalleeStopped);
        self.ins().jump(
            after,
            results.get(1).map(|&result| result.into()).as_slice(),
        );
        self.take_result(after, shape);
        self.restore_fuel();
    }

    /// The address of a procedure's code. Until it has some, the call is interpreted instead.
    fn code_or_interpret(&mut self, shape: Shape, after: Block) -> Value {
        let functions = self.runtime.functions(shape);
        let (compiled, cell) = (functions[0], functions.as_ptr().expose_provenance());
        if compiled != 0 {
            return self.host_constant(compiled);
        }
        let cell = self.host_constant(cell);
        let code = self.ins().load(I64, MemFlagsData::trusted(), cell, 0);
        let native = self.unless(code);
        let operands = self.body.stack.clone();
        self.spill(shape.passed + 1);
        self.ask_interpreter();
        self.discard(shape.passed + 1);
        self.reload(shape.wanted);
        self.hand_over_result(after, shape, &operands);
        self.continue_in(native);
        code
    }

    /// Looks the address up among the procedures that have been compiled for such a call.
    fn call_unknown(&mut self, passed: u32, wanted: u32) {
        let [listed, compiled, interpreted, after] = [(); 4].map(|()| self.builder.create_block());
        self.builder.set_cold_block(interpreted);
        for block in [listed, compiled, after] {
            self.inherit_coldness(block);
        }
        self.spill(passed + 1);
        self.save_fuel();
        let address = self.peek(0, 1);
        let distance = self.ins().iadd_imm_s(address, -i64::from(PROCEDURES));
        let index = self.ins().rotr_imm_u(distance, 2);
        let count = self.program.procedures.len() as i64;
        let is_listed = self.ins().icmp_imm_u(IntCC::UnsignedLessThan, index, count);
        self.ins().brif(is_listed, listed, &[], interpreted, &[]);

        self.continue_in(listed);
        let table = self
            .runtime
            .table(passed, wanted)
            .as_ptr()
            .expose_provenance();
        let (table, index) = (self.host_constant(table), self.ins().uextend(I64, index));
        let row = self.ins().imul_imm_u(index, size_of::<[usize; 2]>() as i64);
        let row = self.ins().iadd(table, row);
        let entry = self
            .ins()
            .load(I64, MemFlagsData::trusted(), row, size_of::<usize>() as i32);
        self.ins().brif(entry, compiled, &[], interpreted, &[]);

        self.continue_in(compiled);
        let (signature, bp) = (
            self.builder.import_signature(entry_signature(self.config)),
            self.callee_bp(),
        );
        let call = self.ins().call_indirect(signature, entry, &[bp]);
        self.pass_on(self.builder.inst_results(call)[0], Reason::CalleeStopped);
        self.ins().jump(after, &[]);

        self.continue_in(interpreted);
        self.ask_interpreter();
        self.ins().jump(after, &[]);

        self.continue_in(after);
        self.restore_fuel();
        self.discard(passed + 1);
        self.reload(wanted);
    }
}
