//! Decides which dialect a program is in, and holds it to that dialect.
//!
//! Each construct that only some dialects have counts against the others. The program is read
//! in the dialect that it offends least, and what offences remain are errors.

use keiko_source::{Diagnostic, Outcome, Span, alternatives};
use pest::iterators::Pairs;

use super::{Pair, Rule};
use crate::Dialect::{self, Lab1, Lab2, Lab3, Pico};

pub(super) struct Survey {
    pub(super) dialect: Dialect,
    pub(super) evidence: Option<Span>,
    pub(super) redeclares_truth: bool,
}

/// Something that only some dialects have.
#[derive(Clone, Copy, PartialEq)]
struct Construct {
    description: &'static str,
    dialects: &'static [Dialect],
    /// How unlikely it is to be a slip of the pen.
    weight: usize,
    advice: &'static str,
}

const fn construct(
    description: &'static str,
    dialects: &'static [Dialect],
    weight: usize,
    advice: &'static str,
) -> Construct {
    Construct {
        description,
        dialects,
        weight,
        advice,
    }
}

const LABS: &[Dialect] = &[Lab1, Lab2, Lab3];
const GIVE_A_TYPE: &str = "give it a type, as in `x: integer`";

const SECTION: Construct = construct("`const` or `type` sections", &[Pico], 4, "");
const PROCEDURE: Construct = construct("procedures", &[Lab3, Pico], 4, "");
const RESULT: Construct = construct("result types", &[Pico], 4, "leave the type out");
const PARAMETER_MODE: Construct = construct("`var` or `proc` parameters", &[Pico], 4, "");
const TYPED: Construct = construct(
    "declarations with a type",
    &[Lab2, Pico],
    4,
    "leave the type out",
);
const UNTYPED: Construct = construct("declarations without a type", &[Lab3], 4, GIVE_A_TYPE);
const UNTYPED_LOCAL: Construct = construct(
    "local variables without a type",
    &[Lab1, Lab3],
    4,
    GIVE_A_TYPE,
);
const RECORD: Construct = construct("records or pointers", &[Pico], 1, "");
const TEXT: Construct = construct("characters or strings", &[Pico], 1, "");
const SUBSCRIPT: Construct = construct("arrays", &[Lab2, Pico], 1, "");
const CALL: Construct = construct("function calls", &[Lab3, Pico], 1, "");
const CALL_STATEMENT: Construct = construct(
    "calls as statements",
    &[Pico],
    2,
    "write output with `print e`, and assign or print the result of a function",
);
const NEWLINE_CALL: Construct =
    construct("`()` after `newline`", &[Pico], 1, "write just `newline`");
const NEWLINE: Construct = construct(
    "`newline` without parentheses",
    LABS,
    1,
    "write `newline()`",
);
const PRINT: Construct = construct("`print` statement", LABS, 2, "write `print_num(...)`");
/// In pico this is a call, so it is a clue and never an offence.
const PRINT_IN_PARENTHESES: Construct = construct("", LABS, 1, "");
/// Another clue: a value is returned, though no heading has a result type.
const UNANNOUNCED_RESULT: Construct = construct("", &[Lab3], 1, "");

/// The dialects in which a word is an ordinary name, if any dialect reserves it.
fn free_in(word: &str, declared: bool) -> Option<&'static [Dialect]> {
    Some(match word {
        "print" | "newline" => &[Pico],
        "loop" | "exit" => &[Lab2, Lab3, Pico],
        "repeat" | "until" | "case" => &[Lab2, Lab3],
        "of" => &[Lab3],
        "var" => &[Lab1],
        "array" => &[Lab1, Lab3],
        "proc" | "return" => &[Lab1, Lab2],
        "const" | "elsif" | "for" | "pointer" | "record" | "to" | "type" => LABS,
        // Where these are reserved they are still read as names, with a fixed meaning.
        "true" | "false" if declared => &[Pico],
        "integer" | "boolean" if declared => &[Lab1, Lab3, Pico],
        "nil" if declared => LABS,
        _ => return None,
    })
}

/// A construct that the program uses.
struct Use<'a> {
    construct: Construct,
    /// Which word it is, if the construct is a name that some dialect reserves.
    word: &'a str,
    first: Span,
    count: usize,
}

impl Use<'_> {
    fn suits(&self, dialect: Dialect) -> bool {
        self.construct.dialects.contains(&dialect)
    }
}

#[derive(Default)]
struct Findings<'a> {
    uses: Vec<Use<'a>>,
    declares: bool,
    assigns: bool,
    declares_print: bool,
    redeclares_truth: bool,
}

pub(super) fn survey(program: Pairs<'_, Rule>, chosen: Option<Dialect>) -> Outcome<Survey> {
    let findings = Findings::of(program);
    let dialect = chosen.unwrap_or_else(|| findings.likeliest());
    let (suitable, foreign): (Vec<_>, Vec<_>) =
        findings.uses.iter().partition(|each| each.suits(dialect));
    let clues = || {
        suitable
            .iter()
            .filter(|each| each.word.is_empty() && chosen.is_none())
    };
    // A reader expects pico, so the clearest clue is one that rules it out.
    let clearest = clues().min_by_key(|each| (each.suits(Pico), each.construct.dialects.len()));

    let mut errors = Vec::new();
    for fault in foreign
        .iter()
        .filter(|each| ![PRINT_IN_PARENTHESES, UNANNOUNCED_RESULT].contains(&each.construct))
    {
        let homes = fault.construct.dialects;
        let decisive = clues().find(|clue| !homes.iter().any(|&home| clue.suits(home)));
        let error = offence(fault, dialect);
        errors.push(match decisive.or(clearest) {
            Some(clue) => error.also(clue.first, format!("this makes it a {dialect} program")),
            None => error,
        });
    }
    let survey = Survey {
        dialect,
        evidence: clearest.map(|each| each.first),
        redeclares_truth: findings.redeclares_truth,
    };
    Outcome::new(survey, errors)
}

