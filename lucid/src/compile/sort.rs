//! Algorithm A4.2: a topological sort of one operand list, with two further constraints.
//!
//! Names `X.i` go first, so that they stay out of the loop (criterion 4.1). The values of one stream
//! go in their own order, so that a window is full before it is shifted (criterion 4.2).

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{Item, Qualified};
use crate::equations::Index;

pub(super) fn sort(list: &[Item]) -> Vec<Qualified> {
    let positions: FxHashMap<Qualified, usize> = list
        .iter()
        .enumerate()
        .map(|(at, item)| (item.name, at))
        .collect();
    let (mut waiting_for, mut followers) = (vec![0; list.len()], vec![Vec::new(); list.len()]);
    let mut order = |earlier: usize, later: usize| {
        waiting_for[later] += 1;
        followers[earlier].push(later);
    };
    for (at, item) in list.iter().enumerate() {
        // A dependency that is not in this list is in an earlier one.
        let dependencies = item
            .dependencies
            .iter()
            .filter_map(|dependency| positions.get(dependency));
        dependencies.for_each(|&dependency| order(dependency, at));
    }
    let is_moving = |at: usize| matches!(list[at].name.index, Index::Ahead(_));
    let mut moving: Vec<usize> = (0..list.len()).filter(|&at| is_moving(at)).collect();
    moving.sort_by_key(|&at| (list[at].name.stream, list[at].name.index.number()));
    for pair in moving.windows(2) {
        if list[pair[0]].name.stream == list[pair[1]].name.stream {
            order(pair[0], pair[1]);
        }
    }

    let free = (0..list.len()).filter(|&at| waiting_for[at] == 0);
    let mut admissible: BTreeSet<(bool, usize)> = free.map(|at| (is_moving(at), at)).collect();
    let mut sorted = Vec::with_capacity(list.len());
    while let Some((_, at)) = admissible.pop_first() {
        sorted.push(list[at].name);
        for &follower in &followers[at] {
            waiting_for[follower] -= 1;
            if waiting_for[follower] == 0 {
                admissible.insert((is_moving(follower), follower));
            }
        }
    }
    debug_assert_eq!(
        sorted.len(),
        list.len(),
        "Theorem 4.3: negative cycles cannot block the sort"
    );
    sorted
}
