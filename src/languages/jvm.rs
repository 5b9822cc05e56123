//! bytecode for the commands.

use super::Language;

pub(super) static JVM: Language = Language::new("jvm", "bytecode", "jvm");
