//! The part of the `keiko` command that loads LLVM. Only `keiko` starts it.

#[path = "../native/protocol.rs"]
mod protocol;

use keiko_ir::Program;
use keiko_llvm::{Error, Format, Input, Options};
use keiko_source::Source;
use protocol::{PRODUCT_FILE, REPLY_FILE, REQUEST_FILE, Rejection, Reply, Request, Task};
use serde::Deserialize;
use std::ffi::CString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

fn main() -> ExitCode {
    let folder = env::args_os().nth(1).map(PathBuf::from);
    let Some(folder) = folder.filter(|folder| folder.join(REQUEST_FILE).is_file()) else {
        let _ = writeln!(
            io::stderr(),
            "keiko starts this itself: try `keiko run --backend llvm FILE`"
        );
        return ExitCode::from(2);
    };
    #[cfg(unix)]
    end_with_parent(folder.clone());
    match keiko_source::with_large_stack(|| serve(&folder)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            let _ = writeln!(
                io::stderr(),
                "error: cannot use {}: {error}",
                folder.display()
            );
            ExitCode::FAILURE
        }
    }
}

/// A grader that runs out of patience kills `keiko`, and an endless loop must not outlive it.
#[cfg(unix)]
fn end_with_parent(folder: PathBuf) {
    use std::os::unix::process::parent_id;
    let parent = env::args().nth(2).and_then(|id| id.parse::<u32>().ok());
    let Some(parent) = parent else { return };
    // Without a thread to spare, the program still runs.
    let _ = std::thread::Builder::new().spawn(move || {
        while parent_id() == parent {
            std::thread::sleep(std::time::Duration::from_millis(50));
        }
        for name in [REQUEST_FILE, REPLY_FILE, PRODUCT_FILE] {
            let _ = fs::remove_file(folder.join(name));
        }
        let _ = fs::remove_dir(folder);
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
    send(folder, &reply)
}

fn send(folder: &Path, reply: &Reply) -> io::Result<()> {
    fs::write(folder.join(REPLY_FILE), serde_json::to_vec(reply)?)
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
    let options = Options::new(request.module)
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
        Task::Run(arguments) => Err(run(input, &options, arguments, folder)),
    }
}

#[expect(unsafe_code, reason = "it calls generated code")]
fn run(input: Input<'_>, options: &Options, arguments: Vec<Vec<u8>>, folder: &Path) -> Error {
    // The system passes no argument that has a zero byte.
    let arguments: Vec<_> = arguments.into_iter().flat_map(CString::new).collect();
    let starting = || {
        if send(folder, &Reply::Accepted).is_err() {
            std::process::exit(1);
        }
    };
    // SAFETY: this process was started for the program, and has nothing left to do after it.
    let Err(error) = unsafe { keiko_llvm::run(input, options, &arguments, starting) };
    error
}
