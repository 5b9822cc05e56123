//! Slides a window along the code, and applies rules until none matches.

use std::collections::BTreeSet;
use std::fmt;

use keiko::{Instruction, Label, Name, Opcode};
use keiko_source::Span;
use rustc_hash::FxHashMap;

use crate::body::{Slot, placed};
use crate::log::{Cause, Log};
use crate::rule::Rule;
use crate::rules::Rules;

/// A rewrite that does not shorten the code burns fuel. Reaching a new instruction earns some, as
/// does making the code shorter than it has ever been. So the work is linear in the length of the
/// code, and a cycle runs dry where it happens.
const FULL_TANK: usize = 2_000;
const FUEL_PER_INSTRUCTION: usize = 16;

/// Rules that went on rewriting the same code without end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cycle {
    /// The name and place of each rule involved, in order.
    pub rules: Vec<(String, Span)>,
    /// The procedure where it happened.
    pub procedure: Name,
    /// The line of the Keiko text, or 0 if the code has no lines.
    pub line: u32,
}

impl fmt::Display for Cycle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<String> = self
            .rules
            .iter()
            .map(|(name, _)| format!("`{name}`"))
            .collect();
        let verb = if names.len() == 1 { "keeps" } else { "keep" };
        write!(
            f,
            "the rules cycle: {} {verb} rewriting the same code",
            names.join(", ")
        )
    }
}

impl std::error::Error for Cycle {}

/// The code, split at the window.
struct Window {
    behind: Vec<Slot>,
    /// In reverse, so that the window is at the end.
    ahead: Vec<Slot>,
    /// How many jumps go to each label.
    uses: FxHashMap<Label, isize>,
}

/// Rewrites `code` as far as the rules go. After a cycle it holds what had been reached.
pub(crate) fn rewrite(rules: &Rules, code: &mut Vec<Slot>, log: &mut Log) -> Result<(), Cycle> {
    let mut window = Window::at_start(std::mem::take(code));
    let result = window.slide(rules, log);
    *code = window.behind;
    code.extend(window.ahead.into_iter().rev());
    result
}

impl Window {
    fn at_start(mut code: Vec<Slot>) -> Self {
        let mut uses = FxHashMap::default();
        count_jumps(&mut uses, &code, 1);
        code.reverse();
        Self {
            behind: Vec::with_capacity(code.len()),
            ahead: code,
            uses,
        }
    }

    fn in_view(&self) -> impl Iterator<Item = &Instruction> + Clone {
        self.ahead.iter().rev().map(|slot| &slot.instruction)
    }

    fn slide(&mut self, rules: &Rules, log: &mut Log) -> Result<(), Cycle> {
        let mut fuel = FULL_TANK;
        let (mut unseen, mut shortest) = (self.ahead.len(), self.ahead.len());
        let mut suspects = BTreeSet::new();
        let mut candidates = Vec::new();
        while let Some(origin) = self.ahead.last().map(|slot| slot.origin) {
            rules.candidates(self.in_view(), &mut candidates);
            let found = candidates.iter().find_map(|&number| {
                let rule = rules.numbered(number)?;
                Some((number, rule, self.replacement(rule)?))
            });
            let Some((number, rule, replacement)) = found else {
                self.behind.extend(self.ahead.pop());
                continue;
            };

            let beyond = self.ahead.len() - rule.pattern.len();
            let length = self.behind.len() + self.ahead.len();
            let progress = unseen.saturating_sub(beyond) + shortest.saturating_sub(length);
            fuel = FULL_TANK.min(fuel + FUEL_PER_INSTRUCTION * progress);
            (unseen, shortest) = (unseen.min(beyond), shortest.min(length));
            if fuel < FULL_TANK / 2 {
                suspects.insert(number);
            } else if !suspects.is_empty() {
                suspects.clear();
            }
            let cost = (replacement.len() + 1).saturating_sub(rule.pattern.len());
            fuel = fuel.checked_sub(cost).ok_or_else(|| {
                let involved = suspects.iter().filter_map(|&number| rules.numbered(number));
                Cycle {
                    rules: involved
                        .map(|rule| (rule.name.clone(), rule.span))
                        .collect(),
                    procedure: log.procedure.clone(),
                    line: log.places[origin].line,
                }
            })?;

            self.replace(rule, replacement, log);
            // The new code may complete a pattern that starts a little earlier.
            let back = self
                .behind
                .len()
                .saturating_sub(rules.longest_pattern() - 1);
            self.ahead.extend(self.behind.drain(back..).rev());
        }
        Ok(())
    }

    /// What the rule makes of the code in view.
    fn replacement(&self, rule: &Rule) -> Option<Vec<Instruction>> {
        let new = rule.rewrite(self.in_view())?;
        let old = self.in_view().take(rule.pattern.len());
        let is_used_elsewhere = |label: &Label| {
            let (_, jumps_here) = occurrences(old.clone(), label);
            self.uses.get(label).is_some_and(|&all| all > jumps_here)
        };
        keeps_labels(old.clone(), &new, is_used_elsewhere).then_some(new)
    }

    fn replace(&mut self, rule: &Rule, replacement: Vec<Instruction>, log: &mut Log) {
        let start = self.ahead.len() - rule.pattern.len();
        let old = &mut self.ahead[start..];
        old.reverse();
        let new = placed(old, replacement);
        log.record(Cause::Rule(&rule.name), old, &new);
        count_jumps(&mut self.uses, old, -1);
        count_jumps(&mut self.uses, &new, 1);
        self.ahead.truncate(start);
        self.ahead.extend(new.into_iter().rev());
    }
}

/// Whether putting `new` for `old` leaves no jump without its label, and no label in two places.
pub(crate) fn keeps_labels<'a>(
    old: impl Iterator<Item = &'a Instruction> + Clone,
    new: &[Instruction],
    is_used_elsewhere: impl Fn(&Label) -> bool,
) -> bool {
    let is_safe = |instruction: &Instruction| {
        let (Opcode::Label, Some(label)) = (instruction.opcode(), instruction.label()) else {
            return true;
        };
        let (placed_before, _) = occurrences(old.clone(), label);
        let (placed, jumps) = occurrences(new.iter(), label);
        placed == placed_before || placed == 0 && jumps == 0 && !is_used_elsewhere(label)
    };
    old.clone().all(is_safe) && new.iter().all(is_safe)
}

fn count_jumps(uses: &mut FxHashMap<Label, isize>, code: &[Slot], change: isize) {
    let jumps = code
        .iter()
        .map(|slot| &slot.instruction)
        .filter(|each| each.opcode() != Opcode::Label);
    for label in jumps.filter_map(Instruction::label) {
        *uses.entry(label.clone()).or_default() += change;
    }
}

/// How often the code places a label, and how often it jumps there.
fn occurrences<'a>(code: impl Iterator<Item = &'a Instruction>, label: &Label) -> (isize, isize) {
    code.filter(|each| each.label() == Some(label))
        .fold((0, 0), |(placed, jumps), each| match each.opcode() {
            Opcode::Label => (placed + 1, jumps),
            _ => (placed, jumps + 1),
        })
}
