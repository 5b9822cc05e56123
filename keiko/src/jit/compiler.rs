//! Choosing what to compile together, driving Cranelift, and remembering the results.

use std::ops::Range;

use cranelift_codegen::Context;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::FunctionBuilderContext;
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{FuncId, Module, default_libcall_names};
use rustc_hash::FxHashMap;

use super::context::Shape;
use super::native::{self, Code, Entry};
use super::plan;
use super::shadow::Shadow;
use super::site::Site;
use super::translate::{self, Target, Translator};
use super::watch::Watch;
use crate::layout::DATA;
use crate::{Machine, OperandKind, Program};

/// Anything larger stays in the interpreter, since the time to compile grows faster than the code.
/// These also bound the frames on the host's stack.
const MAX_INSTRUCTIONS: u32 = 4000;
const MAX_STACK_DEPTH: u32 = 100;
pub(super) const MAX_PASSED: u32 = 64;

/// Each kind of call has a table with a row for every procedure.
const MAX_PROCEDURES: usize = 100_000;

/// What generated code refers to.
pub(super) struct Runtime {
    /// The host's addresses for the byte at [`DATA`] and for its mark in the shadow. They are boxed
    /// for generated code to load, because Cranelift would rebuild a constant at each use.
    pub(super) origins: Box<[usize; 2]>,
    /// The offset of the memory's header from the first of those.
    pub(super) header_offset: i32,
    pub(super) server: usize,
    pub(super) stack_bottom: u32,
    pub(super) host_stack_limit: usize,
    pub(super) counts_steps: bool,
    pub(super) exposes_stack: bool,
    pub(super) sites: Vec<Site>,
    procedure_count: usize,
    /// For the words passed and wanted, each procedure's two functions or zeros: the one that takes
    /// its parameters in registers, and its [`Entry`].
    tables: FxHashMap<(u32, u32), Vec<[usize; 2]>>,
}

impl Runtime {
    pub(super) fn table(&mut self, passed: u32, wanted: u32) -> &mut [[usize; 2]] {
        self.tables
            .entry((passed, wanted))
            .or_insert_with(|| vec![[0; 2]; self.procedure_count])
    }

    pub(super) fn functions(&mut self, shape: Shape) -> &mut [usize; 2] {
        &mut self.table(shape.passed, shape.wanted)[shape.procedure]
    }
}

pub(super) struct Compiler {
    code: Code,
    context: Context,
    builder_context: FunctionBuilderContext,
    runtime: Runtime,
    loops: FxHashMap<u32, Entry>,
}

impl Compiler {
    /// `None` on a host for which there is no code generator, or for an enormous program.
    pub(super) fn new(
        machine: &mut Machine<'_>,
        shadow: &mut Shadow,
        host_stack_limit: usize,
    ) -> Option<Compiler> {
        if !cfg!(all(target_endian = "little", target_pointer_width = "64"))
            || machine.program.procedures.len() > MAX_PROCEDURES
        {
            return None;
        }
        let mut flags = settings::builder();
        let choices = [
            ("opt_level", "speed"),
            ("enable_verifier", if cfg!(test) { "true" } else { "false" }),
            ("unwind_info", "false"),
            ("enable_probestack", "true"),
            ("probestack_strategy", "inline"),
        ];
        choices
            .iter()
            .try_for_each(|(name, value)| flags.set(name, value))
            .ok()?;
        let isa = cranelift_native::builder()
            .ok()?
            .finish(settings::Flags::new(flags))
            .ok()?;
        let module = JITModule::new(JITBuilder::with_isa(isa, default_libcall_names()));

        let stack_bottom = machine.memory.addresses().start;
        let (header, stack) = machine.memory.host_addresses();
        let origin = stack + (DATA - stack_bottom) as usize;
        Some(Compiler {
            context: module.make_context(),
            code: Code::new(module),
            builder_context: FunctionBuilderContext::new(),
            runtime: Runtime {
                origins: Box::new([origin, shadow.origin()]),
                header_offset: -((origin - header) as i32),
                server: native::server(),
                stack_bottom,
                host_stack_limit,
                counts_steps: machine.settings.max_steps.is_some(),
                exposes_stack: plan::exposes_stack(machine.program),
                sites: Vec::new(),
                procedure_count: machine.program.procedures.len(),
                tables: FxHashMap::default(),
            },
            loops: FxHashMap::default(),
        })
    }

