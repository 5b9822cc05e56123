//! Lucid for the commands.

use super::Language;

pub(super) static LUCID: Language = Language::new("lucid", "Lucid", "lucid");
