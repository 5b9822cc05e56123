//! Oat for the commands.

use super::Language;

pub(super) static OAT: Language = Language::new("oat", "Oat", "oat");
