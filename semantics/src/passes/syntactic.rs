//! Pass 3: gives the equations the shape of procedures, with no decision about the machine.

use super::{Refusable, Rule, cases};
use crate::middle::{
    Atom, Block, Case, Generator, Op, Role, Routine, Statement, Var, atoms, ends, substitute,
};
use crate::term::Semantics;
use rustc_hash::FxHashMap;

pub(super) fn run(generator: &mut Generator, _: &Semantics) -> Refusable {
    for case in cases(generator) {
        drop_unused(case);
        evaluate_needed(case);
        let mut replacements = FxHashMap::default();
        case.rewrite_blocks(&mut |case, block| flatten(case, block, &mut replacements));
        substitute(&mut case.body, &replacements);
        case.rewrite_blocks(&mut mark_tail);
    }
    Ok(())
}

pub(super) fn drop_unused(case: &mut Case) {
    case.rewrite(|case, mut body| {
        let mut uses = case.uses(&body);
        sweep(case, &mut body, &mut uses);
        body
    });
}

/// Works backwards, so that dropping one statement can release those before it.
fn sweep(case: &mut Case, block: &mut Block, uses: &mut [usize]) {
    let mut kept = Block::new();
    while let Some(mut statement) = block.pop() {
        let is_pure = match statement.op {
            Op::Machine(routine) => routine.is_pure(),
            Op::Lambda(_) | Op::Update | Op::Calculate(_) | Op::Decide(_) => true,
            _ => false,
        };
        if is_pure && statement.results.iter().all(|var| uses[var.0] == 0) {
            case.fire(Rule::Unused);
            statement.visit_uses(&mut |var| uses[var.0] -= 1);
        } else {
            statement
                .blocks
                .iter_mut()
                .for_each(|inner| sweep(case, inner, uses));
            kept.push(statement);
        }
    }
    kept.reverse();
    *block = kept;
}

/// `t = thunk { ... }; v = force t`, where `t` has no other use, is `v = { ... }`.
fn evaluate_needed(case: &mut Case) {
    case.rewrite(|case, mut body| {
        let mut forced = vec![false; case.variables.len()];
        find_forced(&body, &case.uses(&body), &mut forced);
        move_thunks(case, &mut body, &forced, &mut FxHashMap::default());
        body
    });
}

fn find_forced(block: &Block, uses: &[usize], forced: &mut [bool]) {
    for statement in block {
        if let Some(thunk) = statement.var(0).filter(|_| statement.is(Routine::Force)) {
            forced[thunk.0] = uses[thunk.0] == 1;
        }
        statement
            .blocks
            .iter()
            .for_each(|inner| find_forced(inner, uses, forced));
    }
}

fn move_thunks(
    case: &mut Case,
    block: &mut Block,
    forced: &[bool],
    bodies: &mut FxHashMap<Var, Vec<Block>>,
) {
    block.retain_mut(|statement| {
        statement
            .blocks
            .iter_mut()
            .for_each(|inner| move_thunks(case, inner, forced, bodies));
        if matches!(&statement.op, Op::Lambda(lambda) if lambda.role == Role::Thunk)
            && forced[statement.results[0].0]
        {
            bodies.insert(statement.results[0], std::mem::take(&mut statement.blocks));
            return false;
        }
        if let Some(body) = statement.var(0).and_then(|thunk| bodies.remove(&thunk)) {
            case.fire(Rule::Needed);
            *statement = Statement::new(Op::Group, Vec::new(), statement.span)
                .giving(statement.results.clone())
                .around(body);
        }
        true
    });
}

/// Opens each group that names no function, or that is the last thing that its block does.
fn flatten(case: &mut Case, block: Block, replacements: &mut FxHashMap<Var, Atom>) -> Block {
    let mut flat = Block::new();
    let mut rest = block.into_iter().peekable();
    while let Some(mut statement) = rest.next() {
        let names_function = statement
            .blocks
            .iter()
            .flatten()
            .any(|each| matches!(each.op, Op::Lambda(_)));
        let is_last = rest
            .peek()
            .is_some_and(|next| gives_results_of(next, &statement));
        if statement.op != Op::Group || names_function && !is_last {
            flat.push(statement);
            continue;
        }
        case.fire(Rule::Flatten);
        flat.append(&mut statement.blocks[0]);
        if ends(&flat) {
            break;
        }
        let given = flat.pop().map(|give| give.operands).unwrap_or_default();
        replacements.extend(statement.results.into_iter().zip(given));
    }
    flat
}

fn gives_results_of(give: &Statement, statement: &Statement) -> bool {
    give.op == Op::Give && give.operands == atoms(&statement.results)
}

/// `x = f(y); give x` is `f(y)`.
fn mark_tail(case: &mut Case, mut block: Block) -> Block {
    if let [.., last, give] = block.as_mut_slice()
        && matches!(last.op, Op::Call(_) | Op::Apply | Op::If)
        && gives_results_of(give, last)
    {
        case.fire(Rule::Tail);
        last.results.clear();
        block.pop();
    }
    block
}
