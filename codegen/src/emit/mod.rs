//! From statements and labelled trees to instructions.

mod cases;
mod conditions;
mod listing;
mod statements;
mod values;

use crate::Options;
use crate::layout::{Layout, WORD};
use crate::select::Selector;
use crate::tree::Tree;
use keiko::{Directive, Instruction, Module, Name, Opcode, Procedure};
use keiko_ir::LoopId;
use keiko_source::{Source, abbreviate};
use listing::{Label, Listing};
use std::collections::BTreeMap;

/// No source name gives these symbols, since they do not start with `_`.
const ZEROS: &str = "zeros";
const MESSAGE: &str = "message";

/// What the procedures of a module share.
#[derive(Default)]
struct Shared {
    labels: u32,
    /// The size of the block of zeros from which arrays and records are cleared.
    zeros: Option<u32>,
    /// The symbol of each run-time error message.
    messages: BTreeMap<String, Name>,
}

/// Writes the code of one function.
struct Generator<'p, 'm> {
    select: Selector<'p>,
    code: Listing<'p>,
    shared: &'m mut Shared,
    loops: Vec<Loop>,
    /// The bytes of the frame in use now, and the most that ever are.
    frame_in_use: u32,
    frame_size: u32,
}

struct Loop {
    id: LoopId,
    head: Label,
    exit: Label,
}

pub(crate) fn module<'p>(layout: &'p Layout<'p>, source: &'p Source, options: Options) -> Module {
    let program = layout.program;
    let mut module = Module::new("Main");
    let mut shared = Shared::default();
    // The main program comes last, as it does in the source.
    for (function, _) in program
        .functions()
        .skip(1)
        .chain(program.functions().take(1))
    {
        let select = Selector {
            layout,
            function,
            options,
        };
        module.push(Generator::new(select, Some(source), &mut shared).procedure());
    }
    for (id, global) in program.globals() {
        module.push(Directive::Glovar(
            layout.global_symbol(id).clone(),
            layout.size_of(global.ty),
        ));
    }
    if let Some(size) = shared.zeros {
        module.push(Directive::Glovar(ZEROS.into(), size));
    }
    let strings = program
        .strings()
        .map(|(id, bytes)| (layout.string_symbol(id), &bytes[..]));
    let messages = shared
        .messages
        .iter()
        .map(|(text, symbol)| (symbol, text.as_bytes()));
    for (symbol, bytes) in strings.chain(messages) {
        let text = format!("{:?}", abbreviate(&String::from_utf8_lossy(bytes), 60));
        module.push(Directive::Comment(text.into()));
        module.push(Directive::Define(symbol.clone()));
        module.push(Directive::String([bytes, &[0]].concat()));
    }
    module
}

/// The instructions that push one tree's value.
pub(crate) fn value<'p>(select: Selector<'p>, tree: &Tree<'p>) -> Vec<Instruction> {
    let mut shared = Shared::default();
    let mut generator = Generator::new(select, None, &mut shared);
    generator.value(tree);
    let items = generator.code.finish(&mut 0);
    items
        .iter()
        .filter_map(|item| item.instruction().cloned())
        .collect()
}

impl<'p, 'm> Generator<'p, 'm> {
    fn new(select: Selector<'p>, source: Option<&'p Source>, shared: &'m mut Shared) -> Self {
        let frame_size = select.layout.frame_size(select.function);
        let code = Listing::new(source, select.options.jumps);
        Self {
            select,
            code,
            shared,
            loops: Vec::new(),
            frame_in_use: frame_size,
            frame_size,
        }
    }

    fn procedure(mut self) -> Procedure {
        let Selector {
            layout,
            function: id,
            ..
        } = self.select;
        let function = &layout.program[id];
        self.code.set_line(function.line);
        self.block(&function.body, None);
        match function.result {
            Some(_) => self.code.emit(Opcode::Error.with_two("E_RETURN", 0)),
            None => self.code.emit(Opcode::Return),
        }
        let mut procedure = Procedure::new(layout.function_symbol(id).clone(), self.frame_size);
        procedure.items = self.code.finish(&mut self.shared.labels);
        procedure
    }

    /// Lends `work` the offset of a spare word in the frame.
    fn with_temporary(&mut self, work: impl FnOnce(&mut Self, i32)) {
        self.frame_in_use += WORD;
        self.frame_size = self.frame_size.max(self.frame_in_use);
        work(self, -(self.frame_in_use as i32));
        self.frame_in_use -= WORD;
    }
}
