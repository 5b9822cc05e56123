//! From the bytes that editors save to text.

use crate::limits::MAX_FILE_BYTES;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::fmt;

/// Why a file cannot be a program. It reads well after the file's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecodeError {
    /// It holds nothing but white space.
    Empty,
    /// It is not text.
    Binary,
    /// It is longer than [`MAX_FILE_BYTES`].
    TooLarge,
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => write!(f, "is empty"),
            Self::Binary => write!(f, "is a binary file, not plain text"),
            Self::TooLarge => write!(
                f,
                "is larger than the limit of {} MiB",
                MAX_FILE_BYTES >> 20
            ),
        }
    }
}

impl std::error::Error for DecodeError {}

/// Old DOS editors end a file with this character.
const DOS_END_OF_FILE: char = '\u{1a}';

pub(crate) fn text_of(bytes: &[u8]) -> Result<String, DecodeError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(DecodeError::TooLarge);
    }
    let (text, _, _) = likely_encoding(bytes).decode(bytes);
    let text = text.trim_end_matches(DOS_END_OF_FILE);
    if looks_binary(text) {
        Err(DecodeError::Binary)
    } else if text.trim().is_empty() {
        Err(DecodeError::Empty)
    } else {
        Ok(text.to_owned())
    }
}

/// The guess for a file with no byte-order mark; a mark overrides it.
fn likely_encoding(bytes: &[u8]) -> &'static Encoding {
    // Programs are mostly ASCII, so in UTF-16 most high bytes are zero.
    let sample = &bytes[..bytes.len().min(4096)];
    let mostly_zero = |first| {
        let zeros = sample
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count();
        zeros * 8 > sample.len()
    };
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

fn looks_binary(text: &str) -> bool {
    let is_control = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    let sample = &text.as_bytes()[..text.len().min(4096)];
    text.contains('\0')
        || sample.iter().filter(|byte| is_control(byte)).count() > 4 + sample.len() / 32
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    const TEXT: &str = "x := 1 (* café *)";

    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }

    #[rstest]
    #[case::utf8(TEXT.into())]
    #[case::marked_utf8(format!("\u{feff}{TEXT}").into())]
    #[case::latin1(b"x := 1 (* caf\xE9 *)".into())]
    #[case::dos(format!("{TEXT}\u{1a}").into())]
    #[case::little_endian(utf16(TEXT, u16::to_le_bytes))]
    #[case::big_endian(utf16(TEXT, u16::to_be_bytes))]
    #[case::marked_little_endian(utf16(&format!("\u{feff}{TEXT}"), u16::to_le_bytes))]
    #[case::marked_big_endian(utf16(&format!("\u{feff}{TEXT}"), u16::to_be_bytes))]
    fn every_encoding_gives_the_same_text(#[case] bytes: Vec<u8>) {
        assert_eq!(text_of(&bytes).as_deref(), Ok(TEXT));
    }

    #[rstest]
    #[case(b"".into(), DecodeError::Empty)]
    #[case(b"\xEF\xBB\xBF \n".into(), DecodeError::Empty)]
    #[case(b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0".into(), DecodeError::Binary)]
    #[case((1..=255).collect(), DecodeError::Binary)]
    #[case(vec![b'x'; MAX_FILE_BYTES + 1], DecodeError::TooLarge)]
    fn what_is_no_program_is_refused(#[case] bytes: Vec<u8>, #[case] error: DecodeError) {
        assert_eq!(text_of(&bytes), Err(error));
    }
}
