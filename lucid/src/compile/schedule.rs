//! Algorithm A4.3: the sorted lists joined up, with the tests and the start of the loop marked.

use rustc_hash::FxHashSet;

use super::Qualified;
use crate::equations::Index;

#[derive(Clone, Copy)]
pub(crate) enum Entry {
    Name(Qualified),
    /// `#ⱼ`: stop if the goal's test holds at step `j`.
    Test(usize),
    /// `%`: the rest is repeated.
    Loop,
}

pub(super) fn of_loop(sorted: &[Vec<Qualified>]) -> Vec<Entry> {
    let mut schedule = Vec::new();
    for (step, list) in sorted.iter().enumerate() {
        let start = schedule.len();
        schedule.extend(list.iter().copied().map(Entry::Name));
        if step == sorted.len() - 1 {
            schedule.insert(start + loop_start(list), Entry::Loop);
        }
        schedule.push(Entry::Test(step));
    }
    schedule
}

/// The schedule of a result that is no goal.
pub(super) fn straight(sorted: &[Vec<Qualified>]) -> Vec<Entry> {
    sorted.iter().flatten().copied().map(Entry::Name).collect()
}

/// The position of the first name that each round must compute afresh: an `X[i]` for which there
/// is no `X[i+1]` to take its next value from.
fn loop_start(list: &[Qualified]) -> usize {
    let names: FxHashSet<Qualified> = list.iter().copied().collect();
    let is_in_loop = |name: &Qualified| match name.index {
        Index::Ahead(i) => !names.contains(&Qualified {
            index: Index::Ahead(i + 1),
            ..*name
        }),
        Index::At(_) => false,
    };
    list.iter().position(is_in_loop).unwrap_or(list.len())
}
