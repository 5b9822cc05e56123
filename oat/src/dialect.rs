//! The two versions of the language.

use std::fmt;
use std::str::FromStr;

/// A version of Oat. Some programs run in one and must be rejected by the other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// The language of the course's fourth homework: a null array is an array, nothing has to
    /// return, and `length` and `struct` are ordinary names.
    V1,
    /// The full language, held strictly to its specification.
    #[default]
    V2,
}

impl Dialect {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Dialect::V1 => "v1",
            Dialect::V2 => "v2",
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Dialect {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.to_ascii_lowercase().as_str() {
            "v1" => Ok(Dialect::V1),
            "v2" => Ok(Dialect::V2),
            _ => Err(format!("Oat has no dialect `{text}`; choose v1 or v2")),
        }
    }
}
