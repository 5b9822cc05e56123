//! The warning for an unset variable, which shows a path that misses every assignment to it.

use keiko_source::limits::MAX_DIAGNOSTICS;
use keiko_source::{Diagnostic, Span, abbreviate, closest, counted};

use super::Analysis;
use super::flow::{Event, Flow, Turn};
use crate::Dialect;
use crate::typed::{Storage, VariableId};

const SHOWN_TURNS: usize = 8;

impl Analysis<'_> {
    pub(super) fn warning(&self, id: VariableId, slot: usize, at: Span, flow: &Flow) -> Diagnostic {
        let variable = &self.program.variables[id];
        let name = abbreviate(variable.name.text, 40);
        let mut warning = Diagnostic::warning(format!("`{name}` may be read before it is set"), at);
        // Each path takes a pass over the body, so only warnings that will be shown get one.
        if self.found.len() >= MAX_DIAGNOSTICS {
            return warning;
        }
        let events = &self.trail.events[..=flow.event()];
        // An `exit` skips assignments that come later on the trail than it does.
        let assignments = assignments(&self.trail.events, slot);
        let mut turns = turns_on_path(events, slot, &assignments, at);
        let hidden = turns.len().saturating_sub(SHOWN_TURNS);
        turns.drain(..hidden);

        for (index, &(turn, span)) in turns.iter().enumerate() {
            warning = warning.also(span, format!("{}. {}", index + 1, turn.wording()));
        }
        warning = warning.label(match turns.len() {
            0 => format!("nothing has set `{name}` yet"),
            count => format!(
                "{}. then `{name}` is read, and nothing has set it",
                count + 1
            ),
        });
        if let Some(&missed) = assignments.last() {
            warning = warning.also(
                missed,
                format!("this sets `{name}`, but the path misses it"),
            );
        }
        if hidden > 0 {
            let earlier = counted(hidden, "earlier step");
            warning = warning.note(format!("the path has {earlier} too"));
        }
        let is_implicit =
            self.program.dialect == Dialect::Lab1 && variable.storage == Storage::Global;
        let others = self.program.variables.iter().map(|it| it.name.text);
        let may_be_a_slip = is_implicit && assignments.is_empty() && name.len() > 2;
        warning.help(
            match may_be_a_slip.then(|| closest(&name, others)).flatten() {
                Some(near) => {
                    format!("in lab1 every new name is a variable: did you mean `{near}`?")
                }
                None => format!("give `{name}` a value on every path; until then it holds zero"),
            },
        )
    }
}

impl Turn {
    fn wording(self) -> &'static str {
        match self {
            Turn::True => "suppose this is true",
            Turn::False => "suppose this is false",
            Turn::Arm => "suppose this arm is chosen",
            Turn::NoArm => "suppose no label matches this",
            Turn::EmptyRange => "suppose this range is empty",
            Turn::Exit => "this leaves the loop",
        }
    }
}

/// The places that set a variable, in the order of the text.
fn assignments(events: &[Event], variable: usize) -> Vec<Span> {
    let places = events.iter().filter_map(|event| match *event {
        Event::Set { slot, at, .. } if slot == variable => Some(at),
        _ => None,
    });
    let mut places: Vec<Span> = places.collect();
    places.sort_unstable();
    places
}

/// Which events can be reached without setting a variable.
fn reached_unset(events: &[Event], variable: usize) -> Vec<bool> {
    let mut unset: Vec<bool> = Vec::with_capacity(events.len());
    for event in events {
        unset.push(match *event {
            Event::Start => true,
            Event::Set { after, slot, .. } => unset[after] && slot != variable,
            Event::Turn { after, .. } => unset[after],
            Event::Join(one, other) => unset[one] || unset[other],
        });
    }
    unset
}

/// Follows a path back from the `read`, which is at the last event. It keeps only the turns that
/// matter: those that decide an assignment, the read, or an `exit` that matters.
fn turns_on_path(
    events: &[Event],
    variable: usize,
    assignments: &[Span],
    read: Span,
) -> Vec<(Turn, Span)> {
    let unset = reached_unset(events, variable);
    let has_assignment = |part: Span| {
        let first = assignments.partition_point(|at| at.start() < part.start());
        (assignments.get(first)).is_some_and(|at| part.contains(at.start()))
    };
    let (mut turns, mut goal, mut event) = (Vec::new(), read, events.len() - 1);
    loop {
        event = match events[event] {
            Event::Start => break,
            Event::Set { after, .. } => after,
            Event::Join(one, _) if unset[one] => one,
            Event::Join(_, other) => other,
            Event::Turn {
                after,
                turn,
                at,
                over,
            } => {
                let leads_there = over.contains(goal.start()) || over.contains(read.start());
                if leads_there || has_assignment(over) {
                    turns.push((turn, at));
                    goal = if turn == Turn::Exit { at } else { goal };
                }
                after
            }
        };
    }
    turns.reverse();
    turns
}
