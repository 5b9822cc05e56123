//! Splits a program into the terminals of its grammar, identifiers, numerals and strings.

use super::grammar::{Category, Grammar, Symbol};
use super::tree::Tree;
use crate::limits::{MAX_TOKENS, too_large};
use keiko_source::{Diagnostic, Source, Span, syntax};

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub symbol: Symbol,
    /// As the tree keeps it for a token.
    pub value: i32,
    pub span: Span,
}

pub(super) fn is_word_part(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '\'')
}

struct Lexer<'a> {
    grammar: &'a Grammar,
    source: &'a Source,
    tree: &'a mut Tree,
    has_strings: bool,
    has_characters: bool,
    /// The terminals that are not words, longest first.
    marks: Vec<(usize, &'a str)>,
}

pub(super) fn tokens(
    grammar: &Grammar,
    source: &Source,
    tree: &mut Tree,
) -> Result<Vec<Token>, Diagnostic> {
    let terminals = grammar.terminals.iter().map(String::as_str).enumerate();
    let mut marks: Vec<_> = terminals
        .filter(|(_, text)| !text.starts_with(char::is_alphabetic))
        .collect();
    marks.sort_by_key(|(_, text)| std::cmp::Reverse(text.len()));
    let (has_strings, has_characters) = (
        grammar.uses(Category::STRING),
        grammar.uses(Category::CHARACTER),
    );
    let mut lexer = Lexer {
        grammar,
        source,
        tree,
        has_strings,
        has_characters,
        marks,
    };
    let mut tokens = Vec::new();
    let mut offset = lexer.skip_layout(0)?;
    while offset < source.text().len() {
        let token = lexer.token(offset)?;
        if tokens.len() == MAX_TOKENS {
            return Err(too_large(
                "this program",
                &format!("{MAX_TOKENS} tokens"),
                token.span,
            ));
        }
        tokens.push(token);
        offset = lexer.skip_layout(token.span.end())?;
    }
    Ok(tokens)
}

impl Lexer<'_> {
    fn skip_layout(&self, mut offset: usize) -> Result<usize, Diagnostic> {
        let text = self.source.text();
        loop {
            offset = text.len() - text[offset..].trim_start_matches([' ', '\t', '\n']).len();
            let Some(comment) = text[offset..].strip_prefix("(*") else {
                return Ok(offset);
            };
            let length = comment.find("*)").ok_or_else(|| {
                Diagnostic::error("this comment never ends", Span::new(offset, offset + 2))
                    .help("close it with `*)`")
            })?;
            offset += length + "(**)".len();
        }
    }

    fn token(&mut self, offset: usize) -> Result<Token, Diagnostic> {
        let rest = &self.source.text()[offset..];
        let span = |length| Span::new(offset, offset + length);
        let phrase = |category, value, length| Token {
            symbol: Symbol::Phrase(category),
            value,
            span: span(length),
        };
        let terminal = |number, length| Token {
            symbol: Symbol::Terminal(number),
            value: 0,
            span: span(length),
        };
        let word = &rest[..rest.find(|c| !is_word_part(c)).unwrap_or(rest.len())];
        match rest.as_bytes() {
            [b'0'..=b'9', ..] => Ok(phrase(
                Category::NUMERAL,
                numeral(word, span(word.len()))?,
                word.len(),
            )),
            [first, ..] if first.is_ascii_alphabetic() => {
                Ok(match self.grammar.terminal_numbers.get(word) {
                    Some(&number) => terminal(number, word.len()),
                    None => phrase(Category::IDENTIFIER, self.tree.intern(word), word.len()),
                })
            }
            [b'"', ..] if self.has_strings => match rest[1..]
                .split_inclusive(['"', '\n'])
                .next()
                .and_then(|text| text.strip_suffix('"'))
            {
                Some(text) => Ok(phrase(
                    Category::STRING,
                    self.tree.intern(text),
                    text.len() + 2,
                )),
                None => Err(
                    Diagnostic::error("this string does not end on its line", span(1))
                        .help("close it with `\"`"),
                ),
            },
            [b'\'', code, b'\'', ..] if self.has_characters => {
                Ok(phrase(Category::CHARACTER, i32::from(*code), 3))
            }
            _ => match self.marks.iter().find(|(_, text)| rest.starts_with(text)) {
                Some(&(number, text)) => Ok(terminal(number, text.len())),
                None => Err(self.stray(span(rest.chars().next().map_or(0, char::len_utf8)))),
            },
        }
    }

    fn stray(&self, span: Span) -> Diagnostic {
        syntax::stray_character(self.source, span).unwrap_or_else(|| {
            Diagnostic::error(
                format!("`{}` is not part of this language", self.source.slice(span)),
                span,
            )
        })
    }
}

fn numeral(word: &str, span: Span) -> Result<i32, Diagnostic> {
    if word.bytes().all(|byte| byte.is_ascii_digit()) {
        return word.parse().map_err(|_| super::numeral_too_large(span));
    }
    let hint =
        syntax::letter_o_hint(word).unwrap_or_else(|| "put a space after the digits".to_owned());
    Err(Diagnostic::error("a numeral has only digits", span).help(hint))
}
