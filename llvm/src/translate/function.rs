//! Functions: their frames, their entry and exit, and the blocks in between.

use super::{Global, Unit};
use crate::backend::Emitter;
use crate::error::Result;
use crate::runtime::MAX_FRAME_BYTES;
use inkwell::basic_block::BasicBlock;
use inkwell::builder::Builder;
use inkwell::types::BasicTypeEnum;
use inkwell::values::{BasicValue, BasicValueEnum, FunctionValue, PointerValue};
use keiko_ir::{FunctionId, LocalId, LoopId, Program, Type};
use std::collections::HashMap;

/// LLVM's time grows faster than a basic block does, so a longer one is split.
const MAX_BLOCK_STATEMENTS: usize = 100;

/// Inlining adds frames together, and the stack check allows only so much for each.
const MAX_INLINED_FRAME_BYTES: u64 = 4096;

/// The struct that the static links of nested functions point to. It holds the function's own
/// link, its position among the live frames if it has one, and the variables that they use.
pub(super) struct Frame<'ctx> {
    ty: BasicTypeEnum<'ctx>,
    fields: HashMap<LocalId, u32>,
}

impl<'ctx> Frame<'ctx> {
    const LINK: u32 = 0;
    pub(super) const POSITION: u32 = 1;

    pub(super) fn new(unit: &Unit<'_, 'ctx>, id: FunctionId) -> Self {
        let mut types = vec![unit.types.stored(Type::Pointer)];
        if unit.survey[id].lends_frame {
            types.push(unit.types.stored(Type::Int32));
        }
        let mut fields = HashMap::new();
        for local in unit.program.locals(id) {
            if unit.survey.captured.contains(&local) {
                fields.insert(local, types.len() as u32);
                types.push(unit.types.stored(unit.program[local].ty));
            }
        }
        let name = format!("frame.{}", unit.program[id].name);
        let ty = unit.types.named(&name, &types).into();
        Self { ty, fields }
    }
}

/// Where `Continue` and `Break` go.
pub(super) struct Loop<'ctx> {
    pub(super) id: LoopId,
    pub(super) start: BasicBlock<'ctx>,
    pub(super) end: BasicBlock<'ctx>,
}

/// The translation of one function.
pub(super) struct Body<'a, 'ctx> {
    pub(super) unit: &'a Unit<'a, 'ctx>,
    pub(super) emitter: &'a Emitter<'ctx>,
    pub(super) builder: &'a Builder<'ctx>,
    pub(super) program: &'a Program,
    pub(super) loops: Vec<Loop<'ctx>>,
    /// What callees are told of the stack, in optimised code.
    pub(super) stack_limit: Option<BasicValueEnum<'ctx>>,
    id: FunctionId,
    function: FunctionValue<'ctx>,
    link: PointerValue<'ctx>,
    frame: PointerValue<'ctx>,
    variables: Vec<PointerValue<'ctx>>,
    /// The source line last marked in this block.
    line: u32,
    /// How many statements this block has.
    statements: usize,
}

impl Unit<'_, '_> {
    pub(super) fn define(&self, id: FunctionId) -> Result<()> {
        let (emitter, source) = (self.emitter, &self.program[id]);
        let function = self.functions[id.index()];
        let sizes = source
            .variables()
            .iter()
            .map(|each| self.types.keiko_size(each.ty));
        let frame_bytes = sizes.fold(0, u64::saturating_add);
        self.add_attributes(id, frame_bytes);

        emitter.begin(function);
        if frame_bytes > MAX_FRAME_BYTES {
            emitter.fail("stack overflow", 0)?;
            emitter.builder.build_unreachable()?;
            return Ok(());
        }
        let mut body = Body {
            unit: self,
            emitter,
            builder: &emitter.builder,
            program: self.program,
            loops: Vec::new(),
            stack_limit: None,
            id,
            function,
            link: emitter.pointer().const_null(),
            frame: emitter.pointer().const_null(),
            variables: Vec::new(),
            line: 0,
            statements: 0,
        };
        body.mark_line(source.line)?;
        body.prologue()?;
        body.block(&source.body)?;
        body.epilogue()
    }

