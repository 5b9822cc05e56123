//! What a stage of a compiler returns.

use crate::limits::MAX_DIAGNOSTICS;
use crate::{Diagnostic, Source, Style, counted};

/// A stage's product, if it made one, and everything it had to say on the way.
///
/// A stage may give both a value and errors, such as the attempt at a derivation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Outcome<T> {
    /// The product.
    pub value: Option<T>,
    /// Errors and warnings, in the order in which they should be read.
    pub diagnostics: Vec<Diagnostic>,
}

impl<T> Outcome<T> {
    /// Keeps the value only if none of the diagnostics is an error.
    pub fn new(value: T, diagnostics: Vec<Diagnostic>) -> Self {
        let accepted = !diagnostics.iter().any(Diagnostic::is_error);
        Self {
            value: accepted.then_some(value),
            diagnostics,
        }
    }

    /// A value, and nothing to say.
    pub fn success(value: T) -> Self {
        Self::new(value, Vec::new())
    }

    /// No value, for this reason.
    pub fn failure(error: Diagnostic) -> Self {
        Self {
            value: None,
            diagnostics: vec![error],
        }
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Changes the value, and keeps the diagnostics.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Outcome<U> {
        Outcome {
            value: self.value.map(change),
            diagnostics: self.diagnostics,
        }
    }

    /// Runs the next stage if this one made a value, and gathers the diagnostics of both.
    pub fn and_then<U>(self, next: impl FnOnce(T) -> Outcome<U>) -> Outcome<U> {
        let mut diagnostics = self.diagnostics;
        let value = self.value.map(next).and_then(|outcome| {
            diagnostics.extend(outcome.diagnostics);
            outcome.value
        });
        Outcome { value, diagnostics }
    }

    /// The value of an accepted input, or else the diagnostics.
    pub fn into_result(self) -> Result<T, Vec<Diagnostic>> {
        let rejected = self.has_errors();
        self.value.filter(|_| !rejected).ok_or(self.diagnostics)
    }

    /// The diagnostics as a person reads them: at most [`MAX_DIAGNOSTICS`], errors by preference.
    pub fn render(&self, source: &Source, style: Style) -> String {
        let errors = self
            .diagnostics
            .iter()
            .filter(|each| each.is_error())
            .count();
        let mut warnings_allowed = MAX_DIAGNOSTICS.saturating_sub(errors);
        let mut fits = |diagnostic: &&Diagnostic| {
            let fits = diagnostic.is_error() || warnings_allowed > 0;
            warnings_allowed = warnings_allowed.saturating_sub(usize::from(!diagnostic.is_error()));
            fits
        };
        let shown = self
            .diagnostics
            .iter()
            .filter(&mut fits)
            .take(MAX_DIAGNOSTICS);
        let mut parts: Vec<String> = shown.map(|each| each.render(source, style)).collect();
        let hidden = self.diagnostics.len() - parts.len();
        if hidden > 0 {
            parts.push(format!("... and {}\n", counted(hidden, "more message")));
        }
        parts.join("\n")
    }
}

impl<T> From<Result<T, Diagnostic>> for Outcome<T> {
    fn from(result: Result<T, Diagnostic>) -> Self {
        result.map_or_else(Self::failure, Self::success)
    }
}
