//! `keiko run`

use super::semantics;
use crate::compile::{self, Compiling};
use crate::failure::{Failure, Finish};
use crate::input::{self, Input};
use crate::languages::{KEIKO, Reading};
use crate::machine::{self, Running, Unit};
use crate::{native, output};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// Compile a program if need be, link it and run it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keiko run gcd.p
  keiko run lib.k prog.k --trace
  keiko run --backend llvm echo.oat -- one two
  my-compiler gcd.p | keiko run -")]
pub(crate) struct Args {
    /// The program, or several Keiko modules to link; - is standard input
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,

    /// Arguments for the program
    #[arg(last = true, value_name = "ARG")]
    pub(crate) arguments: Vec<OsString>,

    /// What runs the program [default: keiko]
    #[arg(long)]
    pub(crate) backend: Option<Backend>,

    /// Compile with the code generator that this specification gives
    #[arg(long, value_name = "SPEC", conflicts_with_all = ["language", "dialect", "denest"])]
    semantics: Option<PathBuf>,

    /// Evaluate the specification's equations instead of compiling
    #[arg(long, requires = "semantics")]
    interpret: bool,

    #[command(flatten)]
    pub(crate) running: Running,

    #[command(flatten)]
    pub(crate) compiling: Compiling,

    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Backend {
    /// The Keiko machine
    Keiko,
    /// Native code, made by LLVM
    Llvm,
}

impl Args {
    /// Refuses the flags that only the Keiko back end can honour.
    pub(crate) fn refuse_keiko_flags(&self, instead: &str) -> Result<(), Failure> {
        match self
            .running
            .given_flag()
            .or(self.compiling.keiko_only_flag())
        {
            Some(flag) => Err(Failure::usage(format_args!(
                "{flag} is for the Keiko machine, and {instead} cannot honour it"
            ))),
            None => Ok(()),
        }
    }
}

pub(crate) fn execute(args: Args) -> Finish {
    if let Some(specification) = &args.semantics {
        return run_by_semantics(specification, &args);
    }
    if let Some(word) = args.files[1..]
        .iter()
        .find(|it| it.extension().is_none() && !it.exists())
        && !input::is_standard_stream(word)
    {
        return Err(Failure::usage(format_args!(
            "there is no file {}; a program's own arguments go after `--`",
            word.display()
        )));
    }
    let read = |path: &PathBuf| Input::read(path, &args.reading);
    let inputs: Vec<Input> = args.files.iter().map(read).collect::<Result<_, _>>()?;
    args.reading.applies_to(&inputs)?;
    let mut sources = inputs.iter().filter(|input| *input.language != KEIKO);
    let main = sources.next().unwrap_or(&inputs[0]);
    if let Some(run) = main.language.run {
        run(&inputs, &args)
    } else if let Some(second) = sources.next() {
        let (first, second) = (main.source.name(), second.source.name());
        Err(Failure::usage(format_args!(
            "{first} and {second} are both whole programs, so run one at a time; \
             a program's own arguments go after `--`"
        )))
    } else if args.backend == Some(Backend::Llvm) {
        run_on_llvm(&inputs, &args)
    } else {
        let units = inputs.iter().map(|input| unit(input, &args));
        machine::run(units.collect::<Result<_, _>>()?, &args)
    }
}

fn unit<'a>(input: &'a Input, args: &Args) -> Result<Unit<'a>, Failure> {
    let source = &input.source;
    if *input.language == KEIKO {
        return Ok(Unit::Text(source));
    }
    let program = output::report_errors(source, compile::to_ir(input, &args.reading)?)?;
    Ok(Unit::Compiled {
        module: output::report_errors(source, args.compiling.to_keiko(&program, source))?,
        source,
        error_style: program.error_style(),
    })
}

fn run_on_llvm(inputs: &[Input], args: &Args) -> Finish {
    if inputs.iter().any(|input| *input.language == KEIKO) {
        return Err(Failure::usage("Keiko code runs only on the Keiko machine"));
    }
    args.refuse_keiko_flags("LLVM")?;
    let source = &inputs[0].source;
    let program = output::report_errors(source, compile::to_ir(&inputs[0], &args.reading)?)?;
    native::run(&program, source, args)
}

fn run_by_semantics(specification: &Path, args: &Args) -> Finish {
    let [file] = args.files.as_slice() else {
        return Err(Failure::usage("--semantics takes one program"));
    };
    if args.backend == Some(Backend::Llvm) {
        return Err(Failure::usage("--semantics generates Keiko, not LLVM"));
    }
    let (specification, source) = (input::read(specification)?, &input::read(file)?);
    if args.interpret {
        return semantics::interpret(&specification, source, args);
    }
    let module = args
        .compiling
        .rewritten(semantics::compile(&specification, source)?);
    let error_style = keiko_ir::ErrorStyle::Oxford;
    machine::run(
        vec![Unit::Compiled {
            module,
            source,
            error_style,
        }],
        args,
    )
}
