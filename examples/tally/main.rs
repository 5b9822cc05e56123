//! Tally, a whole new language built from the toolkit's public crates.
//!
//! ```sh
//! cargo run --example tally -- run examples/tally/multiples.tally
//! ```

mod ast;
mod check;
mod lower;
mod parse;

use keiko::{Buffers, Module, Settings};
use keiko_ir::Program;
use keiko_llvm::{Format, Input};
use keiko_source::{Outcome, Source, Style, with_large_stack};
use std::error::Error;
use std::process::ExitCode;

const USAGE: &str = "usage: tally rules, or tally derive|keiko|run|llvm FILE";

type Printed = Result<String, Box<dyn Error>>;

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let printed = match args.as_slice() {
        [only] if only == "rules" => Ok(keiko_typecheck::rules_to_text(check::RULES)),
        [stage, path] => read(path).and_then(|source| with_large_stack(|| up_to(stage, &source))),
        _ => Err(USAGE.into()),
    };
    match printed {
        Ok(text) => print!("{text}"),
        Err(error) => {
            eprintln!("{error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn read(path: &str) -> Result<Source, Box<dyn Error>> {
    Ok(Source::decode(path, &std::fs::read(path)?)?)
}

/// Takes a program as far as one stage.
fn up_to(stage: &str, source: &Source) -> Printed {
    let term = accepted(parse::parse(source).into(), source)?;
    let derivation = accepted(check::check(&term, source, stage == "derive"), source)?;
    let program = lower::lower(&term, source);
    match stage {
        "derive" => Ok(derivation.to_string()),
        "keiko" => Ok(optimised_keiko(&program, source)?.to_string()),
        "run" => run(optimised_keiko(&program, source)?),
        "llvm" => {
            let (input, options) = (
                Input::Program(&program, Some(source)),
                keiko_llvm::Options::new("Main"),
            );
            Ok(String::from_utf8(keiko_llvm::emit(
                input,
                Format::Ir,
                &options,
            )?)?)
        }
        _ => Err(USAGE.into()),
    }
}

fn accepted<T>(outcome: Outcome<T>, source: &Source) -> Result<T, String> {
    let messages = outcome.render(source, Style::Plain);
    outcome.into_result().map_err(|_| messages)
}

fn optimised_keiko(program: &Program, source: &Source) -> Result<Module, String> {
    let generated = keiko_codegen::generate(program, source, keiko_codegen::Options::OPTIMISED);
    let mut module = accepted(generated, source)?;
    keiko_peephole::optimise(&mut module);
    Ok(module)
}

fn run(module: Module) -> Printed {
    let program = keiko::link([module]).map_err(|problems| problems[0].to_string())?;
    let mut console = Buffers::default();
    match keiko::run(&program, &Settings::default(), &mut console).fault() {
        Some(fault) => Err(fault.message().into()),
        None => Ok(String::from_utf8_lossy(console.output()).into_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MULTIPLES: &str = include_str!("multiples.tally");

    fn tally(stage: &str, text: &str) -> String {
        up_to(stage, &Source::new("t", text)).unwrap_or_else(|error| error.to_string())
    }

    #[test]
    fn it_runs_on_keiko_optimised() {
        assert_eq!(tally("run", MULTIPLES), "233168\n");
        assert_eq!(tally("run", "sum i < 4 of sum j < i of 1"), "6\n");
        assert_eq!(tally("run", "1 / 0"), "DIV or MOD by zero on line 1");
        assert!(tally("keiko", MULTIPLES).contains("CONST 1000"));
    }

    #[test]
    fn it_derives_types_and_names_the_rule_that_fails() {
        assert!(tally("derive", "let b = 1 < 2 in b").contains("b : bool ⊢ b : bool"));
        assert!(tally("run", "if 1 then 2 else 3").starts_with("error[If]: expected bool"));
    }

    #[cfg(feature = "llvm")]
    #[test]
    fn it_runs_on_llvm() {
        let folder = std::env::var_os("KEIKO_LLVM_BIN").unwrap_or_default();
        let mut lli = assert_cmd::Command::new(std::path::Path::new(&folder).join("lli"));
        lli.write_stdin(tally("llvm", MULTIPLES))
            .assert()
            .success()
            .stdout("233168\n");
    }
}
