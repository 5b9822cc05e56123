//! The one record in which every stage reports a problem.

use crate::Span;

/// Whether a diagnostic rejects the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The input is rejected.
    Error,
    /// The input is accepted, but is probably not what was meant.
    Warning,
}

/// A remark on a stretch of text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The text that is marked.
    pub span: Span,
    /// What is said of it, which may be nothing.
    pub text: String,
}

/// A problem in one source file, built up by chained calls.
// Boxed, so that a `Result` that may hold one stays small in recursive functions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Record>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Record {
    severity: Severity,
    message: String,
    code: Option<String>,
    /// The first is the place at fault.
    labels: Vec<Label>,
    notes: Vec<String>,
    hints: Vec<String>,
}

impl Diagnostic {
    /// An error at a place. The message starts in lower case and has no full stop.
    pub fn error(message: impl Into<String>, span: Span) -> Self {
        Self(Box::new(Record {
            severity: Severity::Error,
            message: message.into(),
            code: None,
            labels: vec![Label {
                span,
                text: String::new(),
            }],
            notes: Vec::new(),
            hints: Vec::new(),
        }))
    }

    /// A warning at a place.
    pub fn warning(message: impl Into<String>, span: Span) -> Self {
        Self::error(message, span).with_severity(Severity::Warning)
    }

    /// Makes it an error or a warning.
    pub fn with_severity(mut self, severity: Severity) -> Self {
        self.0.severity = severity;
        self
    }

    /// Names the rule that was broken, shown as `error[rule]`.
    pub fn with_code(mut self, code: impl Into<String>) -> Self {
        self.0.code = Some(code.into());
        self
    }

    /// Says what was expected and what was found, under the place at fault.
    pub fn label(mut self, text: impl Into<String>) -> Self {
        self.0.labels[0].text = text.into();
        self
    }

    /// Marks another place that explains the problem.
    pub fn also(mut self, span: Span, text: impl Into<String>) -> Self {
        self.0.labels.push(Label {
            span,
            text: text.into(),
        });
        self
    }

    /// Adds a fact that explains the problem.
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.0.notes.push(text.into());
        self
    }

    /// Says what to do about it.
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.0.hints.push(text.into());
        self
    }

    /// Says what to do about it, if that is known.
    pub fn maybe_help(self, text: Option<impl Into<String>>) -> Self {
        text.into_iter().fold(self, Self::help)
    }

    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// Whether it rejects the input.
    pub fn is_error(&self) -> bool {
        self.0.severity == Severity::Error
    }

    /// The headline.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The rule that was broken, if one is named.
    pub fn code(&self) -> Option<&str> {
        self.0.code.as_deref()
    }

    /// The place at fault.
    pub fn span(&self) -> Span {
        self.0.labels[0].span
    }

    /// The marked places, starting with the one at fault.
    pub fn labels(&self) -> &[Label] {
        &self.0.labels
    }

    /// What [`note`](Self::note) added.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// What [`help`](Self::help) added.
    pub fn hints(&self) -> &[String] {
        &self.0.hints
    }
}

impl std::fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.message())
    }
}

impl std::error::Error for Diagnostic {}
