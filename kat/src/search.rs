//! The decision procedure: run both automata side by side, breadth first.
//!
//! The search meets pairs of sets of states. If every pair halts under the same atoms, the pairs
//! are a bisimulation. If one does not, the way to it is a shortest string that tells the programs
//! apart.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::ast::Program;
use crate::automaton::{Automaton, State};
use crate::budget::TooHard;
use crate::guards::{Connective, Guard, Guards};
use crate::verdict::{Bisimulation, Difference, Related, Side, Transition, Verdict};

/// What recording a pair costs.
const PAIR_COST: usize = 32;

/// The states that the left and the right program may be in, each set in order.
type Pair = [Vec<State>; 2];

/// A state that one side (0 or 1) can go to, and the atoms under which it can.
#[derive(Clone, Copy)]
struct Target {
    side: usize,
    state: State,
    guard: Guard,
}

/// A step between this pair and the one numbered `other`.
#[derive(Clone, Copy)]
struct Step<'a> {
    guard: Guard,
    action: &'a str,
    other: usize,
}

struct Node<'a> {
    pair: Pair,
    reached_by: Option<Step<'a>>,
    steps: Vec<Step<'a>>,
}

pub(crate) struct Search<'a> {
    automaton: Automaton<'a>,
    /// In order of discovery, which is order of distance from the start.
    nodes: Vec<Node<'a>>,
    numbers: FxHashMap<Pair, usize>,
}

impl<'a> Search<'a> {
    pub(crate) fn new(left: &'a Program, right: &'a Program) -> Result<Self, TooHard> {
        let guards = Guards::over(left.test_names().chain(right.test_names()))?;
        let mut automaton = Automaton::new(guards);
        let start = [vec![automaton.start(left)?], vec![automaton.start(right)?]];
        let mut search = Self {
            automaton,
            nodes: Vec::new(),
            numbers: FxHashMap::default(),
        };
        search.reach(start, None)?;
        Ok(search)
    }

    pub(crate) fn run(mut self, with_proof: bool) -> Result<Verdict, TooHard> {
        let mut next = 0;
        while next < self.nodes.len() {
            let pair = self.nodes[next].pair.clone();
            // Any term equals itself, so such a pair needs no more attention.
            if pair[0] != pair[1] {
                if let Some((side, atoms)) = self.halts_alone(&pair)? {
                    return Ok(Verdict::Differ(self.difference(next, side, atoms)?));
                }
                self.expand(next, &pair)?;
            }
            next += 1;
        }
        Ok(Verdict::Equivalent(if with_proof {
            Some(self.bisimulation()?)
        } else {
            None
        }))
    }

    /// A side that can halt when the other cannot, and under which atoms.
    fn halts_alone(&mut self, pair: &Pair) -> Result<Option<(Side, Guard)>, TooHard> {
        let left = self.automaton.halts(&pair[0])?;
        let right = self.automaton.halts(&pair[1])?;
        for (side, one, other) in [(Side::Left, left, right), (Side::Right, right, left)] {
            let alone = self
                .automaton
                .guards
                .combine(Connective::AndNot, one, other)?;
            if alone != Guard::FALSE {
                return Ok(Some((side, alone)));
            }
        }
        Ok(None)
    }

    fn reach(&mut self, pair: Pair, reached_by: Option<Step<'a>>) -> Result<usize, TooHard> {
        self.automaton.guards.budget.spend(PAIR_COST)?;
        Ok(*self.numbers.entry(pair).or_insert_with_key(|pair| {
            self.nodes.push(Node {
                pair: pair.clone(),
                reached_by,
                steps: Vec::new(),
            });
            self.nodes.len() - 1
        }))
    }

