//! Picking out the part of a derivation that is about one place in the program.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use keiko_source::{Location, Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::derivation::{Context, Derivation, Node, Status};
use crate::notation::subscripted_words;

impl Derivation {
    /// The derivation of the statement or expression at a place in `source`.
    ///
    /// That is the largest phrase that starts there: at `column`, or else first on the line.
    /// If none does, it is the smallest phrase that covers the place.
    pub fn at(&self, source: &Source, line: u32, column: Option<u32>) -> Option<Derivation> {
        let (starts, offset) = match column {
            Some(column) => {
                let offset = source.offset(Location { line, column })?;
                (Span::new(offset, offset + 1), offset)
            }
            None => {
                let indent = source.line(line).find(|c: char| !c.is_whitespace())?;
                (
                    source.line_span(line),
                    source.line_span(line).start() + indent,
                )
            }
        };
        let starting = self
            .phrases()
            .filter(|(_, span)| starts.contains(span.start()));
        let covering = self.phrases().filter(|(_, span)| span.contains(offset));
        let (index, _) = starting
            .max_by_key(|&phrase| prominence(phrase))
            .or_else(|| {
                covering.max_by_key(|&(index, span)| (Reverse(span.range().len()), index))
            })?;
        self.subtree(index)
    }

    /// For each line on which a phrase starts, the derivation that [`at`](Self::at) gives for it,
    /// shortened so that all of them together are about as large as this one.
    ///
    /// A premise that has a line of its own shows only its conclusion and that line's number, and
    /// only the contexts that judgments name directly are kept.
    pub fn by_line(&self) -> BTreeMap<u32, Derivation> {
        let mut chosen: BTreeMap<u32, (usize, Span)> = BTreeMap::new();
        for phrase in self.phrases() {
            if let Some(start) = self.nodes()[phrase.0].location {
                let best = chosen.entry(start.line).or_insert(phrase);
                *best = std::cmp::max_by_key(*best, phrase, |&phrase| prominence(phrase));
            }
        }
        let lines = chosen
            .iter()
            .map(|(&line, &(index, _))| (index, line))
            .collect();
        let contexts = self
            .contexts()
            .iter()
            .map(|each| (each.name.as_str(), each))
            .collect();
        let excerpt = |(line, (index, _))| (line, self.excerpt(index, &lines, &contexts));
        chosen.into_iter().map(excerpt).collect()
    }

    /// The subtree at `root`, without the premises of the other nodes that `lines` holds.
    fn excerpt(
        &self,
        root: usize,
        lines: &FxHashMap<usize, u32>,
        contexts: &FxHashMap<&str, &Context>,
    ) -> Derivation {
        let (mut nodes, mut finished) = (Vec::new(), Vec::new());
        let mut pending = vec![(root, false)];
        while let Some((index, expanded)) = pending.pop() {
            let node = &self.nodes()[index];
            let elsewhere = lines
                .get(&index)
                .filter(|_| index != root && !node.premises.is_empty());
            let premises = match elsewhere {
                Some(line) => {
                    let status = Status::of_conclusion(&node.premises, self.nodes());
                    nodes.push(Node::side_condition(format!("⋮ line {line}"), status));
                    vec![nodes.len() - 1]
                }
                None if expanded => finished.split_off(finished.len() - node.premises.len()),
                None => {
                    pending.push((index, true));
                    pending.extend(node.premises.iter().rev().map(|&premise| (premise, false)));
                    continue;
                }
            };
            finished.push(nodes.len());
            nodes.push(Node {
                premises,
                ..node.clone()
            });
        }

        let mut seen = FxHashSet::default();
        let names = nodes
            .iter()
            .flat_map(|node| subscripted_words(&node.judgment));
        let cited = names
            .filter(|&name| seen.insert(name))
            .filter_map(|name| contexts.get(name));
        let contexts = cited.map(|&context| context.clone()).collect();
        Derivation {
            nodes,
            roots: finished,
            contexts,
        }
    }

    fn phrases(&self) -> impl Iterator<Item = (usize, Span)> {
        self.nodes()
            .iter()
            .enumerate()
            .filter_map(|(index, node)| Some((index, node.span?)))
    }
}

/// Ranks phrases by how early they start, then by length, then by how near the root they are.
fn prominence((index, span): (usize, Span)) -> impl Ord {
    (Reverse(span.start()), span.end(), index)
}
