//! Pass 2: the state is the machine's memory, so it is never named.
//!
//! That is sound only if each state is finished with before the next is made. The thesis assumes
//! so; this pass checks.

use super::{Refusable, Rule, cases};
use crate::domain::Domain;
use crate::middle::{Atom, Block, Case, Generator, Op, Routine, Sort, Statement, Var, ends};
use crate::term::Semantics;
use keiko_source::{Diagnostic, Span};

pub(super) fn run(generator: &mut Generator, semantics: &Semantics) -> Refusable {
    for case in cases(generator) {
        check_block(
            case,
            &case.body,
            only_state(case, &case.parameters, case.span)?.map(|var| (var, None)),
        )?;
        let parameters = std::mem::take(&mut case.parameters);
        case.parameters = without_state(case, parameters, Rule::StateParameter);
        case.rewrite_blocks(&mut |case, block| eliminate(case, block, semantics));
    }
    Ok(())
}

/// The state that memory holds, and the step that made it unless it is a parameter.
type Current = Option<(Var, Option<Span>)>;

fn copied(span: Span, reason: &str) -> Diagnostic {
    Diagnostic::error("this would need a copy of the state", span)
        .label(reason)
        .note("the compiled program has one memory, so each state must give way to the next")
}

fn only_state(case: &Case, vars: &[Var], span: Span) -> Refusable<Option<Var>> {
    let mut states = vars
        .iter()
        .copied()
        .filter(|&var| case.variable(var).sort == Sort::State);
    match (states.next(), states.next()) {
        (state, None) => Ok(state),
        _ => Err(copied(span, "there are two states here at once")),
    }
}

fn check_block(case: &Case, block: &Block, initial: Current) -> Refusable {
    let mut current = initial;
    let mut last_used = None;
    for statement in block {
        let span = statement.span;
        let operands: Vec<Var> = statement.operands.iter().filter_map(Atom::as_var).collect();
        last_used = only_state(case, &operands, span)?;
        match (last_used, current) {
            (Some(used), Some((held, _))) if used == held => {}
            (Some(_), Some((_, Some(made)))) => {
                return Err(copied(span, "this still needs the old state")
                    .also(made, "this makes a new one"));
            }
            (Some(_), _) => {
                return Err(copied(
                    span,
                    "this uses a state from outside its function, which may be gone by then",
                ));
            }
            _ => {}
        }
        let inner = match &statement.op {
            Op::Lambda(lambda) => {
                only_state(case, &lambda.parameters, span)?.map(|var| (var, None))
            }
            _ => current,
        };
        statement
            .blocks
            .iter()
            .try_for_each(|each| check_block(case, each, inner))?;
        current = only_state(case, &statement.results, span)?
            .map(|var| (var, Some(span)))
            .or(current);
    }
    match current {
        Some((_, Some(made))) if current != initial && last_used.is_none() && !ends(block) => {
            Err(copied(
                made,
                "this changes the state, but the old one is what goes on afterwards",
            )
            .help("give the new state as part of the result, as in `[S -> [N . S]]`"))
        }
        _ => Ok(()),
    }
}

fn without_state(case: &mut Case, mut vars: Vec<Var>, rule: Rule) -> Vec<Var> {
    if let Some(index) = vars
        .iter()
        .position(|&var| case.variable(var).sort == Sort::State)
    {
        case.fire(rule);
        vars.remove(index);
    }
    vars
}

fn eliminate(case: &mut Case, block: Block, semantics: &Semantics) -> Block {
    let is_empty = block.len() == 1;
    let mut rewritten = Block::new();
    for mut statement in block.into_iter().filter(|each| each.op != Op::InitialState) {
        if let Some(index) = statement
            .operands
            .iter()
            .position(|each| case.sort(each) == Sort::State)
        {
            statement.operands.remove(index);
            let rule = match statement.op {
                Op::Consult | Op::Update => access_memory(
                    case,
                    &mut statement,
                    &mut rewritten,
                    semantics.store_is_tagged,
                ),
                Op::Give if is_empty && statement.operands.is_empty() => Rule::StateIdentity,
                Op::Give => Rule::StateResult,
                _ => Rule::StateArgument,
            };
            case.fire(rule);
        }
        if let Op::Lambda(lambda) = &mut statement.op {
            lambda.parameters = without_state(
                case,
                std::mem::take(&mut lambda.parameters),
                Rule::StateParameter,
            );
            lambda.gives.retain(|&domain| domain != Domain::STATE);
        }
        statement.results = without_state(case, statement.results, Rule::StateSequence);
        rewritten.push(statement);
    }
    rewritten
}

/// `s key` is a load, and `s[value/key]` a store. An identifier is the address of a global.
fn access_memory(
    case: &mut Case,
    statement: &mut Statement,
    before: &mut Block,
    is_tagged: bool,
) -> Rule {
    let is_load = statement.op == Op::Consult;
    if !is_load {
        statement.operands.reverse();
    }
    if case.sort(&statement.operands[0]) == Sort::Node {
        let location = case.fresh("location", Domain::LOCATION, Sort::Register);
        let identifier = std::mem::replace(&mut statement.operands[0], Atom::Var(location));
        before.push(
            Statement::machine(Routine::Variable, vec![identifier], statement.span)
                .giving(vec![location]),
        );
    }
    statement.op = Op::Machine(match (is_load, is_tagged) {
        (true, true) => Routine::TaggedContents,
        (true, false) => {
            statement.operands.truncate(1);
            Routine::Contents
        }
        (false, true) => Routine::TaggedUpdate,
        (false, false) => Routine::Update,
    });
    if is_load {
        Rule::StateConsult
    } else {
        Rule::StateUpdate
    }
}
