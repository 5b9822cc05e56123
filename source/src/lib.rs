//! Source files, spans, limits and diagnostics for the Keiko toolkit.
//!
//! A [`Source`] is a file's text, decoded however it was saved. A [`Span`] is a stretch of it, and
//! a [`Diagnostic`] says what is wrong there. Each stage of a compiler returns an [`Outcome`].
//!
//! ```
//! use keiko_source::{Diagnostic, Source, Span, Style};
//!
//! let source = Source::decode("sum.p", b"\xEF\xBB\xBFx := 1;\r\ny := z\r\n")?;
//! let error = Diagnostic::error("`z` is not declared", Span::new(13, 14))
//!     .label("not found")
//!     .help("did you mean `x`?");
//! assert!(error.render(&source, Style::Plain).contains("sum.p:2:6"));
//! # Ok::<(), keiko_source::DecodeError>(())
//! ```

mod characters;
mod decode;
mod diagnostic;
pub mod json;
pub mod limits;
mod outcome;
mod render;
mod source;
mod span;
mod stack;
pub mod syntax;
mod tokens;
mod wording;

pub use decode::DecodeError;
pub use diagnostic::{Diagnostic, Label, Severity};
pub use outcome::Outcome;
pub use render::Style;
pub use source::{Location, Source};
pub use span::Span;
pub use stack::with_large_stack;
pub use wording::{abbreviate, alternatives, closest, counted, did_you_mean};
