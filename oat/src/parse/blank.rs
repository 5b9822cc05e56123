//! The pass before the grammar, which does what needs counting: it turns nested comments into
//! spaces, and refuses a program that is too deep or too long.

use keiko_source::limits::{self, MAX_DEPTH};
use keiko_source::{Diagnostic, Source, Span, syntax};

use super::Parsed;

/// The most words, numbers, strings and symbols in one program. It bounds the parser's memory.
pub const MAX_TOKENS: usize = 1_500_000;

/// The source with every offset unchanged, and no comments or preprocessor line markers.
pub(super) fn without_comments(source: &Source) -> Parsed<Source> {
    let text = source.text();
    let mut code = String::with_capacity(text.len());
    let (mut at, mut depth, mut tokens) = (0, 0_usize, 0);
    while let Some(&byte) = text.as_bytes().get(at) {
        let rest = &text.as_bytes()[at..];
        let blank_length = match byte {
            b'/' if rest.starts_with(b"/*") => {
                comment_length(rest).ok_or_else(|| unclosed_comment(at))?
            }
            b'#' if at == 0 || text.as_bytes()[at - 1] == b'\n' => line_marker_length(&text[at..]),
            _ => 0,
        };
        tokens += usize::from(blank_length == 0 && starts_token(text.as_bytes(), at));
        match byte {
            _ if tokens > MAX_TOKENS => {
                return Err(limits::too_many_tokens(Span::at(at), MAX_TOKENS));
            }
            _ if blank_length > 0 => {
                code.push_str(&text[code.len()..at]);
                code.extend(
                    rest[..blank_length]
                        .iter()
                        .map(|&byte| if byte == b'\n' { '\n' } else { ' ' }),
                );
                at += blank_length - 1;
            }
            // The grammar will stop here; what follows may be prose, with any quotes and brackets.
            b'/' | b'#' | 0x80.. => break,
            b'"' => at += string_length(rest).ok_or_else(|| unclosed_string(source, at))? - 1,
            b'(' | b'[' | b'{' if depth == MAX_DEPTH => return Err(limits::too_deep(Span::at(at))),
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        at += 1;
    }
    code.push_str(&text[code.len()..]);
    Ok(Source::new(source.name(), code))
}

fn starts_token(text: &[u8], at: usize) -> bool {
    let is_letter = |at: usize| text[at].is_ascii_alphanumeric() || text[at] == b'_';
    let continues_word = at > 0 && is_letter(at - 1) && is_letter(at);
    !continues_word && !text[at].is_ascii_whitespace()
}

fn comment_length(text: &[u8]) -> Option<usize> {
    let (mut length, mut depth) = (2, 1);
    while depth > 0 {
        (length, depth) = match text.get(length..length + 2)? {
            b"/*" => (length + 2, depth + 1),
            b"*/" => (length + 2, depth - 1),
            _ => (length + 1, depth),
        };
    }
    Some(length)
}

fn string_length(text: &[u8]) -> Option<usize> {
    let mut length = 1;
    loop {
        match text.get(length)? {
            b'"' => return Some(length + 1),
            b'\\' => length += 2,
            _ => length += 1,
        }
    }
}

/// The length of a line such as `# 12 "file.oat" 2`, or 0 if this is not one.
fn line_marker_length(text: &str) -> usize {
    let line = text.lines().next().unwrap_or_default();
    let is_numbers = |part: &str| {
        part.bytes()
            .all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace())
    };
    match line[1..].splitn(3, '"').collect::<Vec<_>>()[..] {
        [number, _file, flags]
            if is_numbers(number) && !number.trim().is_empty() && is_numbers(flags) =>
        {
            line.len()
        }
        _ => 0,
    }
}

fn unclosed_comment(at: usize) -> Diagnostic {
    syntax::unclosed_comment(at)
        .label("expected `*/`, found the end of the file")
        .help("comments nest, so each `/*` inside needs a `*/` of its own")
}

fn unclosed_string(source: &Source, at: usize) -> Diagnostic {
    let line = source.line_span(source.line_of(Span::at(at)));
    let curly_quote = source.slice(Span::new(at, line.end())).find(['“', '”']);
    curly_quote
        .and_then(|offset| syntax::stray_character(source, Span::new(at + offset, line.end())))
        .unwrap_or_else(|| {
            Diagnostic::error("this string is never closed", Span::new(at, at + 1))
                .label("expected `\"`, found the end of the file")
                .help("strings may span lines, so the missing `\"` may belong to an earlier one")
        })
}
