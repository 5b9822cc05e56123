//! A finished derivation, and the questions that can be asked of it.

use std::collections::BTreeSet;

use keiko_source::{Location, Source, Span};
use rustc_hash::FxHashSet;

use crate::notation::subscripted_words;
use crate::rule::Rule;

/// The tree of judgments that a checker built, or its attempt at one.
///
/// The tree is a flat list in which each node comes straight after the subtrees of its premises,
/// so no depth of nesting can overflow a stack.
#[derive(Debug, Clone, Default)]
pub struct Derivation {
    pub(crate) nodes: Vec<Node>,
    pub(crate) roots: Vec<usize>,
    pub(crate) contexts: Vec<Context>,
}

/// One judgment in a [`Derivation`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Node {
    /// The rule that concludes it. A side condition has none.
    pub rule: Option<&'static Rule>,
    /// The judgment as it is printed.
    pub judgment: String,
    /// Its premises, as positions in [`Derivation::nodes`].
    pub premises: Vec<usize>,
    /// Whether it was established.
    pub status: Status,
    /// For a premise that fails by deriving the wrong thing, what the rule below it needed.
    pub needed: Option<String>,
    /// The phrase that it is about.
    pub span: Option<Span>,
    /// Where that phrase starts.
    pub location: Option<Location>,
}

/// Whether a judgment was established.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It was derived in full.
    Holds,
    /// It is the premise at fault: false, or not what the rule below it asks for.
    Fails,
    /// It rests on a premise that fails, somewhere above.
    Unproved,
}

/// The definition of a name that stands for a context.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Context {
    /// A name such as `Γ₂`.
    pub name: String,
    /// What it stands for, such as `Γ₁, x : int`.
    pub definition: String,
}

impl Node {
    pub(crate) fn side_condition(judgment: String, status: Status) -> Self {
        let premises = Vec::new();
        Self {
            rule: None,
            judgment,
            premises,
            status,
            needed: None,
            span: None,
            location: None,
        }
    }
}

impl Status {
    /// What a rule can conclude from these `premises`, which are positions in `nodes`.
    pub(crate) fn of_conclusion(premises: &[usize], nodes: &[Node]) -> Self {
        let is_sound = premises
            .iter()
            .all(|&premise| nodes[premise].status == Self::Holds);
        if is_sound {
            Self::Holds
        } else {
            Self::Unproved
        }
    }
}

impl Derivation {
    pub(crate) fn new(
        mut nodes: Vec<Node>,
        roots: Vec<usize>,
        contexts: Vec<Context>,
        source: &Source,
    ) -> Self {
        locate(&mut nodes, source);
        let contexts = contexts_cited(&nodes, &contexts);
        Self {
            nodes,
            roots,
            contexts,
        }
    }

    /// Every judgment, each after its premises.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The positions of the judgments that are no rule's premise. There is usually just one.
    pub fn roots(&self) -> &[usize] {
        &self.roots
    }

    /// The contexts that the judgments refer to by name, each after those it builds on.
    pub fn contexts(&self) -> &[Context] {
        &self.contexts
    }

    /// Whether no premise fails.
    pub fn holds(&self) -> bool {
        self.nodes.iter().all(|node| node.status == Status::Holds)
    }

    /// The names of the rules that were applied with success.
    pub fn rules_used(&self) -> BTreeSet<&'static str> {
        self.rules_where(|node| Status::of_conclusion(&node.premises, &self.nodes) == Status::Holds)
    }

    /// The names of the rules that have a failing premise of their own.
    pub fn rules_broken(&self) -> BTreeSet<&'static str> {
        self.rules_where(|node| {
            node.premises
                .iter()
                .any(|&p| self.nodes[p].status == Status::Fails)
        })
    }

    fn rules_where(&self, wanted: impl Fn(&Node) -> bool) -> BTreeSet<&'static str> {
        let nodes = self.nodes.iter().filter(|node| wanted(node));
        nodes.filter_map(|node| Some(node.rule?.name)).collect()
    }

    /// The derivation of the judgment at `index` in [`nodes`](Self::nodes), with just the
    /// contexts that it needs.
    pub(crate) fn subtree(&self, index: usize) -> Option<Derivation> {
        let mut first = index;
        while let Some(&premise) = self.nodes.get(first)?.premises.first() {
            first = premise;
        }
        let mut nodes = self.nodes[first..=index].to_vec();
        for premise in nodes.iter_mut().flat_map(|node| &mut node.premises) {
            *premise -= first;
        }
        let contexts = contexts_cited(&nodes, &self.contexts);
        Some(Self {
            nodes,
            roots: vec![index - first],
            contexts,
        })
    }
}

/// Works out every node's line and column in one sweep, since one line may hold a whole program.
fn locate(nodes: &mut [Node], source: &Source) {
    let mut phrases: Vec<(usize, &mut Node)> = nodes
        .iter_mut()
        .filter_map(|node| Some((node.span?.start(), node)))
        .collect();
    phrases.sort_by_key(|&(start, _)| start);
    let (mut offset, mut location) = (0, source.location(0));
    for (start, node) in phrases {
        if source.line_of(Span::at(start)) == location.line {
            location.column += source.slice(Span::new(offset, start)).chars().count() as u32;
        } else {
            location = source.location(start);
        }
        (offset, node.location) = (start, Some(location));
    }
}

/// The contexts that `nodes` mention, and those that their definitions mention in turn.
fn contexts_cited(nodes: &[Node], contexts: &[Context]) -> Vec<Context> {
    let mut cited: FxHashSet<&str> = nodes
        .iter()
        .flat_map(|node| subscripted_words(&node.judgment))
        .collect();
    let mut kept = Vec::new();
    for context in contexts.iter().rev() {
        if cited.contains(context.name.as_str()) {
            cited.extend(subscripted_words(&context.definition));
            kept.push(context.clone());
        }
    }
    kept.reverse();
    kept
}
