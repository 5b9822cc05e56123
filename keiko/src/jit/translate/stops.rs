//! Checks, fuel, and calls back to the tier.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::{Translator, signature};
use crate::Cause;
use crate::jit::context::{Field, Service};
use crate::jit::site::{Reason, Site};
use crate::layout::BYTES_PER_STEP;

impl Translator<'_> {
    /// Moves to a block that nothing else will jump to.
    pub(super) fn continue_in(&mut self, block: Block) {
        self.builder.switch_to_block(block);
        self.builder.seal_block(block);
    }

    pub(super) fn inherit_coldness(&mut self, block: Block) {
        let current = self.builder.current_block();
        if current.is_some_and(|it| self.builder.func.layout.is_cold(it)) {
            self.builder.set_cold_block(block);
        }
    }

    /// Branches, and gives the block for success. What is emitted next runs on failure.
    pub(super) fn unless(&mut self, condition: Value) -> Block {
        let (success, failure) = (self.builder.create_block(), self.builder.create_block());
        self.builder.set_cold_block(failure);
        self.inherit_coldness(success);
        self.ins().brif(condition, success, &[], failure, &[]);
        self.continue_in(failure);
        success
    }

    pub(super) fn require(&mut self, condition: Value, otherwise: Cause) {
        self.require_showing(condition, Reason::Fault(otherwise), &[]);
    }

    /// Stops unless a condition holds, first saving the values that the message needs.
    pub(super) fn require_showing(
        &mut self,
        condition: Value,
        reason: Reason,
        shown: &[(Field, Value)],
    ) {
        let success = self.unless(condition);
        for &(field, value) in shown {
            self.set(field, value);
        }
        self.stop(reason);
        self.continue_in(success);
    }

    /// Stops if a call gave a status other than 0.
    pub(super) fn pass_on(&mut self, status: Value, reason: Reason) {
        let went_well = self.ins().icmp_imm_u(IntCC::Equal, status, 0);
        self.require_showing(went_well, reason, &[]);
    }

    pub(super) fn stop(&mut self, reason: Reason) {
        if !matches!(reason, Reason::CalleeStopped | Reason::InterpreterStopped) {
            self.save_fuel();
        }
        let site = self.word_constant(self.runtime.sites.len() as u32);
        self.runtime.sites.push(Site {
            position: self.body.position,
            unpaid_from: self.unpaid_from,
            inlined_at: self.inlined_at.clone(),
            reason,
        });
        let stop_block = self.stop_block;
        self.ins().jump(stop_block, &[site.into()]);
    }

    /// Fills in the block that every site leads to.
    pub(super) fn finish_stops(&mut self) {
        self.builder.switch_to_block(self.stop_block);
        let site = self.builder.block_params(self.stop_block)[0];
        self.ask(Service::Stop, &[site]);
        let types = self.builder.func.signature.returns.clone();
        let results: Vec<Value> = types
            .iter()
            .map(|it| self.ins().iconst(it.value_type, 1))
            .collect();
        self.ins().return_(&results);
    }

    /// Calls the tier, and gives its status.
    pub(super) fn ask(&mut self, service: Service, words: &[Value]) -> Value {
        let mut arguments = vec![
            self.get(Field::Tier, I64),
            self.word_constant(service as u32),
        ];
        for &word in words {
            arguments.push(self.narrow(word, crate::code::meaning::Width::Word));
        }
        arguments.resize(5, arguments[1]);
        let signature = signature(
            self.config.default_call_conv,
            [I64, I32, I32, I32, I32],
            [I32],
        );
        let signature = self.builder.import_signature(signature);
        let server = self.host_constant(self.runtime.server);
        let call = self.ins().call_indirect(signature, server, &arguments);
        self.builder.inst_results(call)[0]
    }

    /// Takes fuel for the instructions up to this one. None of them has had a visible effect yet.
    pub(super) fn pay(&mut self) {
        let steps = i64::from(self.body.position + 1 - self.unpaid_from);
        if let Some(fuel) = self.fuel.filter(|_| steps > 0) {
            let before = self.builder.use_var(fuel);
            let suffices = self
                .ins()
                .icmp_imm_s(IntCC::SignedGreaterThanOrEqual, before, steps);
            self.require(suffices, Cause::StepLimit);
            self.take_fuel(steps);
        }
        self.unpaid_from = self.body.position + 1;
    }

    /// Takes fuel for the instructions before a position.
    pub(super) fn pay_before(&mut self, position: u32) {
        if position > self.unpaid_from {
            self.body.position = position - 1;
            self.pay();
        }
    }

    /// Takes fuel for handling memory in bulk, as the interpreter does.
    pub(super) fn charge(&mut self, bytes: u32) {
        self.take_fuel((bytes / BYTES_PER_STEP).into());
    }

    fn take_fuel(&mut self, steps: i64) {
        if let Some(fuel) = self.fuel.filter(|_| steps > 0) {
            let before = self.builder.use_var(fuel);
            let after = self.ins().iadd_imm_s(before, -steps);
            self.builder.def_var(fuel, after);
        }
    }

    pub(super) fn save_fuel(&mut self) {
        if let Some(fuel) = self.fuel {
            let fuel = self.builder.use_var(fuel);
            self.set(Field::Fuel, fuel);
        }
    }

    pub(super) fn restore_fuel(&mut self) {
        if let Some(fuel) = self.fuel {
            let saved = self.get(Field::Fuel, I64);
            self.builder.def_var(fuel, saved);
        }
    }
}
