//! Reading while-programs and terms.

use keiko_source::limits::{MAX_DEPTH, too_deep};
use keiko_source::{Diagnostic, Source, Span, syntax, with_large_stack};
use pest::iterators::Pair;

use crate::ast::{Program, Term, Test};
use grammar::{Grammar, Rule};

#[allow(unreachable_pub, reason = "pest makes its `Rule` public")]
mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammar.pest"]
    pub(super) struct Grammar;
}

/// The longest program, in bytes.
const MAX_LENGTH: usize = 1 << 20;

/// Reads a while-program, a KAT term or a mixture of the two.
///
/// # Errors
/// If the text is not one, or is too long or too deeply nested.
pub fn parse(source: &Source) -> Result<Program, Diagnostic> {
    if source.text().len() > MAX_LENGTH {
        let message = format!("this program is too long: the limit is {MAX_LENGTH} bytes");
        return Err(Diagnostic::error(message, Span::at(0)));
    }
    with_large_stack(|| {
        let whole = syntax::parse::<Grammar, _>(Rule::program, source).map_err(|error| {
            let word = source.slice(syntax::token_at(source, error.offset));
            let diagnostic = error.diagnostic(source, describe);
            match word {
                "not" | "and" | "or" | "true" | "false"
                    if !error.expected.contains(&Rule::test) =>
                {
                    diagnostic
                        .help("outside `if` and `while`, a test goes in square brackets: `[not b]`")
                }
                _ if !diagnostic.hints().is_empty() => diagnostic,
                _ => diagnostic.maybe_help(hint(source, &error, word)),
            }
        })?;
        let mut program = Program::default();
        for pair in whole {
            program.root = term(&mut program, pair, 0)?;
        }
        Ok(program)
    })
}

/// `WHILE` and `begin` are fine names for actions, so the parser stops only at the word after them.
fn hint(source: &Source, error: &syntax::SyntaxError<Rule>, found: &str) -> Option<String> {
    let before = source.slice(Span::new(0, error.offset)).trim_end();
    let previous = before.rsplit(|c: char| !c.is_ascii_alphabetic()).next()?;
    if let Some(hint) = syntax::letter_case_hint(previous, ["if", "while", "not"]) {
        return Some(hint);
    }
    let hint = match (previous, found) {
        ("begin", _) | (_, "end" | "fi" | "od" | "done" | "else") => {
            "the body of `if` or `while` is one statement, with no closing word; a sequence goes in braces"
        }
        (_, ":" | "=" | "<" | ">") => "actions and tests are only names, such as `p` and `b`",
        _ if error.expected.contains(&Rule::semicolon)
            && found.starts_with(char::is_alphabetic) =>
        {
            "put `;` between one action and the next"
        }
        _ => return None,
    };
    Some(hint.to_owned())
}

fn describe(rule: Rule) -> Option<&'static str> {
    use Rule::*;
    Some(match rule {
        program | choice | sequence | repeated | action => "an action, a `[test]` or a statement",
        test | conjunction | literal | test_name => "a test",
        kw_then => "`then`",
        kw_else => "`else`",
        kw_do => "`do`",
        and => "`and`",
        or => "`or`",
        plus => "`+`",
        semicolon => "`;`",
        star => "`*`",
        close_paren => "`)`",
        close_brace => "`}`",
        close_bracket => "`]`",
        EOI => "the end",
        _ => return None,
    })
}

/// The terms directly inside a pair.
fn parts(program: &mut Program, pair: Pair<Rule>, depth: usize) -> Result<Vec<usize>, Diagnostic> {
    let inner = pair.into_inner().filter(|part| {
        matches!(
            part.as_rule(),
            Rule::choice | Rule::sequence | Rule::repeated
        )
    });
    inner.map(|part| term(program, part, depth)).collect()
}

fn term(program: &mut Program, pair: Pair<Rule>, depth: usize) -> Result<usize, Diagnostic> {
    if depth > MAX_DEPTH {
        return Err(too_deep(Span::of(&pair)));
    }
    let test = syntax::child(&pair, Rule::test)
        .map(|part| condition(program, part, depth))
        .transpose()?;
    Ok(match (pair.as_rule(), test) {
        (Rule::action, _) => program.add(Term::Action(pair.as_str().to_owned())),
        (Rule::skip | Rule::fail, _) => program.constant(pair.as_rule() == Rule::skip),
        (Rule::assertion, Some(test)) => program.add(Term::Assert(test)),
        (Rule::conditional, Some(test)) => {
            let mut arms = parts(program, pair, depth)?;
            arms.push(program.constant(true));
            program.conditional(test, arms[0], arms[1])
        }
        (Rule::while_loop, Some(test)) => {
            let body = parts(program, pair, depth)?[0];
            program.while_loop(test, body)
        }
        (Rule::repeated, _) => repeated(program, pair, depth + 1)?,
        (rule, _) => match parts(program, pair, depth)? {
            only if only.len() == 1 => only[0],
            many if rule == Rule::choice => program.add(Term::Choice(many)),
            many => program.add(Term::Sequence(many)),
        },
    })
}

fn repeated(program: &mut Program, pair: Pair<Rule>, depth: usize) -> Result<usize, Diagnostic> {
    let (mut body, mut starred) = (None, false);
    for part in pair.into_inner() {
        match part.as_rule() {
            Rule::open_brace | Rule::close_brace | Rule::open_paren | Rule::close_paren => {}
            Rule::star => starred = true,
            _ => body = Some(term(program, part, depth)?),
        }
    }
    // Empty braces do nothing, and `p**` is `p*`.
    let body = body.unwrap_or_else(|| program.constant(true));
    Ok(if starred {
        program.add(Term::Star(body))
    } else {
        body
    })
}

fn condition(program: &mut Program, pair: Pair<Rule>, depth: usize) -> Result<usize, Diagnostic> {
    if depth > MAX_DEPTH {
        return Err(too_deep(Span::of(&pair)));
    }
    let rule = pair.as_rule();
    let (mut operands, mut negated) = (Vec::new(), false);
    for part in pair.into_inner() {
        match part.as_rule() {
            Rule::not => negated = !negated,
            Rule::test => operands.push(condition(program, part, depth + 1)?),
            Rule::conjunction | Rule::literal => operands.push(condition(program, part, depth)?),
            Rule::test_name => {
                operands.push(program.add_test(Test::Name(part.as_str().to_owned())))
            }
            Rule::truth | Rule::falsity => {
                operands.push(program.add_test(Test::Constant(part.as_rule() == Rule::truth)))
            }
            _ => {}
        }
    }
    Ok(match operands[..] {
        [only] if negated => program.add_test(Test::Not(only)),
        [only] => only,
        _ if rule == Rule::test => program.add_test(Test::Any(operands)),
        _ => program.add_test(Test::All(operands)),
    })
}
