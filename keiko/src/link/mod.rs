//! The linker. It gives every symbol an address, then reduces each operand to a number.

mod assemble;
mod symbols;

use keiko_source::abbreviate;
use keiko_source::limits::MAX_DIAGNOSTICS;
use rustc_hash::FxHashMap;

use crate::verify::verify;
use crate::{Definition, Directive, Module, Opcode, Problem, Procedure, Program};
use symbols::Symbols;

/// Links modules with the built-in library, and verifies the result.
///
/// Code that links but fails verification is still returned, since it may run: see
/// [`Program::problems`]. The program starts at `MAIN`. If there is none, it calls each module
/// `M`'s procedure `M.%main` in turn.
pub fn link(modules: impl IntoIterator<Item = Module>) -> Result<Program, Vec<Problem>> {
    let mut modules: Vec<Module> = modules.into_iter().collect();
    let mut errors = Errors::default();
    check_imports(&modules, &mut errors);
    let has_entry = modules.iter().any(|module| defines(module, "MAIN"));
    let idle = !has_entry && add_entry(&mut modules) == 0;

    let mut symbols = Symbols::collect(&modules, &mut errors);
    let data = symbols.initial_data(&modules, &mut errors);
    let assembly = assemble::assemble(&modules, &mut symbols, &mut errors);
    if !errors.0.is_empty() {
        errors.0.sort_by_key(|error| (error.module(), error.line()));
        return Err(errors.0);
    }
    let entry = assembly.procedures.iter().position(|p| &*p.name == "MAIN");
    let mut program = Program {
        modules,
        code: assembly.code,
        origins: assembly.origins,
        procedures: assembly.procedures,
        entry: entry.expect("MAIN was found or added"),
        data,
        static_bytes: symbols.static_bytes,
        primitives: symbols.primitives,
        symbols: symbols.data,
        verification: Default::default(),
    };
    verify(&mut program);
    if idle {
        let warning = Problem::error(0, 0, "there is no procedure `MAIN`, so nothing will run");
        let hint = "a program starts at `PROC MAIN 0 0 0`";
        program
            .verification
            .problems
            .insert(0, warning.warning().help(hint));
    }
    Ok(program)
}

/// How many names a misspelt one is compared with.
const MAX_CANDIDATES: usize = 10_000;

/// The errors so far. They are built only while there is room, since hints are slow to find.
#[derive(Default)]
struct Errors(Vec<Problem>);

impl Errors {
    fn add(&mut self, error: impl FnOnce() -> Problem) {
        if self.0.len() < MAX_DIAGNOSTICS {
            self.0.push(error());
        }
    }
}

/// A name as a message quotes it.
fn quoted(name: impl ToString) -> String {
    format!("`{}`", abbreviate(&name.to_string(), 60))
}

fn defines(module: &Module, name: &str) -> bool {
    module
        .procedures()
        .any(|procedure| &*procedure.name == name)
}

fn check_imports(modules: &[Module], errors: &mut Errors) {
    let mut checksums = FxHashMap::default();
    for (index, module) in modules.iter().enumerate() {
        let repeated = checksums.insert(&*module.name, module.checksum).is_some();
        // Listings with no header are all called `Main`, and may be linked together.
        if repeated && module.line != 0 {
            let message = format!("module {} is loaded more than once", quoted(&module.name));
            errors.add(|| Problem::error(index, module.line, message).about(&module.name));
        }
    }
    checksums.entry("Lib").or_insert(0);
    for (index, module) in modules.iter().enumerate() {
        for import in &module.imports {
            let name = quoted(&import.name);
            let error = |message| Problem::error(index, import.line, message);
            match checksums.get(&*import.name) {
                Some(&checksum) if checksum == import.checksum => {}
                Some(checksum) => errors.add(|| {
                    error(format!("module {name} has another checksum"))
                        .label(format!("expected {checksum}, found {}", import.checksum))
                }),
                None => errors.add(|| {
                    error(format!("module {name} is imported but not loaded"))
                        .about(&import.name)
                        .help("name its file as well")
                }),
            }
        }
    }
}

/// Adds a module with a `MAIN` that calls each module's body, and says how many bodies there are.
fn add_entry(modules: &mut Vec<Module>) -> usize {
    let mut main = Procedure::new("MAIN", 0);
    let mut bodies = 0;
    for module in modules.iter() {
        let body = format!("{}.%main", module.name);
        if defines(module, &body) {
            main.push(Opcode::Const.with(0));
            main.push(Opcode::Global.with(body.as_str()));
            main.push(Opcode::Pcall.with(0));
            bodies += 1;
        }
    }
    main.push(Opcode::Return);
    let mut entry = Module::new("%Main");
    entry.imports.clear();
    entry.push(main);
    modules.push(entry);
    bodies
}

/// Every directive, with the index of its module and its line.
fn directives(modules: &[Module]) -> impl Iterator<Item = (usize, u32, &Directive)> {
    modules.iter().enumerate().flat_map(|(index, module)| {
        module
            .definitions
            .iter()
            .filter_map(move |definition| match definition {
                Definition::Directive { directive, line } => Some((index, *line, directive)),
                Definition::Procedure(_) => None,
            })
    })
}
