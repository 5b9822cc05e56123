//! Pass 6: code is laid out in a line, and what happens next is said with labels and jumps.

use super::{Refusable, Rule, cases};
use crate::middle::{
    Atom, Block, Case, Generator, Lambda, Op, Role, Routine, Statement, Var, atoms, ends,
};
use crate::term::Semantics;
use keiko_source::Span;

pub(super) fn run(generator: &mut Generator, _: &Semantics) -> Refusable {
    cases(generator).for_each(|case| case.rewrite(block));
    Ok(())
}

fn forward(label: Var, span: Span) -> Statement {
    Statement::machine(Routine::Forward, Vec::new(), span).giving(vec![label])
}

fn fix_here(label: Var, span: Span) -> Statement {
    Statement::machine(Routine::FixHere, vec![Atom::Var(label)], span)
}

fn jump(label: Var, span: Span) -> Statement {
    Statement::machine(Routine::Jump, vec![Atom::Var(label)], span)
}

fn block(case: &mut Case, statements: Block) -> Block {
    let runs_off_end = !ends(&statements);
    let mut line = Block::new();
    let mut later = Vec::new();
    for mut statement in statements {
        let span = statement.span;
        match statement.op.clone() {
            Op::Lambda(lambda) if lambda.role == Role::Continuation => {
                line.push(forward(statement.results[0], span));
                if runs_off_end && ends(&statement.blocks[0]) {
                    skip_over(case, statement, &mut line);
                } else {
                    later.push(statement);
                }
            }
            Op::Lambda(lambda) => template(case, statement, &lambda, &mut line),
            Op::If if !case.is_static_choice(&statement) => conditional(case, statement, &mut line),
            Op::Continue => {
                case.fire(Rule::Jump);
                line.push(Statement::machine(Routine::Jump, statement.operands, span));
            }
            Op::Apply => {
                let (routine, rule) = if statement.ends {
                    (Routine::JumpThrough, Rule::Jump)
                } else {
                    (Routine::Call, Rule::Call)
                };
                case.fire(rule);
                let arguments = Atom::List(statement.operands.split_off(1));
                statement.operands.push(arguments);
                line.push(Statement {
                    op: Op::Machine(routine),
                    ..statement
                });
            }
            _ => {
                statement.blocks = statement
                    .blocks
                    .into_iter()
                    .map(|inner| block(case, inner))
                    .collect();
                if statement.op == Op::Group && statement.results.is_empty() {
                    line.append(&mut statement.blocks[0]);
                } else {
                    line.push(statement);
                }
            }
        }
    }
    place_continuations(case, later, &mut line);
    line
}

/// Plants each continuation after the code that refers to it.
fn place_continuations(case: &mut Case, mut waiting: Vec<Statement>, line: &mut Block) {
    let Some(span) = waiting.first().map(|first| first.span) else {
        return;
    };
    let mut references: Vec<usize> = case.uses(&waiting);
    let own_uses = |continuation: &Statement| {
        let mut count = 0;
        continuation.visit_uses(&mut |var| count += usize::from(var == continuation.results[0]));
        count
    };
    let mut loops: Vec<usize> = waiting.iter().map(own_uses).collect();
    let mut end = None;
    while !waiting.is_empty() {
        let is_ready = |index: &usize| references[waiting[*index].results[0].0] == loops[*index];
        let next = (0..waiting.len()).find(is_ready).unwrap_or(0);
        let mut continuation = waiting.remove(next);
        continuation.visit_uses(&mut |var| references[var.0] -= 1);
        case.fire(if loops.remove(next) > 0 {
            Rule::Loop
        } else {
            Rule::Forward
        });
        if !ends(line) {
            line.push(jump(*end.get_or_insert_with(|| case.label("done")), span));
        }
        line.push(fix_here(continuation.results[0], span));
        line.extend(block(case, continuation.blocks.remove(0)));
    }
    if let Some(end) = end {
        line.insert(0, forward(end, span));
        line.push(fix_here(end, span));
    }
}

fn skip_over(case: &mut Case, mut continuation: Statement, line: &mut Block) {
    case.fire(Rule::Skip);
    let (skip, span) = (case.label("skip"), continuation.span);
    line.extend([
        forward(skip, span),
        jump(skip, span),
        fix_here(continuation.results[0], span),
    ]);
    line.extend(block(case, continuation.blocks.remove(0)));
    line.push(fix_here(skip, span));
}

fn template(case: &mut Case, mut statement: Statement, lambda: &Lambda, line: &mut Block) {
    let (routine, rule) = if lambda.role == Role::Thunk {
        (Routine::Suspension, Rule::Thunk)
    } else {
        (Routine::Closure, Rule::Template)
    };
    case.fire(rule);
    let (entry, span) = (case.label("entry"), statement.span);
    line.push(forward(entry, span));
    line.push(Statement::machine(routine, vec![Atom::Var(entry)], span).giving(statement.results));
    line.push(
        Statement::machine(Routine::Entry, vec![Atom::Var(entry)], span)
            .giving(lambda.parameters.clone()),
    );
    line.extend(block(case, statement.blocks.remove(0)));
    line.push(Statement::machine(
        Routine::Exit,
        vec![Atom::List(atoms(&lambda.destinations))],
        span,
    ));
}

fn conditional(case: &mut Case, mut statement: Statement, line: &mut Block) {
    case.fire(Rule::Conditional);
    let (otherwise, end, span) = (case.label("otherwise"), case.label("end"), statement.span);
    statement.operands.push(Atom::Var(otherwise));
    line.extend([
        forward(otherwise, span),
        forward(end, span),
        Statement::machine(Routine::JumpIfFalse, statement.operands, span),
    ]);
    line.extend(block(case, statement.blocks.remove(0)));
    line.extend([jump(end, span), fix_here(otherwise, span)]);
    line.extend(block(case, statement.blocks.remove(0)));
    line.push(fix_here(end, span));
}
