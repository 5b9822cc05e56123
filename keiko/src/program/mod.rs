//! A linked program: one array of instructions, its data, and the way back to the text.
//!
//! A *position* is an index into that array. Labels, `LINE` and comments take no position; each
//! procedure's `END` takes one.

mod flow;
mod symbol;

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::code::meaning::Meaning;
use crate::layout::PROCEDURES;
use crate::machine::library::Routine;
use crate::machine::phrases::Phrase;
use crate::verify::Verification;
use crate::{Definition, Instruction, Label, Module, Name, Opcode, Problem, Procedure};
pub use symbol::Symbol;

/// Modules that have been linked and verified, ready to be run any number of times.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) modules: Vec<Module>,
    pub(crate) code: Vec<Op>,
    pub(crate) origins: Vec<Origin>,
    pub(crate) procedures: Vec<LinkedProcedure>,
    /// These have the addresses that follow those of the procedures.
    pub(crate) primitives: Vec<Primitive>,
    pub(crate) entry: usize,
    /// The initialised data, which the globals follow.
    pub(crate) data: Vec<u8>,
    /// The size of the data and the globals together.
    pub(crate) static_bytes: u32,
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) verification: Verification,
}

/// An instruction with its operands reduced to numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Op {
    pub(crate) opcode: Opcode,
    /// Whether some jump leads here.
    pub(crate) is_target: bool,
    /// The first operand, or the low word of a wide one. For a plain `RETURN`, 1 if the result is
    /// the one that `RESULTW` or the like has set aside.
    pub(crate) n: i32,
    /// The position of the label, the line of `ERROR`, or the high word of a wide operand.
    pub(crate) m: u32,
    pub(crate) phrase: Phrase,
}

impl Op {
    /// Stands for `END`. No real `LABEL` survives linking.
    pub(crate) const END: Opcode = Opcode::Label;

    pub(crate) fn new(opcode: Opcode) -> Op {
        Op {
            opcode,
            is_target: false,
            n: 0,
            m: 0,
            phrase: Phrase::default(),
        }
    }

    #[inline]
    pub(crate) fn meaning(self) -> Meaning {
        self.opcode.meaning()
    }

    pub(crate) fn effect(self) -> crate::Effect {
        self.opcode.effect(self.n as u32)
    }

    #[inline]
    pub(crate) fn wide_operand(self) -> u64 {
        u64::from(self.m) << 32 | u64::from(self.n as u32)
    }

    /// What a `CASEJUMP` is charged for.
    #[inline]
    pub(crate) fn bytes_searched(self) -> u32 {
        (self.n as u32).saturating_mul(8)
    }

    /// The source line that a check names, unless that is 0.
    pub(crate) fn checked_line(self) -> Option<i32> {
        use Meaning::*;
        let line = match self.meaning() {
            Bound(_) | NotNull | NotZero(_) | NoLink | AssertionFailed => self.n,
            Error => self.m as i32,
            _ => 0,
        };
        (line != 0).then_some(line)
    }

    /// For a call, the words that it passes, counting a static link, and the words that it wants.
    pub(crate) fn call_words(self) -> Option<(u32, u32)> {
        match self.meaning() {
            Meaning::Call(link, wanted) => Some((self.n as u32 + u32::from(link), wanted.into())),
            _ => None,
        }
    }
}

/// Where an [`Op`] came from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    /// The index among its procedure's items, or one past them for `END`.
    pub(crate) item: u32,
    /// The operand of the nearest `LINE` above, or 0.
    pub(crate) source_line: u32,
}

/// A procedure as the linker laid it out.
#[derive(Clone, Debug)]
pub struct LinkedProcedure {
    pub(crate) name: Name,
    pub(crate) module: usize,
    pub(crate) definition: usize,
    pub(crate) start: u32,
    /// The position of its `END`.
    pub(crate) end: u32,
    pub(crate) frame_size: u32,
    pub(crate) labels: FxHashMap<Label, u32>,
    pub(crate) greatest_depth: u32,
}

impl LinkedProcedure {
    /// Its symbol.
    pub fn name(&self) -> &Name {
        &self.name
    }

    /// The index of its module.
    pub fn module(&self) -> usize {
        self.module
    }

    /// Its positions. The last is that of `END`.
    pub fn positions(&self) -> Range<u32> {
        self.start..self.end + 1
    }

    /// The bytes of its locals, rounded up to whole words.
    pub fn frame_size(&self) -> u32 {
        self.frame_size
    }

