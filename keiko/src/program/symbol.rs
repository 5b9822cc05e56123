//! Names for addresses.

use super::Program;
use crate::Name;
use crate::layout::{DATA, MAX_MEMORY_BYTES, STACK};

/// A name given by `GLOVAR` or `DEFINE`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// The name.
    pub name: Name,
    /// The address of its first byte.
    pub address: u32,
    /// Its bytes: for `DEFINE`, those up to the next name.
    pub size: u32,
    /// Whether it comes from `GLOVAR`.
    pub is_variable: bool,
}

impl Program {
    /// The named data and the global variables, in order of address.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// A word as a trace shows it: `_x`, `_a+8` or `lib.print` for an address with a name, hex for
    /// what may be another address, and otherwise signed decimal.
    pub fn describe(&self, word: u32) -> String {
        if let Some(callee) = self.callee(word) {
            return self.callee_name(callee).to_string();
        }
        let below = self
            .symbols
            .partition_point(|symbol| symbol.address <= word);
        match self.symbols[..below].last() {
            Some(symbol) if symbol.address == word => symbol.name.to_string(),
            Some(symbol) if word - symbol.address < symbol.size => {
                format!("{}+{}", symbol.name, word - symbol.address)
            }
            _ if (STACK..DATA + MAX_MEMORY_BYTES / 64).contains(&word) => format!("{word:#x}"),
            _ => (word as i32).to_string(),
        }
    }
}
