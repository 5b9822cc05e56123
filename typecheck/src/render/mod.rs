//! The forms in which derivations and rules are shown.

mod html;
mod json;
mod latex;
mod layout;
mod tex;
mod text;

pub use html::HTML_STYLE;
pub use latex::rules_to_latex;
pub use text::{rules_to_markdown, rules_to_text};
