//! The states from which the two sides of a rule are run.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use keiko::{Label, Name, Opcode};

use super::bench::is_opaque;
use super::dice::{BOUNDARY_TRIPLES, Dice};
use super::instance::{Instance, numbers};

/// An address that does not depend on how the machine lays out its memory.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    /// A global, or else the frame pointer.
    pub(super) base: Option<Name>,
    pub(super) offset: i32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Word {
    Number(i32),
    Address(Place),
}

#[derive(Clone)]
pub(super) struct State {
    /// The label at which control arrives, unless it comes in at the top.
    pub(super) entry: Option<Label>,
    /// Top last.
    pub(super) stack: Vec<Word>,
    /// Every other word is zero.
    pub(super) memory: BTreeMap<Place, Word>,
    /// Two words for each call to return, the low one first.
    pub(super) results: Vec<Word>,
}

impl State {
    /// When locals move from old offsets to new ones, their contents and addresses go with them.
    pub(super) fn follow(&mut self, moves: impl Iterator<Item = (i32, i32)>) {
        let moves: BTreeMap<i32, i32> = moves.map(|(old, new)| (old & !3, new & !3)).collect();
        let moved = |place: &mut Place| {
            if let (None, Some(&new)) = (&place.base, moves.get(&place.offset)) {
                place.offset = new;
            }
        };
        for word in self.words_mut() {
            if let Word::Address(place) = word {
                moved(place);
            }
        }
        for (mut place, word) in std::mem::take(&mut self.memory) {
            moved(&mut place);
            let cell = self.memory.entry(place).or_insert(Word::Number(0));
            if word != Word::Number(0) {
                *cell = word;
            }
        }
    }

    pub(super) fn words_mut(&mut self) -> impl Iterator<Item = &mut Word> {
        let words = self.stack.iter_mut().chain(&mut self.results);
        words.chain(self.memory.values_mut())
    }
}

/// The kinds of value, beyond words, that an instance works on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flavour {
    Word,
    Long,
    Float,
    Double,
}

impl Flavour {
    pub(super) fn of(opcode: Opcode) -> Self {
        use Opcode::*;
        let name = opcode.name();
        match name.strip_prefix("CONV").unwrap_or(name).as_bytes()[0] {
            _ if matches!(opcode, Dup | Div | Dec | Decl | Fixcopy | Flexcopy) => Self::Word,
            b'Q' => Self::Long,
            b'F' => Self::Float,
            b'D' => Self::Double,
            _ => Self::Word,
        }
    }
}

/// Makes states that suit one instance.
pub(super) struct States<'a> {
    entries: Vec<&'a Label>,
    depth: usize,
    calls: usize,
    /// The few words of memory that are given values, so that addresses often coincide.
    cells: Vec<Place>,
    flavours: Vec<Flavour>,
    numbers: Vec<i64>,
}

impl<'a> States<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        let globals = instance.globals().into_iter();
        let mut starts: BTreeSet<_> = globals.map(|name| (Some(name.clone()), 0)).collect();
        starts.extend(instance.frame_offsets().map(|offset| (None, offset & !3)));
        let mut cells = BTreeSet::new();
        for (base, start) in starts {
            cells.extend([0, 4, 8].map(|further| Place {
                base: base.clone(),
                offset: start + further,
            }));
        }
        let flavours = instance.instructions().map(|it| Flavour::of(it.opcode()));
        let numbers: BTreeSet<i64> = numbers(instance.operands()).collect();
        Self {
            entries: instance.entries(),
            depth: instance.depth(),
            calls: instance
                .left
                .iter()
                .filter(|it| is_opaque(it.opcode()))
                .count(),
            cells: cells.into_iter().collect(),
            flavours: flavours.filter(|&it| it != Flavour::Word).collect(),
            numbers: numbers.into_iter().collect(),
        }
    }

    pub(super) fn random(&self, dice: &mut Dice) -> State {
        dice.notable.clone_from(&self.numbers);
        let entry = (!self.entries.is_empty() && dice.one_in(4)).then(|| dice.pick(&self.entries));
        let combination = dice.below(5 * BOUNDARY_TRIPLES * BOUNDARY_TRIPLES);
        dice.keep_to_boundaries(combination.is_multiple_of(5).then_some(combination / 5));
        // Some states are all numbers, and some nearly all addresses.
        let addresses_in_ten = dice.pick(&[0, 0, 3, 5, 8]);
        let mut values: Vec<Vec<Word>> = Vec::new();
        let mut words = |count: usize| {
            let mut words = Vec::new();
            while words.len() < count {
                let value = if dice.below(10) < addresses_in_ten {
                    vec![Word::Address(self.address(dice))]
                } else if !values.is_empty() && dice.one_in(5) {
                    dice.pick(&values)
                } else {
                    self.number(dice)
                };
                words.extend(value.iter().cloned());
                values.push(value);
            }
            words.truncate(count);
            words
        };
        let mut stack = words(self.depth);
        stack.reverse();
        let results = words(2 * self.calls);
        let contents = words(self.cells.len());
        State {
            entry: entry.cloned(),
            stack,
            results,
            memory: self.cells.iter().cloned().zip(contents).collect(),
        }
    }

    /// A cell, or an address from which one of the code's offsets leads to a cell.
    fn address(&self, dice: &mut Dice) -> Place {
        let mut place = dice.pick(&self.cells);
        let shift = match dice.below(8) {
            0 => dice.pick(&[1, 2, 3]),
            1 | 2 if !self.numbers.is_empty() => {
                (dice.pick(&self.numbers) as i32).wrapping_mul(dice.pick(&[-1, -1, -2, -4, -8, 4]))
            }
            _ => 0,
        };
        place.offset = place.offset.wrapping_add(shift);
        place
    }

    /// One or two words, the low one first.
    fn number(&self, dice: &mut Dice) -> Vec<Word> {
        let flavour = if self.flavours.is_empty() || dice.one_in(4) {
            Flavour::Word
        } else {
            dice.pick(&self.flavours)
        };
        let halves = |bits: i64| vec![Word::Number(bits as i32), Word::Number((bits >> 32) as i32)];
        match flavour {
            Flavour::Word => vec![Word::Number(dice.word())],
            Flavour::Float => vec![Word::Number((dice.real() as f32).to_bits().cast_signed())],
            Flavour::Long => halves(dice.long()),
            Flavour::Double => halves(dice.real().to_bits().cast_signed()),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.base.as_deref().unwrap_or("bp"))?;
        match self.offset {
            0 => Ok(()),
            offset => write!(f, "{offset:+}"),
        }
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Address(place) => place.fmt(f),
        }
    }
}
