//! rule for the commands.

use super::Language;

pub(super) static RULES: Language = Language::new("rules", "rule", "rules");
