//! From text to a tree.

mod mistakes;

use keiko_arithmetic::{Comparison, Operator};
use keiko_source::limits::{MAX_DEPTH, number_too_large, refuse_excess, too_deep};
use keiko_source::syntax::{self, child, children};
use keiko_source::{Diagnostic, Source, Span};
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};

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

pub(crate) fn program<'a>(source: &'a Source, arenas: &'a Arenas<'a>) -> Parsed<&'a Expr<'a>> {
    refuse_excess(source)?;
    let pairs = syntax::parse::<Grammar, _>(Rule::program, source);
    let mut phrases: Vec<_> = pairs.map_err(|error| explain(&error, source))?.collect();
    phrases.retain(|pair| matches!(pair.as_rule(), Rule::definition | Rule::expression));
    if let Some(excess) = phrases.get(MAX_DEPTH) {
        return Err(too_deep(Span::of(excess)));
    }

    let (parser, depth) = (Parser::new(arenas), phrases.len() - 1);
    let last = phrases.pop().expect("a program ends with an expression");
    let mut body = parser.expression(last, depth)?;
    for pair in phrases.into_iter().rev() {
        let span = Span::of(&pair).to(body.1);
        let definition = Definition {
            is_top_level: true,
            ..parser.definition(pair, depth)?
        };
        body = parser.node(Kind::Let(definition, body.0), span);
    }
    Ok(body.0)
}

/// The names defined by a text that holds definitions and nothing else.
pub(crate) fn names_defined(source: &Source) -> Option<Vec<&str>> {
    refuse_excess(source).ok()?;
    let pairs = syntax::parse::<Grammar, _>(Rule::definitions, source).ok()?;
    Some(
        pairs
            .filter_map(|pair| child(&pair, Rule::binder))
            .map(|name| name.as_str())
            .collect(),
    )
}

struct Parser<'a> {
    arenas: &'a Arenas<'a>,
    precedence: PrattParser<Rule>,
}

impl<'a> Parser<'a> {
    fn new(arenas: &'a Arenas<'a>) -> Self {
        // OCaml's table, loosest first.
        let precedence = PrattParser::new()
            .op(Op::prefix(Rule::fun_prefix)
                | Op::prefix(Rule::let_prefix)
                | Op::prefix(Rule::if_prefix))
            .op(Op::infix(Rule::or, Assoc::Right))
            .op(Op::infix(Rule::and, Assoc::Right))
            .op(Op::infix(Rule::comparison, Assoc::Left))
            .op(Op::infix(Rule::sum, Assoc::Left))
            .op(Op::infix(Rule::product, Assoc::Left))
            .op(Op::prefix(Rule::negate))
            .op(Op::infix(Rule::apply, Assoc::Left));
        Self { arenas, precedence }
    }

