//! Keiko to Cranelift's IR, in one pass over the instructions.
//!
//! The verifier has fixed the height of the stack at each point, so the stack exists only while
//! translating: it holds the values that will be computed. Rare instructions are left to the
//! interpreter, which is handed their operands in memory.

mod arithmetic;
mod calls;
mod control;
mod frame;
mod instruction;
mod memory;
mod stack;
mod stops;

use std::ops::Range;

use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{AbiParam, Block, FuncRef, InstBuilder, Signature, Type, Value};
use cranelift_codegen::isa::{CallConv, TargetFrontendConfig};
use cranelift_frontend::{FuncInstBuilder, FunctionBuilder, Variable};
use rustc_hash::FxHashMap;

use super::compiler::Runtime;
use super::context::Shape;
use super::plan::{Plan, Plans};
use super::watch::Watch;
use crate::Program;
use stack::Slot;

/// A function to generate.
pub(super) enum Target {
    /// A procedure, with its parameters and result in registers.
    Procedure(Shape),
    /// What calls that, for a caller that has them in memory.
    Entry(Shape),
    /// Part of a procedure that the interpreter is running.
    Loop(Range<u32>),
}

/// The type of a value of one or two slots.
fn type_of(slots: u32) -> Type {
    if slots == 2 { I64 } else { I32 }
}

fn signature(
    convention: CallConv,
    parameters: impl IntoIterator<Item = Type>,
    results: impl IntoIterator<Item = Type>,
) -> Signature {
    let mut signature = Signature::new(convention);
    signature
        .params
        .extend(parameters.into_iter().map(AbiParam::new));
    signature
        .returns
        .extend(results.into_iter().map(AbiParam::new));
    signature
}

/// From `bp` and the parameters, to the status and any result.
pub(super) fn body_signature(plan: &Plan, shape: Shape) -> Signature {
    let parameters = plan.parameters().map(|cell| type_of(cell.width.slots()));
    let result = (shape.wanted > 0).then(|| type_of(shape.wanted));
    signature(
        CallConv::Tail,
        [I64].into_iter().chain(parameters),
        [I32].into_iter().chain(result),
    )
}

/// From `bp` to the status.
pub(super) fn entry_signature(config: TargetFrontendConfig) -> Signature {
    signature(config.default_call_conv, [I64], [I32])
}

/// How the instructions being translated came to be run.
#[derive(Clone, Copy)]
enum Role {
    Called(Shape),
    /// In place of a call. The block takes the result.
    Inlined(Shape, Block),
    /// From the interpreter. The block takes the position at which it is to go on.
    Loop(Block),
}

/// One procedure's part in a function. Each inlined call has its own.
struct Body<'a> {
    procedure: usize,
    plan: &'a Plan,
    positions: Range<u32>,
    role: Role,
    /// Widened to 64 bits.
    bp: Value,
    /// The address below which the stack grows, if that is not fixed.
    floor: Option<Variable>,
    /// One for each cell of the plan.
    cells: Vec<Variable>,
    /// These carry the stack across jumps.
    carriers: Vec<Variable>,
    blocks: FxHashMap<u32, Block>,
    stack: Vec<Slot>,
    position: u32,
}

pub(super) struct Translator<'a> {
    builder: FunctionBuilder<'a>,
    config: TargetFrontendConfig,
    program: &'a Program,
    watch: &'a Watch<'a>,
    runtime: &'a mut Runtime,
    /// The procedure that the function is for, and its code.
    own: Option<(Shape, FuncRef)>,
    body: Body<'a>,
    /// The calls that were inlined to reach this body, outermost first.
    inlined_at: Vec<u32>,
    inlined_instructions: u32,
    /// The steps left, if they are counted.
    fuel: Option<Variable>,
    unpaid_from: u32,
    /// Takes the number of a site, and stops.
    stop_block: Block,
}

impl<'a> Translator<'a> {
    pub(super) fn new(
        mut builder: FunctionBuilder<'a>,
        config: TargetFrontendConfig,
        watch: &'a Watch<'a>,
        runtime: &'a mut Runtime,
        target: &Target,
        own: FuncRef,
    ) -> Self {
        let (program, entry) = (watch.program, builder.create_block());
        builder.append_block_params_for_function_params(entry);
        builder.switch_to_block(entry);
        builder.seal_block(entry);
        let bp = builder.block_params(entry)[0];
        let stop_block = builder.create_block();
        builder.append_block_param(stop_block, I32);
        builder.set_cold_block(stop_block);
        let (procedure, role, own) = match *target {
            Target::Procedure(shape) | Target::Entry(shape) => {
                (shape.procedure, Role::Called(shape), Some((shape, own)))
            }
            Target::Loop(ref positions) => (
                program.procedure_index(positions.start),
                Role::Loop(builder.create_block()),
                None,
            ),
        };
        let body = Body::new(&mut builder, program, &watch.plans, procedure, role, bp);
        Translator {
            fuel: runtime.counts_steps.then(|| builder.declare_var(I64)),
            unpaid_from: body.position,
            builder,
            config,
            program,
            watch,
            runtime,
            own,
            body,
            inlined_at: Vec::new(),
            inlined_instructions: 0,
            stop_block,
        }
    }

    pub(super) fn translate(mut self, target: Target) {
        match target {
            Target::Procedure(shape) => self.procedure(shape),
            Target::Entry(shape) => self.entry(shape),
            Target::Loop(positions) => self.running_loop(positions),
        }
        self.builder.seal_all_blocks();
        self.builder.finalize(self.config);
    }

    /// Translates each reachable instruction of the body.
    fn instructions(&mut self) {
        let mut falls_in = true;
        let mut position = self.body.positions.start;
        self.unpaid_from = position;
        while position < self.body.positions.end {
            let is_reached = self.program.stack_height(position).is_some();
            if is_reached
                && (self.program.op(position).is_target || self.body.blocks.contains_key(&position))
            {
                if falls_in {
                    self.fall_to(position);
                }
                self.start_block(position);
                falls_in = true;
            }
            self.body.position = position;
            if is_reached && falls_in {
                falls_in = self.instruction();
            }
            position = self.body.position + 1;
        }
        if falls_in {
            self.fall_to(position);
        }
    }

    fn ins(&mut self) -> FuncInstBuilder<'_, 'a> {
        self.builder.ins()
    }

    fn type_of_value(&self, value: Value) -> Type {
        self.builder.func.dfg.value_type(value)
    }

    fn word_constant(&mut self, word: u32) -> Value {
        self.ins().iconst(I32, i64::from(word))
    }

    fn host_constant(&mut self, address: usize) -> Value {
        self.ins().iconst(I64, address as i64)
    }
}

impl<'a> Body<'a> {
    fn new(
        builder: &mut FunctionBuilder<'_>,
        program: &Program,
        plans: &'a Plans<'a>,
        procedure: usize,
        role: Role,
        bp: Value,
    ) -> Self {
        let (plan, linked) = (plans.of(procedure), &program.procedures[procedure]);
        Body {
            procedure,
            plan,
            positions: linked.positions(),
            role,
            bp,
            floor: plan.grows.then(|| builder.declare_var(I64)),
            cells: plan
                .cells
                .iter()
                .map(|cell| builder.declare_var(type_of(cell.width.slots())))
                .collect(),
            carriers: (0..linked.greatest_depth)
                .map(|_| builder.declare_var(I32))
                .collect(),
            blocks: FxHashMap::default(),
            stack: Vec::new(),
            position: linked.start,
        }
    }
}
