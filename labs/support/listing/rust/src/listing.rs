//! A Keiko module, printed as it is made.

// No lab needs all of this.
#![allow(dead_code)]

use std::collections::BTreeMap;
use std::fmt::Display;

pub struct Listing {
    labels: u32,
    globals: BTreeMap<String, i64>,
}

impl Listing {
    pub fn begin() -> Self {
        println!("MODULE Main 0 0\nIMPORT Lib 0\nENDHDR");
        Self {
            labels: 0,
            globals: BTreeMap::new(),
        }
    }

    /// Adds an instruction that has no operand.
    pub fn emit(&mut self, opcode: &str) {
        println!("{opcode}");
    }

    /// Adds an instruction that has one, as in `emit_with("CONST", 3)`.
    pub fn emit_with(&mut self, opcode: &str, operand: impl Display) {
        println!("{opcode} {operand}");
    }

    /// A label that has not been used before.
    pub fn label(&mut self) -> String {
        self.labels += 1;
        format!("L{}", self.labels)
    }

    /// The symbol of a global variable. Its first mention reserves `size` bytes for it.
    pub fn variable(&mut self, name: &str, size: i64) -> String {
        self.globals.entry(name.into()).or_insert(size);
        format!("_{name}")
    }

    /// Calls a routine whose arguments are on the stack. The 0 is its static link.
    pub fn call_library(&mut self, routine: &str, arguments: usize) {
        self.emit_with("CONST", 0);
        self.emit_with("GLOBAL", format!("lib.{routine}"));
        self.emit_with("PCALL", arguments);
    }

    pub fn begin_procedure(&mut self, symbol: &str, frame_size: i64) {
        println!("PROC {symbol} {frame_size} 0 0");
    }

    pub fn end_procedure(&mut self) {
        println!("RETURN\nEND");
    }

    pub fn finish(self) {
        for (name, size) in self.globals {
            println!("GLOVAR _{name} {size}");
        }
    }
}
