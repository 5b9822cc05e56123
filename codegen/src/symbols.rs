//! Names for the linker: readable, legal and all different.

use keiko::Name;
use keiko_ir::Program;
use rustc_hash::{FxHashMap, FxHashSet};

/// The course's linker cannot read a line of much over 1,000 bytes.
const MAX_SYMBOL_CHARS: usize = 120;

/// The symbol of each function, global and string, by its index.
#[derive(Debug)]
pub(crate) struct Symbols {
    pub(crate) functions: Vec<Name>,
    pub(crate) globals: Vec<Name>,
    pub(crate) strings: Vec<Name>,
}

impl Symbols {
    pub(crate) fn new(program: &Program) -> Self {
        let mut taken = Taken::default();
        let globals = program
            .globals()
            .map(|(_, global)| taken.unique("_", &global.name));
        let globals = globals.collect();
        let mut functions: Vec<Name> = vec!["MAIN".into()];
        for (_, function) in program.functions().skip(1) {
            let outer = function.parent.map(|parent| &functions[parent.index()]);
            let outer = outer.filter(|outer| outer.len() < MAX_SYMBOL_CHARS);
            let prefix = outer.map_or("_".to_owned(), |outer| format!("{outer}."));
            functions.push(taken.unique(&prefix, &function.name));
        }
        let strings = (1..=program.strings().len()).map(|n| taken.unique("__s", &n.to_string()));
        Self {
            strings: strings.collect(),
            functions,
            globals,
        }
    }
}

#[derive(Default)]
struct Taken {
    symbols: FxHashSet<Name>,
    /// The last number tried after each name, so that many clashes cost no more than a few.
    suffixes: FxHashMap<Name, u32>,
}

impl Taken {
    fn unique(&mut self, prefix: &str, name: &str) -> Name {
        let legal = |c: char| {
            if c.is_ascii_graphic() && c != '!' {
                c
            } else {
                '_'
            }
        };
        let name = name.chars().take(MAX_SYMBOL_CHARS).map(legal);
        let wanted = Name::from(prefix.chars().chain(name).collect::<String>());
        let mut symbol = wanted.clone();
        while !self.symbols.insert(symbol.clone()) {
            let suffix = self.suffixes.entry(wanted.clone()).or_insert(1);
            *suffix += 1;
            symbol = format!("{wanted}.{suffix}").into();
        }
        symbol
    }
}