    fn expand(&mut self, number: usize, pair: &Pair) -> Result<(), TooHard> {
        let mut moves: BTreeMap<(&str, usize, State), Vec<Guard>> = BTreeMap::new();
        for (side, states) in pair.iter().enumerate() {
            for step in self.automaton.moves(states)? {
                moves
                    .entry((step.action, side, step.target))
                    .or_default()
                    .push(step.guard);
            }
        }
        let mut by_action: BTreeMap<&str, Vec<Target>> = BTreeMap::new();
        for ((action, side, state), guards) in moves {
            let guard = self.automaton.guards.combine_all(Connective::Or, &guards)?;
            by_action
                .entry(action)
                .or_default()
                .push(Target { side, state, guard });
        }
        for (action, targets) in by_action {
            for (guard, next) in successors(&mut self.automaton.guards, &targets)? {
                let other = self.reach(
                    next,
                    Some(Step {
                        guard,
                        action,
                        other: number,
                    }),
                )?;
                self.nodes[number].steps.push(Step {
                    guard,
                    action,
                    other,
                });
            }
        }
        Ok(())
    }

    fn difference(
        &mut self,
        number: usize,
        side: Side,
        last: Guard,
    ) -> Result<Difference, TooHard> {
        let guards = &mut self.automaton.guards;
        let mut atoms = vec![guards.atom(last)?];
        let mut actions = Vec::new();
        let mut node = &self.nodes[number];
        while let Some(step) = node.reached_by {
            actions.push(step.action.to_owned());
            atoms.push(guards.atom(step.guard)?);
            node = &self.nodes[step.other];
        }
        atoms.reverse();
        actions.reverse();
        let tests = guards.names().iter().map(|&name| name.to_owned()).collect();
        Ok(Difference {
            accepted_by: side,
            tests,
            atoms,
            actions,
        })
    }

    fn bisimulation(&mut self) -> Result<Bisimulation, TooHard> {
        let mut pairs = Vec::new();
        for node in &self.nodes {
            let halts = self.automaton.halts(&node.pair[0])?;
            let guards = &self.automaton.guards;
            let transition = |step: &Step| Transition {
                guard: guards.formula(step.guard),
                action: step.action.to_owned(),
                target: step.other,
            };
            let related = Related {
                left: self.automaton.text(&node.pair[0]),
                right: self.automaton.text(&node.pair[1]),
                identical: node.pair[0] == node.pair[1],
                halts: guards.formula(halts),
                transitions: node.steps.iter().map(transition).collect(),
            };
            self.automaton
                .guards
                .budget
                .spend(related.left.len() + related.right.len())?;
            pairs.push(related);
        }
        Ok(Bisimulation { pairs })
    }
}

/// The pairs that one action leads to, each with the atoms that lead there.
///
/// An atom enables some set of the targets, and n independent guards give 2^n such sets. But a sum
/// of equivalent pairs is equivalent, so it is enough to visit, for each target, the least sets
/// that contain it: every other set is a union of those.
fn successors(guards: &mut Guards, targets: &[Target]) -> Result<Vec<(Guard, Pair)>, TooHard> {
    let mut found = Vec::new();
    // For each target, the atoms under which it is in none of the sets found so far.
    let mut uncovered: Vec<Guard> = targets.iter().map(|target| target.guard).collect();
    for wanted in 0..targets.len() {
        while uncovered[wanted] != Guard::FALSE {
            let mut atoms = uncovered[wanted];
            let mut enabled = Vec::new();
            for (place, target) in targets.iter().enumerate() {
                match guards.combine(Connective::AndNot, atoms, target.guard)? {
                    Guard::FALSE => enabled.push(place),
                    avoiding => atoms = avoiding,
                }
            }
            let each: Vec<Guard> = enabled.iter().map(|&place| targets[place].guard).collect();
            let all_enabled = guards.combine_all(Connective::And, &each)?;
            let mut pair = Pair::default();
            for place in enabled {
                uncovered[place] =
                    guards.combine(Connective::AndNot, uncovered[place], all_enabled)?;
                pair[targets[place].side].push(targets[place].state);
            }
            found.push((atoms, pair));
        }
    }
    Ok(found)
}
