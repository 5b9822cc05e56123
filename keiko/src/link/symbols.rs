//! The one name space that all modules share, and the data that it names.

use std::collections::hash_map::Entry;

use keiko_source::closest;
use rustc_hash::FxHashMap;

use super::{Errors, MAX_CANDIDATES, directives, quoted};
use crate::layout::{DATA, MAX_MEMORY_BYTES};
use crate::machine::library::Routine;
use crate::program::Primitive;
use crate::{Directive, Module, Name, Operand, Problem, Program, Symbol};

/// The codes for `ERROR`, which count from 1.
const ERROR_CODES: [&str; 12] = [
    "E_CAST", "E_ASSIGN", "E_CASE", "E_WITH", "E_ASSERT", "E_RETURN", "E_BOUND", "E_NULL", "E_DIV",
    "E_FDIV", "E_STACK", "E_GLOB",
];

/// Marks in a collector's maps. Nothing is collected here, so they need only be defined.
const COLLECTOR_MARKS: [&str; 7] = [
    "GC_BASE",
    "GC_REPEAT",
    "GC_BLOCK",
    "GC_MAP",
    "GC_FLEX",
    "GC_END",
    "GC_POINTER",
];

#[derive(Default)]
pub(super) struct Symbols {
    known: FxHashMap<Name, Known>,
    procedure_count: usize,
    pub(super) primitives: Vec<Primitive>,
    pub(super) data: Vec<Symbol>,
    pub(super) static_bytes: u32,
}

#[derive(Clone, Copy)]
struct Known {
    value: u32,
    module: usize,
    line: u32,
}

impl Symbols {
    /// Numbers the procedures, and lays out the data and then the globals.
    pub(super) fn collect(modules: &[Module], errors: &mut Errors) -> Symbols {
        let mut symbols = Symbols::default();
        for (module, text) in modules.iter().enumerate() {
            for procedure in text.procedures() {
                let value = Program::procedure_address(symbols.procedure_count);
                symbols.procedure_count += 1;
                let line = procedure.line;
                symbols.define(
                    &procedure.name,
                    Known {
                        value,
                        module,
                        line,
                    },
                    errors,
                );
            }
        }
        for (module, line, directive) in directives(modules) {
            let at = |value| Known {
                value,
                module,
                line,
            };
            if let Directive::Primitive { name, routine, .. } = directive {
                let routine = Routine::from_course_name(routine).or(Routine::from_name(name));
                let address = symbols.add_primitive(name, routine);
                symbols.define(name, at(address), errors);
            } else if let Directive::Define(name) = directive {
                symbols.add_data(name, false, at(0), errors);
            }
            symbols.reserve(data_bytes(directive), at(0), errors);
        }
        for (module, line, directive) in directives(modules) {
            if let Directive::Glovar(name, size) = directive {
                let at = Known {
                    value: 0,
                    module,
                    line,
                };
                symbols.add_data(name, true, at, errors);
                symbols.reserve(u64::from(*size), at, errors);
            }
        }
        symbols
    }

    fn add_primitive(&mut self, name: &Name, routine: Option<Routine>) -> u32 {
        let address = Program::procedure_address(self.procedure_count + self.primitives.len());
        self.primitives.push(Primitive {
            name: name.clone(),
            routine,
        });
        address
    }

    fn add_data(&mut self, name: &Name, is_variable: bool, at: Known, errors: &mut Errors) {
        let address = DATA + self.static_bytes;
        self.define(
            name,
            Known {
                value: address,
                ..at
            },
            errors,
        );
        self.data.push(Symbol {
            name: name.clone(),
            address,
            size: 0,
            is_variable,
        });
    }

