//! Terms as the states of an automaton, by Antimirov's partial derivatives.
//!
//! A state is what remains to be done. It may halt under some atoms, and under others perform
//! an action and become another state.

use rustc_hash::FxHashMap;

use crate::ast::{Program, Term};
use crate::budget::TooHard;
use crate::guards::{Connective, Guard, Guards};

/// The text of a state is cut near this length.
const MAX_STATE_LENGTH: usize = 400;

/// What looking at one part of a term costs, beyond the work on its guards.
const VISIT_COST: usize = 8;

/// A term. Terms that are built alike have equal numbers, even in different programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct State(usize);

const SKIP: State = State(0);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape<'a> {
    Assert(Guard),
    Action(&'a str),
    Choice(Vec<State>),
    Then(State, State),
    Star(State),
}

/// Under the atoms of `guard`, perform `action` and go on as `target`.
pub(crate) struct Move<'a> {
    pub(crate) guard: Guard,
    pub(crate) action: &'a str,
    pub(crate) target: State,
}

pub(crate) struct Automaton<'a> {
    pub(crate) guards: Guards<'a>,
    shapes: Vec<Shape<'a>>,
    /// For each state, the atoms under which it can finish without any action.
    halts: Vec<Guard>,
    numbers: FxHashMap<Shape<'a>, State>,
}

impl<'a> Automaton<'a> {
    pub(crate) fn new(guards: Guards<'a>) -> Self {
        let skip = Shape::Assert(Guard::TRUE);
        Self {
            guards,
            shapes: vec![skip.clone()],
            halts: vec![Guard::TRUE],
            numbers: FxHashMap::from_iter([(skip, SKIP)]),
        }
    }

    /// The state in which a program starts.
    pub(crate) fn start(&mut self, program: &'a Program) -> Result<State, TooHard> {
        let tests = self.guards.of_tests(program)?;
        let mut states: Vec<State> = Vec::with_capacity(program.terms.len());
        for term in &program.terms {
            let state = match term {
                Term::Assert(test) => self.state(Shape::Assert(tests[*test]))?,
                Term::Action(name) => self.state(Shape::Action(name))?,
                Term::Choice(parts) => self.state(Shape::Choice(
                    parts.iter().map(|&part| states[part]).collect(),
                ))?,
                Term::Sequence(parts) => parts
                    .iter()
                    .try_rfold(SKIP, |rest, &part| self.then(states[part], rest))?,
                Term::Star(body) => self.state(Shape::Star(states[*body]))?,
            };
            states.push(state);
        }
        Ok(states.get(program.root).copied().unwrap_or(SKIP))
    }

    fn then(&mut self, first: State, rest: State) -> Result<State, TooHard> {
        match (first, rest) {
            (SKIP, only) | (only, SKIP) => Ok(only),
            _ => self.state(Shape::Then(first, rest)),
        }
    }

    fn state(&mut self, shape: Shape<'a>) -> Result<State, TooHard> {
        if let Some(&known) = self.numbers.get(&shape) {
            return Ok(known);
        }
        let halts = match &shape {
            Shape::Assert(guard) => *guard,
            Shape::Action(_) => Guard::FALSE,
            Shape::Choice(parts) => self.halts(parts)?,
            Shape::Then(first, rest) => {
                self.guards
                    .combine(Connective::And, self.halts[first.0], self.halts[rest.0])?
            }
            Shape::Star(_) => Guard::TRUE,
        };
        let state = State(self.shapes.len());
        self.shapes.push(shape.clone());
        self.halts.push(halts);
        self.numbers.insert(shape, state);
        Ok(state)
    }

    /// The atoms under which one of `states` can halt.
    pub(crate) fn halts(&mut self, states: &[State]) -> Result<Guard, TooHard> {
        let each: Vec<Guard> = states.iter().map(|state| self.halts[state.0]).collect();
        self.guards.combine_all(Connective::Or, &each)
    }

    /// Every way in which one of `states` can perform its first action.
    pub(crate) fn moves(&mut self, states: &[State]) -> Result<Vec<Move<'a>>, TooHard> {
        let mut moves = Vec::new();
        // Each entry: under these atoms the first action may come from this term, with that to follow.
        let mut pending: Vec<_> = states
            .iter()
            .map(|&state| (Guard::TRUE, state, SKIP))
            .collect();
        while let Some((guard, term, after)) = pending.pop() {
            self.guards.budget.spend(VISIT_COST)?;
            match self.shapes[term.0] {
                Shape::Assert(_) => {}
                Shape::Action(action) => moves.push(Move {
                    guard,
                    action,
                    target: after,
                }),
                Shape::Choice(ref parts) => {
                    pending.extend(parts.iter().map(|&part| (guard, part, after)))
                }
                Shape::Then(first, rest) => {
                    pending.push((guard, first, self.then(rest, after)?));
                    let passed =
                        self.guards
                            .combine(Connective::And, guard, self.halts[first.0])?;
                    if passed != Guard::FALSE {
                        pending.push((passed, rest, after));
                    }
                }
                Shape::Star(body) => pending.push((guard, body, self.then(term, after)?)),
            }
        }
        Ok(moves)
    }

    /// The sum of `states`, written as a term.
    pub(crate) fn text(&self, states: &[State]) -> String {
        enum Piece {
            Mark(&'static str),
            /// A term, and how tightly its place binds: 0 in a sum, 1 in a sequence, 2 under a star.
            Term(State, u8),
        }
        let sum = |parts: &[State]| -> Vec<Piece> {
            let pieces = parts
                .iter()
                .flat_map(|&part| [Piece::Mark(" + "), Piece::Term(part, 0)]);
            pieces.skip(1).take(MAX_STATE_LENGTH).collect()
        };
        let mut text = String::from(if states.is_empty() { "0" } else { "" });
        let mut pending: Vec<Piece> = sum(states).into_iter().rev().collect();
        while let Some(piece) = pending.pop() {
            if text.len() > MAX_STATE_LENGTH {
                return text + "...";
            }
            let (state, place) = match piece {
                Piece::Term(state, place) => (state, place),
                Piece::Mark(mark) => {
                    text.push_str(mark);
                    continue;
                }
            };
            let (binds, pieces) = match self.shapes[state.0] {
                Shape::Choice(ref parts) => (0, sum(parts)),
                Shape::Then(first, rest) => (
                    1,
                    vec![
                        Piece::Term(first, 1),
                        Piece::Mark(";"),
                        Piece::Term(rest, 1),
                    ],
                ),
                Shape::Star(body) => (2, vec![Piece::Term(body, 2), Piece::Mark("*")]),
                Shape::Assert(Guard::FALSE) => (2, vec![Piece::Mark("0")]),
                Shape::Assert(Guard::TRUE) => (2, vec![Piece::Mark("1")]),
                Shape::Assert(guard) => {
                    text.extend(["[", &self.guards.formula(guard), "]"]);
                    continue;
                }
                Shape::Action(name) => {
                    text.push_str(name);
                    continue;
                }
            };
            if binds < place {
                text.push('(');
                pending.push(Piece::Mark(")"));
            }
            pending.extend(pieces.into_iter().rev());
        }
        text
    }
}
