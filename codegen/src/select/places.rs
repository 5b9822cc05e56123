//! Addresses, loads and stores.

use super::Selector;
use crate::effects::{Effects, Failure};
use crate::layout::{STATIC_LINK, VECTOR_HEADER};
use crate::opcodes::{self, Access, words_of};
use crate::tree::{Node, Tree};
use keiko::{Instruction, Name, Opcode};
use keiko_ir::{Aggregate, Expr, FunctionId, Order, Place, Type};

/// A vector's address, the two words of an index, and the length.
const VECTOR_CHECK_COST: u32 = 4;

impl<'p> Selector<'p> {
    pub(crate) fn address(&self, place: &'p Place) -> Tree<'p> {
        let program = self.layout.program;
        match place {
            Place::Global(global) => symbol(self.layout.global_symbol(*global)),
            Place::Local(local) => self.in_frame(local.function(), self.layout.offset_of(*local)),
            Place::Deref { pointer, .. } => self.value(pointer),
            Place::Field { record, index, .. } => match program.type_of(record) {
                Type::Aggregate(id) => self
                    .address(record)
                    .offset(self.layout.field_offsets(id)[*index] as i32),
                _ => unreachable!("the program has been validated"),
            },
            Place::Element {
                array,
                index,
                ty,
                line,
            } => match program.aggregate_of(array) {
                Some(&Aggregate::Array { length, .. }) => {
                    self.element(self.address(array), self.value(index), length, *ty, *line)
                }
                _ => unreachable!("the program has been validated"),
            },
            Place::Slot {
                vector,
                index,
                ty,
                line,
            } => self.slot(vector, index, *ty, *line),
            other => unreachable!("the IR and this crate are released together: {other:?}"),
        }
    }

    pub(super) fn load(&self, place: &'p Place) -> Tree<'p> {
        let ty = self.layout.program.type_of(place);
        if ty != Type::Procedure {
            return fetch(self.address(place), ty);
        }
        let link = fetch(self.address(place).offset(4), Type::Pointer);
        let code = fetch(self.address(place), Type::Pointer);
        Tree::new(Node::Apply(vec![link, code], Vec::new()), words_of(ty))
    }

    /// A store finds its value beneath the address.
    pub(crate) fn store(&self, target: &'p Place, value: Tree<'p>, order: Order) -> Tree<'p> {
        let access = opcodes::store(self.layout.program.type_of(target));
        let address = self.address(target);
        let stored = match direct(&address, &access) {
            Some(instruction) => value.then(instruction),
            None if order == Order::ValueFirst => {
                Tree::apply(vec![value, address], access.on_stack)
            }
            None => Tree::apply(first_but_on_top(address, vec![value]), access.on_stack),
        };
        stored.with(Effects::ANY)
    }

    /// An address in the frame of this function or, along the static links, of an enclosing one.
    pub(super) fn in_frame(&self, owner: FunctionId, offset: i32) -> Tree<'p> {
        let parent = |id: FunctionId| self.layout.program[id].parent;
        let (mut frame, mut function) = (None, self.function);
        let at = |frame: Option<Tree<'p>>, offset| match frame {
            Some(frame) => frame.offset(offset),
            None => frame_slot(offset),
        };
        while let Some(outer) = parent(function).filter(|_| function != owner) {
            let mut link = fetch(at(frame, STATIC_LINK), Type::Pointer);
            // No program changes a static link.
            link.effects = Effects::NONE;
            (frame, function) = (Some(link), outer);
        }
        at(frame, offset)
    }

    fn element(
        &self,
        array: Tree<'p>,
        index: Tree<'p>,
        length: u32,
        ty: Type,
        line: u32,
    ) -> Tree<'p> {
        let size = self.layout.size_of(ty);
        if let Some(known) = self
            .known(&index)
            .filter(|index| (0..length.into()).contains(index))
        {
            return array.offset((known as i32).wrapping_mul(size as i32));
        }
        let index = if self.options.checks {
            let length = Tree::word(length.min(i32::MAX as u32) as i32);
            Tree::apply(vec![index, length], Opcode::Bound.with(line as i32))
        } else {
            index
        };
        Tree::new(Node::Apply(vec![array, index], indexing(size)), 1)
            .with(Effects::failing(Failure::Bound { line }))
    }

    fn slot(&self, vector: &'p Expr, index: &'p Expr, ty: Type, line: u32) -> Tree<'p> {
        let mut code = if self.options.checks {
            vec![
                Opcode::Dup.with(2),
                Opcode::Loadw.into(),
                Opcode::Qbound.with(line as i32),
            ]
        } else {
            vec![Opcode::Convqn.into()]
        };
        code.extend(indexing(self.layout.size_of(ty)));
        Tree::new(
            Node::Apply(vec![self.value(vector), self.value(index)], code),
            1,
        )
        .costing_at_least(if self.options.checks {
            VECTOR_CHECK_COST
        } else {
            0
        })
        .with(Effects::failing(Failure::Various))
        .offset(VECTOR_HEADER)
    }
}

pub(super) fn symbol<'p>(name: &Name) -> Tree<'p> {
    Tree::leaf(Opcode::Global.with(name.clone()))
}

/// The address `bp + offset`. The course's linker gives `LOCAL` only 16 bits.
pub(crate) fn frame_slot<'p>(offset: i32) -> Tree<'p> {
    match i16::try_from(offset) {
        Ok(_) => Tree::leaf(Opcode::Local.with(offset)),
        Err(_) => Tree::leaf(Opcode::Local.with(0)).offset(offset),
    }
}

/// The value at an address.
pub(super) fn fetch(address: Tree<'_>, ty: Type) -> Tree<'_> {
    let access = opcodes::load(ty);
    let value = match direct(&address, &access) {
        Some(instruction) => Tree::leaf(instruction),
        None => address.then(access.on_stack),
    };
    value.with(Effects::READS)
}

/// The one instruction for an access to a plain variable.
fn direct(address: &Tree<'_>, access: &Access) -> Option<Instruction> {
    let Node::Leaf(leaf) = &address.node else {
        return None;
    };
    match leaf.opcode() {
        Opcode::Local => Instruction::new(access.local, leaf.operands()),
        Opcode::Global => Instruction::new(access.global, leaf.operands()),
        _ => None,
    }
}

/// From an address and an index to the address of that element.
fn indexing(size: u32) -> Vec<Instruction> {
    match size {
        1 => vec![Opcode::Offset.into()],
        _ => vec![
            Opcode::Const.with(size as i32),
            Opcode::Times.into(),
            Opcode::Offset.into(),
        ],
    }
}

/// Operands that end with `first` on top, though it seems to be evaluated before the others.
pub(super) fn first_but_on_top<'p>(first: Tree<'p>, mut others: Vec<Tree<'p>>) -> Vec<Tree<'p>> {
    if others
        .iter()
        .all(|other| other.effects.can_exchange(first.effects))
    {
        others.push(first);
        return others;
    }
    let words = others.iter().map(|other| other.words).sum::<u32>() + first.words;
    vec![Tree::new(Node::Hold(first.into(), others), words)]
}
