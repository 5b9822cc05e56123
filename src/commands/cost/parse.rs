//! From an expression's text to the IR, in which each name is a global integer.

use grammar::{Grammar, Rule};
use keiko_ir::{
    Comparison, Connective, Expr, GlobalId, Operator, Place, Program, Type, UnaryOperator, Variable,
};
use keiko_source::limits::{MAX_DEPTH, too_deep};
use keiko_source::{Diagnostic, Source, Span, syntax};
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};
use std::collections::HashMap;

#[allow(unreachable_pub, reason = "pest makes its `Rule` public")]
mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "commands/cost/grammar.pest"]
    pub(super) struct Grammar;
}

/// Any longer and the listing could not be read, nor its nesting be ruled out cheaply.
const MAX_OPERATORS: usize = MAX_DEPTH;

/// Reads an expression, and declares its variables in `program`.
pub(super) fn expression(source: &Source, program: &mut Program) -> Result<Expr, Diagnostic> {
    let mut pairs =
        syntax::parse::<Grammar, _>(Rule::line, source).map_err(|error| explain(&error, source))?;
    let nests = |pair: &Pair<Rule>| {
        use Rule::{EOI, close, expression, number, variable};
        !matches!(pair.as_rule(), EOI | close | expression | number | variable)
    };
    if let Some(excess) = pairs.clone().flatten().filter(nests).nth(MAX_OPERATORS) {
        return Err(too_deep(Span::of(&excess)));
    }
    let precedence = PrattParser::new()
        .op(Op::infix(Rule::comparison, Assoc::Left))
        .op(Op::infix(Rule::adding, Assoc::Left))
        .op(Op::infix(Rule::multiplying, Assoc::Left))
        .op(Op::prefix(Rule::negate) | Op::prefix(Rule::not));
    let whole = pairs.next().expect("a line holds an expression");
    Builder {
        program,
        variables: HashMap::new(),
    }
    .build(whole, &precedence)
}

fn explain(error: &syntax::SyntaxError<Rule>, source: &Source) -> Diagnostic {
    let diagnostic = error.diagnostic(source, describe);
    let found = source.slice(syntax::token_at(source, error.offset));
    let hint = match found.to_ascii_lowercase().as_str() {
        _ if !diagnostic.hints().is_empty() => return diagnostic,
        "(" | "[" | "." | ":" => {
            "an expression here has only whole numbers, variables, brackets and operators"
        }
        "%" => "write `mod` for a remainder",
        "div" | "mod" | "and" | "or" if found.starts_with(char::is_uppercase) => {
            "operators are in lower case"
        }
        _ => return diagnostic,
    };
    diagnostic.help(hint)
}

struct Builder<'a> {
    program: &'a mut Program,
    variables: HashMap<&'a str, GlobalId>,
}

impl<'a> Builder<'a> {
    fn build(
        &mut self,
        pair: Pair<'a, Rule>,
        precedence: &PrattParser<Rule>,
    ) -> Result<Expr, Diagnostic> {
        let text = pair.as_str();
        match pair.as_rule() {
            Rule::number => text.parse().map(Expr::int32).map_err(|_| {
                Diagnostic::error("this number does not fit in a word", Span::of(&pair))
                    .label(format!("the largest is {}", i32::MAX))
            }),
            Rule::variable => {
                let declare = || self.program.add_global(Variable::new(text, Type::Int32, 1));
                let variable = *self.variables.entry(text).or_insert_with(declare);
                Ok(self.program.load(Place::Global(variable)))
            }
            _ => {
                let is_bracket =
                    |part: &Pair<Rule>| matches!(part.as_rule(), Rule::open | Rule::close);
                precedence
                    .map_primary(|operand| self.build(operand, precedence))
                    .map_prefix(|operator, operand| Ok(unary(operator.as_rule(), operand?)))
                    .map_infix(|left, operator, right| Ok(binary(operator.as_str(), left?, right?)))
                    .parse(pair.into_inner().filter(|part| !is_bracket(part)))
            }
        }
    }
}

fn unary(operator: Rule, operand: Expr) -> Expr {
    match operator {
        Rule::negate => Expr::unary(UnaryOperator::Negate, operand),
        _ => Expr::unary(UnaryOperator::Not, operand.cast(Type::Bool)).cast(Type::Int32),
    }
}

fn binary(symbol: &str, left: Expr, right: Expr) -> Expr {
    use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    let comparisons = [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual];
    if let Some(comparison) = comparisons.into_iter().find(|it| it.symbol() == symbol) {
        return Expr::compare(comparison, left, right).cast(Type::Int32);
    }
    let operator = match symbol {
        "+" => Operator::Plus,
        "-" => Operator::Minus,
        "*" => Operator::Times,
        "/" | "div" => Operator::Div,
        "mod" => Operator::Mod,
        _ => {
            let how = if symbol == "and" {
                Connective::And
            } else {
                Connective::Or
            };
            let [left, right] = [left, right].map(|operand| operand.cast(Type::Bool));
            return Expr::logical(how, left, right).cast(Type::Int32);
        }
    };
    Expr::binary(operator, left, right, 1)
}

fn describe(rule: Rule) -> Option<&'static str> {
    match rule {
        Rule::comparison | Rule::adding | Rule::multiplying => Some("an operator"),
        Rule::close => Some("`)`"),
        Rule::EOI => None,
        _ => Some("an expression"),
    }
}
