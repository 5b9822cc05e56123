//! Pass 8: takes out the jumps and labels that one equation shows to be needless.
//!
//! Whether a jump to a continuation parameter is a jump to the next instruction depends on the
//! caller. The thesis passes a flag for that; here the machine sees it in the finished code.

use super::{Refusable, Rule, cases};
use crate::middle::{Atom, Block, Case, Generator, Op, Routine, Statement, Var, ends, substitute};
use crate::term::Semantics;
use rustc_hash::FxHashMap;

pub(super) fn run(generator: &mut Generator, _: &Semantics) -> Refusable {
    for case in cases(generator) {
        loop {
            let before = case.fired.len();
            let (uses, mut aliases) = (case.uses(&case.body), FxHashMap::default());
            case.rewrite_blocks(&mut |case, block| drop_unused_labels(case, block, &uses));
            case.rewrite_blocks(&mut |case, block| improve(case, block, &mut aliases));
            substitute(&mut case.body, &aliases);
            if case.fired.len() == before {
                break;
            }
        }
        case.rewrite_blocks(&mut fix_at_once);
    }
    Ok(())
}

/// The label that a statement of this kind jumps to or fixes.
fn label(statement: &Statement, routine: Routine) -> Option<Var> {
    statement
        .operands
        .last()?
        .as_var()
        .filter(|_| statement.is(routine))
}

fn drop_unused_labels(case: &mut Case, mut block: Block, uses: &[usize]) -> Block {
    block.retain(|statement| {
        let is_unused = label(statement, Routine::FixHere).is_some_and(|var| uses[var.0] == 1);
        case.fired.extend(is_unused.then_some(Rule::UnusedLabel));
        let is_spent = statement.is(Routine::Forward) && uses[statement.results[0].0] == 0;
        case.fired.extend(is_spent.then_some(Rule::UnusedLabel));
        !is_unused && !is_spent
    });
    block
}

fn improve(case: &mut Case, block: Block, aliases: &mut FxHashMap<Var, Atom>) -> Block {
    let mut line = Block::new();
    for statement in block {
        line.push(statement);
        while let Some(rule) = improve_end(&mut line, aliases) {
            case.fire(rule);
        }
    }
    line
}

/// Applies one rule to the last few statements, if any fits.
fn improve_end(line: &mut Block, aliases: &mut FxHashMap<Var, Atom>) -> Option<Rule> {
    let [.., before, last] = line.as_slice() else {
        return None;
    };
    let count = line.len();
    if let Some(target) = label(last, Routine::Jump) {
        if ends(&line[..count - 1]) {
            line.pop();
            return Some(Rule::Unreachable);
        }
        // An alias always leads to a label that was named earlier, so aliases have no cycle.
        let alias = label(before, Routine::FixHere)
            .filter(|alias| alias.0 > target.0 && is_declared_after(line, *alias, target))?;
        aliases.insert(alias, Atom::Var(target));
        line.remove(count - 2);
        return Some(Rule::Thread);
    }
    let fixed = label(last, Routine::FixHere)?;
    let target = label(before, Routine::Jump)?;
    if target == fixed {
        line.remove(count - 2);
        return Some(Rule::JumpToNext);
    }
    let branch = line
        .get_mut(count.checked_sub(3)?)
        .filter(|each| label(each, Routine::JumpIfFalse) == Some(fixed))?;
    branch.op = Op::Machine(Routine::JumpIfTrue);
    branch.operands[1] = Atom::Var(target);
    line.remove(count - 2);
    Some(Rule::Reverse)
}

/// Whether `other` is in scope wherever `label` is.
fn is_declared_after(line: &Block, label: Var, other: Var) -> bool {
    let position = |var| line.iter().position(|statement| statement.results == [var]);
    position(label) > position(other)
}

/// `l = forward(); fix_here(l)` is `l = here()`.
fn fix_at_once(case: &mut Case, block: Block) -> Block {
    let mut line = Block::new();
    for statement in block {
        match (line.last_mut(), label(&statement, Routine::FixHere)) {
            (Some(last), Some(fixed)) if last.is(Routine::Forward) && last.results == [fixed] => {
                case.fire(Rule::Here);
                last.op = Op::Machine(Routine::Here);
            }
            _ => line.push(statement),
        }
    }
    line
}
