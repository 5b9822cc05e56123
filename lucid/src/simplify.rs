//! Section 2.3: names are looked up, `fby` and `asa` are given definitions of their own, and each
//! block gets its `using` list.
//!
//! Any program can be simplified. The checker reports what is wrong with it afterwards.

use keiko_source::Span;
use keiko_typecheck::Scope;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::{self, Assertion, Expr, INPUT, Kind, RESULT};
use crate::equations::*;

pub(crate) fn simplify(program: &ast::Block<'_>) -> Equations {
    let mut simplifier = Simplifier {
        equations: Equations {
            streams: Vec::new(),
            blocks: Vec::new(),
            defined_at: FxHashMap::default(),
        },
        scope: Scope::new("Γ"),
        open: Vec::new(),
        uses: FxHashMap::default(),
        listed: FxHashSet::default(),
        goals: Vec::new(),
        unnamed: Vec::new(),
    };
    simplifier.block(program);
    simplifier.name_goal_operands();
    simplifier.choose_names();
    simplifier.equations
}

struct Simplifier<'a> {
    equations: Equations,
    scope: Scope<StreamId>,
    /// The blocks around the present point, outermost first.
    open: Vec<BlockId>,
    uses: FxHashMap<StreamId, usize>,
    /// What the `using` lists hold so far.
    listed: FxHashSet<(BlockId, StreamId)>,
    /// Each `asa`, with its operands, which wait until every use of a name has been counted.
    goals: Vec<(StreamId, [(Term, Span); 2])>,
    /// The streams that have been introduced, each with the stem of its name.
    unnamed: Vec<(StreamId, &'a str)>,
}

impl<'a> Simplifier<'a> {
    fn block(&mut self, block: &ast::Block<'a>) -> BlockId {
        let (id, outside) = (BlockId(self.equations.blocks.len()), self.scope.mark());
        self.equations.blocks.push(Block {
            name: block.name.text.to_owned(),
            depth: self.open.len(),
            streams: Vec::new(),
            result: None,
            using: Vec::new(),
        });
        self.open.push(id);
        if id == OUTERMOST {
            let input = self.add(id, INPUT, block.name.span, Definition::Input);
            self.scope.bind(INPUT, input);
        }

        // Definitions come in any order, so all the names are bound first.
        for name in block.assertions.iter().map(Assertion::name) {
            let stream = self.add(id, name.text, name.span, Definition::Formula(Term::Unbound));
            self.equations.defined_at.insert(name.span, stream);
            if name.text == RESULT {
                self.equations.blocks[id.0].result.get_or_insert(stream);
            } else if self.scope.lookup_since(outside, name.text).is_none() {
                self.scope.bind(name.text, stream);
            }
        }
        for assertion in &block.assertions {
            let stream = self.equations.defined_by(assertion.name());
            match assertion {
                Assertion::Definition(name, value, _) => self.define(stream, value, name.text),
                Assertion::Block(inner) => {
                    self.equations.streams[stream.0].definition =
                        Definition::Block(self.block(inner));
                }
            }
        }
        self.open.pop();
        self.scope.restore(outside);
        id
    }

    /// Defines `stream` as `e`. The names of any parts of `e` will start with `stem`.
    fn define(&mut self, stream: StreamId, e: &Expr<'_>, stem: &'a str) {
        let mut formula = |e| self.term(e, Index::Ahead(0), 0, stem);
        let definition = match e.kind {
            Kind::Fby(first, rest) => Definition::Fby(formula(first), formula(rest)),
            Kind::Asa(value, test) => {
                let operands = [(formula(value), value.span), (formula(test), test.span)];
                return self.goals.push((stream, operands));
            }
            _ => Definition::Formula(formula(e)),
        };
        self.equations.streams[stream.0].definition = definition;
    }