fn offence(fault: &Use<'_>, dialect: Dialect) -> Diagnostic {
    let (construct, word, span) = (fault.construct, fault.word, fault.first);
    let others = alternatives(construct.dialects.iter().map(Dialect::to_string));
    let error = if !word.is_empty() {
        Diagnostic::error(format!("`{word}` is a reserved word in {dialect}"), span)
            .label(format!("this can be a name only in {others}"))
    } else {
        Diagnostic::error(format!("{dialect} has no {}", construct.description), span)
            .label(format!("this belongs in {others}"))
    };
    match construct.advice {
        "" => error,
        advice => error.help(advice),
    }
}

impl<'a> Findings<'a> {
    fn of(program: Pairs<'a, Rule>) -> Self {
        let mut findings = Findings::default();
        let mut in_local = false;
        let mut pairs = program.flatten();
        while let Some(pair) = pairs.next() {
            let construct = match pair.as_rule() {
                Rule::name | Rule::binder => {
                    findings.word(&pair);
                    continue;
                }
                Rule::becomes => {
                    findings.assigns = true;
                    continue;
                }
                rule @ (Rule::kw_local | Rule::kw_in) => {
                    in_local = rule == Rule::kw_local;
                    continue;
                }
                Rule::group if is_annotated(&pair) => TYPED,
                Rule::group if in_local => UNTYPED_LOCAL,
                Rule::group => UNTYPED,
                Rule::heading => {
                    findings.heading(&pair);
                    continue;
                }
                Rule::kw_proc => PROCEDURE,
                Rule::kw_const | Rule::kw_type => SECTION,
                Rule::kw_record | Rule::kw_pointer | Rule::field | Rule::arrow => RECORD,
                Rule::character | Rule::string => TEXT,
                Rule::subscript => SUBSCRIPT,
                Rule::arguments => CALL,
                Rule::kw_newline => NEWLINE,
                Rule::return_statement if pair.clone().into_inner().len() > 1 => UNANNOUNCED_RESULT,
                Rule::print_statement if is_call_of_print(&pair) => PRINT_IN_PARENTHESES,
                Rule::print_statement => PRINT,
                // Its name and its arguments are not to count a second time.
                Rule::call_statement => match (pairs.next(), pairs.next()) {
                    (Some(name), _) if name.as_str() == "newline" => NEWLINE_CALL,
                    _ => CALL_STATEMENT,
                },
                _ => continue,
            };
            findings.note(construct, "", &pair);
        }
        if findings.declares_print {
            findings
                .uses
                .retain(|each| each.construct != PRINT_IN_PARENTHESES);
        }
        if findings.uses.iter().any(|each| each.construct == RESULT) {
            findings
                .uses
                .retain(|each| each.construct != UNANNOUNCED_RESULT);
        }
        findings
    }

    fn note(&mut self, construct: Construct, word: &'a str, pair: &Pair<'a>) {
        let same = |each: &&mut Use<'_>| each.construct == construct && each.word == word;
        match self.uses.iter_mut().find(same) {
            Some(earlier) => earlier.count += 1,
            None => self.uses.push(Use {
                construct,
                word,
                first: Span::of(pair),
                count: 1,
            }),
        }
    }

    fn word(&mut self, pair: &Pair<'a>) {
        let (word, declared) = (pair.as_str(), pair.as_rule() == Rule::binder);
        if declared {
            self.declares = true;
            self.declares_print |= word == "print";
            self.redeclares_truth |= word == "true" || word == "false";
        }
        if let Some(dialects) = free_in(word, declared) {
            self.note(
                construct("", dialects, 1, "choose another name"),
                word,
                pair,
            );
        }
    }

    fn heading(&mut self, heading: &Pair<'a>) {
        for part in heading.clone().into_inner() {
            match part.as_rule() {
                Rule::by_reference | Rule::heading => self.note(PARAMETER_MODE, "", &part),
                Rule::colon => self.note(RESULT, "", &part),
                _ => {}
            }
        }
    }

    /// A tie goes to the dialect listed first.
    fn likeliest(&self) -> Dialect {
        let candidates: &[Dialect] = match self.declares {
            true => &[Lab1, Pico, Lab2, Lab3],
            false => &[Lab1, Pico],
        };
        let offences = |dialect: &Dialect| {
            let foreign = self.uses.iter().filter(|each| !each.suits(*dialect));
            let undeclared = *dialect == Pico && self.assigns && !self.declares;
            foreign
                .map(|each| each.construct.weight * each.count)
                .sum::<usize>()
                + usize::from(undeclared)
        };
        candidates
            .iter()
            .copied()
            .min_by_key(offences)
            .unwrap_or(Pico)
    }
}

fn is_annotated(group: &Pair<'_>) -> bool {
    (group.clone().into_inner()).any(|part| part.as_rule() == Rule::colon)
}

/// Whether a print statement is `print(e)` and no more.
fn is_call_of_print(statement: &Pair<'_>) -> bool {
    let operands = statement
        .clone()
        .into_inner()
        .skip(1)
        .flat_map(Pair::into_inner);
    operands
        .map(|part| part.as_rule())
        .eq([Rule::parenthesised])
}
