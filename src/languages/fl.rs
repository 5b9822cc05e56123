//! FL for the commands.

use super::Language;

pub(super) static FL: Language = Language::new("fl", "FL", "fl");
