//! Modules, procedures and data, as they stand in a listing.
//!
//! Each `line` is a line of the Keiko text, counted from 1, or 0 in code that was never parsed.

use super::instruction::{Instruction, Name, Operand};
use super::table::Opcode;

/// One listing. `to_string` prints it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Module {
    /// The name, which compilers give as `Main`.
    pub name: Name,
    /// What an importer's checksum must equal.
    pub checksum: i32,
    /// The modules that must be linked before this one.
    pub imports: Vec<Import>,
    /// Everything after the header, in order.
    pub definitions: Vec<Definition>,
    /// The line of `MODULE`.
    pub line: u32,
}

impl Module {
    /// An empty module that imports the library, as the course's compilers write it.
    pub fn new(name: impl Into<Name>) -> Module {
        Module {
            name: name.into(),
            checksum: 0,
            imports: vec![Import {
                name: "Lib".into(),
                checksum: 0,
                line: 0,
            }],
            definitions: Vec::new(),
            line: 0,
        }
    }

    /// Adds a [`Procedure`] or a [`Directive`] at the end.
    pub fn push(&mut self, definition: impl Into<Definition>) {
        self.definitions.push(definition.into());
    }

    /// The procedures, in order.
    pub fn procedures(&self) -> impl Iterator<Item = &Procedure> {
        self.definitions
            .iter()
            .filter_map(|definition| match definition {
                Definition::Procedure(procedure) => Some(procedure),
                Definition::Directive { .. } => None,
            })
    }

    /// The procedures, to be changed in place.
    pub fn procedures_mut(&mut self) -> impl Iterator<Item = &mut Procedure> {
        self.definitions
            .iter_mut()
            .filter_map(|definition| match definition {
                Definition::Procedure(procedure) => Some(procedure),
                Definition::Directive { .. } => None,
            })
    }

    /// The number of instructions, not counting labels, `LINE` or comments.
    pub fn instruction_count(&self) -> usize {
        self.procedures().map(Procedure::instruction_count).sum()
    }
}

/// `IMPORT name checksum`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    /// The module imported.
    pub name: Name,
    /// The checksum that it must have.
    pub checksum: i32,
    /// The line of the Keiko text, or 0.
    pub line: u32,
}

/// One part of a module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Definition {
    /// Code.
    Procedure(Procedure),
    /// Anything else.
    Directive {
        /// What it says.
        directive: Directive,
        /// The line of the Keiko text, or 0.
        line: u32,
    },
}

impl From<Procedure> for Definition {
    fn from(procedure: Procedure) -> Definition {
        Definition::Procedure(procedure)
    }
}

impl From<Directive> for Definition {
    fn from(directive: Directive) -> Definition {
        Definition::Directive { directive, line: 0 }
    }
}

/// A line outside the procedures.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Directive {
    /// `! text`
    Comment(Name),
    /// `GLOVAR name size`: so many zero bytes.
    Glovar(Name, u32),
    /// `DEFINE name`: names the data that follows.
    Define(Name),
    /// `STRING hex`: bytes, padded with zeros to a multiple of four. No terminator is added.
    String(Vec<u8>),
    /// `WORD x`: a number or a symbol.
    Word(Operand),
    /// `LONG n`
    Long(i64),
    /// `FLOAT x`, as the bits of an `f32`.
    Float(u32),
    /// `DOUBLE x`, as the bits of an `f64`.
    Double(u64),
    /// `PRIMDEF name routine type`: binds a built-in routine.
    Primitive {
        /// The symbol defined.
        name: Name,
        /// The routine's name in the course's run-time system.
        routine: Name,
        /// Letters for the types of the result and parameters.
        signature: Name,
    },
}

/// `PROC name size 0 0` up to `END`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Procedure {
    /// The symbol for its address. A program starts at `MAIN`.
    pub name: Name,
    /// The bytes of local variables.
    pub frame_size: u32,
    /// Whether it is written with `FUNC`, as in the 2024 dialect, rather than `PROC`.
    pub is_func: bool,
    /// The body.
    pub items: Vec<Item>,
    /// The line of `PROC` in the Keiko text, or 0.
    pub line: u32,
    /// The line of `END`, or 0.
    pub end_line: u32,
}

impl Procedure {
    /// A procedure with an empty body.
    pub fn new(name: impl Into<Name>, frame_size: u32) -> Procedure {
        Procedure {
            name: name.into(),
            frame_size,
            is_func: false,
            items: Vec::new(),
            line: 0,
            end_line: 0,
        }
    }

    /// Adds an [`Opcode`], an [`Instruction`] or an [`Item`] at the end.
    pub fn push(&mut self, item: impl Into<Item>) {
        self.items.push(item.into());
    }

    /// The body without its comments.
    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.items.iter().filter_map(Item::instruction)
    }

    /// The number of instructions, not counting labels, `LINE` or comments.
    pub fn instruction_count(&self) -> usize {
        self.instructions()
            .filter(|instruction| !instruction.opcode().is_mark())
            .count()
    }
}

/// One line of a procedure's body.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    /// What it says.
    pub kind: ItemKind,
    /// The line of the Keiko text, or 0.
    pub line: u32,
}

/// What a line of a procedure says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ItemKind {
    /// An instruction, `LABEL` or `LINE`.
    Instruction(Instruction),
    /// `! text`
    Comment(Name),
}

impl Item {
    /// A comment. The printer keeps it to one line that the course's linker can read.
    pub fn comment(text: impl Into<Name>) -> Item {
        Item {
            kind: ItemKind::Comment(text.into()),
            line: 0,
        }
    }

    /// The instruction, unless this is a comment.
    pub fn instruction(&self) -> Option<&Instruction> {
        match &self.kind {
            ItemKind::Instruction(instruction) => Some(instruction),
            ItemKind::Comment(_) => None,
        }
    }
}

impl From<Instruction> for Item {
    fn from(instruction: Instruction) -> Item {
        Item {
            kind: ItemKind::Instruction(instruction),
            line: 0,
        }
    }
}

impl From<Opcode> for Item {
    fn from(opcode: Opcode) -> Item {
        Instruction::from(opcode).into()
    }
}
