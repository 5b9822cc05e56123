//! A rule with values for its variables: two pieces of code that must behave alike.

use std::sync::LazyLock;

use keiko::{Flow, Instruction, Label, Name, Opcode, Operand, OperandKind};

use super::dice::Dice;
use crate::rewriter::keeps_labels;
use crate::rule::{Rule, Variable, fits_linker};

const SYMBOLS: [&str; 3] = ["_x", "_y", "_z"];
/// Where `SAVELINK` keeps the link that `LDEW` and `STEW` follow.
const SAVED_LINK: i32 = -4;
/// The plainest first.
pub(super) const USUAL_OFFSETS: [i64; 6] = [-4, -8, -12, 16, 20, 12];

#[derive(Clone)]
pub(super) struct Instance {
    pub(super) bindings: Vec<Operand>,
    pub(super) left: Vec<Instruction>,
    pub(super) right: Vec<Instruction>,
}

impl Instance {
    /// What the optimiser would do with these values, if it would apply the rule at all.
    pub(super) fn new(rule: &Rule, bindings: Vec<Operand>) -> Option<Self> {
        let left = rule.pattern.iter().map(|template| template.fill(&bindings));
        let left: Vec<Instruction> = left.collect::<Option<_>>()?;
        let right = rule.rewrite(left.iter())?;
        let placed: Vec<&Label> = placed_labels(&left).collect();
        let is_possible = left.iter().all(fits_linker)
            && (1..placed.len()).all(|place| !placed[..place].contains(&placed[place]));
        (is_possible && keeps_labels(left.iter(), &right, |_| false)).then_some(Self {
            bindings,
            left,
            right,
        })
    }

    /// Chooses values at random. They may not satisfy the guard.
    pub(super) fn random(rule: &Rule, dice: &mut Dice) -> Option<Self> {
        let literals = rule.literals();
        dice.notable = numbers(literals.iter().copied()).collect();
        let mut bindings = Vec::new();
        for variable in &rule.variables {
            let names: Vec<&Operand> = literals.iter().copied().chain(&bindings).collect();
            let value = choose(variable, &names, dice);
            bindings.push(value);
        }
        Self::new(rule, bindings)
    }

    pub(super) fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.left.iter().chain(&self.right)
    }

    pub(super) fn operands(&self) -> impl Iterator<Item = &Operand> {
        self.instructions().flat_map(Instruction::operands)
    }

    /// The labels that both sides place. Code elsewhere may jump to them.
    pub(super) fn entries(&self) -> Vec<&Label> {
        let is_kept = |label: &&Label| placed_labels(&self.right).any(|kept| kept == *label);
        placed_labels(&self.left).filter(is_kept).collect()
    }

    /// A label that only the left side places.
    pub(super) fn dropped_label(&self) -> Option<&Label> {
        let kept = self.entries();
        placed_labels(&self.left).find(|label| !kept.contains(label))
    }

    /// The offsets from `bp` that the code mentions.
    pub(super) fn frame_offsets(&self) -> impl Iterator<Item = i32> {
        self.instructions()
            .filter_map(|instruction| match instruction.opcode() {
                Opcode::Ldew | Opcode::Stew => Some(SAVED_LINK),
                opcode => instruction.int().filter(|_| is_local(opcode)),
            })
    }

    /// The symbols that stand for addresses, and one more for pointers to point at.
    pub(super) fn globals(&self) -> Vec<&Name> {
        static SPARE: LazyLock<Name> = LazyLock::new(|| SYMBOLS[0].into());
        let symbols = self.operands().filter_map(|operand| match operand {
            Operand::Symbol(name) if !name.starts_with("E_") => Some(name),
            _ => None,
        });
        let mut globals: Vec<&Name> = symbols.chain([&*SPARE]).collect();
        globals.sort();
        globals.dedup();
        globals
    }

    /// How many words the left side needs on the stack. The right side must manage with those.
    pub(super) fn depth(&self) -> usize {
        let place_of = |label: &Label| {
            let mark = Opcode::Label.with(label.clone());
            self.left.iter().position(|each| *each == mark)
        };
        let entries = self.entries().into_iter().filter_map(place_of);
        let mut pending: Vec<(usize, i64)> = entries.chain([0]).map(|place| (place, 0)).collect();
        let (mut seen, mut lowest) = (Vec::new(), 0);
        while let Some((place, height)) = pending.pop() {
            // A loop could bring ever lower heights, so only the first few count.
            let visits = seen.iter().filter(|&&earlier| earlier == place).count();
            let Some(instruction) = self.left.get(place).filter(|_| visits < 3) else {
                continue;
            };
            seen.push(place);
            let (opcode, effect) = (instruction.opcode(), instruction.effect());
            let pops = if opcode == Opcode::Return {
                2
            } else {
                effect.pops
            };
            lowest = lowest.min(height - i64::from(pops));
            let after = height - i64::from(pops) + i64::from(effect.pushes);
            if matches!(opcode.flow(), Flow::Jump | Flow::Branch) {
                pending.extend(instruction.label().and_then(place_of).map(|to| (to, after)));
            }
            pending.extend(opcode.flow().falls_through().then_some((place + 1, after)));
        }
        lowest.unsigned_abs() as usize
    }
}

