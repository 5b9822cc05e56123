//! The dependency graph of section 2.6, and the search for cycles that condition 2.5.5 forbids.
//!
//! The paper names every subexpression and gives each operator an arc. Here one arc stands for the
//! whole path from a definition to a name in it, and has the sum of that path's labels.

use std::fmt;

use keiko_source::Span;
use keiko_source::limits::MAX_DIAGNOSTICS;

use crate::equations::{Definition, Equations, Reference, StreamId, Term};

/// The most steps that the search for cycles may take.
pub(crate) const MAX_CYCLE_STEPS: usize = 50_000_000;

/// How far into the future of `to` the stream `from` may look.
#[derive(Clone, Copy)]
pub(crate) struct Arc {
    pub(crate) from: StreamId,
    pub(crate) to: StreamId,
    pub(crate) weight: Weight,
    /// Where `to` is used.
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Weight {
    Finite(i64),
    /// `asa` may look any distance ahead.
    Infinite,
}

impl Weight {
    pub(crate) fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Finite(a), Self::Finite(b)) => Self::Finite(a + b),
            _ => Self::Infinite,
        }
    }
}

impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(0) => f.write_str("0"),
            Self::Finite(weight) => write!(f, "{weight:+}"),
            Self::Infinite => f.write_str("∞"),
        }
    }
}

/// The arcs from a stream. None leads out of its block.
pub(crate) fn arcs(equations: &Equations, from: StreamId) -> Vec<Arc> {
    let weighted = |references: Vec<Reference>, weight: Weight| {
        let local = references
            .into_iter()
            .filter(move |name| equations[name.stream].block == equations[from].block);
        local.map(move |name| Arc {
            from,
            to: name.stream,
            weight: weight.plus(Weight::Finite(name.nexts as i64)),
            span: name.span,
        })
    };
    let within = |term: &Term, weight| weighted(term.references(), Weight::Finite(weight));
    match &equations[from].definition {
        Definition::Input => Vec::new(),
        Definition::Formula(term) => within(term, 0).collect(),
        Definition::Fby(first, rest) => within(first, 0).chain(within(rest, -1)).collect(),
        Definition::Asa(value, test) => weighted(vec![*value, *test], Weight::Infinite).collect(),
        Definition::Block(inner) => {
            weighted(equations[*inner].using.clone(), Weight::Finite(0)).collect()
        }
    }
}

/// Cycles whose weights sum to zero or more, no two with a stream in common: at least one if there
/// are any. Gives `None` after [`MAX_CYCLE_STEPS`].
///
/// This is the Bellman-Ford search for longest paths, which grow for ever just when such a cycle
/// exists. The last arcs of those paths then form the cycle.
pub(crate) fn forbidden_cycles(equations: &Equations) -> Option<Vec<Vec<Arc>>> {
    let mut arcs: Vec<Vec<Arc>> = equations
        .ids()
        .map(|stream| arcs(equations, stream))
        .collect();
    let count = arcs.len();
    // Taken in this order, a path grows to its full length in one pass unless it goes round a cycle.
    let order = postorder(0..count, count, |node| {
        arcs[node].iter().map(|arc| arc.to.0).collect()
    });
    // A little extra on each arc makes a sum of zero positive, and leaves a negative sum negative.
    let score = |weight| match weight {
        Weight::Finite(weight) => i128::from(weight) * (count as i128 + 1) + 1,
        Weight::Infinite => (count as i128 + 1).pow(2),
    };

    let (mut cycles, mut steps) = (Vec::new(), 0);
    let (mut longest, mut last_arc) = (vec![0; count], vec![None; count]);
    while cycles.len() < MAX_DIAGNOSTICS {
        let mut has_grown = false;
        for arc in order.iter().rev().flat_map(|&node| &arcs[node]) {
            let length = longest[arc.from.0] + score(arc.weight);
            if length > longest[arc.to.0] {
                (longest[arc.to.0], last_arc[arc.to.0], has_grown) = (length, Some(*arc), true);
            }
            steps += 1;
        }
        steps += count;
        if !has_grown {
            break;
        } else if steps > MAX_CYCLE_STEPS {
            return (!cycles.is_empty()).then_some(cycles);
        }
        let found = cycles_among(&last_arc);
        if !found.is_empty() {
            found
                .iter()
                .flatten()
                .for_each(|arc| arcs[arc.from.0].clear());
            cycles.extend(found);
            longest.fill(0);
            last_arc.fill(None);
        }
    }
    Some(cycles)
}

/// The cycles of a graph in which at most one arc enters each node.
fn cycles_among(entering: &[Option<Arc>]) -> Vec<Vec<Arc>> {
    let (mut cycles, mut reached_from) = (Vec::new(), vec![None; entering.len()]);
    for start in 0..entering.len() {
        let (mut node, mut path) = (start, Vec::new());
        while let (None, Some(arc)) = (reached_from[node], entering[node]) {
            reached_from[node] = Some(start);
            path.push(arc);
            node = arc.from.0;
        }
        if reached_from[node] == Some(start) {
            path.reverse();
            let length = path
                .iter()
                .position(|arc| arc.to.0 == node)
                .map_or(0, |last| last + 1);
            path.truncate(length);
            cycles.push(path);
        }
    }
    cycles
}

/// The nodes below `count` that the `roots` lead to, each after its successors unless a cycle
/// prevents it.
pub(crate) fn postorder(
    roots: impl Iterator<Item = usize>,
    count: usize,
    successors: impl Fn(usize) -> Vec<usize>,
) -> Vec<usize> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; count]);
    let mut pending: Vec<(usize, bool)> = roots.map(|root| (root, false)).collect();
    while let Some((node, is_finished)) = pending.pop() {
        if is_finished {
            order.push(node);
        } else if !std::mem::replace(&mut is_seen[node], true) {
            pending.push((node, true));
            pending.extend(successors(node).into_iter().rev().map(|next| (next, false)));
        }
    }
    order
}
