//! The forms in which derivations and rules are shown.

mod layout;
mod text;

pub use text::{rules_to_markdown, rules_to_text};
