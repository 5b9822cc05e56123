//! Running a front end's product.

use keiko::{Buffers, Settings};
use keiko_codegen::{Options, generate};
use keiko_ir::Program;
use keiko_source::Source;

/// What a program prints on the Keiko machine, less trailing blanks, or else its run-time error.
pub fn printed(program: &Program, source: &Source, settings: &Settings, input: &str) -> String {
    let module = generate(program, source, Options::OPTIMISED).into_result();
    let linked = keiko::link([module.unwrap()]).unwrap();
    let mut console = Buffers::with_input(input);
    match keiko::run(&linked, settings, &mut console).fault() {
        Some(fault) => fault.message().to_string(),
        None => String::from_utf8_lossy(console.output())
            .trim_end()
            .to_owned(),
    }
}
