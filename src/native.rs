//! The LLVM back end for the commands.
//!
//! Only the companion executable `keiko-llvm` loads LLVM. So other commands start quickly, and a
//! crash in LLVM or in a student's code is one that we can report.

mod companion;
mod install;
mod link;
mod protocol;

use crate::commands::run::{self, Backend};
use crate::compile::Compiling;
use crate::failure::{Failure, Finish};
use crate::input::Input;
use crate::languages::{Language, Reading};
use crate::output::{self, Access, Destination};
pub(crate) use companion::locate as companion_path;

use companion::{Ending, Job};
use keiko_ir::{ErrorStyle, Program};
use keiko_source::{Diagnostic, Outcome, Source, Span};
use protocol::{Request, Task, Text};
use std::ffi::OsString;
use std::path::Path;

pub(crate) static LLVM: Language = Language {
    is_generated: true,
    check: Some(check_text),
    run: Some(run_text),
    ..Language::new("llvm", "LLVM", "ll")
};

/// What LLVM can make of a program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Llvm,
    Assembly,
    Executable,
}

pub(crate) fn build(
    program: &Program,
    source: &Source,
    compiling: &Compiling,
    form: Form,
    destination: &Destination,
) -> Result<(), Failure> {
    let (optimise, checks) = (compiling.optimises(), !compiling.no_checks);
    let make = |task| Job::finish(&request(task, Some(program), &[source], optimise, checks));
    match form {
        Form::Llvm => destination.write(ir_text(program, source, optimise, checks)?),
        Form::Assembly => destination.write(make(Task::Assembly)?.text()?),
        Form::Executable => {
            let path = destination.path().ok_or_else(|| {
                let stem = Path::new(source.name()).file_stem().unwrap_or_default();
                let example = stem.display();
                Failure::usage(format_args!(
                    "an executable needs a name, as in `-o {example}`"
                ))
            })?;
            let executable = link::executable(&make(Task::Object)?.product()?)?;
            output::write_file(path, &executable, Access::Executable)
        }
    }
}

/// A program as LLVM IR: its own functions, named `@user.NAME`, and then the run-time system.
/// Unoptimised, each source line's instructions follow a comment `  ; line N: TEXT`.
pub(crate) fn ir_text(
    program: &Program,
    source: &Source,
    optimise: bool,
    checks: bool,
) -> Result<String, Failure> {
    Job::finish(&request(
        Task::Ir,
        Some(program),
        &[source],
        optimise,
        checks,
    ))?
    .text()
}

pub(crate) fn run(program: &Program, source: &Source, args: &run::Args) -> Finish {
    execute(Some(program), &[source], args)
}

/// Runs files of LLVM IR.
fn run_text(inputs: &[Input], args: &run::Args) -> Finish {
    if let Some(other) = inputs.iter().find(|input| *input.language != LLVM) {
        let name = other.source.name();
        return Err(Failure::usage(format_args!(
            "{name} cannot be linked with LLVM IR"
        )));
    }
    if args.backend == Some(Backend::Keiko) {
        return Err(Failure::usage("LLVM IR does not run on the Keiko machine"));
    }
    if args.compiling.no_checks {
        return Err(Failure::usage(
            "--no-checks is for compiling, and LLVM IR runs as it stands",
        ));
    }
    args.refuse_keiko_flags("LLVM")?;
    let sources: Vec<_> = inputs.iter().map(|input| &input.source).collect();
    execute(None, &sources, args)
}

fn check_text(source: &Source, _: &Reading) -> Outcome<String> {
    let verdict = Job::finish(&request(Task::Check, None, &[source], false, true))
        .and_then(|job| job.rejection());
    match verdict {
        Ok(None) => Outcome::success(String::new()),
        Ok(Some(rejection)) => Outcome::failure(rejection.diagnostic()),
        Err(Failure::Message(message)) => Outcome::failure(Diagnostic::error(message, Span::at(0))),
        Err(_) => Outcome::failure(Diagnostic::error("LLVM could not be started", Span::at(0))),
    }
}

fn execute(program: Option<&Program>, sources: &[&Source], args: &run::Args) -> Finish {
    let name = OsString::from(&args.files[0]);
    let arguments = std::iter::once(name).chain(args.arguments.iter().cloned());
    let task = Task::Run(arguments.map(OsString::into_encoded_bytes).collect());
    let (optimise, checks) = (args.compiling.optimises(), !args.compiling.no_checks);
    let job = Job::finish(&request(task, program, sources, optimise, checks))?;
    if let Some(rejection) = job.rejection()? {
        let outcome = Outcome::failure(rejection.diagnostic());
        return output::report(sources[rejection.file], outcome);
    }
    match job.ending() {
        Ending::Status(status) => Ok(status.into()),
        Ending::ClosedPipe => Err(Failure::ClosedPipe),
        Ending::Crash(cause) => {
            output::eprint(format_args!(
                "Runtime error: the program crashed: {cause}\n"
            ));
            let style = program.map_or(ErrorStyle::Oat, Program::error_style);
            Ok(style.status().into())
        }
    }
}

fn request<'a>(
    task: Task,
    program: Option<&'a Program>,
    sources: &[&Source],
    optimise: bool,
    checks: bool,
) -> Request<&'a Program> {
    let text = |source: &&Source| Text {
        name: source.name().to_owned(),
        text: source.text().to_owned(),
    };
    Request {
        task,
        program,
        files: sources.iter().map(text).collect(),
        optimise,
        checks,
    }
}