pub(super) fn placed_labels(code: &[Instruction]) -> impl Iterator<Item = &Label> {
    let marks = code.iter().filter(|each| each.opcode() == Opcode::Label);
    marks.filter_map(Instruction::label)
}

pub(super) fn numbers<'a>(
    operands: impl Iterator<Item = &'a Operand>,
) -> impl Iterator<Item = i64> {
    operands.filter_map(|operand| match *operand {
        Operand::Int(word) => Some(word.into()),
        Operand::Long(long) => Some(long),
        _ => None,
    })
}

pub(super) fn is_local(opcode: Opcode) -> bool {
    matches!(opcode, Opcode::Local | Opcode::Incl | Opcode::Decl)
        || matches!(opcode.name().get(..3), Some("LDL" | "STL"))
}

/// A value for a variable, which may well be one of the `earlier` ones.
fn choose(variable: &Variable, earlier: &[&Operand], dice: &mut Dice) -> Operand {
    let is_number = match variable.opcode {
        Opcode::Const => !dice.one_in(12),
        opcode => opcode == Opcode::Error,
    };
    let number = match variable.kind {
        OperandKind::Label => {
            let is_label = |operand: &Operand| matches!(operand, Operand::Label(_));
            return alias(earlier, is_label, dice).unwrap_or(Label::named(&variable.name).into());
        }
        OperandKind::Value if !is_number => {
            let is_symbol = |operand: &Operand| matches!(operand, Operand::Symbol(_));
            return alias(earlier, is_symbol, dice).unwrap_or_else(|| dice.pick(&SYMBOLS).into());
        }
        OperandKind::Real => return dice.real().into(),
        OperandKind::LongNumber => dice.long(),
        OperandKind::Count if !dice.one_in(4) => dice.below(4) as i64,
        OperandKind::Number if is_local(variable.opcode) && dice.one_in(2) => {
            let near = dice.recall().wrapping_add(dice.pick(&[0, 0, 4, -4, 1, -1]));
            let usual = dice.pick(&USUAL_OFFSETS);
            dice.pick(&[near, usual])
        }
        _ => dice.word().into(),
    };
    dice.notable.push(number);
    Operand::Long(number)
}

fn alias(earlier: &[&Operand], suits: fn(&Operand) -> bool, dice: &mut Dice) -> Option<Operand> {
    let candidates: Vec<&Operand> = earlier.iter().copied().filter(|it| suits(it)).collect();
    (!candidates.is_empty() && dice.one_in(4)).then(|| dice.pick(&candidates).clone())
}
