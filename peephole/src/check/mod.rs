//! The rule checker: runs both sides of a rule on the machine, and looks for a difference.
//!
//! An [`Instance`] gives values to the rule's variables, and a [`State`](state::State) to the stack
//! and memory. Each side is linked into a [`Bench`](bench::Bench) and run from that state.

mod bench;
mod dice;
mod finish;
mod instance;
mod report;
mod run;
mod state;
mod trial;

use std::fmt;

use keiko_source::Diagnostic;
use rustc_hash::FxHashSet;

use crate::rule::Rule;
use dice::Dice;
use instance::Instance;
use state::States;
use trial::{Counterexample, Sides};

const MAX_INSTANCES: usize = 250;
/// The states are shared among the instances, but each has a few.
const STATES: usize = 1_500;
const MIN_STATES_EACH: usize = 6;
/// Where testing stops, and then shrinking. Only rules with loops or huge frames get so far.
const MAX_WORK: usize = 250_000;
/// How long to go on looking for the first instance, and for another.
const PATIENCE_AT_FIRST: usize = 10_000;
const PATIENCE: usize = 250;

/// The record of a rule in which testing found no fault. That is evidence, not proof.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tested {
    /// How many times the two sides were run and compared.
    pub trials: usize,
    /// Something that the rule's author should know.
    pub warning: Option<Diagnostic>,
}

impl fmt::Display for Tested {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "tested in {} states", self.trials)
    }
}

impl Rule {
    /// Runs both sides from boundary and random states, and compares the stack, the memory, the
    /// calls made, the exit and the error. The states are the same every time.
    ///
    /// ```
    /// use keiko_peephole::Rules;
    /// use keiko_source::Source;
    ///
    /// let text = "right: SWAP; PLUS => PLUS \n wrong: SWAP; MINUS => MINUS";
    /// let rules = Rules::parse(&Source::new("my.rules", text)).value.expect("it is well formed");
    /// assert!(rules.iter().map(|rule| rule.check().is_ok()).eq([true, false]));
    /// ```
    ///
    /// # Errors
    /// If the rule is unsound, with a small counterexample, or if no code was found to which it
    /// applies. The diagnostic's code is the rule's name.
    pub fn check(&self) -> Result<Tested, Diagnostic> {
        let mut dice = Dice::new();
        let instances = self.instances(&mut dice);
        let states_each = MIN_STATES_EACH.max(STATES / instances.len().max(1));
        let (mut trials, mut work) = (0, 0);
        for instance in &instances {
            let Some(sides) = Sides::new(instance) else {
                continue;
            };
            let states = States::new(instance);
            for _ in 0..states_each {
                if work > MAX_WORK {
                    break;
                }
                trials += 1;
                let state = states.random(&mut dice);
                if let Some(found) = Counterexample::find(instance, &sides, state, &mut work) {
                    return Err(report::unsound(self, &found.shrunk(self)).with_code(&self.name));
                }
            }
        }
        if trials == 0 {
            return Err(self.untested());
        }
        let warning = instances
            .iter()
            .find_map(Instance::dropped_label)
            .map(|label| {
                Diagnostic::warning(
                    format!("the rule `{}` removes a label", self.name),
                    self.span,
                )
                .with_code(&self.name)
                .label(format!(
                    "it will not be applied where anything else jumps to {label}"
                ))
                .help(format!(
                    "keep `LABEL {label}` on the right: unused labels are removed anyway"
                ))
            });
        Ok(Tested { trials, warning })
    }

    /// Different values for the variables: combinations of boundary values first, then random ones.
    fn instances(&self, dice: &mut Dice) -> Vec<Instance> {
        let mut seen = FxHashSet::default();
        let mut instances = Vec::new();
        let (mut attempt, mut deadline) = (0, PATIENCE_AT_FIRST);
        while attempt < deadline && instances.len() < MAX_INSTANCES {
            dice.keep_to_boundaries((attempt < dice::BOUNDARY_TRIPLES).then_some(attempt));
            let found = Instance::random(self, dice);
            if let Some(new) = found.filter(|it| seen.insert(it.bindings.clone())) {
                // A guard that took long to satisfy once will take long again.
                let usual_wait = attempt / (instances.len() + 1);
                deadline = (attempt + PATIENCE + 4 * usual_wait).min(2 * PATIENCE_AT_FIRST);
                instances.push(new);
            }
            attempt += 1;
        }
        instances
    }

    fn untested(&self) -> Diagnostic {
        Diagnostic::error(
            format!("the rule `{}` could not be tested", self.name),
            self.span,
        )
        .with_code(&self.name)
        .label("no code was found to which it applies")
        .note(
            "a rule applies only if its guard holds, its operands can be computed and linked,\n\
                 each label stays in one place, and each jump table is whole",
        )
    }
}
