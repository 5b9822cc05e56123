//! From text to a tree.

mod mistakes;

use keiko_source::limits::{MAX_DEPTH, number_too_large, refuse_excess, too_deep};
use keiko_source::syntax::{self, children};
use keiko_source::{Diagnostic, Source, Span};
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};
use typed_arena::Arena;

use crate::ast::*;
use grammar::{Grammar, Rule};
pub(crate) use mistakes::capitals;
use mistakes::explain;

#[allow(unreachable_pub, reason = "pest makes its `Rule` public")]
mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammar.pest"]
    pub(super) struct Grammar;
}

type Parsed<T> = Result<T, Diagnostic>;
/// An expression, and its span with any brackets around it.
type Operand<'a> = (&'a Expr<'a>, Span);

pub(crate) fn program<'a>(source: &'a Source, arena: &'a Arena<Expr<'a>>) -> Parsed<Block<'a>> {
    refuse_excess(source)?;
    let mut pairs = syntax::parse::<Grammar, _>(Rule::program, source)
        .map_err(|error| explain(&error, source))?;
    let program = Parser::new(arena).block(pairs.next().expect("a program is a block"), 0)?;
    if program.name.text != OUTPUT {
        let message = format!("expected `{OUTPUT}`, found `{}`", program.name.text);
        let hint = "a program starts with `compute output where`";
        return Err(Diagnostic::error(message, program.name.span).help(hint));
    }
    Ok(program)
}

struct Parser<'a> {
    arena: &'a Arena<Expr<'a>>,
    precedence: PrattParser<Rule>,
}

impl<'a> Parser<'a> {
    fn new(arena: &'a Arena<Expr<'a>>) -> Self {
        // The table of section 2.1, loosest first.
        let precedence = PrattParser::new()
            .op(Op::infix(Rule::fby, Assoc::Right))
            .op(Op::infix(Rule::asa, Assoc::Left))
            .op(Op::prefix(Rule::if_prefix))
            .op(Op::infix(Rule::or, Assoc::Left))
            .op(Op::infix(Rule::and, Assoc::Left))
            .op(Op::prefix(Rule::not))
            .op(Op::infix(Rule::relation, Assoc::Left))
            .op(Op::infix(Rule::sum, Assoc::Left))
            .op(Op::infix(Rule::product, Assoc::Left))
            .op(Op::prefix(Rule::sign) | Op::prefix(Rule::shift));
        Self { arena, precedence }
    }

    // block = "compute" name ("using" name ("," name)*)? "where" assertion (";" assertion)* "end"
    fn block(&self, pair: Pair<'a, Rule>, depth: usize) -> Parsed<Block<'a>> {
        let span = Span::of(&pair);
        if depth > MAX_DEPTH {
            return Err(too_deep(span));
        }
        let (mut names, mut assertions) = (Vec::new(), Vec::new());
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::binder => names.push(name(&part)),
                Rule::using => names.extend(children(&part, Rule::binder).map(|each| name(&each))),
                Rule::block => assertions.push(Assertion::Block(self.block(part, depth + 1)?)),
                Rule::definition => assertions.push(self.definition(part, depth)?),
                _ => {}
            }
        }
        Ok(Block {
            name: names.remove(0),
            using: names,
            assertions,
            span,
        })
    }

    // definition = ("result" | name) "=" expression
    fn definition(&self, pair: Pair<'a, Rule>, depth: usize) -> Parsed<Assertion<'a>> {
        let first = pair.clone().into_inner().next();
        let defined = name(&first.expect("a definition starts with a name"));
        let (value, span) = self.part(&pair, 0, depth)?;
        Ok(Assertion::Definition(defined, value, defined.span.to(span)))
    }

    /// Expression number `index` among the children of `pair`.
    fn part(&self, pair: &Pair<'a, Rule>, index: usize, depth: usize) -> Parsed<Operand<'a>> {
        let part = children(pair, Rule::expression).nth(index);
        self.expression(part.expect("the grammar requires this part"), depth)
    }

    // expression = prefix* primary (infix prefix* primary)*
    fn expression(&self, pair: Pair<'a, Rule>, mut depth: usize) -> Parsed<Operand<'a>> {
        // Any operator may add a level to the tree, so count them before anything recurses.
        for link in pair.clone().into_inner() {
            depth += usize::from(!matches!(
                link.as_rule(),
                Rule::number | Rule::truth | Rule::name | Rule::bracket
            ));
            if depth > MAX_DEPTH {
                return Err(too_deep(Span::of(&link)));
            }
        }
        self.precedence
            .map_primary(|primary| self.primary(&primary, depth))
            .map_prefix(|prefix, operand| self.prefixed(&prefix, operand?, depth))
            .map_infix(|left, operator, right| Ok(self.binary(left?, &operator, right?)))
            .parse(pair.into_inner())
    }

    // primary = number | "true" | "false" | name | "(" expression ")"
    fn primary(&self, pair: &Pair<'a, Rule>, depth: usize) -> Parsed<Operand<'a>> {
        let span = Span::of(pair);
        let kind = match pair.as_rule() {
            Rule::number => Kind::Number(
                pair.as_str()
                    .parse()
                    .map_err(|_| number_too_large(pair.as_str(), span, i64::MAX))?,
            ),
            Rule::truth => Kind::Truth(pair.as_str() == "true"),
            Rule::name => Kind::Name(pair.as_str()),
            _ => return Ok((self.part(pair, 0, depth + 1)?.0, span)),
        };
        Ok(self.node(kind, span))
    }

    // prefix = "first" | "next" | "+" | "-" | "not" | "if" expression "then" expression "else"
    fn prefixed(
        &self,
        prefix: &Pair<'a, Rule>,
        (operand, end): Operand<'a>,
        depth: usize,
    ) -> Parsed<Operand<'a>> {
        let kind = match prefix.as_str() {
            "first" => Kind::First(operand),
            "next" => Kind::Next(operand),
            "+" => Kind::Unary(Prefix::Plus, operand),
            "-" => Kind::Unary(Prefix::Minus, operand),
            "not" => Kind::Unary(Prefix::Not, operand),
            _ => Kind::If(
                self.part(prefix, 0, depth)?.0,
                self.part(prefix, 1, depth)?.0,
                operand,
            ),
        };
        Ok(self.node(kind, end.to(Span::of(prefix))))
    }

    fn binary(
        &self,
        left: Operand<'a>,
        operator: &Pair<'a, Rule>,
        right: Operand<'a>,
    ) -> Operand<'a> {
        let kind = match Infix::written(operator.as_str()) {
            Some(infix) => Kind::Binary(infix, Span::of(operator), left.0, right.0),
            None if operator.as_rule() == Rule::fby => Kind::Fby(left.0, right.0),
            None => Kind::Asa(left.0, right.0),
        };
        self.node(kind, left.1.to(right.1))
    }

    fn node(&self, kind: Kind<'a>, span: Span) -> Operand<'a> {
        (self.arena.alloc(Expr { kind, span }), span)
    }
}

fn name<'a>(pair: &Pair<'a, Rule>) -> Name<'a> {
    Name {
        text: pair.as_str(),
        span: Span::of(pair),
    }
}
