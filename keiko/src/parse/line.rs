//! One line of Keiko text: its words, and the operands that they spell.

use keiko_source::limits::MAX_DIAGNOSTICS;
use keiko_source::syntax::letter_o_hint;
use keiko_source::{Diagnostic, Span, abbreviate, counted};
use rustc_hash::FxHashMap;

use crate::{Label, Name, Operand, OperandKind};

pub(super) type Parsed<T> = Result<T, Diagnostic>;

/// The words of the current line. Word 0 is the mnemonic, and the operands count from 1.
pub(super) struct Line<'a> {
    words: Vec<(&'a str, usize)>,
    names: FxHashMap<&'a str, Name>,
    pub(super) warnings: Vec<Diagnostic>,
}

impl<'a> Line<'a> {
    pub(super) fn new() -> Self {
        Line {
            words: Vec::new(),
            names: FxHashMap::default(),
            warnings: Vec::new(),
        }
    }

    /// Moves on to the line `text`, which starts at `offset`. A word that starts with `!` begins a
    /// comment, whose text is given back.
    pub(super) fn split(&mut self, text: &'a str, start: usize) -> Option<&'a str> {
        self.words.clear();
        let mut offset = start;
        for word in text.split([' ', '\t']) {
            if word.starts_with('!') {
                return Some(&text[offset - start + 1..]);
            }
            if !word.is_empty() {
                self.words.push((word, offset));
            }
            offset += word.len() + 1;
        }
        None
    }

    pub(super) fn mnemonic(&self) -> Option<&'a str> {
        self.words.first().map(|&(word, _)| word)
    }

    pub(super) fn operand_count(&self) -> usize {
        self.words.len() - 1
    }