    /// Adds bytes, padded to whole words, to the latest name.
    fn reserve(&mut self, bytes: u64, at: Known, errors: &mut Errors) {
        let bytes = bytes.next_multiple_of(4);
        if bytes > u64::from(MAX_MEMORY_BYTES - self.static_bytes) {
            return errors.add(|| {
                Problem::error(at.module, at.line, "the program's data is too large")
                    .label("the limit is 1 GiB in all")
            });
        }
        self.static_bytes += bytes as u32;
        if let Some(symbol) = self.data.last_mut() {
            symbol.size += bytes as u32;
        }
    }

    fn define(&mut self, name: &Name, new: Known, errors: &mut Errors) {
        let old = match self.known.entry(name.clone()) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                entry.insert(new);
                return;
            }
        };
        let mut both = [old, new];
        both.sort_by_key(|known| (known.module, known.line));
        let [first, second] = both;
        errors.add(|| {
            let message = format!("multiply defined symbol {}", quoted(name));
            let error = Problem::error(second.module, second.line, message).about(name);
            if first.module == second.module {
                error
                    .label("defined again here")
                    .also(first.line, "first defined here")
            } else {
                error.label("an earlier module defines it too")
            }
        });
    }

    /// The value of a number or a symbol. The library's names are there unless a module took them.
    pub(super) fn value(
        &mut self,
        operand: &Operand,
        module: usize,
        line: u32,
        errors: &mut Errors,
    ) -> u32 {
        let Operand::Symbol(name) = operand else {
            return operand.as_int().unwrap_or(0) as u32;
        };
        if let Some(known) = self.known.get(name) {
            return known.value;
        }
        let index_in = |names: &[&str]| names.iter().position(|known| *known == &**name);
        let value = if let Some(routine) = Routine::from_name(name) {
            self.add_primitive(name, Some(routine))
        } else if let Some(index) = index_in(&ERROR_CODES) {
            index as u32 + 1
        } else if let Some(index) = index_in(&COLLECTOR_MARKS) {
            4 * index as u32 + 2
        } else {
            errors.add(|| self.undefined(name, module, line));
            0
        };
        // Remembering even an undefined one reports it only once.
        self.known.insert(
            name.clone(),
            Known {
                value,
                module,
                line,
            },
        );
        value
    }

    fn undefined(&self, name: &Name, module: usize, line: u32) -> Problem {
        let error = Problem::error(module, line, format!("undefined symbol {}", quoted(name)))
            .about(name)
            .label("no `PROC`, `GLOVAR` or `DEFINE` has this name");
        let defined = self
            .known
            .iter()
            .filter(|(_, known)| known.value != 0)
            .take(MAX_CANDIDATES);
        let candidates = defined.map(|(name, _)| &**name).chain(
            Routine::names()
                .filter(|known| !known.starts_with("Lib.") || name.starts_with("Lib."))
                .map(|known| -> &str { known }),
        );
        match closest(name, candidates.chain(ERROR_CODES)) {
            _ if name.starts_with('+') => error.help("a number takes no plus sign"),
            Some(near) => error.help(format!("did you mean `{near}`?")),
            None => error,
        }
    }

    pub(super) fn initial_data(&mut self, modules: &[Module], errors: &mut Errors) -> Vec<u8> {
        let mut data = Vec::new();
        for (module, line, directive) in directives(modules) {
            match directive {
                Directive::String(bytes) => data.extend(bytes),
                Directive::Word(word) => {
                    data.extend(self.value(word, module, line, errors).to_le_bytes())
                }
                Directive::Long(value) => data.extend(value.to_le_bytes()),
                Directive::Float(bits) => data.extend(bits.to_le_bytes()),
                Directive::Double(bits) => data.extend(bits.to_le_bytes()),
                _ => {}
            }
            data.resize(data.len().next_multiple_of(4), 0);
        }
        data
    }
}

fn data_bytes(directive: &Directive) -> u64 {
    match directive {
        Directive::String(bytes) => bytes.len() as u64,
        Directive::Word(_) | Directive::Float(_) => 4,
        Directive::Long(_) | Directive::Double(_) => 8,
        _ => 0,
    }
}
