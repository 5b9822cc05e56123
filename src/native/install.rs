//! Telling a user exactly how to get the LLVM back end.

use crate::failure::Failure;
use std::ops::RangeInclusive;
use std::path::Path;
use std::process::Command;

/// The versions that have a cargo feature.
const VERSIONS: RangeInclusive<u32> = 14..=23;

/// What to install if there is none: it is tested, and Debian, Ubuntu and Homebrew all have it.
const SUGGESTED: u32 = 19;

pub(super) fn advice(problem: &str) -> Failure {
    let steps = match installed_version() {
        Some(version) => format!(
            "LLVM {version} is installed, so run:\n\n  {}",
            cargo(version)
        ),
        None => {
            let install = if cfg!(target_os = "macos") {
                let bin = format!("$(brew --prefix llvm@{SUGGESTED})/bin");
                format!("brew install llvm@{SUGGESTED}\n  export PATH=\"{bin}:$PATH\"")
            } else {
                format!("sudo apt install llvm-{SUGGESTED}-dev")
            };
            format!(
                "No llvm-config for LLVM {} to {} is on the PATH, so run:\n\n  {install}\n  {}",
                VERSIONS.start(),
                VERSIONS.end(),
                cargo(SUGGESTED)
            )
        }
    };
    Failure::Message(format!("{problem}. {steps}"))
}

/// Looks under the names that the build will look under.
fn installed_version() -> Option<u32> {
    let numbered = VERSIONS
        .rev()
        .map(|version| format!("llvm-config-{version}"));
    numbered.chain(["llvm-config".to_owned()]).find_map(|name| {
        let answer = Command::new(name).arg("--version").output().ok()?;
        let text = String::from_utf8(answer.stdout).ok()?;
        let major = text.split('.').next()?.parse().ok()?;
        VERSIONS.contains(&major).then_some(major)
    })
}

fn cargo(version: u32) -> String {
    let source = env!("CARGO_MANIFEST_DIR");
    let command = format!("cargo install --locked --features llvm{version} --path");
    if Path::new(source).join("Cargo.toml").is_file() {
        format!("{command} '{}'", source.replace('\'', r"'\''"))
    } else {
        format!("{command} .    # in a copy of keiko's source")
    }
}