    pub(super) fn site(&self, index: usize) -> &Site {
        &self.runtime.sites[index]
    }

    /// The code for a call that the procedure's plan accepts.
    pub(super) fn procedure(&mut self, watch: &Watch<'_>, shape: Shape) -> Option<Entry> {
        let procedure = &watch.program.procedures[shape.procedure];
        if procedure.end - procedure.start > MAX_INSTRUCTIONS
            || procedure.greatest_depth > MAX_STACK_DEPTH
            || shape.passed > MAX_PASSED
        {
            return None;
        }
        if self.runtime.functions(shape)[1] == 0 {
            let body = self.define(watch, Target::Procedure(shape), None)?;
            let entry = self.define(watch, Target::Entry(shape), Some(body))?;
            *self.runtime.functions(shape) = self.finish([body, entry])?;
        }
        Some(Entry(self.runtime.functions(shape)[1]))
    }

    /// The code for the loop that starts at a position.
    pub(super) fn loop_at(&mut self, watch: &Watch<'_>, start: u32) -> Option<Entry> {
        if let Some(&entry) = self.loops.get(&start) {
            return Some(entry);
        }
        if watch.program.procedure_at(start).greatest_depth > MAX_STACK_DEPTH {
            return None;
        }
        let function = self.define(
            watch,
            Target::Loop(extent_of_loop(watch.program, start)?),
            None,
        )?;
        let [address] = self.finish([function])?;
        self.loops.insert(start, Entry(address));
        Some(Entry(address))
    }

    /// `body` is the procedure's own function, if that is not the one being defined.
    fn define(
        &mut self,
        watch: &Watch<'_>,
        target: Target,
        body: Option<FuncId>,
    ) -> Option<FuncId> {
        let module = self.code.module();
        module.clear_context(&mut self.context);
        let config = module.target_config();
        let function = &mut self.context.func;
        function.signature = match target {
            Target::Procedure(shape) => {
                translate::body_signature(watch.plans.of(shape.procedure), shape)
            }
            Target::Entry(_) | Target::Loop(_) => translate::entry_signature(config),
        };
        let id = module
            .declare_anonymous_function(&function.signature)
            .ok()?;
        let own = module.declare_func_in_func(body.unwrap_or(id), function);
        // Two functions may be too far apart for a short call.
        function.dfg.ext_funcs[own].colocated = body.is_none();
        let builder = cranelift_frontend::FunctionBuilder::new(function, &mut self.builder_context);
        Translator::new(builder, config, watch, &mut self.runtime, &target, own).translate(target);
        let defined = module.define_function(id, &mut self.context);
        debug_assert!(defined.is_ok(), "{defined:?}");
        defined.ok().map(|()| id)
    }

    fn finish<const N: usize>(&mut self, functions: [FuncId; N]) -> Option<[usize; N]> {
        let module = self.code.module();
        module.finalize_definitions().ok()?;
        Some(functions.map(|id| module.get_finalized_function(id).expose_provenance()))
    }
}

/// From `start` to the last jump that leads back among these instructions.
fn extent_of_loop(program: &Program, start: u32) -> Option<Range<u32>> {
    let limit = program
        .procedure_at(start)
        .end
        .min(start + MAX_INSTRUCTIONS);
    let mut end = start + 1;
    let mut found = false;
    for position in start..limit {
        let op = program.op(position);
        if op.opcode.operands().contains(&OperandKind::Label) && (start..end).contains(&op.m) {
            (end, found) = (position + 1, true);
        }
    }
    found.then_some(start..end)
}
