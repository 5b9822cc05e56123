//! Which functions are inside which, answered in constant time.

use crate::{Function, FunctionId, Program};

/// A function's depth, and its place in an order in which its descendants follow it directly.
#[derive(Clone, Copy, Default)]
pub(crate) struct Nesting {
    depth: usize,
    position: usize,
    descendants: usize,
}

impl Nesting {
    /// How many static links lead from this function to `outer`, if it is that or is inside it.
    pub(crate) fn links_to(self, outer: Self) -> Option<usize> {
        let inside = outer.position..=outer.position + outer.descendants;
        inside
            .contains(&self.position)
            .then(|| self.depth - outer.depth)
    }
}

/// The nesting of each function. A parent that is not an earlier function is ignored.
pub(crate) fn nesting(program: &Program) -> Vec<Nesting> {
    let parent = |(id, function): (FunctionId, &Function)| {
        function
            .parent
            .map(FunctionId::index)
            .filter(|&parent| parent < id.index())
    };
    let parents: Vec<Option<usize>> = program.functions().map(parent).collect();
    let mut nesting = vec![Nesting::default(); parents.len()];
    for (child, parent) in parents.iter().enumerate().rev() {
        if let &Some(parent) = parent {
            nesting[parent].descendants += nesting[child].descendants + 1;
        }
    }
    // The next free position under each function and, last of all, at the top level.
    let mut free = vec![0; parents.len() + 1];
    for (child, parent) in parents.iter().enumerate() {
        let next = &mut free[parent.unwrap_or(parents.len())];
        nesting[child].position = *next;
        *next += nesting[child].descendants + 1;
        nesting[child].depth = parent.map_or(0, |parent| nesting[parent].depth + 1);
        free[child] = nesting[child].position + 1;
    }
    nesting
}
