//! Reading `.jvm` files.

use keiko_source::{Diagnostic, Outcome, Source, Span, abbreviate, closest, did_you_mean, syntax};
use pest::iterators::Pair;

use crate::ast::{Instruction, Program, Type};
use grammar::{Grammar, Rule};

#[allow(unreachable_pub, reason = "pest makes its `Rule` public")]
mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammar.pest"]
    pub(super) struct Grammar;
}

/// The most lines in a program.
const MAX_LINES: u32 = 250_000;

const MNEMONICS: [&str; 9] = [
    "bipush",
    "iload",
    "istore",
    "iadd",
    "ifeq",
    "new",
    "aload",
    "astore",
    "if_acmpeq",
];

/// Reads a program: `var N: int` and `var N: ref` lines, then one instruction on each line.
pub fn parse(source: &Source) -> Outcome<Program> {
    if source.line_count() > MAX_LINES {
        let message = format!("this program is too long: the limit is {MAX_LINES} lines");
        return Outcome::failure(Diagnostic::error(message, source.line_span(MAX_LINES + 1)));
    }
    let lines = match syntax::parse::<Grammar, _>(Rule::file, source) {
        Ok(lines) => lines,
        Err(error) => return Outcome::failure(syntax_error(source, &error)),
    };
    let length = lines
        .clone()
        .filter(|line| line.as_rule() == Rule::instruction)
        .count();
    let mut program = Program::default();
    let mut errors = Vec::new();
    for line in lines {
        match line.as_rule() {
            Rule::declaration => errors.extend(declare(&mut program, line).err()),
            Rule::instruction => {
                let parts: Vec<_> = line.into_inner().collect();
                program.spans.push(
                    parts
                        .iter()
                        .map(Span::of)
                        .reduce(Span::to)
                        .unwrap_or_default(),
                );
                // A stand-in for a faulty instruction keeps the later ones at their numbers.
                let parsed = instruction(&parts, program.code.len(), length);
                program.code.push(
                    parsed
                        .map_err(|error| errors.push(error))
                        .unwrap_or(Instruction::New),
                );
            }
            _ => {}
        }
    }
    Outcome::new(program, errors)
}

fn syntax_error(source: &Source, error: &syntax::SyntaxError<Rule>) -> Diagnostic {
    let diagnostic = error.diagnostic(source, |rule| match rule {
        Rule::file | Rule::instruction | Rule::mnemonic => Some("an instruction"),
        Rule::declaration | Rule::kw_var => Some("`var`"),
        Rule::number => Some("a number"),
        Rule::colon => Some("`:`"),
        Rule::kw_int => Some("`int`"),
        Rule::kw_ref => Some("`ref`"),
        Rule::end_of_line => Some("the end of the line"),
        _ => None,
    });
    let line = source.line(source.line_of(Span::at(error.offset)));
    let first_word = line.split_whitespace().next().unwrap_or_default();
    diagnostic.maybe_help(syntax::letter_case_hint(first_word, ["var"]))
}

fn number<N: std::str::FromStr>(pair: &Pair<Rule>, wanted: &str) -> Result<N, Diagnostic> {
    let found = abbreviate(pair.as_str(), 30);
    pair.as_str()
        .parse()
        .map_err(|_| Diagnostic::error(format!("expected {wanted}, found {found}"), Span::of(pair)))
}

fn variable(pair: &Pair<Rule>) -> Result<u32, Diagnostic> {
    number(pair, "the number of a variable, from 0 to 4294967295")
}

fn declare(program: &mut Program, line: Pair<Rule>) -> Result<(), Diagnostic> {
    let parts: Vec<_> = line.into_inner().collect();
    let m = variable(&parts[1])?;
    let declared = if parts[3].as_rule() == Rule::kw_int {
        Type::Int
    } else {
        Type::Ref
    };
    if program.variables.insert(m, declared).is_some() {
        return Err(Diagnostic::error(
            format!("variable {m} is declared twice"),
            Span::of(&parts[1]),
        ));
    }
    Ok(())
}

fn instruction(
    mut parts: &[Pair<Rule>],
    point: usize,
    length: usize,
) -> Result<Instruction, Diagnostic> {
    if let [written, _colon, rest @ ..] = parts
        && written.as_rule() == Rule::number
    {
        if written.as_str().parse() != Ok(point) {
            return Err(Diagnostic::error(
                format!("this is instruction {point}, counting from 0"),
                Span::of(written),
            ));
        }
        parts = rest;
    }
    let (mnemonic, operand) = (&parts[0], parts.get(1));
    let target = |operand: &Pair<Rule>| {
        operand
            .as_str()
            .parse()
            .ok()
            .filter(|&j| j <= length)
            .ok_or_else(|| {
                let message = format!(
                    "there is no instruction {}",
                    abbreviate(operand.as_str(), 30)
                );
                Diagnostic::error(message, Span::of(operand)).help(format!(
                    "instructions are numbered from 0, and a jump to {length} halts"
                ))
            })
    };
    Ok(match (mnemonic.as_str(), operand) {
        ("bipush", Some(k)) => {
            Instruction::Bipush(number(k, "an integer within the limit of 64 bits")?)
        }
        ("iload", Some(m)) => Instruction::Iload(variable(m)?),
        ("istore", Some(m)) => Instruction::Istore(variable(m)?),
        ("iadd", None) => Instruction::Iadd,
        ("ifeq", Some(j)) => Instruction::Ifeq(target(j)?),
        ("new", None) => Instruction::New,
        ("aload", Some(m)) => Instruction::Aload(variable(m)?),
        ("astore", Some(m)) => Instruction::Astore(variable(m)?),
        ("if_acmpeq", Some(j)) => Instruction::IfAcmpeq(target(j)?),
        (name, _) if MNEMONICS.contains(&name) => {
            let wanted = if operand.is_some() {
                "takes no operand"
            } else {
                "needs a number after it"
            };
            return Err(Diagnostic::error(
                format!("`{name}` {wanted}"),
                Span::of(mnemonic),
            ));
        }
        (name, _) => {
            let hint = match closest(name, MNEMONICS) {
                Some(near) => did_you_mean(near),
                None => format!("the instructions are {}", MNEMONICS.join(", ")),
            };
            let message = format!("there is no instruction `{}`", abbreviate(name, 30));
            return Err(Diagnostic::error(message, Span::of(mnemonic)).help(hint));
        }
    })
}
