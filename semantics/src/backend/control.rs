//! Chooses between a stack and a heap for calls.
//!
//! While every jump stays within its template, templates are Keiko procedures. Once a program
//! leaves one by a jump, or computes where to jump, the stack no longer says what happens next.
//! Then the whole program is one procedure, and a call passes the closure of its return point.

use super::step::{Action, Code, Label, Step, Var, Word};
use rustc_hash::FxHashMap;

pub(super) fn needs_heap(code: &Code) -> bool {
    let (positions, owners) = (code.positions(), code.owners());
    code.steps.iter().zip(&owners).any(|(step, owner)| {
        let leaves = step
            .target()
            .is_some_and(|label| owners.get(positions[label.index()]) != Some(owner));
        leaves
            || matches!(
                step.action,
                Action::Goto
                    | Action::Entry {
                        is_template: false,
                        ..
                    }
            )
    })
}

pub(super) fn return_by_continuations(code: &mut Code) {
    let (positions, owners) = (code.positions(), code.owners());
    let is_tail = |position| tail_call(code, position, &positions, &owners).is_some();
    let tail_calls: Vec<bool> = (0..code.steps.len()).map(is_tail).collect();
    let mut return_point = code.variable();
    for (mut step, is_tail) in std::mem::take(&mut code.steps).into_iter().zip(tail_calls) {
        match step.action {
            Action::Entry {
                label,
                is_template: true,
            } => {
                return_point = code.variable();
                step.outputs.push(return_point);
                step.action = Action::Entry {
                    label,
                    is_template: false,
                };
            }
            Action::Return => {
                step.inputs.push(Word::Var(return_point));
                step.action = Action::Goto;
            }
            Action::Call if is_tail => {
                step.inputs
                    .insert(step.inputs.len() - 1, Word::Var(return_point));
                step = Action::Goto.on(step.inputs, Vec::new());
            }
            Action::Call => {
                let label = code.label();
                step.inputs
                    .insert(step.inputs.len() - 1, Word::Closure(label));
                code.steps
                    .push(Action::Goto.on(std::mem::take(&mut step.inputs), Vec::new()));
                step.action = Action::Entry {
                    label,
                    is_template: false,
                };
            }
            _ => {}
        }
        code.steps.push(step);
    }
}

/// Whether a step is a call whose results are only moved about and then returned. Such a call
/// can pass on the caller's own return point.
fn tail_call(code: &Code, call: usize, positions: &[usize], owners: &[usize]) -> Option<()> {
    const LOOK_AHEAD: usize = 12;
    let mut results = Some(&code.steps[call])
        .filter(|step| step.action == Action::Call)?
        .outputs
        .clone();
    let mut position = call;
    for _ in 0..LOOK_AHEAD {
        position += 1;
        let step = code
            .steps
            .get(position)
            .filter(|_| owners[position] == owners[call])?;
        let takes_results = step
            .inputs
            .iter()
            .copied()
            .eq(results.iter().copied().map(Word::Var));
        match step.action {
            Action::Place(_) => {}
            Action::Jump(label) => position = positions[label.index()],
            Action::Move if takes_results => results.clone_from(&step.outputs),
            Action::Return if takes_results => return Some(()),
            _ => return None,
        }
    }
    None
}

/// The entry that a `Goto` or a `Call` is certain to reach.
fn known_entry(step: &Step, action: &Action) -> Option<Label> {
    match step.inputs.last() {
        Some(&Word::Closure(label)) if step.action == *action => Some(label),
        _ => None,
    }
}

/// Going to a known entry needs no closure: the arguments go straight to its parameters.
pub(super) fn find_known_jumps(code: &mut Code) {
    let positions = code.positions();
    let targets: Vec<Label> = code
        .steps
        .iter()
        .filter_map(|step| known_entry(step, &Action::Goto))
        .collect();
    let mut bodies: FxHashMap<Label, (Label, Vec<Var>)> = FxHashMap::default();
    for entry in targets {
        let parameters = code
            .steps
            .get(positions[entry.index()])
            .map(|step| step.outputs.clone())
            .unwrap_or_default();
        bodies
            .entry(entry)
            .or_insert_with(|| (code.label(), parameters));
    }
    for mut step in std::mem::take(&mut code.steps) {
        if let Some((body, parameters)) =
            known_entry(&step, &Action::Goto).and_then(|entry| bodies.get(&entry))
        {
            step.inputs.resize(parameters.len(), Word::Const(0));
            code.steps.extend([
                Action::Move.on(step.inputs, parameters.clone()),
                Action::Jump(*body).alone(),
            ]);
        } else {
            let body = step.label().and_then(|label| bodies.get(&label));
            code.steps.push(step);
            code.steps
                .extend(body.map(|&(body, _)| Action::Place(body).alone()));
        }
    }
}

pub(super) fn find_known_calls(code: &mut Code) {
    for step in &mut code.steps {
        if let Some(entry) = known_entry(step, &Action::Call) {
            step.inputs.pop();
            step.action = Action::CallKnown(entry);
        }
    }
}
