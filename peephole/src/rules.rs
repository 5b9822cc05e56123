//! A set of rules, indexed by the opcodes of their patterns.

use std::sync::{LazyLock, OnceLock};

use keiko::{Instruction, Opcode};
use keiko_source::{Outcome, Source, with_large_stack};

use crate::parse;
use crate::rule::Rule;

/// The text of the built-in rules, which is an ordinary rule file.
pub const BUILTIN_RULES: &str = include_str!("builtin.rules");

/// Rules in order of priority.
#[derive(Clone, Debug)]
pub struct Rules {
    entries: Vec<Entry>,
    /// A trie of patterns. The first nodes are the roots, one for each opcode.
    nodes: Vec<Node>,
    longest_pattern: usize,
}

/// A compile uses few of the built-in rules, so each is parsed only when its opcodes first match.
#[derive(Clone, Debug)]
struct Entry {
    unparsed: &'static str,
    rule: OnceLock<Option<Rule>>,
}

#[derive(Clone, Debug, Default)]
struct Node {
    next: Vec<(Opcode, usize)>,
    /// The entries whose patterns end here.
    entries: Vec<usize>,
}

impl Entry {
    fn rule(&self) -> Option<&Rule> {
        let parse = || {
            parse::rules(&Source::new("builtin.rules", self.unparsed))
                .value?
                .pop()
        };
        self.rule.get_or_init(parse).as_ref()
    }
}

impl Default for Rules {
    /// No rules at all, which leaves only the tidying of labels and jumps.
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            nodes: vec![Node::default(); Opcode::ALL.len()],
            longest_pattern: 0,
        }
    }
}

impl Rules {
    /// Reads a rule file. This does not test the rules: [`Rule::check`] does.
    pub fn parse(source: &Source) -> Outcome<Self> {
        with_large_stack(|| parse::rules(source)).map(Self::from_iter)
    }

    /// The rules of [`BUILTIN_RULES`].
    pub fn builtin() -> &'static Self {
        static BUILTIN: LazyLock<Rules> = LazyLock::new(|| {
            let mut rules = Rules::default();
            for line in BUILTIN_RULES.lines().filter(|line| !line.starts_with('!')) {
                let Some((_, sides)) = line.split_once(':') else {
                    continue;
                };
                let pattern = sides.split_once('=').map_or(sides, |(pattern, _)| pattern);
                let mnemonics = pattern
                    .split(';')
                    .filter_map(|each| each.split_ascii_whitespace().next());
                rules.add(
                    mnemonics.filter_map(Opcode::from_name),
                    Entry {
                        unparsed: line,
                        rule: OnceLock::new(),
                    },
                );
            }
            rules
        });
        &BUILTIN
    }

    /// The rules, in order. Collect some of them, or those of several sets, to make a new set.
    pub fn iter(&self) -> impl Iterator<Item = &Rule> {
        self.entries.iter().filter_map(Entry::rule)
    }

    pub(crate) fn longest_pattern(&self) -> usize {
        self.longest_pattern
    }

    fn add(&mut self, mut pattern: impl Iterator<Item = Opcode>, entry: Entry) {
        let Some(first) = pattern.next() else { return };
        let (mut node, mut length) = (first as usize, 1);
        for opcode in pattern {
            length += 1;
            node = self.child(node, opcode).unwrap_or_else(|| {
                let fresh = self.nodes.len();
                self.nodes.push(Node::default());
                self.nodes[node].next.push((opcode, fresh));
                fresh
            });
        }
        self.nodes[node].entries.push(self.entries.len());
        self.entries.push(entry);
        self.longest_pattern = self.longest_pattern.max(length);
    }

    fn child(&self, node: usize, opcode: Opcode) -> Option<usize> {
        self.nodes[node]
            .next
            .iter()
            .find(|(next, _)| *next == opcode)
            .map(|&(_, child)| child)
    }

    /// Leaves in `found` the numbers of the rules whose opcodes start `code`, in order.
    pub(crate) fn candidates<'a>(
        &self,
        mut code: impl Iterator<Item = &'a Instruction>,
        found: &mut Vec<usize>,
    ) {
        found.clear();
        let mut reached = code.next().map(|first| first.opcode() as usize);
        while let Some(node) = reached {
            found.extend(&self.nodes[node].entries);
            reached = code.next().and_then(|next| self.child(node, next.opcode()));
        }
        found.sort_unstable();
    }

    pub(crate) fn numbered(&self, number: usize) -> Option<&Rule> {
        self.entries[number].rule()
    }
}

impl FromIterator<Rule> for Rules {
    fn from_iter<I: IntoIterator<Item = Rule>>(rules: I) -> Self {
        let mut set = Self::default();
        for rule in rules {
            let pattern: Vec<Opcode> = rule
                .pattern
                .iter()
                .map(|template| template.opcode)
                .collect();
            set.add(
                pattern.into_iter(),
                Entry {
                    unparsed: "",
                    rule: OnceLock::from(Some(rule)),
                },
            );
        }
        set
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_index_of_the_builtin_rules_is_the_one_that_parsing_gives() {
        let parsed = Rules::parse(&Source::new("builtin.rules", BUILTIN_RULES));
        assert_eq!(parsed.diagnostics, []);
        let (parsed, builtin) = (parsed.value.unwrap(), Rules::builtin());
        assert!(
            parsed
                .iter()
                .map(Rule::name)
                .eq(builtin.iter().map(Rule::name))
        );
        assert_eq!(
            format!("{:?}", parsed.nodes),
            format!("{:?}", builtin.nodes)
        );
    }
}
