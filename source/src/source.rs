//! A file's text, with its lines.

use crate::{DecodeError, Span, decode};

/// A named text in which every line ends with a line feed alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    name: String,
    text: String,
    line_starts: Vec<usize>,
}

/// A position as an editor shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
pub struct Location {
    /// The line, from 1.
    pub line: u32,
    /// The character within the line, from 1.
    pub column: u32,
}

impl Source {
    /// Takes text as it is, apart from a byte-order mark and the style of its line endings.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text: String = text.into();
        if text.starts_with('\u{feff}') {
            text.remove(0);
        }
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        let after_breaks = text.match_indices('\n').map(|(offset, _)| offset + 1);
        let line_starts = std::iter::once(0).chain(after_breaks).collect();
        Self {
            name: name.into(),
            text,
            line_starts,
        }
    }

    /// Reads a file's bytes as UTF-8 or UTF-16, or failing those as Windows-1252, which includes
    /// Latin-1. Refuses a file that is empty, binary or too large.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Self, DecodeError> {
        Ok(Self::new(name, decode::text_of(bytes)?))
    }

    /// The name that diagnostics show.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text under a span.
    pub fn slice(&self, span: Span) -> &str {
        &self.text[self.clamp(span).range()]
    }

    /// The line, from 1, on which a span starts.
    pub fn line_of(&self, span: Span) -> u32 {
        self.line_starts
            .partition_point(|&start| start <= span.start()) as u32
    }

    /// The line and column of an offset.
    pub fn location(&self, offset: usize) -> Location {
        let line = self.line_of(Span::at(offset));
        let before = self.slice(Span::new(self.line_span(line).start(), offset));
        Location {
            line,
            column: before.chars().count() as u32 + 1,
        }
    }

    /// The offset of a position, if the text has it.
    pub fn offset(&self, location: Location) -> Option<usize> {
        let column = location.column.checked_sub(1)? as usize;
        let (within, _) = self.line(location.line).char_indices().nth(column)?;
        Some(self.line_span(location.line).start() + within)
    }

    /// How many lines there are. A final line feed does not start another.
    pub fn line_count(&self) -> u32 {
        self.line_starts.len() as u32 - u32::from(self.text.ends_with('\n'))
    }

    /// The span of a line, from 1, without its line feed. It is empty if there is no such line.
    pub fn line_span(&self, line: u32) -> Span {
        let line = line as usize;
        let Some(&start) = line
            .checked_sub(1)
            .and_then(|index| self.line_starts.get(index))
        else {
            return Span::at(self.text.len());
        };
        Span::new(
            start,
            self.line_starts
                .get(line)
                .map_or(self.text.len(), |next| next - 1),
        )
    }

    /// The text of a line, from 1, without its line feed.
    pub fn line(&self, line: u32) -> &str {
        self.slice(self.line_span(line))
    }

    /// The nearest span that lies in the text and splits no character.
    pub(crate) fn clamp(&self, span: Span) -> Span {
        let start = self.text.floor_char_boundary(span.start());
        Span::new(start, self.text.ceil_char_boundary(span.end()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    fn positions_count_characters_whatever_ends_a_line(#[values("\n", "\r\n", "\r")] end: &str) {
        let source = Source::new("a", format!("one{end}é\tx{end}"));
        let offset = source.text().find('x').unwrap();
        assert_eq!(source.location(offset), Location { line: 2, column: 3 });
        assert_eq!(source.offset(Location { line: 2, column: 3 }), Some(offset));
        assert_eq!(
            (source.line_count(), source.line(2), source.line(9)),
            (2, "é\tx", "")
        );
    }

    #[test]
    fn a_wild_span_is_clamped() {
        assert_eq!(Source::new("a", "éa").slice(Span::new(1, 99)), "éa");
    }
}
