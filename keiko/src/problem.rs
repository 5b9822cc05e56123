//! What the linker and the verifier report. They see lines, not text, so spans come later.

use std::fmt;

use keiko_source::{Diagnostic, Severity, Source, Span};

use crate::Name;
use crate::parse::hints::pasted_character;

/// An error or a warning about one line of a module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    severity: Severity,
    module: usize,
    line: u32,
    message: String,
    label: String,
    operand: Option<String>,
    procedure: Option<Name>,
    others: Vec<(u32, String)>,
    notes: Vec<String>,
    hint: Option<String>,
}

impl Problem {
    /// Whether the code is rejected, rather than only suspect.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The module at fault, by its index among those linked.
    pub fn module(&self) -> usize {
        self.module
    }

    /// The line of the Keiko text, or 0 in code that has no lines.
    pub fn line(&self) -> u32 {
        self.line
    }

    /// The headline.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The problem as it is shown against the text of its module.
    pub fn diagnostic(&self, source: &Source) -> Diagnostic {
        let span = span_of(source, self.line, self.operand.as_deref());
        let mut diagnostic = Diagnostic::error(&self.message, span)
            .with_severity(self.severity)
            .label(&self.label);
        for (line, text) in &self.others {
            diagnostic = diagnostic.also(span_of(source, *line, None), text);
        }
        let pasted = self
            .operand
            .as_ref()
            .and(pasted_character(source, self.line));
        let diagnostic = self.notes.iter().fold(diagnostic, Diagnostic::note);
        pasted.unwrap_or_else(|| self.hint.iter().fold(diagnostic, Diagnostic::help))
    }

    pub(crate) fn error(module: usize, line: u32, message: impl Into<String>) -> Problem {
        Problem {
            severity: Severity::Error,
            module,
            line,
            message: message.into(),
            label: String::new(),
            operand: None,
            procedure: None,
            others: Vec::new(),
            notes: Vec::new(),
            hint: None,
        }
    }

    pub(crate) fn warning(mut self) -> Problem {
        self.severity = Severity::Warning;
        self
    }

    /// Marks this operand rather than the whole line.
    pub(crate) fn about(mut self, operand: impl ToString) -> Problem {
        self.operand = Some(operand.to_string());
        self
    }

    pub(crate) fn within(mut self, procedure: &Name) -> Problem {
        self.procedure = Some(procedure.clone());
        self
    }

    pub(crate) fn label(mut self, text: impl Into<String>) -> Problem {
        self.label = text.into();
        self
    }

    /// Marks another line of the same module.
    pub(crate) fn also(mut self, line: u32, text: impl Into<String>) -> Problem {
        self.others.push((line, text.into()));
        self
    }

    pub(crate) fn note(mut self, text: impl Into<String>) -> Problem {
        self.notes.push(text.into());
        self
    }

    pub(crate) fn help(mut self, text: impl Into<String>) -> Problem {
        self.hint = Some(text.into());
        self
    }
}

/// The code on a line, or just the operand if it is there.
fn span_of(source: &Source, line: u32, operand: Option<&str>) -> Span {
    let line = line.max(1);
    let text = source.line(line);
    let code = text.split(" !").next().unwrap_or(text).trim_end();
    let start = source.line_span(line).start();
    let end = start + code.len();
    match operand.and_then(|word| Some((code.rfind(word)?, word.len()))) {
        Some((offset, length)) => Span::new(start + offset, start + offset + length),
        None => Span::new(end - code.trim_start().len(), end),
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.line != 0 {
            write!(f, "line {}: ", self.line)?;
        }
        if let Some(procedure) = &self.procedure {
            write!(f, "in {procedure}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Problem {}
