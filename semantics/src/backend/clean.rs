//! Takes out code that cannot run, values that nothing needs, and needless jumps.

use super::step::{Action, Code, Label, Step, Var, Word};
use keiko_arithmetic::Comparison;

pub(super) fn drop_unreachable(code: &mut Code) {
    let positions = code.positions();
    let mut is_reached = vec![false; code.steps.len()];
    let mut waiting = vec![0];
    while let Some(position) = waiting.pop() {
        if is_reached.get(position) == Some(&false) {
            is_reached[position] = true;
            let step = &code.steps[position];
            waiting.extend(
                step.closures()
                    .chain(step.target())
                    .map(|label| positions[label.index()]),
            );
            waiting.extend(step.falls_through().then_some(position + 1));
        }
    }
    let mut is_reached = is_reached.into_iter();
    code.steps.retain(|_| is_reached.next() == Some(true));
}

pub(super) fn drop_unused(code: &mut Code) {
    let definitions = code.definitions();
    let mut is_needed = vec![false; code.variables];
    let mut waiting: Vec<Var> = code
        .steps
        .iter()
        .filter(|step| !step.is_pure())
        .flat_map(Step::used)
        .collect();
    while let Some(var) = waiting.pop() {
        if std::mem::replace(&mut is_needed[var.index()], true) {
            continue;
        }
        for step in definitions[var.index()]
            .iter()
            .map(|&position| &code.steps[position])
        {
            if step.action == Action::Move {
                let pairs = step.outputs.iter().zip(&step.inputs);
                waiting.extend(
                    pairs
                        .filter(|&(&output, _)| output == var)
                        .filter_map(|(_, input)| input.as_var()),
                );
            } else if step.is_pure() {
                waiting.extend(step.used());
            }
        }
    }
    code.steps.retain_mut(|step| {
        if step.action == Action::Move {
            let pairs = step
                .outputs
                .iter()
                .copied()
                .zip(step.inputs.iter().copied());
            (step.outputs, step.inputs) = pairs
                .filter(|&(output, input)| is_needed[output.index()] && input != Word::Var(output))
                .unzip();
        }
        !step.is_pure() || step.outputs.iter().any(|var| is_needed[var.index()])
    });
}

/// Removes jumps to jumps, jumps to the next step, and labels that nothing refers to.
pub(super) fn straighten(code: &mut Code) {
    for _ in 0..2 {
        thread_jumps(code);
        drop_unreachable(code);
        drop_unused_labels(code);
        shorten(code);
    }
    drop_unused_labels(code);
}

fn thread_jumps(code: &mut Code) {
    let mut onward: Vec<Option<Label>> = vec![None; code.labels];
    for pair in code.steps.windows(2) {
        if let (&Action::Place(label), &(Action::Place(next) | Action::Jump(next))) =
            (&pair[0].action, &pair[1].action)
            && last_of_chain(&mut onward, next) != label
        {
            onward[label.index()] = Some(next);
        }
    }
    for step in &mut code.steps {
        if let Action::Jump(label) | Action::Branch(_, label) = &mut step.action {
            *label = last_of_chain(&mut onward, *label);
        }
    }
}

fn last_of_chain(onward: &mut [Option<Label>], label: Label) -> Label {
    let last = std::iter::successors(Some(label), |each| onward[each.index()])
        .last()
        .unwrap_or(label);
    let mut current = label;
    while let Some(next) = onward[current.index()] {
        onward[current.index()] = Some(last);
        current = next;
    }
    last
}

fn drop_unused_labels(code: &mut Code) {
    let mut is_used = vec![false; code.labels];
    code.steps
        .iter()
        .filter_map(Step::target)
        .for_each(|label| is_used[label.index()] = true);
    code.steps
        .retain(|step| !matches!(step.action, Action::Place(label) if !is_used[label.index()]));
}

fn shorten(code: &mut Code) {
    let uses = code.uses();
    let definitions = code.definitions();
    let is_temporary =
        |var: Var| uses[var.index()].len() == 1 && definitions[var.index()].len() == 1;
    let mut line = Vec::new();
    for step in std::mem::take(&mut code.steps) {
        line.push(step);
        while shorten_end(&mut line, is_temporary).is_some() {}
    }
    code.steps = line;
}

/// Merges two of the last few steps, if any rule allows.
fn shorten_end(line: &mut Vec<Step>, is_temporary: impl Fn(Var) -> bool) -> Option<()> {
    let [earlier @ .., before, last] = line.as_mut_slice() else {
        return None;
    };
    match (&before.action, &last.action, &last.inputs[..]) {
        (&(Action::Jump(target) | Action::Branch(_, target)), &Action::Place(label), _)
            if target == label => {}
        (&Action::Jump(target), &Action::Place(label), _) => {
            match &mut earlier.last_mut()?.action {
                Action::Branch(comparison, over) if *over == label => {
                    (*comparison, *over) = (comparison.negated(), target)
                }
                _ => return None,
            }
        }
        (
            &Action::Compare(comparison),
            &Action::Branch(sense @ (Comparison::Equal | Comparison::NotEqual), target),
            &[Word::Var(truth), Word::Const(0)],
        ) if before.outputs == [truth] && is_temporary(truth) => {
            let comparison = if sense == Comparison::Equal {
                comparison.negated()
            } else {
                comparison
            };
            *last = Action::Branch(comparison, target)
                .on(std::mem::take(&mut before.inputs), Vec::new());
        }
        _ => return None,
    }
    line.remove(line.len() - 2);
    Some(())
}
