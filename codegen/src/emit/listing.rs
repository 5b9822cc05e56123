//! The code of one procedure as it is written, with its labels and source lines.
//!
//! A statement knows the label after it, but not what the next statement starts with: perhaps a
//! label of its own, or a jump. So with [`Options::jumps`](crate::Options::jumps) the listing
//! makes a label another name for any label or jump that it stands on, and leaves out what
//! nothing reaches.

use keiko::{Flow, Instruction, Item, ItemKind, Opcode};
use keiko_source::{Source, abbreviate};

const MAX_COMMENT_CHARS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Label(u32);

impl Label {
    fn of(instruction: &Instruction) -> Option<Self> {
        instruction.label()?.number().map(Self)
    }

    fn written(self) -> keiko::Label {
        keiko::Label::numbered(self.0)
    }
}

struct LabelState {
    same_as: Label,
    is_used: bool,
}

pub(crate) struct Listing<'s> {
    source: Option<&'s Source>,
    is_tidy: bool,
    items: Vec<Item>,
    labels: Vec<LabelState>,
    /// The label of the next instruction, which is not written until that instruction is.
    here: Option<Label>,
    /// Whether the last instruction can go on to the next.
    falls_through: bool,
    line: u32,
    line_shown: u32,
}

impl<'s> Listing<'s> {
    pub(crate) fn new(source: Option<&'s Source>, is_tidy: bool) -> Self {
        Self {
            source,
            is_tidy,
            items: Vec::new(),
            labels: Vec::new(),
            here: None,
            falls_through: true,
            line: 0,
            line_shown: 0,
        }
    }

    pub(crate) fn new_label(&mut self) -> Label {
        let label = Label(self.labels.len() as u32);
        self.labels.push(LabelState {
            same_as: label,
            is_used: false,
        });
        label
    }

    /// Whether code written now would be kept.
    pub(crate) fn is_reachable(&self) -> bool {
        !self.is_tidy || self.falls_through || self.here.is_some()
    }

    pub(crate) fn line(&self) -> u32 {
        self.line
    }

    /// Says which source line the next instructions come from. Made-up code has line 0.
    pub(crate) fn set_line(&mut self, line: u32) {
        if line != 0 {
            self.line = line;
        }
    }

    pub(crate) fn emit(&mut self, instruction: impl Into<Instruction>) {
        if !self.is_reachable() {
            return;
        }
        let instruction = instruction.into();
        if let Some(target) = Label::of(&instruction) {
            self.labels[target.0 as usize].is_used = true;
        }
        self.write_label();
        self.write_line();
        self.falls_through = instruction.opcode().flow().falls_through();
        self.items.push(instruction.into());
    }

    /// A conditional jump, or an entry of a jump table.
    pub(crate) fn branch(&mut self, opcode: Opcode, target: Label) {
        self.emit(opcode.with(target.written()));
    }

    pub(crate) fn case_arm(&mut self, value: i32, target: Label) {
        self.emit(Opcode::Casearm.with_two(value, target.written()));
    }

    pub(crate) fn jump(&mut self, target: Label) {
        let target = self.resolve(target);
        if let Some(here) = self.here.take_if(|here| *here != target) {
            self.labels[here.0 as usize].same_as = target;
            self.labels[target.0 as usize].is_used = true;
        }
        self.branch(Opcode::Jump, target);
    }

    /// Places a label to which every jump has been written.
    pub(crate) fn place(&mut self, label: Label) {
        if !self.is_tidy || self.labels[label.0 as usize].is_used {
            self.place_loop_head(label);
        }
    }

    /// Places a label to which jumps are still to come.
    pub(crate) fn place_loop_head(&mut self, label: Label) {
        self.labels[label.0 as usize].same_as = *self.here.get_or_insert(label);
        if !self.is_tidy {
            self.write_label();
        }
    }

    fn resolve(&mut self, mut label: Label) -> Label {
        loop {
            let next = self.labels[label.0 as usize].same_as;
            if next == label {
                return label;
            }
            // Halving the path keeps long chains cheap.
            self.labels[label.0 as usize].same_as = self.labels[next.0 as usize].same_as;
            label = next;
        }
    }

    fn write_label(&mut self) {
        if let Some(label) = self.here.take() {
            self.items.push(Opcode::Label.with(label.written()).into());
        }
    }

    fn write_line(&mut self) {
        if let Some(source) = self.source.filter(|_| self.line != self.line_shown) {
            self.line_shown = self.line;
            let text = abbreviate(source.line(self.line).trim(), MAX_COMMENT_CHARS);
            self.items.push(Item::comment(text.into_owned()));
            self.items.push(Opcode::Line.with(self.line as i32).into());
        }
    }

    /// The finished code. Its labels are numbered in order, on from `*labels_so_far`.
    pub(crate) fn finish(mut self, labels_so_far: &mut u32) -> Vec<Item> {
        self.write_label();
        let mut items = std::mem::take(&mut self.items);
        if self.is_tidy {
            relabel(&mut items, |label| self.resolve(label));
            drop_jumps_to_next(&mut items);
            drop_unused_labels(&mut items, self.labels.len());
        }
        let mut numbers = vec![None; self.labels.len()];
        relabel(&mut items, |label| {
            *numbers[label.0 as usize].get_or_insert_with(|| {
                *labels_so_far += 1;
                Label(*labels_so_far)
            })
        });
        items
    }
}

fn relabel(items: &mut [Item], mut rename: impl FnMut(Label) -> Label) {
    for item in items {
        if let ItemKind::Instruction(instruction) = &mut item.kind
            && let Some(label) = Label::of(instruction)
            && let Some(operand) = instruction.operands_mut().last_mut()
        {
            *operand = rename(label).written().into();
        }
    }
}

fn drop_jumps_to_next(items: &mut Vec<Item>) {
    let mut next = None;
    items.reverse();
    items.retain_mut(|item| {
        let Some(instruction) = item.instruction() else {
            return true;
        };
        let (opcode, label) = (instruction.opcode(), Label::of(instruction));
        let goes_to_next = label.is_some() && label == next;
        let tested = instruction.effect().pops;
        match opcode.flow() {
            _ if opcode == Opcode::Line => return true,
            Flow::Jump if goes_to_next => return false,
            Flow::Branch if goes_to_next && tested > 0 && opcode != Opcode::Testgeq => {
                *item = Opcode::Pop.with(tested as i32).into();
            }
            _ => {}
        }
        next = label.filter(|_| opcode == Opcode::Label);
        true
    });
    items.reverse();
}

fn drop_unused_labels(items: &mut Vec<Item>, count: usize) {
    let mention = |item: &Item| {
        let instruction = item.instruction()?;
        Some((
            Label::of(instruction)?.0 as usize,
            instruction.opcode() == Opcode::Label,
        ))
    };
    let mut is_used = vec![false; count];
    for (label, is_placed) in items.iter().filter_map(mention) {
        is_used[label] |= !is_placed;
    }
    items.retain(|item| mention(item).is_none_or(|(label, _)| is_used[label]));
}
