//! Gives each variable a place: the evaluation stack if it is used at once, or else a frame slot.

use super::liveness::Liveness;
use super::step::{Action, Code, Var, Word};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The offset of the last argument that was pushed.
const FIRST_PARAMETER: i32 = 16;

#[derive(Default)]
pub(super) struct Places {
    /// The words to push before each step, the last first. They may be for a later step.
    pub pushes: Vec<Vec<Word>>,
    pub is_on_stack: Vec<bool>,
    /// Whether each step finds its two operands on the stack in the wrong order.
    pub is_reversed: Vec<bool>,
    /// By procedure and variable. A variable that is neither here nor on the stack is not needed.
    pub offsets: FxHashMap<(usize, Var), i32>,
    pub frame_sizes: Vec<u32>,
    /// For each entry's label, what its closure holds after the address.
    pub captured: Vec<Vec<Var>>,
}

pub(super) fn assign(code: &Code, mut liveness: Liveness) -> Places {
    let mut places = use_stack(code, &liveness);
    let owners = code.owners();
    let mut offsets = FxHashMap::default();
    for (entry, &owner) in code
        .steps
        .iter()
        .zip(&owners)
        .filter(|(step, _)| step.starts_template())
    {
        offsets.extend(
            entry
                .outputs
                .iter()
                .rev()
                .map(|&var| (owner, var))
                .zip((FIRST_PARAMETER..).step_by(4)),
        );
    }
    let mut frame_sizes = vec![0; owners.last().map_or(1, |last| last + 1)];
    // A linear scan: a slot is free again after the last step that needs its variable.
    let mut slots: Vec<BinaryHeap<Reverse<(usize, u32)>>> =
        vec![BinaryHeap::new(); frame_sizes.len()];
    liveness.ranges.sort_unstable();
    for range in liveness
        .ranges
        .iter()
        .filter(|range| !places.is_on_stack[range.var.index()])
    {
        let owner = owners[range.first];
        offsets.entry((owner, range.var)).or_insert_with(|| {
            let slot = match slots[owner].peek() {
                Some(&Reverse((last, slot))) if last < range.first => {
                    slots[owner].pop();
                    slot
                }
                _ => {
                    frame_sizes[owner] += 4;
                    frame_sizes[owner]
                }
            };
            slots[owner].push(Reverse((range.last, slot)));
            -(slot as i32)
        });
    }
    (places.offsets, places.frame_sizes, places.captured) =
        (offsets, frame_sizes, liveness.captured);
    places
}

/// Reads the steps as trees in postfix order. An input stays on the stack if the tree that
/// computes it comes just before; any other is pushed at the point where such a tree would start.
fn use_stack(code: &Code, liveness: &Liveness) -> Places {
    let (uses, definitions) = (code.uses(), code.definitions());
    let mut is_temporary: Vec<bool> = uses
        .iter()
        .zip(&definitions)
        .map(|(uses, definitions)| uses.len() == 1 && definitions.len() == 1)
        .collect();
    liveness
        .captured
        .iter()
        .flatten()
        .for_each(|var| is_temporary[var.index()] = false);
    let mut pushes = vec![Vec::new(); code.steps.len()];
    let mut is_on_stack = vec![false; code.variables];
    let (mut starts, mut is_reversed) = (Vec::<usize>::new(), Vec::new());
    let is_computed_before = |position: usize, input: Word| {
        let previous = position
            .checked_sub(1)
            .map(|previous| &code.steps[previous]);
        let computed = previous
            .filter(|each| !matches!(each.action, Action::Entry { .. }))
            .map(|each| &each.outputs[..]);
        input
            .as_var()
            .filter(|&var| is_temporary[var.index()] && computed == Some(&[var]))
    };
    for (position, step) in code.steps.iter().enumerate() {
        let mut inputs = step.inputs.clone();
        let reversed = matches!(step.action, Action::Arithmetic(..))
            && is_computed_before(position, inputs[0]).is_some()
            && is_computed_before(starts[position - 1], inputs[1]).is_some();
        if !reversed {
            inputs.reverse();
        }
        let mut start = position;
        for input in inputs {
            match is_computed_before(start, input) {
                Some(var) => {
                    is_on_stack[var.index()] = true;
                    start = starts[start - 1];
                }
                None => pushes[start].push(input),
            }
        }
        starts.push(start);
        is_reversed.push(reversed);
    }
    Places {
        pushes,
        is_on_stack,
        is_reversed,
        ..Places::default()
    }
}
