//! One side of a rule, linked into a program of its own.
//!
//! ```text
//! PROC MAIN
//!   CONST 0; ...; CONST 0      room for the stack, and for a number that chooses the way in
//!   JCASE n; CASEL a; ...      the labels that code elsewhere might jump to
//!   the code                   with a stand-in for each call
//!   LABEL %next; RETURN        the ways out
//!   LABEL b; RETURN ...
//! ```

use keiko::{Directive, Instruction, Label, Module, Name, Opcode, Operand, Procedure, Program};

use super::instance::{Instance, placed_labels};

/// Each global has this many bytes, so that small offsets stay inside it.
pub(super) const GLOBAL_BYTES: u32 = 64;

/// What happens when control reaches a position.
pub(super) enum Stop {
    Next,
    Jump(Label),
    /// An instruction whose work is done elsewhere.
    Opaque(Instruction),
}

pub(super) struct Bench {
    pub(super) program: Program,
    pub(super) depth: usize,
    pub(super) entries: Vec<Label>,
    pub(super) stops: Vec<(u32, Stop)>,
    /// Each global with its address, in order of address.
    pub(super) globals: Vec<(Name, u32)>,
    /// The bytes on each side of `bp` that stand for the locals and the parameters.
    pub(super) reach: u32,
}

/// Calls can do anything. The others keep state that a piece of code cannot see.
pub(super) fn is_opaque(opcode: Opcode) -> bool {
    use Opcode::*;
    is_call(opcode)
        || matches!(
            opcode,
            Statlink | Link | Savelink | Flexcopy | Pack | Unpack
        )
}

pub(super) fn is_call(opcode: Opcode) -> bool {
    opcode.name().contains("CALL")
}

impl Bench {
    /// `slack` is the room between the variables that the code names and the evaluation stack.
    pub(super) fn new(instance: &Instance, code: &[Instruction], slack: u32) -> Option<Self> {
        let (depth, names) = (instance.depth(), instance.globals());
        let entries: Vec<Label> = instance.entries().into_iter().cloned().collect();
        let furthest = instance.frame_offsets().map(i32::unsigned_abs).max();
        let reach = furthest.unwrap_or(0).next_multiple_of(4) + slack;

        let mut main = Procedure::new("MAIN", reach);
        (0..=depth).for_each(|_| main.push(Opcode::Const.with(0)));
        main.push(Opcode::Jcase.with(entries.len() as i32));
        for label in &entries {
            main.push(Opcode::Casel.with(label.clone()));
        }
        let mut stops = Vec::new();
        let mut mark = |main: &mut Procedure, stop| {
            let label = match &stop {
                Stop::Jump(label) => Label::clone(label),
                _ => Label::named(&format!("%{}", stops.len())),
            };
            main.push(Opcode::Label.with(label.clone()));
            stops.push((label, stop));
        };
        for instruction in code {
            if is_opaque(instruction.opcode()) {
                mark(&mut main, Stop::Opaque(instruction.clone()));
                main.push(Opcode::Pop.with(instruction.effect().pops as i32));
                (0..instruction.effect().pushes).for_each(|_| main.push(Opcode::Const.with(0)));
            } else {
                main.push(with_own_globals(instruction.clone(), &names));
            }
        }
        for exit in std::iter::once(Stop::Next).chain(exits(code).into_iter().map(Stop::Jump)) {
            mark(&mut main, exit);
            main.push(Opcode::Return);
        }

        // The data lies just above the stack, so this is where the parameters run on.
        let mut module = Module::new("Main");
        module.push(Directive::Glovar("%parameters".into(), reach));
        for name in &names {
            module.push(Directive::Glovar(own_name(name), GLOBAL_BYTES));
        }
        module.push(main);

        let program = keiko::link([module]).ok()?;
        let position = |(label, stop)| Some((program.procedures()[0].label(&label)?, stop));
        let address = |name: &&Name| {
            let own = own_name(name);
            let symbol = program.symbols().iter().find(|it| it.name == own)?;
            Some((Name::clone(name), symbol.address))
        };
        Some(Self {
            depth,
            entries,
            stops: stops.into_iter().map(position).collect::<Option<_>>()?,
            globals: names.iter().map(address).collect::<Option<_>>()?,
            reach,
            program,
        })
    }
}

/// A name that cannot be the library's.
fn own_name(name: &Name) -> Name {
    format!("%{name}").into()
}

fn with_own_globals(mut instruction: Instruction, globals: &[&Name]) -> Instruction {
    for operand in instruction.operands_mut() {
        if let Operand::Symbol(name) = operand
            && globals.contains(&&*name)
        {
            *name = own_name(name);
        }
    }
    instruction
}

/// The labels that the code jumps to and does not place.
fn exits(code: &[Instruction]) -> Vec<Label> {
    let is_outside = |label: &&Label| placed_labels(code).all(|placed| placed != *label);
    let labels = code.iter().filter_map(Instruction::label);
    let mut exits: Vec<Label> = labels.filter(is_outside).cloned().collect();
    exits.sort();
    exits.dedup();
    exits
}
