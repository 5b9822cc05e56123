//! Which parts of a procedure's frame can live in registers.

use super::context::Shape;
use crate::code::meaning::{Meaning, Mode, Width};
use crate::layout::HEAD;
use crate::verify::frame::{frame_access, local_address};
use crate::{Opcode, Program};

/// More would not be in registers anyway, and would slow the compiler.
const MAX_LOCALS: usize = 128;
const MAX_PARAMETERS: usize = 16;

/// A local or a parameter, as the loads and stores see it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cell {
    pub(super) offset: i32,
    pub(super) width: Width,
}

impl Cell {
    fn end(self) -> i64 {
        i64::from(self.offset) + i64::from(self.width.bytes())
    }

    pub(super) fn is_parameter(self) -> bool {
        self.offset > 0
    }
}

#[derive(Debug, Default)]
pub(super) struct Plan {
    /// What lives in registers, in order of offset.
    pub(super) cells: Vec<Cell>,
    /// The bytes below `bp` that are in memory, and so need clearing.
    pub(super) locals_in_memory: u32,
    /// The bytes below `bp` that a pointer may reach.
    pub(super) exposed_locals: u32,
    pub(super) parameters_in_memory: bool,
    pub(super) exposes_parameters: bool,
    /// Whether it has a `FLEXCOPY`, and so a frame of no fixed size.
    pub(super) grows: bool,
    pub(super) makes_calls: bool,
    reads_head: bool,
    /// The loads and stores that take a pointer, but get it straight from `LOCAL`.
    pub(super) direct_accesses: Vec<u32>,
}

impl Plan {
    pub(super) fn of(program: &Program, procedure: usize) -> Plan {
        let procedure = &program.procedures[procedure];
        let mut plan = Plan::default();
        let mut used = Vec::new();
        for position in procedure
            .positions()
            .filter(|&it| program.stack_height(it).is_some())
        {
            let op = program.op(position);
            plan.grows |= op.opcode == Opcode::Flexcopy;
            plan.makes_calls |= op.call_words().is_some();
            if let Some(access) = frame_access(program, position) {
                used.push(Cell {
                    offset: access.offset,
                    width: access.width,
                });
                plan.direct_accesses
                    .extend((access.position != position).then_some(access.position));
            } else if op.opcode == Opcode::Local {
                plan.expose(local_address(program, position).0, procedure.frame_size);
            }
        }
        used.sort_by_key(|cell| (cell.offset, cell.width.bytes()));
        used.dedup();
        plan.place(&used);
        plan
    }

    /// An object's address leads to the bytes above it, and a static link to the whole frame.
    fn expose(&mut self, offset: i32, frame_size: u32) {
        let locals = match offset {
            ..0 => offset.unsigned_abs().min(frame_size),
            _ if offset < HEAD as i32 => frame_size,
            _ => 0,
        };
        self.exposed_locals = self.exposed_locals.max(locals);
        self.exposes_parameters |= offset >= 0;
    }

    fn place(&mut self, used: &[Cell]) {
        self.locals_in_memory = self.exposed_locals;
        self.parameters_in_memory = self.exposes_parameters
            || used.iter().filter(|cell| cell.is_parameter()).count() > MAX_PARAMETERS;
        let mut covered = i64::MIN;
        for (index, &cell) in used.iter().enumerate() {
            let next = used
                .get(index + 1)
                .map_or(i64::MAX, |next| next.offset.into());
            let stands_alone = covered <= cell.offset.into() && cell.end() <= next;
            covered = covered.max(cell.end());
            if cell.offset >= HEAD as i32 {
                self.parameters_in_memory |= !stands_alone || cell.offset % 4 != 0;
                self.cells.push(cell);
            } else if cell.end() > 0 {
                self.reads_head = true;
            } else if stands_alone
                && cell.end() <= -i64::from(self.exposed_locals)
                && self.cells.len() < MAX_LOCALS
            {
                self.cells.push(cell);
            } else {
                self.locals_in_memory = self.locals_in_memory.max(cell.offset.unsigned_abs());
            }
        }
        if self.parameters_in_memory {
            self.cells.retain(|cell| !cell.is_parameter());
        }
    }

    /// The parameters that are passed in registers.
    pub(super) fn parameters(&self) -> impl Iterator<Item = Cell> + '_ {
        self.cells
            .iter()
            .copied()
            .filter(|cell| cell.is_parameter())
    }

    /// The index of the cell at an offset, if it lives in a register.
    pub(super) fn cell_at(&self, offset: i32) -> Option<usize> {
        self.cells
            .binary_search_by_key(&offset, |cell| cell.offset)
            .ok()
    }

    pub(super) fn needs_no_memory(&self) -> bool {
        self.locals_in_memory == 0 && !self.parameters_in_memory && !self.grows
    }

    /// Whether a call keeps to its own words, and so does the same in both tiers.
    pub(super) fn accepts(&self, program: &Program, shape: Shape) -> bool {
        let interface = program.verification.interfaces[shape.procedure];
        !self.reads_head
            && interface
                .uses
                .is_none_or(|(words, _)| words <= shape.passed)
            && interface
                .leaves
                .is_none_or(|(words, _)| words >= shape.wanted)
    }
}

/// Whether any procedure can expose any of the stack.
pub(super) fn exposes_stack(program: &Program) -> bool {
    (0..)
        .zip(&program.code)
        .any(|(position, op)| match op.meaning() {
            Meaning::Address(Mode::Local, _) => frame_access(program, position).is_none(),
            meaning => meaning == Meaning::FlexCopy,
        })
}

/// Each procedure's plan, made when it is first needed.
pub(super) struct Plans<'p> {
    program: &'p Program,
    plans: Vec<std::cell::OnceCell<Plan>>,
}

impl<'p> Plans<'p> {
    pub(super) fn new(program: &'p Program) -> Self {
        Plans {
            program,
            plans: program
                .procedures
                .iter()
                .map(|_| Default::default())
                .collect(),
        }
    }

    #[inline]
    pub(super) fn of(&self, procedure: usize) -> &Plan {
        self.plans[procedure].get_or_init(|| Plan::of(self.program, procedure))
    }
}
