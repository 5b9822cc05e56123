//! The translation of a program, in the manner of the lectures: each variable is an `alloca`, each
//! expression gives an operand, and each statement extends the control-flow graph.
//!
//! A function's parameters are its static link if it is nested, then its own, and then, in
//! optimised code only, the limit of the stack. The program's names start with `user.`, so that
//! none clashes with the C library's or the run-time system's.

mod calls;
mod closures;
mod expressions;
mod function;
mod places;
mod statements;
mod survey;
mod types;

use crate::backend::{Emitter, LINE_MARKER};
use crate::error::Result;
use crate::{Options, runtime};
use function::Frame;
use inkwell::module::Linkage;
use inkwell::types::{BasicType, FunctionType};
use inkwell::values::{FunctionValue, PointerValue};
use keiko_ir::{Function, FunctionId, Program, Type};
use std::collections::HashMap;
use survey::Survey;
use types::Types;

/// Globals beyond this go on the heap, where memory is taken only as it is used.
const MAX_STATIC_BYTES: u64 = 32 << 20;

/// What every function's translation shares.
struct Unit<'a, 'ctx> {
    emitter: &'a Emitter<'ctx>,
    program: &'a Program,
    options: &'a Options,
    survey: Survey,
    types: Types<'a, 'ctx>,
    functions: Vec<FunctionValue<'ctx>>,
    frames: HashMap<FunctionId, Frame<'ctx>>,
    globals: Vec<Global<'ctx>>,
    strings: Vec<PointerValue<'ctx>>,
    /// For each top-level function that is passed as a procedure, one that also takes a link.
    adapters: HashMap<FunctionId, FunctionValue<'ctx>>,
    /// For each number of arguments, the function that calls a packed closure.
    dispatchers: HashMap<usize, FunctionValue<'ctx>>,
    line_marker: Option<FunctionValue<'ctx>>,
}

#[derive(Clone, Copy)]
enum Global<'ctx> {
    /// The variable's address.
    Static(PointerValue<'ctx>),
    /// The address of a pointer to the variable.
    Heap(PointerValue<'ctx>),
}

pub(crate) fn is_small_enough_to_optimise(program: &Program) -> bool {
    Survey::of(program).is_small()
}

pub(crate) fn program(
    emitter: &Emitter<'_>,
    program: &Program,
    options: &Options,
    marks_lines: bool,
) -> Result<()> {
    let mut unit = Unit {
        emitter,
        program,
        options,
        survey: Survey::of(program),
        types: Types::new(emitter, program, options.optimise),
        functions: Vec::new(),
        frames: HashMap::new(),
        globals: Vec::new(),
        strings: Vec::new(),
        adapters: HashMap::new(),
        dispatchers: HashMap::new(),
        line_marker: None,
    };
    unit.declare_functions();
    unit.declare_data();
    unit.define_adapters()?;
    unit.define_dispatchers()?;
    unit.line_marker = marks_lines.then(|| {
        let line = emitter.context.i32_type().into();
        let ty = emitter.context.void_type().fn_type(&[line], false);
        emitter.module.add_function(LINE_MARKER, ty, None)
    });
    program.functions().try_for_each(|(id, _)| unit.define(id))
}

impl<'ctx> Unit<'_, 'ctx> {
    fn declare_functions(&mut self) {
        let emitter = self.emitter;
        for (id, function) in self.program.functions() {
            let declared = if id == Program::MAIN {
                let ty = emitter.context.void_type().fn_type(&[], false);
                emitter.module.add_function(runtime::ENTRY, ty, None)
            } else {
                let ty = self.signature_of(function, function.parent.is_some());
                self.add_function(&format!("user.{}", function.name), ty)
            };
            self.functions.push(declared);
            if self.survey[id].encloses {
                self.frames.insert(id, Frame::new(self, id));
            }
        }
    }

    fn declare_data(&mut self) {
        let emitter = self.emitter;
        let mut room = MAX_STATIC_BYTES;
        for (_, variable) in self.program.globals() {
            let left = room.checked_sub(self.types.size(variable.ty));
            let ty = match left {
                Some(_) => self.types.stored(variable.ty),
                None => emitter.pointer().into(),
            };
            let name = format!("user.{}", variable.name);
            let global = emitter.module.add_global(ty, None, &name);
            global.set_initializer(&ty.const_zero());
            global.set_linkage(Linkage::Internal);
            self.globals.push(match left {
                Some(_) => Global::Static(global.as_pointer_value()),
                None => Global::Heap(global.as_pointer_value()),
            });
            room = left.unwrap_or(room);
        }
        for (_, bytes) in self.program.strings() {
            self.strings.push(emitter.string("string.", bytes));
        }
    }

    fn add_function(&self, name: &str, ty: FunctionType<'ctx>) -> FunctionValue<'ctx> {
        let linkage = Some(Linkage::Internal);
        self.emitter.module.add_function(name, ty, linkage)
    }

    fn signature_of(&self, function: &Function, takes_link: bool) -> FunctionType<'ctx> {
        let parameters = function.parameters().iter().map(|each| each.ty);
        self.signature(takes_link, parameters, function.result)
    }

    fn signature(
        &self,
        takes_link: bool,
        parameters: impl Iterator<Item = Type>,
        result: Option<Type>,
    ) -> FunctionType<'ctx> {
        let link = takes_link.then_some(Type::Pointer);
        let stack_limit = self.options.optimise.then_some(Type::Int64);
        let all = link.into_iter().chain(parameters).chain(stack_limit);
        let all: Vec<_> = all.map(|ty| self.types.value(ty).into()).collect();
        match result {
            Some(ty) => self.types.value(ty).fn_type(&all, false),
            None => self.emitter.context.void_type().fn_type(&all, false),
        }
    }
}

/// The IR may gain forms that this back end has yet to learn.
fn unsupported<T>(what: &str) -> Result<T> {
    Err(format!("this kind of {what} has no translation").into())
}
