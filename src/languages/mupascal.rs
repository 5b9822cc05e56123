//! muPascal for the commands.

use super::Language;

pub(super) static MUPASCAL: Language = Language::new("mupascal", "muPascal", "p");
