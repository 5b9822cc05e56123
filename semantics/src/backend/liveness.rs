//! Finds where each variable is still needed, and so what each closure must hold.

use super::step::{Action, Code, Var};
use crate::limits::{MAX_CODE, MAX_WORK, too_large};
use keiko_source::{Diagnostic, Span};

pub(super) struct Liveness {
    /// For each entry's label, the variables that are needed from before it.
    pub captured: Vec<Vec<Var>>,
    pub ranges: Vec<Range>,
}

/// The first and last steps of one procedure at which a variable is needed.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Range {
    pub first: usize,
    pub last: usize,
    pub var: Var,
}

/// Walks back from the uses of each variable to the steps that set it. Reaching an entry makes
/// the variable part of that closure, and so needed wherever the closure is made.
pub(super) fn analyse(code: &Code) -> Result<Liveness, Diagnostic> {
    let (steps, owners) = (&code.steps, code.owners());
    let mut sources = vec![Vec::new(); code.labels];
    for (position, step) in steps.iter().enumerate() {
        step.closures()
            .chain(step.target())
            .for_each(|label| sources[label.index()].push(position));
    }
    let mut liveness = Liveness {
        captured: vec![Vec::new(); code.labels],
        ranges: Vec::new(),
    };
    let mut visited_for = vec![None; steps.len()];
    let mut range_in = vec![usize::MAX; owners.last().map_or(0, |last| last + 1)];
    let (mut work, mut copies) = (0, 0);
    let variables = code
        .uses()
        .into_iter()
        .zip(code.definitions())
        .zip((0..).map(Var));
    for ((mut waiting, definitions), var) in variables.filter(|((uses, _), _)| !uses.is_empty()) {
        let mut include = |position: usize| match liveness
            .ranges
            .get_mut(range_in[owners[position]])
            .filter(|range| range.var == var)
        {
            Some(range) => {
                (range.first, range.last) = (range.first.min(position), range.last.max(position))
            }
            None => {
                range_in[owners[position]] = liveness.ranges.len();
                liveness.ranges.push(Range {
                    first: position,
                    last: position,
                    var,
                });
            }
        };
        definitions.into_iter().for_each(&mut include);
        while let Some(position) = waiting.pop() {
            work += 1;
            if visited_for[position].replace(var) == Some(var) {
                continue;
            }
            include(position);
            if let Action::Entry { label, .. } = steps[position].action {
                liveness.captured[label.index()].push(var);
                copies += 1 + sources[label.index()].len();
                waiting.extend(&sources[label.index()]);
                continue;
            }
            let previous = position.checked_sub(1).ok_or_else(used_too_soon)?;
            let jumps = steps[position]
                .label()
                .into_iter()
                .flat_map(|label| &sources[label.index()]);
            for &before in jumps.chain(steps[previous].falls_through().then_some(&previous)) {
                if !steps[before].outputs.contains(&var) {
                    waiting.push(before);
                }
            }
        }
        if work > MAX_WORK || copies > MAX_CODE {
            let limit =
                format!("{MAX_WORK} steps of analysis and {MAX_CODE} variables in closures");
            return Err(too_large("this program", &limit, Span::at(0)));
        }
    }
    Ok(liveness)
}

fn used_too_soon() -> Diagnostic {
    Diagnostic::error("this program needs a value before it can be computed", Span::at(0))
        .note("a recursive environment may hold functions and labels that mention each other, but not data made from them")
}
