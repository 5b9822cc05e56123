//! `keiko build`

use super::semantics;
use crate::compile::{self, Compiling};
use crate::failure::{Failure, Finish};
use crate::input::{self, Input};
use crate::languages::{self, KEIKO, Reading};
use crate::native;
use crate::output::{self, Destination};
use clap::builder::PossibleValuesParser;
use keiko_source::alternatives;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Compile a program, and print the result or an earlier stage
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keiko build gcd.p -o gcd.k
  keiko build gcd.p -O0 --enable jumps
  keiko build fact.oat --emit exe -o fact
  keiko build sqrt.lucid --emit algol")]
pub(crate) struct Args {
    /// The program; - is standard input
    file: PathBuf,

    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// What to make: ast is JSON, and the last four are stages of Lucid's compiler
    #[arg(long, value_name = "FORM", default_value = "keiko", value_parser = forms())]
    emit: String,

    /// Compile with the code generator that this specification gives
    #[arg(long, value_name = "SPEC")]
    #[arg(conflicts_with_all = ["emit", "language", "dialect", "denest"])]
    semantics: Option<PathBuf>,

    #[command(flatten)]
    compiling: Compiling,

    #[command(flatten)]
    reading: Reading,
}

/// What can be made of any language that reaches the IR.
const BACK_END_FORMS: [&str; 5] = ["keiko", "ir", "llvm", "asm", "exe"];

fn forms() -> PossibleValuesParser {
    let mut forms = BACK_END_FORMS.to_vec();
    for (form, _) in languages::ALL.iter().flat_map(|language| language.emits) {
        if !forms.contains(form) {
            forms.push(form);
        }
    }
    PossibleValuesParser::new(forms)
}

pub(crate) fn execute(args: Args) -> Finish {
    let inputs = [Some(args.file.as_path()), args.semantics.as_deref()];
    let inputs: Vec<&Path> = inputs.into_iter().flatten().collect();
    let destination = Destination::new(args.output.as_deref(), &inputs)?;
    match &args.semantics {
        Some(specification) => build_by_semantics(specification, &args, &destination)?,
        None => build(
            &Input::read(&args.file, &args.reading)?,
            &args,
            &destination,
        )?,
    }
    Ok(ExitCode::SUCCESS)
}

fn build(input: &Input, args: &Args, destination: &Destination) -> Result<(), Failure> {
    let Input { source, language } = input;
    args.reading.applies_to(std::slice::from_ref(input))?;
    if **language == KEIKO {
        return Err(Failure::usage(format_args!(
            "{} is Keiko already: use `keiko run` or `keiko opt`, or give --language",
            source.name()
        )));
    }
    if let Some((_, stage)) = language.emits.iter().find(|(form, _)| *form == args.emit) {
        let text = output::report(source, stage(source, &args.reading))?;
        return destination.write(format_args!("{}\n", text.trim_end_matches('\n')));
    }
    let program = || output::report(source, compile::to_ir(input, &args.reading)?);
    let native_form = match args.emit.as_str() {
        "keiko" => {
            let module = args.compiling.to_keiko(&program()?, source);
            return destination.write(output::report(source, module)?);
        }
        "ir" => return destination.write(program()?),
        "llvm" => native::Form::Llvm,
        "asm" => native::Form::Assembly,
        "exe" => native::Form::Executable,
        other => {
            let own = language.emits.iter().map(|(form, _)| *form);
            let shared = BACK_END_FORMS
                .into_iter()
                .filter(|_| language.compile.is_some());
            let forms = alternatives(shared.chain(own));
            let hint = if forms.is_empty() {
                forms
            } else {
                format!("; choose {forms}")
            };
            return Err(language.lacks(&format!("form `{other}`{hint}")));
        }
    };
    if let Some(flag) = args.compiling.keiko_only_flag() {
        let message = format!("{flag} is for the Keiko machine, and LLVM cannot honour it");
        return Err(Failure::Usage(message));
    }
    native::build(
        &program()?,
        source,
        &args.compiling,
        native_form,
        destination,
    )
}

fn build_by_semantics(
    specification: &Path,
    args: &Args,
    destination: &Destination,
) -> Result<(), Failure> {
    let module = semantics::compile(&input::read(specification)?, &input::read(&args.file)?)?;
    destination.write(args.compiling.rewritten(module))
}
