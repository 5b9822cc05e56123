//! Comparing the two sides in one state, and shrinking a state in which they differ.

use keiko::Operand;

use super::MAX_WORK;
use super::bench::Bench;
use super::finish::Difference;
use super::instance::{Instance, USUAL_OFFSETS, is_local};
use super::run::Run;
use super::state::{Flavour, Place, State, Word};
use crate::rule::Rule;

/// A stray address may land among the temporaries, which differ between any two pieces of code.
/// So a difference counts only if it is there with the evaluation stack in both these places.
const SLACK: u32 = 64;
const OTHER_SLACK: u32 = 8192;

/// What linking two sides costs, in the units of [`Finish::work`](super::finish::Finish::work).
const LINKING: usize = 100;

/// The two sides of an instance, ready to run.
pub(super) struct Sides {
    pub(super) left: Bench,
    pub(super) right: Bench,
    has_reals: bool,
}

impl Sides {
    pub(super) fn new(instance: &Instance) -> Option<Self> {
        Self::with_slack(instance, SLACK)
    }

    fn with_slack(instance: &Instance, slack: u32) -> Option<Self> {
        let mut flavours = instance.instructions().map(|it| Flavour::of(it.opcode()));
        Some(Self {
            left: Bench::new(instance, &instance.left, slack)?,
            right: Bench::new(instance, &instance.right, slack)?,
            has_reals: flavours.any(|it| matches!(it, Flavour::Float | Flavour::Double)),
        })
    }

    fn compare(&self, state: &State, work: &mut usize) -> Option<Difference> {
        let [left, right] = [&self.left, &self.right].map(|side| Run::new(side, state).finish());
        *work += left.work + right.work;
        left.difference(&right, self.has_reals)
    }
}

#[derive(Clone)]
pub(super) struct Counterexample {
    pub(super) instance: Instance,
    pub(super) state: State,
    pub(super) difference: Difference,
}

impl Counterexample {
    pub(super) fn find(
        instance: &Instance,
        sides: &Sides,
        state: State,
        work: &mut usize,
    ) -> Option<Self> {
        let difference = sides.compare(&state, work)?;
        Sides::with_slack(instance, OTHER_SLACK)?.compare(&state, work)?;
        Some(Self {
            instance: instance.clone(),
            state,
            difference,
        })
    }

    /// Makes the values as plain as they can be while the sides still differ in the same way.
    pub(super) fn shrunk(mut self, rule: &Rule) -> Self {
        let mut work = 0;
        while work <= MAX_WORK
            && let Some(simpler) = self.simpler(rule, &mut work)
        {
            self = simpler;
        }
        self
    }

    fn simpler(&self, rule: &Rule, work: &mut usize) -> Option<Self> {
        let values = self.values(rule);
        let zero = Word::Number(0);
        let in_memory = values.len() - self.state.memory.len();
        let mut cleared = values.clone();
        cleared[in_memory..].fill(zero.into());
        let changes = values.iter().enumerate().flat_map(|(place, old)| {
            let values = &values;
            old.plainer().into_iter().flat_map(move |new| {
                // Values that must be equal can only change together.
                let all = values.iter().map(|it| if it == old { &new } else { it });
                let mut one = values.clone();
                one[place] = new.clone();
                [all.cloned().collect(), one]
            })
        });
        let candidates = std::iter::once(cleared).chain(changes);
        for candidate in candidates.filter(|it| *it != values) {
            *work += LINKING;
            match self.with_values(rule, candidate, work) {
                Some(found) if found.difference == self.difference => return Some(found),
                _ if *work > MAX_WORK => break,
                _ => {}
            }
        }
        None
    }

    /// The operands, then the stack, the calls' results and the memory.
    fn values(&self, rule: &Rule) -> Vec<Value> {
        let bound = self.instance.bindings.iter().zip(&rule.variables);
        let operands = bound.map(|(operand, variable)| match *operand {
            Operand::Long(offset) if is_local(variable.opcode) => Value::Offset(offset),
            Operand::Long(number) => Value::Number(number),
            _ => Value::Fixed,
        });
        let mut state = self.state.clone();
        let words = state.words_mut().map(|word| word.clone().into());
        operands.chain(words).collect()
    }

    fn with_values(&self, rule: &Rule, values: Vec<Value>, work: &mut usize) -> Option<Self> {
        let (mut bindings, mut state) = (self.instance.bindings.clone(), self.state.clone());
        let mut values = values.into_iter();
        for (binding, value) in bindings.iter_mut().zip(&mut values) {
            if let Value::Number(number) | Value::Offset(number) = value {
                *binding = Operand::Long(number);
            }
        }
        for (word, value) in state.words_mut().zip(values) {
            match value {
                Value::Number(number) => *word = Word::Number(number as i32),
                Value::Address(place) => *word = Word::Address(place),
                Value::Offset(_) | Value::Fixed => {}
            }
        }
        let instance = Instance::new(rule, bindings)?;
        state.follow(self.instance.frame_offsets().zip(instance.frame_offsets()));
        // A smaller count needs less of the stack.
        let unused = state.stack.len().checked_sub(instance.depth())?;
        state.stack.drain(..unused);
        Self::find(&instance, &Sides::new(&instance)?, state, work)
    }
}

/// One part of a counterexample.
#[derive(Clone, PartialEq)]
enum Value {
    Number(i64),
    /// An operand that counts from `bp`.
    Offset(i64),
    Address(Place),
    Fixed,
}

impl From<Word> for Value {
    fn from(word: Word) -> Self {
        match word {
            Word::Number(number) => Self::Number(number.into()),
            Word::Address(place) => Self::Address(place),
        }
    }
}

impl Value {
    fn plainer(&self) -> Vec<Self> {
        let size = |number: i64| (number.unsigned_abs(), number < 0);
        let below = |old: i64| {
            let candidates = [
                0,
                1,
                -1,
                2,
                3,
                4,
                -4,
                old / 256,
                old / 2,
                old - old.signum(),
            ];
            candidates
                .into_iter()
                .filter(move |&new| size(new) < size(old))
        };
        match self {
            Self::Number(number) => below(*number).map(Self::Number).collect(),
            Self::Offset(old) => {
                let usual = USUAL_OFFSETS.into_iter().take_while(|new| new != old);
                usual.map(Self::Offset).collect()
            }
            Self::Address(Place { base, offset }) => {
                let nearer = below((*offset).into()).filter(|new| new % 4 == 0 && base.is_some());
                let places = nearer.map(|offset| Place {
                    base: base.clone(),
                    offset: offset as i32,
                });
                let numbers = [0, 1, -1, 2, 1 << 28].map(Self::Number);
                numbers
                    .into_iter()
                    .chain(places.map(Self::Address))
                    .collect()
            }
            Self::Fixed => Vec::new(),
        }
    }
}
