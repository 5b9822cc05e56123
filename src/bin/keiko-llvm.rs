//! The part of the `keiko` command that loads LLVM. It is started by `keiko`, or by a grader.

#[path = "../native/protocol.rs"]
mod protocol;

use keiko_ir::Program;
use keiko_llvm::{Error, Format, Input, Options};
use keiko_source::{Source, Style, limits::MAX_FILE_BYTES};
use protocol::{PRODUCT_FILE, REPLY_FILE, REQUEST_FILE, Rejection, Reply, Request, Task};
use serde::Deserialize;
use std::ffi::{CString, OsStr, OsString};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

/// The module that run-time errors name, which is the one that the Keiko code generator makes.
const MODULE: &str = "Main";

fn main() -> ExitCode {
    let words: Vec<OsString> = env::args_os().skip(1).collect();
    let outcome = match words.as_slice() {
        [verb, file, rest @ ..] if verb == "run" => {
            let arguments = rest.strip_prefix(&["--".into()]).unwrap_or(rest);
            run_file(file, arguments)
        }
        [folder, parent] if Path::new(folder).join(REQUEST_FILE).is_file() => {
            end_with_parent(folder.into(), parent);
            keiko_source::with_large_stack(|| serve(folder.as_ref()))
                .map_err(|error| format!("error: cannot use {}: {error}\n", folder.display()))
        }
        _ => {
            let usage = "usage: keiko-llvm run FILE.ll [-- ARG...]\nFor all else, use keiko.";
            let _ = writeln!(io::stderr(), "{usage}");
            return ExitCode::from(2);
        }
    };
    outcome.map_or_else(
        |complaint| {
            let _ = io::stderr().write_all(complaint.as_bytes());
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

/// Runs one file of IR without `keiko`, which a grader keeps out of the reach of students' code.
fn run_file(path: &OsStr, arguments: &[OsString]) -> Result<(), String> {
    let name = path.to_string_lossy();
    let mut bytes = Vec::new();
    fs::File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| format!("error: cannot read {name}: {error}\n"))?;
    let source =
        Source::decode(&*name, &bytes).map_err(|error| format!("error: {name} {error}\n"))?;
    let all = std::iter::once(path.to_owned()).chain(arguments.iter().cloned());
    let arguments = all.map(OsString::into_encoded_bytes).collect();
    let input = Input::Text(std::slice::from_ref(&source));
    Err(match run(input, &Options::new(MODULE), arguments, || ()) {
        Error::Rejected { diagnostic, .. } => diagnostic.render(&source, Style::Plain),
        error => format!("error: {error}\n"),
    })
}

#[cfg(not(unix))]
fn end_with_parent(_: PathBuf, _: &OsStr) {}

/// A grader that runs out of patience kills `keiko`, and an endless loop must not outlive it.
#[cfg(unix)]
fn end_with_parent(folder: PathBuf, parent: &OsStr) {
    use std::os::unix::process::parent_id;
    let parent = parent.to_str().and_then(|id| id.parse::<u32>().ok());
    let Some(parent) = parent else { return };
    // Without a thread to spare, the program still runs.
    let _ = std::thread::Builder::new().spawn(move || {
        while parent_id() == parent {
            std::thread::sleep(std::time::Duration::from_millis(50));
        }
        let _ = remove(&folder);
        std::process::exit(1);
    });
}

fn serve(folder: &Path) -> io::Result<()> {
    let json = fs::read(folder.join(REQUEST_FILE))?;
    let mut reader = serde_json::Deserializer::from_slice(&json);
    reader.disable_recursion_limit();
    let request = Request::<Program>::deserialize(&mut reader)?;
    drop(json);

    let outcome = perform(request, folder).map(|bytes| fs::write(folder.join(PRODUCT_FILE), bytes));
    let reply = match outcome {
        Ok(written) => written.map(|()| Reply::Accepted)?,
        Err(Error::Rejected { file, diagnostic }) => Reply::Rejected(Rejection {
            file,
            start: diagnostic.span().start(),
            end: diagnostic.span().end(),
            message: diagnostic.message().to_owned(),
            notes: diagnostic.notes().to_vec(),
            hints: diagnostic.hints().to_vec(),
        }),
        Err(error) => Reply::Failed(error.to_string()),
    };
    fs::write(folder.join(REPLY_FILE), serde_json::to_vec(&reply)?)
}

/// Removes the folder, unless it holds something that is not ours.
fn remove(folder: &Path) -> io::Result<()> {
    for name in [REQUEST_FILE, REPLY_FILE, PRODUCT_FILE] {
        let _ = fs::remove_file(folder.join(name));
    }
    fs::remove_dir(folder)
}

fn perform(request: Request<Program>, folder: &Path) -> Result<Vec<u8>, Error> {
    let files = request.files.into_iter();
    let files: Vec<_> = files
        .map(|file| Source::new(file.name, file.text))
        .collect();
    let input = match &request.program {
        Some(program) => Input::Program(program, files.first()),
        None => Input::Text(&files),
    };
    let options = Options::new(MODULE)
        .optimise(request.optimise)
        .checks(request.checks);
    match request.task {
        Task::Check => files
            .iter()
            .try_for_each(keiko_llvm::check)
            .map(|()| Vec::new()),
        Task::Ir => keiko_llvm::emit(input, Format::Ir, &options),
        Task::Assembly => keiko_llvm::emit(input, Format::Assembly, &options),
        Task::Object => keiko_llvm::emit(input, Format::Object, &options),
        Task::Run(arguments) => Err(run(input, &options, arguments, || {
            if remove(folder).is_err() {
                std::process::exit(1);
            }
        })),
    }
}

#[expect(unsafe_code, reason = "it calls generated code")]
fn run(
    input: Input<'_>,
    options: &Options,
    arguments: Vec<Vec<u8>>,
    starting: impl FnOnce(),
) -> Error {
    // The system passes no argument that has a zero byte.
    let arguments: Vec<_> = arguments.into_iter().flat_map(CString::new).collect();
    // SAFETY: this process was started for the program, and has nothing left to do after it.
    let Err(error) = unsafe { keiko_llvm::run(input, options, &arguments, starting) };
    error
}
