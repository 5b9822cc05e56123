//! The commands on labs, and `keiko test`.

#![cfg(unix)]

mod class;
mod course;
mod grading;
mod package;
mod programs;
mod settings;

use crate::common::{Folder, Run, command_in};
use serde_json::Value;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

/// A lab whose programs each print one number, which is all that `SOLVE` needs to know of them.
const SMALL_LAB: &str = r#"
version = 1
name = "small"
title = "Print a number"
language = "mupascal"
produces = "keiko"
max-steps = 1000

[[group]]
name = "open"
weight = 6

[[group]]
name = "secret"
weight = 4
hidden = true
"#;

/// A solution to that lab. It runs `$MISCHIEF` first, on the program that prints 2.
const SOLVE: &str = r#"
n=$(tr -cd 0-9 <"$1")
if [ "$n" = 2 ]; then $MISCHIEF; fi
printf 'PROC MAIN 0 0 0\nCONST %s\nCONST 0\nGLOBAL lib.print\nPCALL 1\nRETURN\nEND\n' "$n"
"#;

/// A folder with the small lab in `lab/`.
fn with_small_lab() -> Folder {
    let folder = Folder::with("lab/lab.toml", SMALL_LAB);
    for (group, n) in [("open", 1), ("open", 2), ("open", 3), ("secret", 777)] {
        let test = format!("begin print {n} end.\n(*<<\n {n}\n>>*)\n");
        folder.write(&format!("lab/tests/{group}/{n}.p"), test);
    }
    folder
}

fn write_solution(folder: &Folder, place: &str, mischief: &str) {
    folder.write(
        &format!("{place}/solve.sh"),
        SOLVE.replace("$MISCHIEF", mischief),
    );
    folder.write(
        &format!("{place}/solution.toml"),
        "version = 1\ncommand = 'sh solve.sh'\n",
    );
}

fn write_script(folder: &Folder, name: &str, text: &str) {
    let path = folder.write(name, format!("#!/bin/sh\n{text}\n"));
    std::fs::set_permissions(path, PermissionsExt::from_mode(0o755)).unwrap();
}

/// A `PATH` that starts with this folder's `bin/`.
fn path_with_bin(folder: &Folder) -> String {
    format!(
        "{}/bin:{}",
        folder.path().display(),
        std::env::var("PATH").unwrap()
    )
}

/// Runs the command with a Python that starts quickly, since it will be started hundreds of times.
fn keiko_with_python(folder: &Folder, args: &[&str]) -> Run {
    let python = Command::new("python3")
        .args(["-c", "import sys; print(sys.executable)"])
        .output();
    let python = String::from_utf8(python.expect("python3 is installed").stdout).unwrap();
    write_script(
        folder,
        "bin/python3",
        &format!("exec '{}' -S \"$@\"", python.trim()),
    );
    Run::of(
        command_in(folder.path())
            .args(args)
            .env("PATH", path_with_bin(folder)),
    )
}

/// The name and output of each failed test in a `results.json`.
fn failures(results: &Value) -> Vec<(&str, &str)> {
    let tests = results["tests"].as_array().unwrap().iter();
    let failed = tests.filter(|test| test["status"] != "passed");
    failed
        .map(|test| {
            (
                test["name"].as_str().unwrap(),
                test["output"].as_str().unwrap(),
            )
        })
        .collect()
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap_or_else(|error| panic!("{error}: {text}"))
}
