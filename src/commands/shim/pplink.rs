//! The course's linker command. It checks that the modules link, and writes them out as one text.

use crate::failure::{Failure, Finish};
use crate::input;
use crate::machine::{Loaded, Unit};
use crate::output::{self, Access, Destination};
use keiko_source::Source;
use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::ExitCode;

/// Flags for things that this machine has built in or does without.
const IGNORED: [&str; 8] = ["-nostdlib", "-custom", "-s", "-g", "-d", "-C", "-p", "-pl"];
const IGNORED_WITH_VALUE: [&str; 4] = ["-k", "-L", "-R", "-script"];

pub(super) fn execute(arguments: &[OsString]) -> Finish {
    let (mut files, mut out, mut interpreter) = (Vec::new(), Path::new("a.out"), None);
    let mut rest = arguments.iter().map(OsString::as_os_str);
    while let Some(argument) = rest.next() {
        let text = argument.to_string_lossy();
        let (flag, joined) = match argument.to_str() {
            Some(argument) => flag_and_value(argument),
            None => (&*text, None),
        };
        let mut value = || {
            joined
                .map(OsStr::new)
                .or_else(|| rest.next())
                .ok_or_else(|| Failure::usage(format_args!("{flag} needs a value")))
        };
        match flag {
            "-o" => out = Path::new(value()?),
            "-i" => interpreter = Some(value()?),
            "-v" => {
                output::print(concat!(
                    "pplink from keiko ",
                    env!("CARGO_PKG_VERSION"),
                    "\n"
                ))?;
                return Ok(ExitCode::SUCCESS);
            }
            flag if IGNORED.contains(&flag) => {}
            flag if IGNORED_WITH_VALUE.contains(&flag) => _ = value()?,
            flag if flag.starts_with('-') && flag != "-" => {
                return Err(Failure::usage(format_args!("pplink has no flag {flag}")));
            }
            _ => files.push(Path::new(argument)),
        }
    }
    if files.is_empty() {
        return Err(Failure::usage("no input files"));
    }
    link(&files, out, interpreter)
}

/// The real command uses `getopt_long_only`: `-oa.x` is `-o a.x`, and `--nostdlib` is `-nostdlib`.
fn flag_and_value(argument: &str) -> (&str, Option<&str>) {
    match argument.split_at_checked(2) {
        Some(("--", "nostdlib" | "pl" | "script")) => (&argument[1..], None),
        Some((flag @ ("-o" | "-i" | "-k" | "-L" | "-R"), value)) if !value.is_empty() => {
            (flag, Some(value))
        }
        _ => (argument, None),
    }
}

fn link(files: &[&Path], out: &Path, interpreter: Option<&OsStr>) -> Finish {
    let destination = Destination::new(Some(out), files)?;
    let sources: Vec<Source> = files
        .iter()
        .map(|file| input::read(file))
        .collect::<Result<_, _>>()?;
    let loaded = Loaded::link(sources.iter().map(Unit::Text).collect())?;
    loaded.warn();
    let mut text =
        interpreter.map_or_else(String::new, |it| format!("#!{}\n", it.to_string_lossy()));
    let mut names = std::collections::HashSet::new();
    for (index, module) in loaded.program.modules().iter().enumerate() {
        let mut module = module.clone();
        // Listings with no header are all called `Main`.
        if !names.insert(module.name.clone()) {
            module.name = format!("{}.{index}", module.name).into();
        }
        text += &module.to_string();
    }
    match (destination.path(), interpreter) {
        (Some(path), Some(_)) => output::write_file(path, text.as_bytes(), Access::Executable)?,
        _ => destination.write(text)?,
    }
    Ok(ExitCode::SUCCESS)
}
