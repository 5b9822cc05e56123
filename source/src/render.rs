//! Diagnostics as people and programs read them.

use crate::{Diagnostic, Label, Location, Severity, Source, Span, abbreviate};
use annotate_snippets::{Annotation, AnnotationKind, Element, Level, Origin, Renderer, Snippet};
use serde::Serialize;

/// Whether text carries a terminal's colour codes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Style {
    /// No codes.
    #[default]
    Plain,
    /// ANSI colours.
    Coloured,
}

/// A message may quote the user's text, which may be of any length.
const MAX_MESSAGE_CHARS: usize = 600;

/// A longer span is marked on its first line only.
const MAX_MARKED_LINES: u32 = 6;

/// Labels further apart than this, or on a longer line, are each shown with a little text around.
const MAX_EXCERPT_BYTES: usize = 1 << 16;
const WINDOW_BYTES: usize = 40;

impl Diagnostic {
    /// The message, `FILE:LINE:COLUMN`, the marked lines, and the notes, ending in a line feed.
    pub fn render(&self, source: &Source, style: Style) -> String {
        let level = if self.is_error() {
            Level::ERROR
        } else {
            Level::WARNING
        };
        let mut title = level.primary_title(abbreviate(self.message(), MAX_MESSAGE_CHARS));
        if let Some(code) = self.code() {
            title = title.id(code);
        }
        let notes = self
            .notes()
            .iter()
            .map(|note| Level::NOTE.message(printable(note)));
        let hints = self
            .hints()
            .iter()
            .map(|hint| Level::HELP.message(printable(hint)));
        let report = title
            .elements(excerpts(source, self.labels()))
            .elements(notes.chain(hints));
        let renderer = match style {
            Style::Plain => Renderer::plain(),
            Style::Coloured => Renderer::styled(),
        };
        renderer.render(&[report]) + "\n"
    }

    /// The diagnostic with lines and columns in place of offsets, ready to be written as JSON.
    pub fn located<'a>(&'a self, source: &'a Source) -> impl Serialize + 'a {
        let locate = |label: &'a Label| LocatedLabel {
            start: source.location(label.span.start()),
            end: source.location(label.span.end()),
            text: &label.text,
        };
        Located {
            severity: self.severity(),
            file: source.name(),
            start: source.location(self.span().start()),
            rule: self.code(),
            message: self.message(),
            labels: self.labels().iter().map(locate).collect(),
            notes: self.notes(),
            hints: self.hints(),
        }
    }
}

/// The place and the marked text. Drawing costs as much as the text that the renderer is given.
fn excerpts<'a>(source: &'a Source, labels: &'a [Label]) -> Vec<Element<'a>> {
    let marks = labels.iter().enumerate().map(|(index, label)| Mark {
        span: marked(source, label.span),
        kind: if index == 0 {
            AnnotationKind::Primary
        } else {
            AnnotationKind::Context
        },
        text: &label.text,
    });
    let marks: Vec<Mark> = marks.collect();
    let all = lines_under(
        source,
        marks.iter().fold(marks[0].span, |all, it| all.to(it.span)),
    );
    if all.range().len() <= MAX_EXCERPT_BYTES {
        return vec![snippet(source, all, &marks).path(source.name()).into()];
    }
    let Location { line, column } = source.location(marks[0].span.start());
    let origin = Origin::path(source.name())
        .line(line as usize)
        .char_column(column as usize);
    let windows = marks.chunks(1).map(|mark| {
        let start = mark[0].span.start();
        let line = lines_under(source, Span::at(start));
        let from = start.saturating_sub(WINDOW_BYTES).max(line.start());
        let window = source.clamp(Span::new(from, line.end().min(start + WINDOW_BYTES)));
        snippet(source, window, mark).into()
    });
    [origin.into()].into_iter().chain(windows).collect()
}

struct Mark<'a> {
    span: Span,
    kind: AnnotationKind,
    text: &'a str,
}

