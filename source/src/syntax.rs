//! Running a pest parser, and putting its failures into a learner's words.

use crate::limits::{self, MAX_FILE_BYTES};
use crate::{
    DecodeError, Diagnostic, Source, Span, abbreviate, alternatives, characters, closest,
    did_you_mean,
};
use pest::RuleType;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::{Pair, Pairs};

/// Where a parser stopped, and what it could have gone on with.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SyntaxError<R> {
    /// The furthest offset that the parser reached.
    pub offset: usize,
    /// The grammar rules that it tried there. It is empty when a limit stopped the parser.
    pub expected: Vec<R>,
    refusal: Option<Diagnostic>,
}

/// Parses a whole source. Call it inside [`with_large_stack`](crate::with_large_stack).
pub fn parse<P: pest::Parser<R>, R: RuleType>(
    start: R,
    source: &Source,
) -> Result<Pairs<'_, R>, SyntaxError<R>> {
    let refused = |offset, why| SyntaxError {
        offset,
        expected: Vec::new(),
        refusal: Some(why),
    };
    if source.text().len() > MAX_FILE_BYTES {
        let message = format!("this file {}", DecodeError::TooLarge);
        return Err(refused(0, Diagnostic::error(message, Span::at(0))));
    }
    P::parse(start, source.text()).map_err(|error| {
        let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
        match error.variant {
            ErrorVariant::ParsingError { positives, .. } => SyntaxError {
                offset,
                expected: positives,
                refusal: None,
            },
            // pest's only error of its own is running short of stack.
            ErrorVariant::CustomError { .. } => refused(offset, limits::too_deep(Span::at(offset))),
        }
    })
}

/// The children of a pair that one rule matched.
pub fn children<'i, R: RuleType>(
    pair: &Pair<'i, R>,
    rule: R,
) -> impl Iterator<Item = Pair<'i, R>> + use<'i, R> {
    let all = pair.clone().into_inner();
    all.filter(move |child| child.as_rule() == rule)
}

/// The first of the [`children`].
pub fn child<'i, R: RuleType>(pair: &Pair<'i, R>, rule: R) -> Option<Pair<'i, R>> {
    children(pair, rule).next()
}

/// A pair's span, without the blanks that pest counts before an absent optional part.
pub fn trimmed_span<R: RuleType>(pair: &Pair<'_, R>) -> Span {
    let start = pair.as_span().start();
    Span::new(start, start + pair.as_str().trim_ascii_end().len())
}

impl<R: RuleType> SyntaxError<R> {
    /// The diagnostic for a failure that is not the grammar's business: a limit, or a pasted
    /// character. Ask for it before looking for a language's own typical mistakes.
    pub fn outside_grammar(&self, source: &Source) -> Option<Diagnostic> {
        let mut token = token_at(source, self.offset);
        // The pasted character may be the second of a symbol, as in `(∗`.
        if matches!(source.slice(token), "(" | "/" | ":" | "-" | "=") {
            let second = source.text()[token.end()..].chars().next();
            token = Span::new(
                token.start(),
                token.end() + second.map_or(0, char::len_utf8),
            );
        }
        (self.refusal.clone()).or_else(|| stray_character(source, token))
    }

