//! Syntax errors in a learner's words, with hints for habits from other languages.

use keiko_source::syntax::{SyntaxError, letter_case_hint, token_at, unclosed_comment};
use keiko_source::{Diagnostic, Source, closest, did_you_mean};

use super::Rule;

const KEYWORDS: &str = "and asa compute else end eq false fby first ge gt if le lt ne next not or rem \
                        result then true using where";

/// What follows an operand in other languages, and Lucid's operator. Longer symbols come first.
const OPERATORS: &[(&str, &str)] = &[
    ("<=", "le"),
    (">=", "ge"),
    ("<>", "ne"),
    ("!=", "ne"),
    ("<", "lt"),
    (">", "gt"),
    ("=", "eq"),
    ("&", "and"),
    ("|", "or"),
    ("%", "rem"),
    ("mod ", "rem"),
    ("div ", "/"),
    ("as soon as", "asa"),
    ("followed by", "fby"),
];

/// The ASCII that these signs stand for elsewhere is not Lucid either.
const SIGNS: [(&str, &str); 3] = [("≤", "le"), ("≥", "ge"), ("≠", "ne")];

pub(super) fn explain(error: &SyntaxError<Rule>, source: &Source) -> Diagnostic {
    let found = token_at(source, error.offset);
    if let Some((sign, word)) = SIGNS.iter().find(|(sign, _)| *sign == source.slice(found)) {
        return Diagnostic::error(format!("Lucid has no `{sign}`"), found)
            .help(format!("write `{word}`"));
    }
    if let Some(diagnostic) = error.outside_grammar(source) {
        return diagnostic;
    }
    if source.text()[error.offset..].starts_with("(*") {
        return unclosed_comment(error.offset).help("end it with `*)`");
    }
    let diagnostic = error.diagnostic(source, describe);
    match hint(error, source) {
        Some(hint) if diagnostic.hints().is_empty() => diagnostic.help(hint),
        _ => diagnostic,
    }
}

fn hint(error: &SyntaxError<Rule>, source: &Source) -> Option<String> {
    let (before, rest) = source.text().split_at(error.offset);
    let found = source.slice(token_at(source, error.offset));
    let previous = before
        .trim_end()
        .rsplit(|c: char| !c.is_alphanumeric())
        .next()?;
    let expects = |rule| error.expected.contains(&rule);
    let is_defined = rest[found.len()..].trim_start().starts_with('=');
    let starts_assertion =
        found == "compute" || (is_defined && found.starts_with(char::is_alphabetic));

    if let Some(hint) = capitals(found).or_else(|| capitals(previous)) {
        return Some(hint);
    }
    let hint = if rest.starts_with(['#', '{']) || rest.starts_with("//") {
        "a comment is written `(* like this *)`"
    } else if expects(Rule::EOI) && matches!(found, "." | ";") {
        "nothing follows the last `end`"
    } else if matches!(found, "fi" | "endif") {
        "an `if` needs no closing word"
    } else if expects(Rule::semicolon) && starts_assertion {
        "a `;` goes between one assertion and the next"
    } else if expects(Rule::sum) {
        let habit = OPERATORS
            .iter()
            .find(|(symbol, _)| rest.starts_with(symbol));
        let operator = habit
            .map(|habit| habit.1)
            .or_else(|| closest(found, ["asa", "fby", "rem"]))?;
        return Some(did_you_mean(operator));
    } else if found == "result" {
        "`result` is only ever defined: give its value another name to use it"
    } else if matches!(found, "first" | "next") && !expects(Rule::expression) {
        "define a stream all at once, as in `x = 0 fby x + 1`"
    } else {
        return None;
    };
    Some(hint.to_owned())
}

/// The hint for a word that would be a keyword in lower case.
pub(crate) fn capitals(word: &str) -> Option<String> {
    letter_case_hint(word, KEYWORDS.split(' '))
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::fby
        | Rule::asa
        | Rule::or
        | Rule::and
        | Rule::relation
        | Rule::sum
        | Rule::product => "an operator",
        Rule::definition | Rule::kw_result => "a definition",
        Rule::binder => "a name",
        Rule::block | Rule::kw_compute => "`compute`",
        Rule::using | Rule::kw_using => "`using`",
        Rule::kw_else => "`else`",
        Rule::kw_end => "`end`",
        Rule::kw_then => "`then`",
        Rule::kw_where => "`where`",
        Rule::close => "`)`",
        Rule::comma => "`,`",
        Rule::equals => "`=`",
        Rule::semicolon => "`;`",
        Rule::EOI => "the end of the file",
        Rule::kw_if | Rule::open => return None,
        _ => "an expression",
    })
}