    /// The position that one of its labels stands for.
    pub fn label(&self, label: &Label) -> Option<u32> {
        self.labels.get(label).copied()
    }

    /// The most words that the verifier found on its evaluation stack.
    pub fn greatest_depth(&self) -> u32 {
        self.greatest_depth
    }
}

/// A built-in routine under one of its names.
#[derive(Clone, Debug)]
pub(crate) struct Primitive {
    pub(crate) name: Name,
    /// `None` if a `PRIMDEF` names one that we lack, which matters only if it is called.
    pub(crate) routine: Option<Routine>,
}

/// What an address calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Callee {
    Procedure(usize),
    Primitive(usize),
}

/// A position, as a person would name it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The position itself.
    pub position: u32,
    /// The procedure's symbol.
    pub procedure: Name,
    /// The index of its module.
    pub module: usize,
    /// The line of the Keiko text, if the module has lines.
    pub keiko_line: Option<u32>,
    /// The line of the source, if a `LINE` gives it.
    pub source_line: Option<u32>,
}

impl Program {
    /// The modules, as they were given. If none has a `MAIN`, one that holds it follows them.
    pub fn modules(&self) -> &[Module] {
        &self.modules
    }

    /// The procedures, in order of position.
    pub fn procedures(&self) -> &[LinkedProcedure] {
        &self.procedures
    }

    /// The verifier's errors and warnings, in the order of the text.
    pub fn problems(&self) -> &[Problem] {
        &self.verification.problems
    }

    /// Whether the verifier found no error. Other code can still be run, but only interpreted.
    pub fn is_verified(&self) -> bool {
        !self.problems().iter().any(Problem::is_error)
    }

    /// The words on the evaluation stack before the instruction at a position, by the first path
    /// that the verifier followed to it. `None` if no path leads there.
    pub fn stack_height(&self, position: u32) -> Option<u32> {
        *self.verification.heights.get(position as usize)?
    }

    /// The procedure that holds a position. One past all the code counts as the last `END`.
    pub fn procedure_at(&self, position: u32) -> &LinkedProcedure {
        &self.procedures[self.procedure_index(position)]
    }

    /// The instruction at a position, unless that is an `END`.
    pub fn instruction(&self, position: u32) -> Option<&Instruction> {
        let item = self.origins.get(position as usize)?.item;
        let text = self.text_of(self.procedure_at(position));
        text.items.get(item as usize)?.instruction()
    }

    /// The procedure and the lines of a position.
    pub fn place(&self, position: u32) -> Place {
        let procedure = self.procedure_at(position);
        let position = position.min(procedure.end);
        let known = |line: u32| (line != 0).then_some(line);
        Place {
            position,
            procedure: procedure.name.clone(),
            module: procedure.module,
            keiko_line: known(self.keiko_line(position)),
            source_line: known(self.origins[position as usize].source_line),
        }
    }

    pub(crate) fn procedure_index(&self, position: u32) -> usize {
        self.procedures.partition_point(|p| p.start <= position) - 1
    }

    pub(crate) fn keiko_line(&self, position: u32) -> u32 {
        let text = self.text_of(self.procedure_at(position));
        let item = text
            .items
            .get(self.origins[position as usize].item as usize);
        item.map_or(text.end_line, |item| item.line)
    }

    pub(crate) fn text_of(&self, procedure: &LinkedProcedure) -> &Procedure {
        match &self.modules[procedure.module].definitions[procedure.definition] {
            Definition::Procedure(text) => text,
            Definition::Directive { .. } => unreachable!("the linker recorded a procedure here"),
        }
    }

    pub(crate) fn op(&self, position: u32) -> Op {
        self.code[position as usize]
    }

    /// The address of the procedure with this index.
    pub(crate) fn procedure_address(index: usize) -> u32 {
        PROCEDURES + 4 * index as u32
    }

    #[inline]
    pub(crate) fn callee(&self, address: u32) -> Option<Callee> {
        // The rotation turns a misaligned address into a huge index.
        let index = address.wrapping_sub(PROCEDURES).rotate_right(2) as usize;
        match index.checked_sub(self.procedures.len()) {
            None => Some(Callee::Procedure(index)),
            Some(index) => (index < self.primitives.len()).then_some(Callee::Primitive(index)),
        }
    }

    pub(crate) fn callee_name(&self, callee: Callee) -> &Name {
        match callee {
            Callee::Procedure(index) => &self.procedures[index].name,
            Callee::Primitive(index) => &self.primitives[index].name,
        }
    }
}
