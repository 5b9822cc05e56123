//! Pass 9: takes out loads and checks that the general rules left behind.

use super::syntactic::drop_unused;
use super::{Refusable, Rule, cases};
use crate::middle::{Atom, Block, Case, Generator, Op, Routine, Statement, Var, substitute};
use crate::term::Semantics;
use rustc_hash::FxHashMap;

pub(super) fn run(generator: &mut Generator, _: &Semantics) -> Refusable {
    for case in cases(generator) {
        let mut replacements = FxHashMap::default();
        case.rewrite_blocks(&mut |case, block| drop_projections(case, block, &mut replacements));
        substitute(&mut case.body, &replacements);
        let uses = case.uses(&case.body);
        case.rewrite_blocks(&mut |case, block| {
            let mut line = Block::new();
            for statement in block {
                line.push(statement);
                case.fired
                    .extend(load_directly(&mut line, &uses).or_else(|| require(&mut line, &uses)));
            }
            line
        });
        drop_unused(case);
    }
    Ok(())
}

fn drop_projections(
    case: &mut Case,
    mut block: Block,
    replacements: &mut FxHashMap<Var, Atom>,
) -> Block {
    for mut projection in block.extract_if(.., |statement| statement.is(Routine::Project)) {
        case.fire(Rule::Transparent);
        replacements.insert(projection.results[0], projection.operands.remove(0));
    }
    block
}

/// `v = register(); f(.., v); load(reg, v)` is `f(.., reg)`.
fn load_directly(line: &mut Block, uses: &[usize]) -> Option<Rule> {
    let [.., register, call, load] = line.as_mut_slice() else {
        return None;
    };
    let value = load
        .var(1)
        .filter(|var| load.is(Routine::Load) && uses[var.0] == 2)?;
    let is_own = register.is(Routine::Register) && register.results == [value];
    let destination = call
        .operands
        .last_mut()
        .filter(|last| is_own && matches!(call.op, Op::Call(_)) && last.as_var() == Some(value))?;
    *destination = load.operands.remove(0);
    line.pop();
    Some(Rule::DirectLoad)
}

/// `jump_if_true(t, l); fail(..); fix_here(l)` is `require(t, ..)`.
fn require(line: &mut Block, uses: &[usize]) -> Option<Rule> {
    let [.., branch, failure, fix] = line.as_slice() else {
        return None;
    };
    let is_check =
        branch.is(Routine::JumpIfTrue) && failure.is(Routine::Fail) && fix.is(Routine::FixHere);
    fix.var(0)
        .filter(|&label| is_check && branch.var(1) == Some(label) && uses[label.0] == 2)?;
    let check = Statement::machine(
        Routine::Require,
        [&branch.operands[..1], &failure.operands].concat(),
        failure.span,
    );
    line.truncate(line.len() - 3);
    line.push(check);
    Some(Rule::Require)
}
