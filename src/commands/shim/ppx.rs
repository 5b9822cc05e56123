//! The course's command to run a linked file. Its tests compare both streams, so a run-time error
//! is printed just as the real one prints it, and ahead of output that is still buffered.

use crate::failure::{Failure, Finish};
use crate::machine::{self, Loaded, Terminal, Unit};
use crate::{input, output};
use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

pub(super) fn execute(arguments: &[OsString]) -> Finish {
    let flags = arguments.iter().take_while(|it| *it == "-d").count();
    let arguments = &arguments[flags..];
    let Some(name) = arguments.first() else {
        return Err(Failure::message("usage: ppx [-d -d] program [arg ...]"));
    };
    let Some(path) = find(name) else {
        output::eprint(format_args!("Fatal error: can't find {}\n", name.display()));
        return Ok(ExitCode::from(3));
    };
    let source = input::read(&path)?;
    let loaded = Loaded::link(vec![Unit::Text(&source)])?;
    let settings = machine::with_arguments(loaded.settings(), arguments.iter().map(AsRef::as_ref));
    let mut terminal = Terminal::new();
    let ending = match flags {
        0 | 1 => keiko::run(&loaded.program, &settings, &mut terminal),
        _ => machine::observe(&loaded.program, &settings, true, &mut terminal)?.0,
    };
    if let Some(fault) = ending.fault()
        && !matches!(fault.cause(), keiko::Cause::Console(_))
        && terminal.send_whole_blocks().is_ok()
    {
        output::eprint(fault.report(|_| None));
    }
    terminal.finish()?;
    Ok(ExitCode::from(ending.status()))
}

/// A name with no slash is looked up on `PATH`, and failing that here.
fn find(name: &OsStr) -> Option<PathBuf> {
    let is_bare = Path::new(name).parent() == Some(Path::new(""));
    let search = env::var_os("PATH").filter(|_| is_bare).unwrap_or_default();
    let on_path = env::split_paths(&search).map(|folder| folder.join(name));
    on_path.chain([name.into()]).find(|path| path.is_file())
}
