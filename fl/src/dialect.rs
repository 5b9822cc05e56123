//! The three judgments that can be asked of a program.

use std::fmt;
use std::str::FromStr;

/// The rules that a program is held to. The syntax is the same for all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// `Γ ⊢ e`: every variable is bound.
    Scope,
    /// `Γ ⊢ e : T` in the simply typed calculus, where each parameter is annotated.
    Simple,
    /// `Γ ⊢ e : T` by Hindley-Milner inference, with polymorphic `let`.
    #[default]
    Polymorphic,
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Dialect::Scope => "scope",
            Dialect::Simple => "simple",
            Dialect::Polymorphic => "poly",
        })
    }
}

impl FromStr for Dialect {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.to_ascii_lowercase().as_str() {
            "scope" => Ok(Dialect::Scope),
            "simple" => Ok(Dialect::Simple),
            "poly" => Ok(Dialect::Polymorphic),
            _ => Err(format!(
                "FL has no dialect `{text}`; choose poly, simple or scope"
            )),
        }
    }
}
