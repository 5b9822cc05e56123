//! From text to abstract syntax: pest recognises the program, `survey` settles its dialect,
//! and a `Builder` turns pest's pairs into the tree.

mod declarations;
mod expressions;
mod habits;
mod mistakes;
mod nesting;
mod statements;
mod survey;
mod tokens;

use keiko_source::limits::{MAX_DEPTH, too_deep, too_many_tokens};
use keiko_source::{Diagnostic, Outcome, Source, Span, syntax};

use crate::Dialect;
use crate::ast::{Arenas, Name, Program};
use grammar::{Grammar, Rule};

#[allow(unreachable_pub, reason = "pest makes its `Rule` public")]
mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammar.pest"]
    pub(super) struct Grammar;
}

/// The most words, numbers and symbols in one program. It bounds the parser's memory.
pub const MAX_TOKENS: usize = 2_000_000;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;
type Parsed<T> = Result<T, Diagnostic>;

/// Parses a program in the `chosen` dialect, or else in the one that it seems to be in.
pub(crate) fn parse<'a>(
    source: &'a Source,
    chosen: Option<Dialect>,
    arenas: &'a Arenas<'a>,
) -> Outcome<Program<'a>> {
    if let Some(refusal) = excess(source.text()) {
        return Outcome::failure(refusal);
    }
    let pairs = match syntax::parse::<Grammar, _>(Rule::program, source) {
        Ok(pairs) => pairs,
        Err(error) => return Outcome::failure(mistakes::explain(source, &error)),
    };
    survey::survey(pairs.clone(), chosen).and_then(|survey| {
        let mut builder = Builder {
            arenas,
            dialect: survey.dialect,
            depth: 0,
            warnings: Vec::new(),
        };
        let mut program = Parts(pairs).inside();
        match builder.block(program.take()) {
            Err(error) => Outcome::failure(error),
            Ok(block) => {
                let program = Program {
                    dialect: survey.dialect,
                    evidence: survey.evidence,
                    redeclares_truth: survey.redeclares_truth,
                    block,
                };
                Outcome::new(program, builder.warnings)
            }
        }
    })
}

fn excess(text: &str) -> Option<Diagnostic> {
    if text.len() <= MAX_TOKENS {
        return None;
    }
    let mut previous = "";
    let mut program = tokens::scan(text).take_while(|token| {
        (std::mem::replace(&mut previous, token.text), token.text) != ("end", ".")
    });
    let excess = program.nth(MAX_TOKENS)?;
    Some(too_many_tokens(excess.span, MAX_TOKENS))
}

struct Builder<'a> {
    arenas: &'a Arenas<'a>,
    dialect: Dialect,
    depth: usize,
    warnings: Vec<Diagnostic>,
}

impl Builder<'_> {
    /// Builds a node one level further down, unless that is too deep.
    fn descend<T>(&mut self, span: Span, build: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= MAX_DEPTH {
            return Err(too_deep(span));
        }
        self.depth += 1;
        let node = build(self);
        self.depth -= 1;
        node
    }
}

/// The children of a pair, read in the order of the grammar's rule.
struct Parts<'a>(pest::iterators::Pairs<'a, Rule>);

impl<'a> Parts<'a> {
    fn of(pair: Pair<'a>) -> Self {
        Parts(pair.into_inner())
    }

    /// The next child, which the grammar says is there.
    fn take(&mut self) -> Pair<'a> {
        self.0.next().expect("the grammar promises another part")
    }

    /// The child that follows the next, which is a keyword or a mark.
    fn after_token(&mut self) -> Pair<'a> {
        self.take();
        self.take()
    }

    /// The children of the next child.
    fn inside(&mut self) -> Self {
        Parts::of(self.take())
    }

    fn take_if(&mut self, rule: Rule) -> Option<Pair<'a>> {
        self.0.peek().filter(|pair| pair.as_rule() == rule)?;
        self.0.next()
    }

    /// The remaining children of one kind.
    fn all(self, rule: Rule) -> impl Iterator<Item = Pair<'a>> {
        self.0.filter(move |pair| pair.as_rule() == rule)
    }
}

fn name<'a>(pair: &Pair<'a>) -> Name<'a> {
    Name {
        text: pair.as_str(),
        span: Span::of(pair),
    }
}