    /// Says what was expected and what was found, with a hint for a misspelt keyword, capitals, or
    /// a letter O in a number.
    ///
    /// `describe` words a grammar rule, as in ``"`then`"`` or `"an expression"`, or hides it.
    pub fn diagnostic<S: AsRef<str>>(
        &self,
        source: &Source,
        describe: impl Fn(R) -> Option<S>,
    ) -> Diagnostic {
        if let Some(diagnostic) = self.outside_grammar(source) {
            return diagnostic;
        }
        let mut expected: Vec<String> = Vec::new();
        for wording in self.expected.iter().filter_map(|&rule| describe(rule)) {
            if !expected.iter().any(|earlier| earlier == wording.as_ref()) {
                expected.push(wording.as_ref().to_owned());
            }
        }
        let span = token_at(source, self.offset);
        let found = match source.slice(span) {
            "" => "the end of the file".to_owned(),
            "\n" => "the end of the line".to_owned(),
            token => format!("`{}`", abbreviate(token, 40)),
        };
        let diagnostic = if expected.is_empty() {
            Diagnostic::error(format!("did not expect {found} here"), span)
        } else {
            let wanted = alternatives(&expected);
            Diagnostic::error(format!("expected {wanted}, found {found}"), span).label("unexpected")
        };
        diagnostic.maybe_help(spelling_hint(source, span, &expected))
    }
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The word, number or single character that starts at an offset.
pub fn token_at(source: &Source, offset: usize) -> Span {
    let rest = source.slice(Span::new(offset, source.text().len()));
    let length = match rest.chars().next() {
        Some(first) if !is_word_character(first) => first.len_utf8(),
        _ => rest.find(|c| !is_word_character(c)).unwrap_or(rest.len()),
    };
    Span::new(offset, offset + length)
}

/// Names the first character in a span that is not plain ASCII, such as a curly quote, a
/// non-breaking space or a ligature, and says what to write instead.
pub fn stray_character(source: &Source, span: Span) -> Option<Diagnostic> {
    let mut characters = source.slice(span).char_indices();
    characters.find_map(|(within, character)| characters::stray(character, span.start() + within))
}

/// The hint for a word such as `1O` that would be a number with zeros for its letters O.
pub fn letter_o_hint(word: &str) -> Option<String> {
    let number = word.replace(['O', 'o'], "0");
    let digits = number.strip_prefix('-').unwrap_or(&number);
    let is_likely = word.contains('O') || word.contains(|c: char| c.is_ascii_digit());
    (is_likely && number != word && digits.bytes().all(|byte| byte.is_ascii_digit())).then(|| {
        format!("`{word}` has the letter O where the digit zero belongs: write `{number}`")
    })
}

/// The hint for a word that would be one of the `keywords` but for its letter case.
pub fn letter_case_hint<'k>(
    word: &str,
    keywords: impl IntoIterator<Item = &'k str>,
) -> Option<String> {
    let is_meant = |keyword: &&str| *keyword != word && keyword.eq_ignore_ascii_case(word);
    let keyword = keywords.into_iter().find(is_meant)?;
    Some(format!(
        "letter case matters in keywords: write `{keyword}`"
    ))
}

/// The error for a comment, opened by two characters at `offset`, that runs to the end of the file.
pub fn unclosed_comment(offset: usize) -> Diagnostic {
    Diagnostic::error(
        "this comment is never closed",
        Span::new(offset, offset + 2),
    )
}

fn spelling_hint(source: &Source, token: Span, expected: &[String]) -> Option<String> {
    let before = source.slice(Span::new(0, token.start()));
    let word_start = before.trim_end_matches(is_word_character).len();
    if let Some(hint) = letter_o_hint(source.slice(Span::new(word_start, token.end()))) {
        return Some(hint);
    }
    let word = source.slice(token);
    let keywords = expected
        .iter()
        .filter_map(|each| each.strip_prefix('`')?.strip_suffix('`'));
    let keyword = closest(
        word,
        keywords.filter(|each| each.starts_with(is_word_character)),
    )?;
    letter_case_hint(word, [keyword]).or_else(|| Some(did_you_mean(keyword)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("x THEN", 2, "expected `then`, found `THEN`", "write `then`")]
    #[case("x thne", 2, "expected `then`, found `thne`", "did you mean `then`?")]
    #[case("1O", 1, "expected `then`, found `O`", "write `10`")]
    #[case(
        "x − 1",
        2,
        "a Unicode minus sign (`−`, U+2212)",
        "replace it with `-`"
    )]
    #[case("x\u{a0}y", 1, "a non-breaking space (U+00A0)", "an ordinary space")]
    #[case("x deﬁne", 2, "a ligature (`ﬁ`, U+FB01)", "replace it with `fi`")]
    #[case("(∗ a ∗)", 0, "(`∗`, U+2217)", "replace it with `*`")]
    #[case("x；", 1, "a full-width character", "replace it with `;`")]
    fn a_slip_is_named_with_its_fix(
        #[case] text: &str,
        #[case] offset: usize,
        #[case] message: &str,
        #[case] hint: &str,
    ) {
        let error = SyntaxError {
            offset,
            expected: vec![()],
            refusal: None,
        };
        let diagnostic = error.diagnostic(&Source::new("a", text), |()| Some("`then`"));
        assert!(diagnostic.message().contains(message), "{diagnostic:?}");
        assert!(diagnostic.hints()[0].contains(hint), "{diagnostic:?}");
    }
}