    fn node(&self, kind: Kind<'a>, span: Span) -> Operand<'a> {
        (self.arenas.expressions.alloc(Expr { kind, span }), span)
    }

    // expression = operand (infix operand | argument)*
    fn expression(&self, pair: Pair<'a, Rule>, depth: usize) -> Parsed<Operand<'a>> {
        let depth = pair.clone().into_inner().try_fold(depth, deeper)?;
        self.precedence
            .map_primary(|atom| self.atom(atom, depth))
            .map_prefix(|prefix, operand| self.prefixed(prefix, operand?, depth))
            .map_infix(|left, operator, right| Ok(self.binary(left?, &operator, right?)))
            .parse(pair.into_inner())
    }

    // atom = number | boolean | variable | "(" expression (":" type)? ")"
    fn atom(&self, pair: Pair<'a, Rule>, depth: usize) -> Parsed<Operand<'a>> {
        let span = Span::of(&pair);
        let kind = match pair.as_rule() {
            Rule::number => Kind::Int(number(&pair)?),
            Rule::boolean => Kind::Bool(pair.as_str() == "true"),
            Rule::variable => Kind::Var(pair.as_str()),
            _ => {
                let (inner, _) = self.expression(part(&pair, Rule::expression), depth + 1)?;
                match self.annotation(&pair, depth)? {
                    Some(ty) => Kind::Annotated(inner, ty),
                    None => return Ok((inner, span)),
                }
            }
        };
        Ok(self.node(kind, span))
    }

    // prefix = "fun" parameter+ "->" | definition "in" | "if" expression "then" expression "else" | "-"
    fn prefixed(
        &self,
        prefix: Pair<'a, Rule>,
        operand: Operand<'a>,
        depth: usize,
    ) -> Parsed<Operand<'a>> {
        let span = Span::of(&prefix).to(operand.1);
        let kind = match prefix.as_rule() {
            Rule::fun_prefix => return self.curried(&prefix, operand, Some(span), depth),
            Rule::let_prefix => Kind::Let(
                self.definition(part(&prefix, Rule::definition), depth)?,
                operand.0,
            ),
            Rule::if_prefix => {
                let parts: Vec<_> = children(&prefix, Rule::expression).collect();
                Kind::If(If {
                    test: self.expression(parts[0].clone(), depth)?.0,
                    then: self.expression(parts[1].clone(), depth)?.0,
                    otherwise: operand.0,
                })
            }
            _ => Kind::Negate(operand.0),
        };
        Ok(self.node(kind, span))
    }

    fn binary(
        &self,
        left: Operand<'a>,
        operator: &Pair<'a, Rule>,
        right: Operand<'a>,
    ) -> Operand<'a> {
        let kind = match operator.as_rule() {
            Rule::apply => Kind::App(left.0, right.0),
            _ => Kind::Binary(Binary {
                operator: infix(operator.as_str()),
                operator_span: Span::of(operator),
                left: left.0,
                right: right.0,
            }),
        };
        self.node(kind, left.1.to(right.1))
    }

    // definition = "let" "rec"? name parameter* (":" type)? "=" expression
    fn definition(&self, pair: Pair<'a, Rule>, depth: usize) -> Parsed<Definition<'a>> {
        let depth = children(&pair, Rule::parameter).try_fold(depth, deeper)?;
        let mut body = self.expression(part(&pair, Rule::expression), depth)?;
        if let Some(ty) = self.annotation(&pair, depth)? {
            body = self.node(Kind::Annotated(body.0, ty), body.1);
        }
        Ok(Definition {
            name: name(&pair),
            is_recursive: child(&pair, Rule::kw_rec).is_some(),
            is_top_level: false,
            value: self.curried(&pair, body, None, depth)?.0,
        })
    }

    /// One function around `body` for each parameter in `heading`. The outermost has the span
    /// `whole` if it starts with `fun`.
    fn curried(
        &self,
        heading: &Pair<'a, Rule>,
        body: Operand<'a>,
        whole: Option<Span>,
        depth: usize,
    ) -> Parsed<Operand<'a>> {
        let parameters: Vec<_> = children(heading, Rule::parameter).collect();
        let mut function = body;
        for (index, parameter) in parameters.iter().enumerate().rev() {
            let last = &parameters[parameters.len() - 1];
            let remaining = Span::of(parameter).to(Span::of(last));
            let whole = whole.filter(|_| index == 0);
            let fun = Fun {
                parameter: name(parameter),
                annotation: self.annotation(parameter, depth)?,
                body: function.0,
                shorthand: whole.is_none().then_some((remaining, body.1)),
            };
            function = self.node(Kind::Fun(fun), whole.unwrap_or(remaining.to(body.1)));
        }
        Ok(function)
    }

    fn annotation(&self, pair: &Pair<'a, Rule>, depth: usize) -> Parsed<Option<&'a TypeExpr<'a>>> {
        child(pair, Rule::ty)
            .map(|ty| self.ty(&ty, depth))
            .transpose()
    }

    // type = type_atom ("->" type_atom)*
    fn ty(&self, pair: &Pair<'a, Rule>, depth: usize) -> Parsed<&'a TypeExpr<'a>> {
        let depth = pair.clone().into_inner().try_fold(depth, deeper)?;
        let mut atoms = pair
            .clone()
            .into_inner()
            .filter(|atom| atom.as_rule() != Rule::arrow)
            .rev();
        let last = atoms.next().expect("a type has an atom");
        let mut result = self.type_atom(&last, depth)?;
        for atom in atoms {
            let span = Span::of(&atom).to(Span::of(&last));
            let kind = TypeKind::Arrow(self.type_atom(&atom, depth)?, result);
            result = self.arenas.types.alloc(TypeExpr { kind, span });
        }
        Ok(result)
    }

    // type_atom = "int" | "bool" | type_variable | "(" type ")"
    fn type_atom(&self, pair: &Pair<'a, Rule>, depth: usize) -> Parsed<&'a TypeExpr<'a>> {
        let kind = match pair.as_rule() {
            Rule::kw_int => TypeKind::Int,
            Rule::kw_bool => TypeKind::Bool,
            Rule::type_variable => TypeKind::Variable(pair.as_str()),
            _ => return self.ty(&part(pair, Rule::ty), depth + 1),
        };
        Ok(self.arenas.types.alloc(TypeExpr {
            kind,
            span: Span::of(pair),
        }))
    }
}

/// Adds the levels that one link of a chain can add to the tree, before anything recurses on them.
fn deeper(depth: usize, link: Pair<'_, Rule>) -> Parsed<usize> {
    let levels = match link.as_rule() {
        Rule::fun_prefix => children(&link, Rule::parameter).count(),
        Rule::number | Rule::boolean | Rule::variable | Rule::bracket => 0,
        Rule::kw_int | Rule::kw_bool | Rule::type_variable | Rule::type_bracket => 0,
        _ => 1,
    };
    if depth + levels > MAX_DEPTH {
        return Err(too_deep(Span::of(&link)));
    }
    Ok(depth + levels)
}

fn part<'a>(pair: &Pair<'a, Rule>, rule: Rule) -> Pair<'a, Rule> {
    child(pair, rule).expect("the grammar requires this part")
}

fn name<'a>(pair: &Pair<'a, Rule>) -> Name<'a> {
    let binder = part(pair, Rule::binder);
    Name {
        text: binder.as_str(),
        span: Span::of(&binder),
    }
}

fn number(pair: &Pair<'_, Rule>) -> Parsed<i64> {
    let value = pair.as_str().replace('_', "").parse();
    value.map_err(|_| number_too_large(pair.as_str(), Span::of(pair), i64::MAX))
}

fn infix(symbol: &str) -> Infix {
    match symbol {
        "||" => Infix::Or,
        "&&" => Infix::And,
        "=" | "==" => Infix::Compare(Comparison::Equal),
        "<>" | "!=" => Infix::Compare(Comparison::NotEqual),
        "<" => Infix::Compare(Comparison::Less),
        "<=" => Infix::Compare(Comparison::LessOrEqual),
        ">" => Infix::Compare(Comparison::Greater),
        ">=" => Infix::Compare(Comparison::GreaterOrEqual),
        "+" => Infix::Arithmetic(Operator::Plus),
        "-" => Infix::Arithmetic(Operator::Minus),
        "*" => Infix::Arithmetic(Operator::Times),
        "/" => Infix::Arithmetic(Operator::Div),
        _ => Infix::Arithmetic(Operator::Mod),
    }
}
