//! Sizes, offsets and frames.
//!
//! ```text
//!   bp + 16 ...   parameters, first to last
//!   bp + 12       static link
//!   bp + 0 ...    the machine's frame head
//!   bp - 1 ...    locals, and then temporaries
//! ```

use crate::symbols::Symbols;
use keiko::Name;
use keiko_ir::{
    Aggregate, AggregateId, Function, FunctionId, GlobalId, LocalId, Program, StringId, Type,
    Variable,
};
use keiko_source::{Diagnostic, Outcome, Source};

/// The most that the globals together, or one frame, may take: all of the machine's memory.
pub const MAX_VARIABLE_BYTES: u32 = 1 << 30;

pub(crate) const WORD: u32 = 4;
pub(crate) const STATIC_LINK: i32 = 12;
const FIRST_PARAMETER: u32 = 16;

/// A vector's length is at its address, and its elements start this far on.
pub const VECTOR_HEADER: i32 = 8;

/// Sizes stop growing here, so that they always fit an operand. Nothing so large can be allocated.
const TOO_LARGE: u32 = i32::MAX as u32 & !(WORD - 1);

/// Where a program's code keeps everything. A debugger reads it to find variables.
#[derive(Debug)]
pub struct Layout<'p> {
    pub(crate) program: &'p Program,
    symbols: Symbols,
    shapes: Vec<Shape>,
    frames: Vec<Frame>,
}

/// The layout of an array or a record.
#[derive(Debug)]
struct Shape {
    size: u32,
    alignment: u32,
    field_offsets: Vec<u32>,
}

#[derive(Debug)]
struct Frame {
    offsets: Vec<i32>,
    size: u32,
}

impl<'p> Layout<'p> {
    /// Lays out a program. It is an error if the program is not [valid](Program::validate), or if
    /// its variables need more than [`MAX_VARIABLE_BYTES`].
    pub fn new(program: &'p Program, source: &Source) -> Outcome<Self> {
        if let Err(invalid) = program.validate() {
            let place = source.line_span(invalid.line);
            return Outcome::failure(Diagnostic::error(invalid.to_string(), place));
        }
        let symbols = Symbols::new(program);
        let mut layout = Self {
            program,
            symbols,
            shapes: Vec::new(),
            frames: Vec::new(),
        };
        for (_, aggregate) in program.aggregates() {
            layout.shapes.push(layout.shape(aggregate));
        }
        layout.frames = program
            .functions()
            .map(|(_, each)| layout.frame(each))
            .collect();
        let globals = layout.overflow(program.globals().map(|(_, global)| global));
        let frames = program
            .functions()
            .filter_map(|(_, f)| layout.overflow(f.variables()));
        let errors = globals
            .into_iter()
            .chain(frames)
            .map(|it| too_large(it, source))
            .collect();
        Outcome::new(layout, errors)
    }

    /// The program that was laid out.
    pub fn program(&self) -> &'p Program {
        self.program
    }

    /// The bytes that a place of this type takes.
    pub fn size_of(&self, ty: Type) -> u32 {
        match ty {
            Type::Bool | Type::Byte => 1,
            Type::Int64 | Type::Procedure => 2 * WORD,
            Type::Aggregate(id) => self.shapes[id.index()].size,
            _ => WORD,
        }
    }

    /// The offset of each field of a record. An array has none.
    pub fn field_offsets(&self, record: AggregateId) -> &[u32] {
        &self.shapes[record.index()].field_offsets
    }

    /// Where a parameter or local starts, from its frame's `bp`.
    pub fn offset_of(&self, local: LocalId) -> i32 {
        self.frames[local.function().index()].offsets[local.index()]
    }

    /// The symbol of a function's code.
    pub fn function_symbol(&self, function: FunctionId) -> &Name {
        &self.symbols.functions[function.index()]
    }

    /// The symbol of a global's address.
    pub fn global_symbol(&self, global: GlobalId) -> &Name {
        &self.symbols.globals[global.index()]
    }

    pub(crate) fn string_symbol(&self, string: StringId) -> &Name {
        &self.symbols.strings[string.index()]
    }

    /// The bytes of a function's locals, without temporaries.
    pub(crate) fn frame_size(&self, function: FunctionId) -> u32 {
        self.frames[function.index()].size
    }

    fn alignment_of(&self, ty: Type) -> u32 {
        match ty {
            Type::Aggregate(id) => self.shapes[id.index()].alignment,
            _ => self.size_of(ty).min(WORD),
        }
    }

    fn shape(&self, aggregate: &Aggregate) -> Shape {
        match aggregate {
            Aggregate::Array { element, length } => Shape {
                size: self
                    .size_of(*element)
                    .saturating_mul(*length)
                    .min(TOO_LARGE),
                alignment: self.alignment_of(*element),
                field_offsets: Vec::new(),
            },
            Aggregate::Record { fields, .. } => {
                let mut end = 0_u32;
                let offsets = fields.iter().map(|field| {
                    let offset = end.next_multiple_of(self.alignment_of(field.ty));
                    end = (offset + self.size_of(field.ty)).min(TOO_LARGE);
                    offset
                });
                let field_offsets = offsets.collect();
                Shape {
                    size: end.next_multiple_of(WORD),
                    alignment: WORD,
                    field_offsets,
                }
            }
        }
    }

    /// A variable takes whole words.
    fn room_for(&self, variable: &Variable) -> u32 {
        self.size_of(variable.ty).next_multiple_of(WORD)
    }

    fn frame(&self, function: &Function) -> Frame {
        let variables = function.variables();
        let mut offsets = vec![0; variables.len()];
        let mut above = FIRST_PARAMETER;
        for (offset, parameter) in offsets.iter_mut().zip(function.parameters()) {
            *offset = above as i32;
            above += self.room_for(parameter);
        }
        // An address that escapes can reach all that lies above it, so a JIT can keep in registers
        // only the scalars below the arrays. But arrays must not push them out of LDLW's reach.
        let mut locals: Vec<usize> = (function.parameters().len()..variables.len()).collect();
        let total: u64 = locals
            .iter()
            .map(|&at| u64::from(self.room_for(&variables[at])))
            .sum();
        let scalars_last = total <= i16::MAX as u64;
        locals.sort_by_key(|&at| matches!(variables[at].ty, Type::Aggregate(_)) != scalars_last);
        let mut size = 0;
        for index in locals {
            size = (size + self.room_for(&variables[index])).min(TOO_LARGE);
            offsets[index] = -(size as i32);
        }
        Frame { offsets, size }
    }

    /// The first of these variables for which there is no room.
    fn overflow(&self, variables: impl IntoIterator<Item = &'p Variable>) -> Option<&'p Variable> {
        let mut total = 0;
        variables.into_iter().find(|variable| {
            total += self.room_for(variable);
            total > MAX_VARIABLE_BYTES
        })
    }
}

fn too_large(variable: &Variable, source: &Source) -> Diagnostic {
    let message = format!("there is not enough memory for `{}`", variable.name);
    Diagnostic::error(message, source.line_span(variable.line))
        .label(format!(
            "a program's variables may take {} GiB in all",
            MAX_VARIABLE_BYTES >> 30
        ))
        .help("make the arrays smaller")
}
