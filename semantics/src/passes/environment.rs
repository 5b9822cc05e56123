//! Pass 7: an environment is a symbol table, which the compiled program never sees.
//!
//! The thesis keeps one global table and resets it. Here a table is a value that the generator
//! passes on, so the equations may use several at once.

use super::{Refusable, Rule, cases};
use crate::middle::{Case, Generator, Op, Routine, Statement};
use crate::term::Semantics;

pub(super) fn run(generator: &mut Generator, _: &Semantics) -> Refusable {
    for case in cases(generator) {
        case.rewrite_blocks(&mut |case, mut block| {
            block
                .iter_mut()
                .for_each(|statement| rewrite(case, statement));
            block
        });
    }
    Ok(())
}

fn rewrite(case: &mut Case, statement: &mut Statement) {
    let (routine, rule) = match statement.op {
        Op::Consult => (Routine::LookUp, Rule::LookUp),
        Op::Update => {
            statement.operands.swap(1, 2);
            (Routine::Declare, Rule::Declare)
        }
        Op::Unknown => (Routine::ForwardEnvironment, Rule::ForwardEnvironment),
        Op::Send => {
            statement.operands = statement
                .operands
                .iter()
                .flat_map(|list| list.members().to_vec())
                .collect();
            (Routine::BindEnvironment, Rule::ForwardEnvironment)
        }
        _ => return,
    };
    case.fire(rule);
    statement.op = Op::Machine(routine);
}
