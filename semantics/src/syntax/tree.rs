//! The syntax tree of a program, in whatever language.

use keiko_source::{Span, abbreviate};
use rustc_hash::FxHashMap;

/// A phrase of the program that is being compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node(u32);

impl Node {
    /// Stands in where there is no phrase, as after an error.
    pub const NONE: Self = Self(u32::MAX);
}

enum Content {
    Phrase {
        form: usize,
        parts: Box<[Node]>,
    },
    /// The value of a numeral or a character, or the number of an identifier's or string's text.
    Token(i32),
}

struct Entry {
    content: Content,
    span: Span,
    line: u32,
    height: usize,
}

#[derive(Default)]
pub(crate) struct Tree {
    entries: Vec<Entry>,
    texts: Vec<String>,
    numbers: FxHashMap<String, i32>,
    names: FxHashMap<i32, Node>,
}

impl Tree {
    fn add(&mut self, entry: Entry) -> Node {
        self.entries.push(entry);
        Node(self.entries.len() as u32 - 1)
    }

    fn entry(&self, node: Node) -> Option<&Entry> {
        self.entries.get(node.0 as usize)
    }

    pub(crate) fn add_token(&mut self, value: i32, span: Span, line: u32) -> Node {
        self.add(Entry {
            content: Content::Token(value),
            span,
            line,
            height: 0,
        })
    }

    pub(crate) fn add_phrase(
        &mut self,
        form: usize,
        parts: &[Node],
        span: Span,
        line: u32,
    ) -> Node {
        let height = 1 + parts
            .iter()
            .map(|&part| self.height(part))
            .max()
            .unwrap_or(0);
        let content = Content::Phrase {
            form,
            parts: parts.into(),
        };
        self.add(Entry {
            content,
            span,
            line,
            height,
        })
    }

    /// An identifier that a specification mentions, and the program need not.
    pub(crate) fn add_name(&mut self, text: &str) -> Node {
        let number = self.intern(text);
        let node = self
            .names
            .get(&number)
            .copied()
            .unwrap_or_else(|| self.add_token(number, Span::at(0), 0));
        self.names.insert(number, node);
        node
    }

    /// A key for a component of the environment, which no identifier can equal.
    pub(crate) fn add_selector(&mut self, text: &str) -> Node {
        self.add_name(&format!("\"{text}"))
    }

    /// The complaint that an environment has nothing for a key, and the phrase to blame.
    pub(crate) fn unbound(&self, key: Node, user: Node) -> (String, Node) {
        let text = self.text(self.value(key));
        let message = match text.strip_prefix('"') {
            Some(selector) => format!("there is no `{selector}` for this phrase"),
            None => format!("`{}` is not defined", abbreviate(text, 60)),
        };
        (message, if self.line(key) == 0 { user } else { key })
    }

    /// The same number for the same text.
    pub(crate) fn intern(&mut self, text: &str) -> i32 {
        if let Some(&number) = self.numbers.get(text) {
            return number;
        }
        let number = self.texts.len() as i32;
        self.texts.push(text.to_owned());
        self.numbers.insert(text.to_owned(), number);
        number
    }

    pub(crate) fn text(&self, number: i32) -> &str {
        self.texts.get(number as usize).map_or("", String::as_str)
    }

    /// Which alternative of the grammar a node is, unless it is a token.
    pub(crate) fn form(&self, node: Node) -> Option<usize> {
        match self.entry(node)?.content {
            Content::Phrase { form, .. } => Some(form),
            Content::Token(_) => None,
        }
    }

    pub(crate) fn parts(&self, node: Node) -> &[Node] {
        match self.entry(node).map(|entry| &entry.content) {
            Some(Content::Phrase { parts, .. }) => parts,
            _ => &[],
        }
    }

    pub(crate) fn value(&self, node: Node) -> i32 {
        match self.entry(node).map(|entry| &entry.content) {
            Some(Content::Token(value)) => *value,
            _ => 0,
        }
    }

    pub(crate) fn span(&self, node: Node) -> Span {
        self.entry(node).map_or(Span::at(0), |entry| entry.span)
    }

    pub(crate) fn line(&self, node: Node) -> u32 {
        self.entry(node).map_or(0, |entry| entry.line)
    }

    pub(crate) fn height(&self, node: Node) -> usize {
        self.entry(node).map_or(0, |entry| entry.height)
    }
}
