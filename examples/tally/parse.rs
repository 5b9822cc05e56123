//! From text to the tree.

use crate::ast::{Form, Term};
use grammar::{Grammar, Rule};
use keiko_ir::{Comparison, Operator};
use keiko_source::limits::{MAX_DEPTH, too_deep};
use keiko_source::syntax::{self, trimmed_span};
use keiko_source::{Diagnostic, Source};
use pest::iterators::Pair;

#[allow(unreachable_pub, reason = "pest makes its `Rule` public")]
mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "examples/tally/grammar.pest"]
    pub(super) struct Grammar;
}

pub(crate) fn parse(source: &Source) -> Result<Term, Diagnostic> {
    let describe = |rule| match rule {
        Rule::comparing | Rule::adding | Rule::multiplying => Some("an operator"),
        Rule::EOI => None,
        _ => Some("an expression"),
    };
    let mut pairs = syntax::parse::<Grammar, _>(Rule::program, source)
        .map_err(|error| error.diagnostic(source, describe))?;
    term(pairs.next().expect("a program is an expression"), 0)
}

fn term(pair: Pair<'_, Rule>, depth: usize) -> Result<Term, Diagnostic> {
    let span = trimmed_span(&pair);
    let parts: Vec<_> = pair.clone().into_inner().collect();
    let depth = depth + parts.len();
    if depth > MAX_DEPTH {
        return Err(too_deep(span));
    }
    let part = |index: usize| term(parts[index].clone(), depth);
    let too_large = |_| Diagnostic::error("this number is too large", span);
    let form = match pair.as_rule() {
        Rule::number => Form::Number(pair.as_str().parse().map_err(too_large)?),
        Rule::name => Form::Variable,
        Rule::binding => Form::Let(trimmed_span(&parts[0]), part(1)?, part(2)?),
        Rule::summation => Form::Sum(trimmed_span(&parts[0]), part(1)?, part(2)?),
        Rule::conditional => Form::If(part(0)?, part(1)?, part(2)?),
        _ => {
            let mut operators = (1..parts.len()).step_by(2);
            return operators.try_fold(part(0)?, |left, at| {
                Ok(binary(parts[at].as_str(), left, part(at + 1)?))
            });
        }
    };
    Ok(Term {
        form: form.into(),
        span,
    })
}

fn binary(symbol: &str, left: Term, right: Term) -> Term {
    let span = left.span.to(right.span);
    let form = match symbol {
        "<" => Form::Compare(Comparison::Less, left, right),
        "=" => Form::Compare(Comparison::Equal, left, right),
        "+" => Form::Arithmetic(Operator::Plus, left, right),
        "-" => Form::Arithmetic(Operator::Minus, left, right),
        "*" => Form::Arithmetic(Operator::Times, left, right),
        "/" => Form::Arithmetic(Operator::Div, left, right),
        _ => Form::Arithmetic(Operator::Mod, left, right),
    };
    Term {
        form: form.into(),
        span,
    }
}
