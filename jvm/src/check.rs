//! The verifier: infers Δ, then sees that each instruction's rule applies to it.

use keiko_source::limits::MAX_DIAGNOSTICS;
use keiko_source::{Diagnostic, Outcome, Source};

use crate::ast::{Program, Type};
use crate::infer::{Inference, MAX_WORK, OutOfWork};
use crate::parse::parse;
use crate::rules::typing;
use crate::table::Table;

/// A longer path is shown from this far before its end.
const MAX_PATH_SHOWN: usize = 16;

/// Reads and verifies a program.
pub fn check(source: &Source) -> Outcome<Table> {
    parse(source).and_then(|program| verify(&program))
}

/// Infers the stack type at every point, or says which instructions go wrong, and on what path.
pub fn verify(program: &Program) -> Outcome<Table> {
    table(program).unwrap_or_else(|OutOfWork(point)| {
        let message = format!("inferring the stack types passes the limit of {MAX_WORK} steps");
        Outcome::failure(
            Diagnostic::error(message, program.spans[point])
                .help("keep the stack shallower where paths meet"),
        )
    })
}

fn table(program: &Program) -> Result<Outcome<Table>, OutOfWork> {
    let mut inference = Inference::solve(program)?;
    let mut errors = Vec::new();
    for (point, &instruction) in program.code.iter().enumerate() {
        let rule = typing(instruction);
        if let Some(error) = rule
            .variable
            .and_then(|(m, wanted)| wrong_variable(program, point, m, wanted))
        {
            errors.push(error);
        } else if inference
            .stacks
            .pop(inference.at(point), rule.pops.iter().copied())
            .is_none()
        {
            errors.push(wrong_stack(program, &mut inference, point)?);
        }
        if errors.len() == MAX_DIAGNOSTICS {
            break;
        }
    }
    let types = (0..=program.code.len())
        .map(|point| inference.at(point))
        .collect();
    Ok(Outcome::new(
        Table {
            program: program.clone(),
            stacks: inference.stacks,
            types,
        },
        errors,
    ))
}

fn wrong_variable(program: &Program, point: usize, m: u32, wanted: Type) -> Option<Diagnostic> {
    let (instruction, span) = (program.code[point], program.spans[point]);
    let (problem, hint) = match program.variables.get(&m) {
        Some(&declared) if declared == wanted => return None,
        Some(Type::Int) => (
            "has type int",
            "use `iload` and `istore` for an int".to_owned(),
        ),
        Some(Type::Ref) => (
            "has type ref",
            "use `aload` and `astore` for a ref".to_owned(),
        ),
        None => (
            "is not declared",
            format!("add `var {m}: {wanted}` before the instructions"),
        ),
    };
    let message =
        format!("instruction {point}, `{instruction}`, needs a variable of type {wanted}");
    Some(
        Diagnostic::error(message, span)
            .label(format!("variable {m} {problem}"))
            .help(hint),
    )
}

fn wrong_stack(
    program: &Program,
    inference: &mut Inference,
    point: usize,
) -> Result<Diagnostic, OutOfWork> {
    let path = inference.failing_path(point)?;
    let hidden = path.len().saturating_sub(MAX_PATH_SHOWN);
    let mut note =
        "it goes wrong on this path, shown with the stack before each instruction:".to_owned();
    if hidden > 0 {
        note += &format!("\n      ({hidden} earlier)");
    }
    for &(point, stack) in &path[hidden..] {
        note += &format!(
            "\n{point:4}  {:14}{}",
            format!("{} ", program.code[point]),
            inference.stacks.view(stack)
        );
    }
    let instruction = program.code[point];
    let wanted: String = typing(instruction)
        .pops
        .iter()
        .map(|top| format!("{top} :: "))
        .collect();
    let message = format!("instruction {point}, `{instruction}`, needs a stack of type {wanted}a");
    let found = format!(
        "the stack here has type {}",
        inference.stacks.view(inference.at(point))
    );
    Ok(Diagnostic::error(message, program.spans[point])
        .label(found)
        .note(note))
}
