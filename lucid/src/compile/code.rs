//! Algorithms A4.4 and A5.4: the object code of a goal, from its schedule.

use rustc_hash::FxHashSet;

use super::{Entry, Item, Qualified};
use crate::equations::{Definition, Index};

/// A straight-line prelude, and then a loop.
pub(crate) struct Code {
    pub(crate) prelude: Vec<Instruction>,
    /// Empty for a result that is no goal.
    pub(crate) repeated: Vec<Instruction>,
}

#[derive(Clone, Copy)]
pub(crate) enum Instruction {
    /// `α ← def(α)`; or for a goal, a call of its procedure unless that has run.
    Compute(Qualified),
    /// `if test then begin R.0 ← value; goto L; end`
    Exit { test: Qualified, value: Qualified },
    /// `t ← t+1`
    Tick,
    /// `X[i] ← X[i+1]`
    Shift { to: Qualified, from: Qualified },
}

pub(super) fn generate(goal: &Definition, schedule: &[Entry], last_list: &[Item]) -> Code {
    let (mut prelude, mut current) = (None, Vec::new());
    for &entry in schedule {
        match (entry, goal) {
            (Entry::Name(name), _) => current.push(Instruction::Compute(name)),
            (Entry::Test(step), Definition::Asa(value, test)) => {
                let at_step = |stream| Qualified {
                    stream,
                    index: Index::Ahead(step),
                };
                current.push(Instruction::Exit {
                    test: at_step(test.stream),
                    value: at_step(value.stream),
                });
            }
            (Entry::Test(_), _) => unreachable!("only a goal has tests"),
            (Entry::Loop, _) => prelude = Some(std::mem::take(&mut current)),
        }
    }
    let Some(prelude) = prelude else {
        return Code {
            prelude: current,
            repeated: Vec::new(),
        };
    };
    let shifts = window_shifts(&current, last_list);
    current.push(Instruction::Tick);
    current.extend(shifts);
    Code {
        prelude,
        repeated: current,
    }
}

/// Brings up to date each `X[i]` that the loop reads and does not compute, by moving the values
/// along from the nearest `X[j]` that it does compute. Theorem 4.7 shows that there is one.
fn window_shifts(body: &[Instruction], last_list: &[Item]) -> Vec<Instruction> {
    let computed = body.iter().filter_map(|instruction| match instruction {
        Instruction::Compute(name) => Some(*name),
        _ => None,
    });
    let computed: FxHashSet<Qualified> = computed.collect();
    let (mut shifted, mut shifts) = (FxHashSet::default(), Vec::new());
    let repeated = last_list
        .iter()
        .filter(|item| computed.contains(&item.name));
    for mut to in repeated.flat_map(|item| item.dependencies.iter().copied()) {
        while let Index::Ahead(i) = to.index
            && !computed.contains(&to)
            && shifted.insert(to)
        {
            let from = Qualified {
                index: Index::Ahead(i + 1),
                ..to
            };
            shifts.push((to, from));
            to = from;
        }
    }
    shifts.sort_by_key(|(to, _)| to.index.number());
    shifts
        .into_iter()
        .map(|(to, from)| Instruction::Shift { to, from })
        .collect()
}