    pub(super) fn word(&self, index: usize) -> &'a str {
        self.words[index].0
    }

    pub(super) fn span(&self, index: usize) -> Span {
        let (word, start) = self.words[index];
        Span::new(start, start + word.len())
    }

    /// Requires as many operands as `usage` shows.
    pub(super) fn expect_like(&self, usage: &str) -> Parsed<()> {
        self.expect_operands(usage.matches(' ').count(), || usage.to_owned())
    }

    pub(super) fn expect_operands(&self, wanted: usize, usage: impl Fn() -> String) -> Parsed<()> {
        let found = self.operand_count();
        if found == wanted {
            return Ok(());
        }
        let first = if found > wanted { wanted + 1 } else { 0 };
        let message = format!(
            "`{}` needs {}, but has {found}",
            self.word(0),
            counted(wanted, "operand")
        );
        let error = Diagnostic::error(message, self.span(first).to(self.span(found)))
            .label(format!("expected `{}`", usage()));
        let is_comment = self.word(first).starts_with(['#', ';', '/', '(']);
        Err(if is_comment {
            error.help("a comment starts with `!`")
        } else {
            error
        })
    }

    pub(super) fn operand(&mut self, index: usize, kind: OperandKind) -> Parsed<Operand> {
        Ok(match kind {
            OperandKind::Value if !is_number(self.word(index)) => self.name(index).into(),
            OperandKind::Value | OperandKind::Number => self.word_value(index)?.into(),
            OperandKind::Count => Operand::Int(self.count(index)? as i32),
            OperandKind::Label => Label::named(self.word(index)).into(),
            OperandKind::LongNumber => self.long(index)?.into(),
            OperandKind::Real => self.real(index)?.into(),
        })
    }

    pub(super) fn name(&mut self, index: usize) -> Name {
        let word = self.word(index);
        self.names
            .entry(word)
            .or_insert_with(|| word.into())
            .clone()
    }

    /// A number reduced to 32 bits.
    pub(super) fn word_value(&mut self, index: usize) -> Parsed<i32> {
        let value = self.integer(index, false)?;
        if !(i128::from(i32::MIN)..=i128::from(u32::MAX)).contains(&value) {
            self.warn(
                index,
                "this number does not fit in 32 bits",
                value as i32 as i128,
                None,
            );
        }
        Ok(value as i32)
    }

    pub(super) fn long(&mut self, index: usize) -> Parsed<i64> {
        Ok(self.integer(index, false)? as i64)
    }

    pub(super) fn count(&mut self, index: usize) -> Parsed<u32> {
        let value = self.integer(index, false)?;
        self.as_count(index, value)
    }

    /// A frame size or the count of a `PCALL`, which the course's linker reads as decimal only.
    pub(super) fn decimal(&mut self, index: usize) -> Parsed<u32> {
        let value = self.integer(index, true)?;
        self.as_count(index, value)
    }

    fn as_count(&self, index: usize, value: i128) -> Parsed<u32> {
        let count = i32::try_from(value)
            .ok()
            .and_then(|count| u32::try_from(count).ok());
        count.ok_or_else(|| self.expected(index, "a number from 0 to 2147483647"))
    }

    /// A number as C reads it: `0x` is hexadecimal, `0` is octal, and trailing junk is ignored.
    fn integer(&mut self, index: usize, decimal_only: bool) -> Parsed<i128> {
        let word = self.word(index);
        if !is_number(word) || !word.is_ascii() {
            return Err(self.expected(index, "a number"));
        }
        let unsigned = word.strip_prefix('-').unwrap_or(word);
        let (radix, digits) = match unsigned.as_bytes() {
            _ if decimal_only => (10, unsigned),
            [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => (16, &unsigned[2..]),
            [b'0', ..] => (8, unsigned),
            _ => (10, unsigned),
        };
        let end = digits
            .find(|c: char| !c.is_digit(radix))
            .unwrap_or(digits.len());
        let magnitude = match &digits[..end] {
            "" => 0,
            digits => u64::from_str_radix(digits, radix).map_err(|_| {
                Diagnostic::error("this number is too large", self.span(index))
                    .label("it does not fit in 64 bits")
            })?,
        };
        let value = i128::from(magnitude) * if word.starts_with('-') { -1 } else { 1 };
        if end == 0 || end < digits.len() {
            let hint = letter_o_hint(unsigned).or_else(|| match radix {
                8 => Some("a leading 0 makes a number octal".to_owned()),
                _ => decimal_only.then(|| "this operand is read as decimal".to_owned()),
            });
            self.warn(
                index,
                "only the start of this operand is a number",
                value,
                hint,
            );
        }
        Ok(value)
    }

    pub(super) fn real(&self, index: usize) -> Parsed<f64> {
        self.word(index)
            .parse()
            .map_err(|_| self.expected(index, "a real number"))
    }

    pub(super) fn hex(&self, index: usize) -> Parsed<Vec<u8>> {
        let digit = |byte: u8| char::from(byte).to_digit(16);
        let byte = |pair: &[u8]| Some((digit(pair[0])? * 16 + digit(*pair.get(1)?)?) as u8);
        let bytes: Option<Vec<u8>> = self.word(index).as_bytes().chunks(2).map(byte).collect();
        bytes.ok_or_else(|| self.expected(index, "two hexadecimal digits for each byte"))
    }

    fn expected(&self, index: usize, wanted: &str) -> Diagnostic {
        let word = self.word(index);
        let message = format!("expected {wanted}, found `{}`", abbreviate(word, 40));
        let error = Diagnostic::error(message, self.span(index));
        match letter_o_hint(word) {
            Some(hint) => error.help(hint),
            None => error,
        }
    }

    fn warn(&mut self, index: usize, message: &str, value: i128, hint: Option<String>) {
        if self.warnings.len() < MAX_DIAGNOSTICS {
            let warning =
                Diagnostic::warning(message, self.span(index)).label(format!("read as {value}"));
            self.warnings
                .push(hint.into_iter().fold(warning, Diagnostic::help));
        }
    }
}

fn is_number(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit() || c == '-')
}
