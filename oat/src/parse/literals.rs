//! The values of numbers and strings.

use keiko_source::{Diagnostic, Span};

use super::Parsed;

pub(super) fn integer(text: &str, span: Span) -> Parsed<i64> {
    let value = match text.strip_prefix("0x") {
        Some(digits) => u64::from_str_radix(digits, 16).map(u64::cast_signed),
        None => text.parse(),
    };
    value.map_err(|_| {
        let error = Diagnostic::error("this number does not fit in 64 bits", span);
        match text {
            "9223372036854775808" => error
                .label("one too many")
                .help("write the least `int` as `0x8000000000000000`"),
            _ if text.starts_with("0x") => error.label("expected at most 16 hexadecimal digits"),
            _ => error.label(format!("expected at most {}", i64::MAX)),
        }
    })
}

/// The bytes that a quoted string stands for.
pub(super) fn string(text: &str, span: Span) -> Parsed<Vec<u8>> {
    let mut rest = &text.as_bytes()[1..text.len() - 1];
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some(&first) = rest.first() {
        let at = span.end() - 1 - rest.len();
        let (byte, length) = match rest {
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', quoted @ (b'\\' | b'"' | b'\''), ..] => (*quoted, 2),
            [b'\\', digits @ ..] => (
                decimal_byte(digits).ok_or_else(|| bad_escape(&text[at - span.start()..], at))?,
                4,
            ),
            _ => (first, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
    Ok(bytes)
}

fn decimal_byte(text: &[u8]) -> Option<u8> {
    let digits = text
        .get(..3)
        .filter(|digits| digits.iter().all(u8::is_ascii_digit))?;
    str::from_utf8(digits).ok()?.parse().ok()
}

fn bad_escape(text: &str, at: usize) -> Diagnostic {
    let digits = text[1..]
        .bytes()
        .take(3)
        .take_while(u8::is_ascii_digit)
        .count();
    let escape: String = text.chars().take(1 + digits.max(1)).collect();
    let error = Diagnostic::error(
        format!("`{}` is not an escape", escape.trim_end()),
        Span::new(at, at + escape.len()),
    )
    .label(r#"expected `\n`, `\t`, `\\`, `\"`, `\'`, or three decimal digits up to `\255`"#);
    match escape.as_str() {
        r"\r" => error.help(r"a carriage return is `\013`"),
        r"\0" => error.help(r"a zero byte is `\000`"),
        _ => error,
    }
}
