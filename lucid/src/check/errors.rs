//! The wording of each way to fall outside the subset.

use keiko_source::{Diagnostic, Span, did_you_mean, syntax};

use crate::ast::{Name, OUTPUT};
use crate::equations::{Definition, Equations, Stream, StreamId};
use crate::graph::{Arc, MAX_CYCLE_STEPS, Weight};
use crate::parse::capitals;

/// The most arcs of a cycle that a message spells out.
const MOST_ARCS: usize = 12;

pub(super) fn undefined(x: &str, span: Span, near: Option<&str>) -> Diagnostic {
    let error =
        Diagnostic::error(format!("`{x}` is not defined"), span).label("no block defines this");
    if x == OUTPUT {
        return error.note("`output` is the program's result, which the program itself cannot use");
    }
    let hint = capitals(x).or(near.map(did_you_mean));
    error.maybe_help(hint.or_else(|| syntax::letter_o_hint(x)))
}

pub(super) fn out_of_scope(x: &str, span: Span, definition: Span) -> Diagnostic {
    Diagnostic::error(format!("`{x}` is not in scope"), span)
        .label("used outside the block that defines it")
        .also(definition, "defined here, in an inner block")
        .help("only a block's result leaves it, under the name after `compute`")
}

pub(super) fn defined_twice(x: Name<'_>, first: &Stream) -> Diagnostic {
    let error = Diagnostic::error(format!("`{}` is defined twice", x.text), x.span)
        .label("defined again here");
    match first.definition {
        Definition::Input => {
            error.note("the outermost block already has `input`: the integers on standard input")
        }
        _ => error
            .also(first.span, "first defined here")
            .help("one equation gives all of a stream's values, as in `x = 0 fby x + 1`"),
    }
}

pub(super) fn not_listed(x: &str, used: Span, list: Span) -> Diagnostic {
    Diagnostic::warning(format!("`{x}` is missing from the `using` list"), used)
        .label("this comes from the enclosing block")
        .also(list, "the list ends here")
        .help("add it, or leave the list to the compiler")
}

pub(super) fn mismatch(
    span: Span,
    found: &str,
    needed: &str,
    definition: Option<&Stream>,
    model: Option<Span>,
) -> Diagnostic {
    let mut error = Diagnostic::error(format!("expected {needed}, found {found}"), span)
        .label(format!("this is {found}"));
    if let Some(stream) =
        definition.filter(|stream| !matches!(stream.definition, Definition::Input))
    {
        error = error.also(
            stream.span,
            format!("`{}` is {found} by this definition", stream.name),
        );
    }
    match model {
        Some(model) => error.also(model, format!("but this is {needed}")),
        None => error,
    }
}

pub(super) fn not_one_result(block: Name<'_>, results: &[Span]) -> Diagnostic {
    match *results {
        [first, second, ..] => Diagnostic::error(
            format!("the block `{}` has more than one result", block.text),
            second,
        )
        .label("a second result")
        .also(first, "the first"),
        _ => Diagnostic::error(
            format!("the block `{}` has no result", block.text),
            block.span,
        )
        .help("add the assertion `result = ...`"),
    }
}

pub(super) fn not_quiescent(result: Span, cause: &Stream) -> Diagnostic {
    let error = Diagnostic::error("the result is not quiescent", result)
        .label("this may change from one step to the next")
        .help("pick out one value, with `first` or `asa`");
    match cause.definition {
        Definition::Input => error.note("it changes with `input`"),
        _ => error.also(
            cause.span,
            "it changes with this stream, which is defined by `fby`",
        ),
    }
}

pub(super) fn cycle(equations: &Equations, cycle: Vec<Arc>) -> Diagnostic {
    let cycle = among_written_names(equations, cycle);
    let name = |stream: StreamId| &equations[stream].name;
    let start = name(cycle[0].from);
    let sum = cycle
        .iter()
        .fold(Weight::Finite(0), |sum, arc| sum.plus(arc.weight));
    let mut drawing = start.clone();
    for arc in cycle.iter().take(MOST_ARCS) {
        drawing += &format!(" --({})--> {}", arc.weight, name(arc.to));
    }
    if cycle.len() > MOST_ARCS {
        drawing += &format!(" ... {start}");
    }

    let (fault, hint) = match sum {
        Weight::Finite(0) => ("its own present value", "go back a step with `fby`"),
        Weight::Finite(_) => (
            "its own future",
            "look ahead with `asa`, or go back further with `fby`",
        ),
        Weight::Infinite => (
            "an `asa` that depends on it",
            "put the `asa` in a nested block, to search afresh at each step",
        ),
    };
    let label = |arc: &Arc| {
        format!(
            "`{}` uses `{}` with weight {}",
            name(arc.from),
            name(arc.to),
            arc.weight
        )
    };
    let error = Diagnostic::error(
        format!("`{start}` depends on {fault}, by a cycle of weight {sum}"),
        cycle[0].span,
    );
    let others = cycle.iter().take(MOST_ARCS).skip(1);
    others
        .fold(error.label(label(&cycle[0])), |error, arc| {
            error.also(arc.span, label(arc))
        })
        .note(format!("the cycle is {drawing}"))
        .note("`next` weighs +1, the right of `fby` -1 and `asa` ∞, and the sum must be below zero")
        .help(hint)
}

/// The cycle from its earliest stream, with the arcs through the compiler's own names joined up.
fn among_written_names(equations: &Equations, mut cycle: Vec<Arc>) -> Vec<Arc> {
    let rank = |arc: &Arc| (equations[arc.from].is_introduced, arc.from);
    let earliest = (0..cycle.len()).min_by_key(|&index| rank(&cycle[index]));
    cycle.rotate_left(earliest.unwrap_or(0));
    let mut joined: Vec<Arc> = Vec::new();
    for arc in cycle {
        match joined.last_mut() {
            Some(last) if equations[arc.from].is_introduced => {
                *last = Arc {
                    from: last.from,
                    weight: last.weight.plus(arc.weight),
                    ..arc
                };
            }
            _ => joined.push(arc),
        }
    }
    joined
}

pub(super) fn too_tangled(span: Span) -> Diagnostic {
    Diagnostic::error(
        "the dependencies in this program are too tangled to check",
        span,
    )
    .label(format!(
        "the search for cycles is limited to {MAX_CYCLE_STEPS} steps"
    ))
}