    fn add_attributes(&self, id: FunctionId, frame_bytes: u64) {
        let add = |name| self.emitter.add_attribute(self.functions[id.index()], name);
        if !self.options.checks {
            add("null_pointer_is_valid");
        }
        // The main program stays apart from the run-time system, where a reader can find it.
        if self.options.optimise && (frame_bytes > MAX_INLINED_FRAME_BYTES || id == Program::MAIN) {
            add("noinline");
        }
    }
}

impl<'ctx> Body<'_, 'ctx> {
    fn prologue(&mut self) -> Result<()> {
        let source = &self.program[self.id];
        let mut arguments = self.function.get_param_iter();
        if source.parent.is_some()
            && let Some(link) = arguments.next()
        {
            link.set_name("link");
            self.link = link.into_pointer_value();
        }
        self.allocate_variables()?;
        self.check_stack()?;

        for (index, variable) in source.variables().iter().enumerate() {
            let address = self.variables[index];
            if index < source.parameters().len()
                && let Some(argument) = arguments.next()
            {
                argument.set_name(&format!("{}.arg", variable.name));
                self.write(address, variable.ty, argument)?;
            } else {
                self.clear(address, variable.ty)?;
            }
        }
        if self.unit.survey[self.id].encloses {
            self.fill_frame()?;
        }
        if self.id == Program::MAIN {
            self.allocate_large_globals()?;
        }
        Ok(())
    }

    fn allocate_variables(&mut self) -> Result<()> {
        if let Some(frame) = self.unit.frames.get(&self.id) {
            self.frame = self.builder.build_alloca(frame.ty, "frame")?;
        }
        for local in self.program.locals(self.id) {
            let variable = &self.program[local];
            let address = if self.unit.survey.captured.contains(&local) {
                self.captured(local)?
            } else {
                let ty = self.unit.types.stored(variable.ty);
                self.builder.build_alloca(ty, &variable.name)?
            };
            self.variables.push(address);
        }
        Ok(())
    }

    fn check_stack(&mut self) -> Result<()> {
        let (emitter, calls) = (self.emitter, self.unit.survey[self.id].calls);
        if !calls {
            return Ok(());
        }
        if !self.unit.options.optimise {
            return emitter.perform("check_stack", &[]);
        }
        self.stack_limit = Some(match self.function.get_last_param() {
            Some(limit) => {
                limit.set_name("stack_limit");
                emitter.compute("descend", &[limit.into()], "callee_limit")?
            }
            None => emitter.compute("stack_limit", &[], "stack_limit")?,
        });
        Ok(())
    }

    fn fill_frame(&self) -> Result<()> {
        let emitter = self.emitter;
        let link = self.frame_field(self.id, Frame::LINK, "frame.link")?;
        emitter.store(link, self.link.into())?;
        if self.unit.survey[self.id].lends_frame {
            let owner = emitter.int32(self.id.index() as u32);
            let arguments = [emitter.untyped(self.frame)?.into(), owner.into()];
            let position = emitter.compute("push_frame", &arguments, "position")?;
            let field = self.frame_field(self.id, Frame::POSITION, "frame.position")?;
            emitter.store(field, position)?;
        }
        Ok(())
    }

    fn allocate_large_globals(&self) -> Result<()> {
        for (id, variable) in self.program.globals() {
            if let Global::Heap(pointer) = self.unit.globals[id.index()] {
                self.emitter.store(pointer, self.new_block(variable.ty)?)?;
            }
        }
        Ok(())
    }

    fn epilogue(&mut self) -> Result<()> {
        if !self.is_reachable() {
            return Ok(());
        }
        if self.program[self.id].result.is_none() {
            return self.leave(None);
        }
        self.emitter.fail("function failed to return a result", 0)?;
        self.builder.build_unreachable()?;
        Ok(())
    }

    pub(super) fn leave(&self, result: Option<BasicValueEnum<'ctx>>) -> Result<()> {
        if self.unit.survey[self.id].lends_frame {
            self.emitter.perform("pop_frame", &[])?;
        }
        let result = result.as_ref().map(|value| value as &dyn BasicValue<'ctx>);
        self.builder.build_return(result)?;
        Ok(())
    }

    /// The frame of this function or of one around it, found by following static links.
    pub(super) fn frame_of(&self, owner: FunctionId) -> Result<PointerValue<'ctx>> {
        if owner == self.id {
            return Ok(self.frame);
        }
        let (mut frame, mut at) = (self.link, self.program[self.id].parent);
        while let Some(between) = at.filter(|&id| id != owner) {
            let pointer = self.emitter.pointer().into();
            let field = self.field_of(between, frame, Frame::LINK, "link.addr")?;
            frame = self
                .emitter
                .load(pointer, field, "link")?
                .into_pointer_value();
            at = self.program[between].parent;
        }
        Ok(frame)
    }

    fn field_of(
        &self,
        owner: FunctionId,
        frame: PointerValue<'ctx>,
        field: u32,
        name: &str,
    ) -> Result<PointerValue<'ctx>> {
        let (ty, path) = (self.unit.frames[&owner].ty, [self.emitter.int32(field)]);
        self.emitter.component(ty, frame, &path, name)
    }

    pub(super) fn frame_field(
        &self,
        owner: FunctionId,
        field: u32,
        name: &str,
    ) -> Result<PointerValue<'ctx>> {
        self.field_of(owner, self.frame_of(owner)?, field, name)
    }

    fn captured(&self, local: LocalId) -> Result<PointerValue<'ctx>> {
        let field = self.unit.frames[&local.function()].fields[&local];
        self.frame_field(local.function(), field, &self.program[local].name)
    }

    pub(super) fn variable(&self, local: LocalId) -> Result<PointerValue<'ctx>> {
        if local.function() == self.id {
            Ok(self.variables[local.index()])
        } else {
            self.captured(local)
        }
    }

    pub(super) fn start_statement(&mut self, line: u32) -> Result<()> {
        if self.statements == MAX_BLOCK_STATEMENTS {
            let more = self.label("more");
            self.jump(more)?;
            self.enter(more)?;
        }
        self.statements += 1;
        self.mark_line(line)
    }

    pub(super) fn mark_line(&mut self, line: u32) -> Result<()> {
        if let Some(marker) = self.unit.line_marker
            && line != 0
            && line != std::mem::replace(&mut self.line, line)
        {
            self.emitter
                .call(marker, &[self.emitter.int32(line).into()], "")?;
        }
        Ok(())
    }

    pub(super) fn label(&self, name: &str) -> BasicBlock<'ctx> {
        self.emitter.context.append_basic_block(self.function, name)
    }

    pub(super) fn current_block(&self) -> Result<BasicBlock<'ctx>> {
        Ok(self.builder.get_insert_block().ok_or("no block is open")?)
    }

    /// Goes on in a block, placing it next so that the listing reads in the source's order.
    pub(super) fn enter(&mut self, block: BasicBlock<'ctx>) -> Result<()> {
        let moved = block.move_after(self.current_block()?);
        moved.map_err(|()| "the block is in no function")?;
        self.builder.position_at_end(block);
        (self.line, self.statements) = (0, 0);
        Ok(())
    }

    /// Whether control can get here: it cannot after a return or a jump.
    pub(super) fn is_reachable(&self) -> bool {
        let block = self.builder.get_insert_block();
        block.is_some_and(|block| block.get_terminator().is_none())
    }

    pub(super) fn jump(&self, target: BasicBlock<'ctx>) -> Result<()> {
        if self.is_reachable() {
            self.builder.build_unconditional_branch(target)?;
        }
        Ok(())
    }
}
