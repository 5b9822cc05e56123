//! Syntax errors in a learner's words, with hints for habits from other languages.

use keiko_source::syntax::{SyntaxError, token_at, unclosed_comment};
use keiko_source::{Diagnostic, Source, Span};

use super::Rule;

const KEYWORDS: &[&str] = &[
    "else", "false", "fun", "if", "in", "let", "mod", "rec", "then", "true",
];

const FUNCTION: &str = "a function is written `fun x -> e`";

/// What the text at an error starts with, and what its author probably meant.
const HABITS: &[(&str, &str)] = &[
    ("//", "a comment is written `(* like this *)`"),
    ("#", "a comment is written `(* like this *)`"),
    ("*)", "there is no `(*` for this to close"),
    ("%", "the remainder is written `a mod b`"),
    ("!", "negation is written `not b`"),
    ("&", "conjunction is written `a && b`"),
    ("|", "disjunction is written `a || b`"),
    ("\\", FUNCTION),
    ("->", FUNCTION),
    (
        ",",
        "FL has no tuples: write `f x y` for a function of two arguments",
    ),
    (
        "\"",
        "FL has no strings: its values are integers, booleans and functions",
    ),
    (
        "[",
        "FL has no lists: its values are integers, booleans and functions",
    ),
    (
        "and ",
        "conjunction is `&&`; for mutual recursion, define one function inside the other",
    ),
];

pub(super) fn explain(error: &SyntaxError<Rule>, source: &Source) -> Diagnostic {
    let (before, rest) = source.text().split_at(error.offset);
    if rest.starts_with('λ') {
        let lambda = Span::new(error.offset, error.offset + 'λ'.len_utf8());
        return Diagnostic::error("FL has no `λ`", lambda).help(FUNCTION);
    }
    if let Some(diagnostic) = error.outside_grammar(source) {
        return diagnostic;
    }
    if rest.starts_with("(*") {
        return unclosed_comment(error.offset)
            .help("comments nest, so each `(*` needs a `*)` of its own");
    }

    let expects = |rule| error.expected.contains(&rule);
    let diagnostic = error.diagnostic(source, |rule| describe(rule, expects(Rule::sum)));
    if !diagnostic.hints().is_empty() {
        return diagnostic;
    }
    let habit = HABITS.iter().find(|(start, _)| rest.starts_with(start));
    let found = source.slice(token_at(source, error.offset));
    let hint = if let Some(hint) = before
        .split(|c: char| !c.is_alphanumeric())
        .find_map(capitals)
    {
        hint
    } else if let Some((_, hint)) = habit {
        (*hint).to_owned()
    } else if expects(Rule::kw_else) {
        "every `if` needs an `else`".to_owned()
    } else if expects(Rule::kw_in) && matches!(found, "" | "let" | ";") {
        "a definition goes on to the expression that uses it: `let x = 1 in x + x`".to_owned()
    } else if expects(Rule::arrow) && matches!(found, "=" | ".") {
        FUNCTION.to_owned()
    } else if found == "=" && before.ends_with(':') {
        "a definition is written with `=`".to_owned()
    } else if found == "." && before.ends_with(|c: char| c.is_ascii_digit()) {
        "FL has only whole numbers".to_owned()
    } else if before.split_whitespace().any(|word| word == "letrec") {
        "`let rec` is two words".to_owned()
    } else if expects(Rule::ty) || expects(Rule::kw_int) {
        "a type is `int`, `bool`, a variable such as `'a`, or `t -> t`".to_owned()
    } else {
        return diagnostic;
    };
    diagnostic.help(hint)
}

/// The hint for a word that would be a keyword in lower case.
pub(crate) fn capitals(word: &str) -> Option<String> {
    let is_meant = |keyword: &&&str| **keyword != word && keyword.eq_ignore_ascii_case(word);
    let keyword = KEYWORDS.iter().find(is_meant)?;
    Some(format!(
        "letter case matters in keywords: write `{keyword}` for `{word}`"
    ))
}

/// After an operand an argument could always follow, which is seldom worth saying.
fn describe(rule: Rule, follows_operand: bool) -> Option<&'static str> {
    Some(match rule {
        Rule::or | Rule::and | Rule::comparison | Rule::sum | Rule::product => "an operator",
        Rule::binder => "a name",
        Rule::parameter => "a parameter",
        Rule::ty | Rule::kw_int | Rule::kw_bool | Rule::type_variable | Rule::type_bracket => {
            "a type"
        }
        Rule::kw_else => "`else`",
        Rule::kw_in => "`in`",
        Rule::kw_then => "`then`",
        Rule::arrow => "`->`",
        Rule::close => "`)`",
        Rule::equals => "`=`",
        Rule::EOI => "the end of the program",
        Rule::apply | Rule::colon | Rule::kw_rec | Rule::open | Rule::semicolons => return None,
        _ if follows_operand => return None,
        _ => "an expression",
    })
}
