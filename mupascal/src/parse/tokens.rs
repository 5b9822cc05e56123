//! A rough split of text into tokens, for looking around a syntax error. It accepts anything.

use keiko_source::Span;

#[derive(Clone, Copy, Default)]
pub(super) struct Token<'a> {
    /// Empty for the token before the first or after the last.
    pub(super) text: &'a str,
    pub(super) span: Span,
}

impl Token<'_> {
    pub(super) fn is_word(self) -> bool {
        self.text
            .starts_with(|first: char| first.is_ascii_alphabetic())
    }
}

const PAIRS: [&str; 16] = [
    ":=", "<=", ">=", "<>", "==", "!=", "&&", "||", "//", "/*", "(*", "*)", "+=", "-=", "..", "->",
];

pub(super) fn scan(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches([' ', '\t', '\n']);
        while let Some((_, after)) = rest.strip_prefix("(*").and_then(|r| r.split_once("*)")) {
            rest = after.trim_start_matches([' ', '\t', '\n']);
        }
        let (start, length) = (text.len() - rest.len(), token_length(rest)?);
        let token = Token {
            text: &rest[..length],
            span: Span::new(start, start + length),
        };
        // A comment that is never closed hides everything after it.
        rest = if token.text == "(*" {
            ""
        } else {
            &rest[length..]
        };
        Some(token)
    })
}

fn token_length(text: &str) -> Option<usize> {
    let is_letter = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let first = text.chars().next()?;
    Some(match text.as_bytes() {
        _ if is_letter(first) => text.find(|c| !is_letter(c)).unwrap_or(text.len()),
        [b'"', ..] => text[1..].find('"').map_or(1, |close| close + 2),
        [b'\'', b'\'', b'\'', b'\'', ..] => 4,
        [b'\'', _, b'\'', ..] => 3,
        _ if PAIRS.iter().any(|pair| text.starts_with(pair)) => 2,
        _ => first.len_utf8(),
    })
}
