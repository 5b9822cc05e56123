//! A count of tokens before parsing, since pest needs far more memory for one than its text takes.

use crate::limits::{name_too_long, too_many_tokens};
use crate::{Diagnostic, Source, Span};

const MAX_TOKENS: usize = 1_000_000;
const MAX_NAME_BYTES: usize = 200;

/// Refuses a text with more than 1,000,000 words, numbers and symbols, or with a name of more than
/// 200 characters. What lies between `(*` and the next `*)` does not count.
pub fn refuse_excess(source: &Source) -> Result<(), Diagnostic> {
    let is_letter = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '\'';
    let (mut rest, mut count) = (source.text().trim_start(), 0);
    while let Some(first) = rest.chars().next() {
        if let Some(comment) = rest.strip_prefix("(*") {
            rest = comment
                .split_once("*)")
                .map_or("", |(_, after)| after.trim_start());
            continue;
        }
        let word = rest.find(|c| !is_letter(c)).unwrap_or(rest.len());
        let (start, length) = (source.text().len() - rest.len(), word.max(first.len_utf8()));
        let span = Span::new(start, start + length);
        count += 1;
        if count > MAX_TOKENS {
            return Err(too_many_tokens(span, MAX_TOKENS));
        } else if length > MAX_NAME_BYTES && !first.is_ascii_digit() {
            return Err(name_too_long(span, MAX_NAME_BYTES));
        }
        rest = rest[length..].trim_start();
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(text: String) -> Option<(String, usize)> {
        let error = refuse_excess(&Source::new("a", text)).err()?;
        Some((error.message().to_owned(), error.span().start()))
    }

    #[test]
    fn only_what_is_outside_comments_counts() {
        let (name, symbols) = ("x".repeat(MAX_NAME_BYTES), "+".repeat(MAX_TOKENS));
        assert_eq!(refusal(format!("(* {name}' {symbols} *) é {name}")), None);
        assert_eq!(
            refusal(format!("+ {name}'")),
            Some(("this name is too long".to_owned(), 2))
        );
        assert_eq!(
            refusal(format!("{symbols}1")),
            Some(("this program is too long".to_owned(), MAX_TOKENS))
        );
    }
}
