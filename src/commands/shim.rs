//! `keiko shim`

mod pplink;
mod ppx;

use crate::failure::{Failure, Finish};
use crate::output::{self, Access};
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Write pplink and ppx commands, so that the Oxford course's makefiles use this machine
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keiko shim labs/keiko
  keiko shim ~/keiko && make test KEIKO=$HOME/keiko")]
pub(crate) struct Args {
    /// The folder to write them in, with a lib.k if it has none
    #[arg(value_name = "DIR", required_unless_present = "act_as")]
    folder: Option<PathBuf>,

    /// Replace a pplink or ppx that this command did not write
    #[arg(long)]
    force: bool,

    /// How the written commands call back
    #[arg(long, hide = true, conflicts_with = "folder")]
    act_as: Option<Tool>,

    #[arg(last = true, hide = true, requires = "act_as")]
    arguments: Vec<OsString>,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Tool {
    Pplink,
    Ppx,
}

const TOOLS: [&str; 2] = ["pplink", "ppx"];

const HEADING: &str = "#!/bin/sh\n# Written by `keiko shim`.\n";

const LIBRARY: &str = "\
! The library is built into the machine. This file is here because the makefiles name it.
MODULE Lib 0 0
ENDHDR
";

pub(crate) fn execute(args: Args) -> Finish {
    match args.act_as {
        Some(Tool::Pplink) => pplink::execute(&args.arguments),
        Some(Tool::Ppx) => ppx::execute(&args.arguments),
        None => install(&args.folder.unwrap_or_default(), args.force),
    }
}

fn install(folder: &Path, force: bool) -> Finish {
    let is_foreign = |path: &PathBuf| {
        path.exists() && !fs::read(path).is_ok_and(|old| old.starts_with(HEADING.as_bytes()))
    };
    if !force
        && let Some(path) = TOOLS
            .map(|tool| folder.join(tool))
            .into_iter()
            .find(is_foreign)
    {
        return Err(Failure::message(format_args!(
            "will not overwrite {}: `keiko shim` did not write it; give --force to replace it",
            path.display()
        )));
    }
    let keiko =
        std::env::current_exe().map_err(|error| Failure::io("find", "this command", &error))?;
    fs::create_dir_all(folder).map_err(|error| Failure::io("create", folder.display(), &error))?;
    for tool in TOOLS {
        output::write_file(
            &folder.join(tool),
            &script(&keiko, tool),
            Access::Executable,
        )?;
    }
    let library = folder.join("lib.k");
    if !library.exists() {
        output::write_file(&library, LIBRARY.as_bytes(), Access::Data)?;
    }
    output::print(format_args!(
        "wrote pplink and ppx in {}\n",
        folder.display()
    ))?;
    Ok(ExitCode::SUCCESS)
}

fn script(keiko: &Path, tool: &str) -> Vec<u8> {
    let between_quotes: Vec<&[u8]> = keiko
        .as_os_str()
        .as_encoded_bytes()
        .split(|&byte| byte == b'\'')
        .collect();
    let quoted = between_quotes.join(&br"'\''"[..]);
    let rest = format!("' shim --act-as {tool} -- \"$@\"\n");
    [HEADING.as_bytes(), b"exec '", &quoted, rest.as_bytes()].concat()
}