    /// `φᵢ(e)` for the index `.i`, and `τᵢ(e)` for `[i]`, where `e` lies under so many `nexts`.
    fn term(&mut self, e: &Expr<'_>, index: Index, nexts: usize, stem: &'a str) -> Term {
        let mut part = |e| self.term(e, index, nexts, stem);
        let reference = |stream| Reference {
            stream,
            index,
            nexts,
            span: e.span,
        };
        match e.kind {
            Kind::Number(number) => Term::Number(number),
            Kind::Truth(truth) => Term::Truth(truth),
            Kind::Unary(operator, operand) => Term::Unary(operator, part(operand).into()),
            Kind::Binary(operator, at, left, right) => {
                Term::Binary(operator, at, [left, right].map(part).into())
            }
            Kind::If(test, then, otherwise) => Term::If([test, then, otherwise].map(part).into()),
            Kind::First(operand) => self.term(operand, Index::At(0), nexts, stem),
            Kind::Next(operand) => {
                self.term(operand, Index::Ahead(1).under(index), nexts + 1, stem)
            }
            Kind::Name(name) => match self.scope.lookup(name) {
                Some(&stream) => self.used(reference(stream)),
                None => Term::Unbound,
            },
            Kind::Fby(..) | Kind::Asa(..) => {
                let stream =
                    self.introduce(self.open[self.open.len() - 1], stem, e.span, Term::Unbound);
                self.define(stream, e, stem);
                self.used(reference(stream))
            }
        }
    }

    fn used(&mut self, reference: Reference) -> Term {
        *self.uses.entry(reference.stream).or_default() += 1;
        let owner = &self.equations[self.equations[reference.stream].block];
        if let Some(&inner) = self.open.get(owner.depth + 1)
            && self.listed.insert((inner, reference.stream))
        {
            // An inner block sees one value of the stream, whatever it applies to the name.
            let frozen = Reference {
                index: Index::Ahead(0),
                nexts: 0,
                ..reference
            };
            self.equations.blocks[inner.0].using.push(frozen);
        }
        Term::Name(reference)
    }

    /// Puts every goal in the form `t asa p`.
    fn name_goal_operands(&mut self) {
        let mut goals = std::mem::take(&mut self.goals);
        goals.sort_by_key(|goal| goal.0);
        let is_goal: FxHashSet<StreamId> = goals.iter().map(|goal| goal.0).collect();
        for (goal, [value, test]) in goals {
            let block = self.equations[goal].block;
            let [value, test] =
                [(value, "t"), (test, "p")].map(|((term, span), stem)| match term {
                    Term::Name(name)
                        if !is_goal.contains(&name.stream) && self.will_serve(name, block) =>
                    {
                        name
                    }
                    _ => {
                        let stream = self.introduce(block, stem, span, term);
                        Reference {
                            stream,
                            index: Index::Ahead(0),
                            nexts: 0,
                            span,
                        }
                    }
                });
            self.equations.streams[goal.0].definition = Definition::Asa(value, test);
        }
    }

    /// Whether a name is already fit to be an operand of `asa` in `block`.
    fn will_serve(&self, name: Reference, block: BlockId) -> bool {
        let stream = &self.equations[name.stream];
        name.index == Index::Ahead(0)
            && stream.block == block
            && matches!(stream.definition, Definition::Formula(_))
            && self.uses[&name.stream] == 1
    }

    fn introduce(&mut self, block: BlockId, stem: &'a str, span: Span, term: Term) -> StreamId {
        let stream = self.add(block, "", span, Definition::Formula(term));
        self.equations.streams[stream.0].is_introduced = true;
        self.unnamed.push((stream, stem));
        stream
    }

    /// Numbers the introduced names, passing over any that the program has.
    fn choose_names(&mut self) {
        let streams = &mut self.equations.streams;
        let mut taken: FxHashSet<String> =
            streams.iter().map(|stream| stream.name.clone()).collect();
        let mut last_number: FxHashMap<&str, usize> = FxHashMap::default();
        for &(stream, stem) in &self.unnamed {
            let number = last_number.entry(stem).or_default();
            streams[stream.0].name = loop {
                *number += 1;
                let name = format!("{stem}{number}");
                if taken.insert(name.clone()) {
                    break name;
                }
            };
        }
    }

    fn add(&mut self, block: BlockId, name: &str, span: Span, definition: Definition) -> StreamId {
        let (id, name) = (StreamId(self.equations.streams.len()), name.to_owned());
        self.equations.streams.push(Stream {
            name,
            span,
            is_introduced: false,
            block,
            definition,
        });
        self.equations.blocks[block.0].streams.push(id);
        id
    }
}
