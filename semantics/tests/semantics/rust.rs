//! The Rust that is printed for a generator compiles without a warning, and gives the same Keiko.

use crate::common::{compile, derive, subjects};
use pretty_assertions::assert_eq;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The builds of this crate that cargo has left beside the test, the newest first.
fn libraries(folder: &Path) -> Vec<PathBuf> {
    let is_library =
        |name: &str| name.starts_with("libkeiko_semantics-") && name.ends_with(".rlib");
    let entries = std::fs::read_dir(folder).unwrap().map(Result::unwrap);
    let mut found: Vec<_> = entries
        .filter(|entry| is_library(&entry.file_name().to_string_lossy()))
        .collect();
    found.sort_by_key(|entry| std::cmp::Reverse(entry.metadata().unwrap().modified().unwrap()));
    found.iter().map(std::fs::DirEntry::path).collect()
}

#[test]
fn printed_generators_give_the_same_keiko() {
    let folder = tempfile::tempdir().unwrap();
    let (mut modules, mut calls, mut expected) = (String::new(), String::new(), String::new());
    for (index, subject) in subjects().iter().enumerate() {
        let specification = derive(&subject.text);
        std::fs::write(
            folder.path().join(format!("g{index}.rs")),
            specification.to_rust(),
        )
        .unwrap();
        modules += &format!("mod g{index};\n");
        calls += &format!("let _ = g{index}::main;\n");
        for (program, _) in &subject.programs {
            calls += &format!(
                "print!(\"{{}}\", g{index}::compile(&Source::new(\"a\", {program:?})).value.unwrap());\n"
            );
            expected += &compile(&specification, program).to_string();
        }
    }
    let main = format!(
        "#![deny(warnings)]\nuse keiko_semantics::machine::Source;\n{modules}fn main() {{\n{calls}}}\n"
    );
    std::fs::write(folder.path().join("main.rs"), main).unwrap();

    let dependencies = std::env::current_exe()
        .unwrap()
        .parent()
        .unwrap()
        .to_owned();
    let binary = folder.path().join("generators");
    let mut complaints = String::new();
    let is_built = libraries(&dependencies).iter().any(|library| {
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc
            .args(["--edition", "2024", "-L"])
            .arg(&dependencies)
            .arg("--extern")
            .arg(format!("keiko_semantics={}", library.display()));
        let built = rustc
            .arg(folder.path().join("main.rs"))
            .arg("-o")
            .arg(&binary)
            .output()
            .unwrap();
        complaints += &String::from_utf8_lossy(&built.stderr);
        built.status.success()
    });
    assert!(is_built, "{complaints}");
    assert_eq!(
        String::from_utf8(Command::new(binary).output().unwrap().stdout).unwrap(),
        expected
    );
}
