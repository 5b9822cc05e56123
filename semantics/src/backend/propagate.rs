//! Replaces variables by what they are known to hold. This is what removes a domain test when
//! the tag is certain, and what turns `Goto` on a label's value into a plain jump.

use super::step::{Action, Code, Step, Var, Word};
use crate::wording;

#[derive(Clone, Copy, PartialEq)]
enum Knowledge {
    /// No step that sets it has been reached yet.
    Unset,
    Always(Word),
    Varies,
}

/// Sparse conditional constant propagation, after Wegman and Zadeck.
struct Search<'a> {
    code: &'a Code,
    positions: Vec<usize>,
    uses: Vec<Vec<usize>>,
    known: Vec<Knowledge>,
    is_reached: Vec<bool>,
    waiting: Vec<usize>,
}

pub(super) fn constants(code: &mut Code) {
    let mut search = Search {
        code,
        positions: code.positions(),
        uses: code.uses(),
        known: vec![Knowledge::Unset; code.variables],
        is_reached: vec![false; code.steps.len()],
        waiting: Vec::new(),
    };
    search.reach(0);
    while let Some(position) = search.waiting.pop() {
        search.visit(position);
    }
    let Search {
        known, is_reached, ..
    } = search;
    for (mut step, _) in std::mem::take(&mut code.steps)
        .into_iter()
        .zip(is_reached)
        .filter(|&(_, is_reached)| is_reached)
    {
        if step
            .used()
            .any(|var| known[var.index()] == Knowledge::Unset)
        {
            step = Action::Fail(code.texts.number(wording::CIRCULAR), None).alone();
        }
        for input in &mut step.inputs {
            if let Some(Knowledge::Always(word)) = input.as_var().map(|var| known[var.index()]) {
                *input = word;
            }
        }
        match (&step.action, &step.inputs[..]) {
            (&Action::Branch(comparison, label), &[Word::Const(left), Word::Const(right)]) => {
                code.steps.extend(
                    comparison
                        .holds(left, right)
                        .then(|| Action::Jump(label).alone()),
                );
            }
            _ => code.steps.push(step),
        }
    }
}

impl Search<'_> {
    fn reach(&mut self, position: usize) {
        if self.is_reached.get(position) == Some(&false) {
            self.is_reached[position] = true;
            self.waiting.push(position);
        }
    }

    fn learn(&mut self, var: Var, new: Knowledge) {
        let old = self.known[var.index()];
        if new == Knowledge::Unset || new == old || old == Knowledge::Varies {
            return;
        }
        self.known[var.index()] = if old == Knowledge::Unset {
            new
        } else {
            Knowledge::Varies
        };
        self.waiting.extend(
            self.uses[var.index()]
                .iter()
                .filter(|&&position| self.is_reached[position]),
        );
    }

    fn visit(&mut self, position: usize) {
        let step: &Step = &self.code.steps[position];
        let of = |word: &Word| {
            word.as_var()
                .map_or(Knowledge::Always(*word), |var| self.known[var.index()])
        };
        let inputs: Vec<Knowledge> = step.inputs.iter().map(of).collect();
        if inputs.contains(&Knowledge::Unset) {
            return;
        }
        let pair = match inputs[..] {
            [
                Knowledge::Always(Word::Const(left)),
                Knowledge::Always(Word::Const(right)),
            ] => Some((left, right)),
            _ => None,
        };
        let folded = pair.and_then(|(left, right)| match step.action {
            Action::Arithmetic(operator, _) => operator.apply(left, right),
            Action::Compare(comparison) | Action::Branch(comparison, _) => {
                Some(comparison.holds(left, right).into())
            }
            _ => None,
        });
        for (index, &output) in step.outputs.iter().enumerate() {
            let computed = folded.map_or(Knowledge::Varies, |value| {
                Knowledge::Always(Word::Const(value))
            });
            self.learn(
                output,
                if step.action == Action::Move {
                    inputs[index]
                } else {
                    computed
                },
            );
        }
        let is_taken = folded
            .filter(|_| step.target().is_some())
            .map(|value| value != 0);
        for label in step
            .closures()
            .chain(step.target().filter(|_| is_taken != Some(false)))
        {
            self.reach(self.positions[label.index()]);
        }
        if step.falls_through() && is_taken != Some(true) {
            self.reach(position + 1);
        }
    }
}

/// A variable that is only ever a copy of another is replaced by it.
pub(super) fn copies(code: &mut Code) {
    let definitions = code.definitions();
    let mut originals: Vec<Option<Word>> = vec![None; code.variables];
    for step in code.steps.iter().filter(|step| step.action == Action::Move) {
        for (&output, &input) in step.outputs.iter().zip(&step.inputs) {
            if definitions[output.index()].len() == 1
                && original(&mut originals, input) != Word::Var(output)
            {
                originals[output.index()] = Some(input);
            }
        }
    }
    for input in code.steps.iter_mut().flat_map(|step| &mut step.inputs) {
        *input = original(&mut originals, *input);
    }
}

/// Follows a chain of copies, and shortens it for next time.
fn original(originals: &mut [Option<Word>], word: Word) -> Word {
    let source = |originals: &[Option<Word>], word: Word| originals[word.as_var()?.index()];
    let root = std::iter::successors(Some(word), |&each| source(originals, each))
        .last()
        .unwrap_or(word);
    let mut current = word;
    while let Some((var, next)) = current.as_var().zip(source(originals, current)) {
        originals[var.index()] = Some(root);
        current = next;
    }
    root
}
