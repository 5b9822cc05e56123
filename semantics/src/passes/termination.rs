//! Refuses equations whose generator would go round for ever without moving on to a smaller phrase.

use super::Refusable;
use crate::middle::{Case, Generator, Op, Sort, Statement};
use keiko_source::Diagnostic;
use rustc_hash::FxHashSet;

pub(super) fn check(generator: &Generator) -> Refusable {
    let mut finished = FxHashSet::default();
    for (index, procedure) in generator.iter().enumerate() {
        for case in &procedure.cases {
            follow(
                generator,
                (index, case.form),
                &mut Vec::new(),
                &mut finished,
            )?;
        }
    }
    Ok(())
}

/// A procedure, and the alternative of the phrase that it is working on.
type Visit = (usize, Option<usize>);

fn follow(
    generator: &Generator,
    visit: Visit,
    path: &mut Vec<Visit>,
    finished: &mut FxHashSet<Visit>,
) -> Refusable {
    let (index, form) = visit;
    let case = generator[index]
        .cases
        .iter()
        .find(|case| case.form.is_none() || case.form == form);
    let Some(case) = case.filter(|_| !finished.contains(&visit)) else {
        return Ok(());
    };
    let mut calls = Vec::new();
    certain_calls(case, &case.body, &mut calls);
    path.push(visit);
    for (callee, call) in calls {
        let takes_phrase = call
            .operands
            .first()
            .is_some_and(|first| case.sort(first) == Sort::Node);
        if takes_phrase && call.var(0) != case.parameters.first().copied() {
            continue;
        }
        let next = (callee, form.filter(|_| takes_phrase));
        if path.contains(&next) {
            let name = &generator[callee].name;
            return Err(Diagnostic::error(
                format!("compiling `{name}` would never end"),
                call.span,
            )
            .label(format!(
                "this needs `{name}` again, and for nothing smaller"
            ))
            .help("write a loop or a recursive environment with `Fix`"));
        }
        follow(generator, next, path, finished)?;
    }
    path.pop();
    finished.insert(visit);
    Ok(())
}

/// The calls that no compile-time choice can avoid.
fn certain_calls<'a>(case: &Case, block: &'a [Statement], calls: &mut Vec<(usize, &'a Statement)>) {
    for statement in block.iter().filter(|each| !case.is_static_choice(each)) {
        if let Op::Call(callee) = statement.op {
            calls.push((callee, statement));
        }
        statement
            .blocks
            .iter()
            .for_each(|inner| certain_calls(case, inner, calls));
    }
}
