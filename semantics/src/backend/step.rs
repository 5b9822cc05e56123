//! Planted code: steps on words, before anything has a place in the frame or on the stack.
//!
//! A variable is set once, or once on each path into a label, and is used only where that has
//! happened. So a closure may take its copies of variables at any point where it is wanted.

use keiko::{Instruction, Name};
use keiko_arithmetic::{Comparison, Operator};
use keiko_source::Span;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Var(pub u32);

/// A place in the code that is being generated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Word {
    Var(Var),
    Const(i32),
    /// The address of this member of `Code::texts`.
    Text(u32),
    /// The closure of an entry: its address, and the variables that its code needs.
    Closure(Label),
}

#[derive(Clone, PartialEq)]
pub(crate) enum Action {
    /// Each input to its output, all at once.
    Move,
    /// With the line to blame for a zero divisor.
    Arithmetic(Operator, u32),
    Compare(Comparison),
    /// Instructions that take the inputs from the stack and leave the outputs there.
    Keiko {
        code: Vec<Instruction>,
        has_effect: bool,
    },
    /// A value and its tag.
    Print,
    Place(Label),
    Jump(Label),
    Branch(Comparison, Label),
    /// Where a closure starts. The outputs are its arguments.
    Entry {
        label: Label,
        is_template: bool,
    },
    /// Arguments, and then the closure of a continuation.
    Goto,
    /// Arguments, and then the closure of a template.
    Call,
    /// A call of a template that is known, so that the inputs are only its arguments.
    CallKnown(Label),
    Return,
    /// With the text of its message, and the place to warn of if it can be reached.
    Fail(u32, Option<Span>),
    Stop,
}

#[derive(Clone)]
pub(crate) struct Step {
    pub action: Action,
    pub inputs: Vec<Word>,
    pub outputs: Vec<Var>,
}

/// A whole program. The main part comes first, and each template starts with its entry.
#[derive(Default)]
pub(crate) struct Code {
    pub steps: Vec<Step>,
    pub variables: usize,
    pub labels: usize,
    pub texts: Table,
    /// The summands, whose numbers are their tags less [`FIRST_TAG`].
    pub tags: Table,
    /// The program's own variables, and their size.
    pub globals: Vec<Name>,
    pub global_size: u32,
}

/// The tag of a location that has no value yet.
pub(crate) const NO_TAG: i32 = 0;
pub(crate) const THUNK_TAG: i32 = 1;
pub(crate) const FIRST_TAG: i32 = 2;

/// Strings, numbered in the order in which they were first seen.
#[derive(Default)]
pub(crate) struct Table {
    pub members: Vec<String>,
    numbers: FxHashMap<String, u32>,
}

impl Table {
    pub(crate) fn number(&mut self, text: &str) -> u32 {
        self.numbers.get(text).copied().unwrap_or_else(|| {
            let number = self.members.len() as u32;
            self.members.push(text.to_owned());
            self.numbers.insert(text.to_owned(), number);
            number
        })
    }
}

impl Var {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Label {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Word {
    pub(crate) fn as_var(self) -> Option<Var> {
        match self {
            Self::Var(var) => Some(var),
            _ => None,
        }
    }
}

impl Action {
    pub(crate) fn on(self, inputs: Vec<Word>, outputs: Vec<Var>) -> Step {
        Step {
            action: self,
            inputs,
            outputs,
        }
    }

    pub(crate) fn alone(self) -> Step {
        self.on(Vec::new(), Vec::new())
    }
}

impl Step {
    pub(crate) fn falls_through(&self) -> bool {
        !matches!(
            self.action,
            Action::Jump(_) | Action::Goto | Action::Return | Action::Fail(..) | Action::Stop
        )
    }

    pub(crate) fn target(&self) -> Option<Label> {
        match self.action {
            Action::Jump(label) | Action::Branch(_, label) => Some(label),
            _ => None,
        }
    }

    /// The label that it places.
    pub(crate) fn label(&self) -> Option<Label> {
        match self.action {
            Action::Place(label) | Action::Entry { label, .. } => Some(label),
            _ => None,
        }
    }

    pub(crate) fn starts_template(&self) -> bool {
        matches!(
            self.action,
            Action::Entry {
                is_template: true,
                ..
            }
        )
    }

    pub(crate) fn used(&self) -> impl Iterator<Item = Var> {
        self.inputs.iter().filter_map(|word| word.as_var())
    }

    /// The entries whose closures it needs.
    pub(crate) fn closures(&self) -> impl Iterator<Item = Label> {
        let called = match self.action {
            Action::CallKnown(label) => Some(label),
            _ => None,
        };
        let made = self.inputs.iter().filter_map(|word| match word {
            &Word::Closure(label) => Some(label),
            _ => None,
        });
        made.chain(called)
    }

    /// Whether it is a division that could be by zero.
    pub(crate) fn may_divide_by_zero(&self) -> bool {
        matches!(
            self.action,
            Action::Arithmetic(Operator::Div | Operator::Mod, _)
        ) && !matches!(self.inputs[1], Word::Const(divisor) if divisor != 0)
    }

    /// Whether it matters only for its outputs.
    pub(crate) fn is_pure(&self) -> bool {
        match self.action {
            Action::Move | Action::Compare(_) => true,
            Action::Arithmetic(..) => !self.may_divide_by_zero(),
            Action::Keiko { has_effect, .. } => !has_effect,
            _ => false,
        }
    }
}

impl Code {
    pub(crate) fn variable(&mut self) -> Var {
        self.variables += 1;
        Var(self.variables as u32 - 1)
    }

    pub(crate) fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels as u32 - 1)
    }

    /// Where each label is placed. One that is not is past the end.
    pub(crate) fn positions(&self) -> Vec<usize> {
        let mut positions = vec![self.steps.len(); self.labels];
        for (position, step) in self.steps.iter().enumerate() {
            step.label()
                .into_iter()
                .for_each(|label| positions[label.index()] = position);
        }
        positions
    }

    /// The number of the procedure that holds each step, where the main one is 0.
    pub(crate) fn owners(&self) -> Vec<usize> {
        let count = |owner: &mut usize, step: &Step| {
            *owner += usize::from(step.starts_template());
            Some(*owner)
        };
        self.steps.iter().scan(0, count).collect()
    }

    /// For each variable, the positions of the steps that `select` finds it in.
    pub(crate) fn index<'a, I: Iterator<Item = Var>>(
        &'a self,
        select: impl Fn(&'a Step) -> I,
    ) -> Vec<Vec<usize>> {
        let mut positions = vec![Vec::new(); self.variables];
        for (position, step) in self.steps.iter().enumerate() {
            select(step).for_each(|var| positions[var.index()].push(position));
        }
        positions
    }

    pub(crate) fn definitions(&self) -> Vec<Vec<usize>> {
        self.index(|step| step.outputs.iter().copied())
    }

    pub(crate) fn uses(&self) -> Vec<Vec<usize>> {
        self.index(Step::used)
    }
}
