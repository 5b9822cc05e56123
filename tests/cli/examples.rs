//! Every example gives its expected output, however it is compiled and run.

use crate::common::{keiko, root};
use pretty_assertions::assert_eq;
use rstest::rstest;
use std::fs;

/// The programs in a folder of `examples` that hold their expected output.
fn programs(folder: &str) -> Vec<String> {
    let entries = fs::read_dir(root().join("examples").join(folder)).unwrap();
    let files = entries.map(|entry| entry.unwrap().path());
    let marked = files.filter(|file| fs::read_to_string(file).is_ok_and(|it| it.contains("(*<<")));
    let programs: Vec<String> = marked.map(|file| file.display().to_string()).collect();
    assert!(!programs.is_empty(), "examples/{folder} has no programs");
    programs
}

fn assert_agrees_with_the_default(folder: &str, flags: &[&str]) {
    for program in programs(folder) {
        let usual = keiko(&["run", &program]);
        let other = keiko(&[&["run", &program], flags].concat());
        assert_eq!(other.behaviour(), usual.behaviour(), "{program}");
    }
}

#[rstest]
fn the_output_is_as_expected(#[values("keiko", "mupascal", "oat", "fl", "lucid")] folder: &str) {
    let mut args = programs(folder);
    args.insert(0, "test".to_owned());
    keiko(&args).success();
}

#[rstest]
fn the_plain_scheme_agrees(#[values("mupascal", "oat", "fl", "lucid")] folder: &str) {
    assert_agrees_with_the_default(folder, &["-O0", "--no-jit"]);
}

#[cfg(feature = "llvm")]
#[rstest]
fn llvm_agrees(
    #[values("mupascal", "oat", "fl", "lucid")] folder: &str,
    #[values("-O0", "-O2")] level: &str,
) {
    assert_agrees_with_the_default(folder, &["--backend", "llvm", level]);
}
