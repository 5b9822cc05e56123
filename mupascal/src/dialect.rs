//! The four languages that the course calls by one family name.

use std::fmt;
use std::str::FromStr;

/// One of the languages of the Oxford course.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// No declarations: every name is a global integer.
    Lab1,
    /// Declared globals, with integers, booleans and arrays.
    Lab2,
    /// Untyped, with nested functions that are also values.
    Lab3,
    /// picoPascal, the full language.
    Pico,
}

impl Dialect {
    /// Whether booleans and integers are different types.
    pub(crate) fn is_typed(self) -> bool {
        matches!(self, Dialect::Lab2 | Dialect::Pico)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Dialect::Lab1 => "lab1",
            Dialect::Lab2 => "lab2",
            Dialect::Lab3 => "lab3",
            Dialect::Pico => "pico",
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

    fn from_str(text: &str) -> Result<Dialect, String> {
        match text.to_ascii_lowercase().as_str() {
            "lab1" => Ok(Dialect::Lab1),
            "lab2" => Ok(Dialect::Lab2),
            "lab3" => Ok(Dialect::Lab3),
            "pico" | "ppc" => Ok(Dialect::Pico),
            _ => Err(format!(
                "muPascal has no dialect `{text}`; choose lab1, lab2, lab3 or pico"
            )),
        }
    }
}
