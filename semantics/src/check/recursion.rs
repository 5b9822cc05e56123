//! Finds the auxiliary functions that cannot simply be unfolded.

use crate::term::{Definition, Function, Kind};

pub(super) fn mark(functions: &mut [Function]) {
    let mentioned: Vec<Vec<usize>> = functions.iter().map(mentions).collect();
    for (index, function) in functions.iter_mut().enumerate() {
        let mut reached = vec![false; mentioned.len()];
        let mut waiting = mentioned[index].clone();
        while let Some(next) = waiting.pop() {
            if !std::mem::replace(&mut reached[next], true) {
                waiting.extend(&mentioned[next]);
            }
        }
        function.is_recursive = reached[index];
    }
}

/// Unfolding stops at a valuator, so what a valuator mentions does not count.
fn mentions(function: &Function) -> Vec<usize> {
    let mut found = Vec::new();
    if let Definition::Auxiliary(body, _) = &function.definition {
        body.visit(&mut |term| {
            if let Kind::Function(index) = *term.kind {
                found.push(index);
            }
        });
    }
    found
}