fn lines_under(source: &Source, span: Span) -> Span {
    let last_line = source.line_of(Span::at(span.end()));
    source
        .line_span(source.line_of(span))
        .to(source.line_span(last_line))
}

fn snippet<'a>(source: &'a Source, shown: Span, marks: &[Mark<'a>]) -> Snippet<'a, Annotation<'a>> {
    let within = |offset: usize| offset.min(shown.end()) - shown.start();
    let annotations = marks.iter().map(|&Mark { span, kind, text }| {
        let text = (!text.is_empty()).then(|| abbreviate(text, MAX_MESSAGE_CHARS));
        kind.span(within(span.start())..within(span.end()))
            .label(text)
    });
    Snippet::source(source.slice(shown))
        .line_start(source.line_of(shown) as usize)
        .annotations(annotations)
}

/// The part of a span that is underlined.
fn marked(source: &Source, span: Span) -> Span {
    let last = source.text().trim_end().len();
    let span = source.clamp(if span.start() >= last {
        Span::at(last)
    } else {
        span
    });
    let span = Span::new(
        span.start(),
        span.start() + source.slice(span).trim_end().len(),
    );
    let first_line = source.line_of(span);
    if source.line_of(Span::at(span.end())) - first_line < MAX_MARKED_LINES {
        span
    } else {
        Span::new(span.start(), source.line_span(first_line).end())
    }
}

/// Notes are passed to the terminal as they are, so a quoted control character must not be.
fn printable(text: &str) -> String {
    let lines = text
        .split('\n')
        .map(|line| abbreviate(line, MAX_MESSAGE_CHARS));
    let text = lines.collect::<Vec<_>>().join("\n");
    text.replace(
        |c: char| c.is_control() && c != '\n' && c != '\t',
        "\u{fffd}",
    )
}

#[derive(Serialize)]
struct Located<'a> {
    severity: Severity,
    file: &'a str,
    #[serde(flatten)]
    start: Location,
    rule: Option<&'a str>,
    message: &'a str,
    labels: Vec<LocatedLabel<'a>>,
    notes: &'a [String],
    hints: &'a [String],
}

#[derive(Serialize)]
struct LocatedLabel<'a> {
    start: Location,
    end: Location,
    text: &'a str,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diagnostic_shows_all_its_parts() {
        let source = Source::new("a.p", "var b: boolean;\nbegin\n  b := 1\nend.\n");
        let error = Diagnostic::error("mismatched types", Span::new(29, 30))
            .with_code("assign")
            .label("expected boolean, found integer")
            .also(Span::new(4, 5), "declared here")
            .note("there are no conversions")
            .help("write `true`");
        insta::assert_snapshot!(error.render(&source, Style::Plain));
    }

    #[test]
    fn a_huge_line_is_shown_in_part_with_its_true_column() {
        let source = Source::new(
            "a.p",
            format!("first\n{}oops{}", "é ".repeat(50_000), " y".repeat(99)),
        );
        let start = source.text().find("oops").unwrap();
        let error =
            Diagnostic::error("bad", Span::new(start, start + 4)).also(Span::new(0, 5), "here");
        insta::assert_snapshot!(error.render(&source, Style::Plain));
    }

    #[test]
    fn any_span_of_any_text_is_rendered_with_its_place() {
        let wide = format!("{}é漢\t{}", "漢".repeat(70), "x\u{301}".repeat(90));
        for text in ["", "\n", "é\n\n漢\tx \n", &wide] {
            let source = Source::new("a.p", text);
            for start in (0..text.len() + 3).step_by(1 + text.len() / 40) {
                for end in [start, start + 1, start + 5, start + 300] {
                    let error = Diagnostic::error("bad", Span::new(start, end)).label("here");
                    assert!(error.render(&source, Style::Plain).contains("a.p"));
                }
            }
        }
    }
}
