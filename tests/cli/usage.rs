//! What every command shares: help, bad usage, unreadable input and safe output.

use crate::common::{Folder, keiko, keiko_on};
use rstest::rstest;

#[rstest]
#[case(
    "missing.p",
    "error: cannot read missing.p: no such file or directory\n"
)]
#[case("folder.p", "error: folder.p is a folder, not a file\n")]
#[case("empty.p", "error: empty.p is empty\n")]
#[case("binary.p", "error: binary.p is a binary file, not plain text\n")]
fn an_unreadable_file_gets_one_line(
    #[case] name: &str,
    #[case] message: &str,
    #[values("run", "build", "check")] command: &str,
) {
    let folder = Folder::with("empty.p", "");
    folder.write("binary.p", b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0");
    folder.write("folder.p/inner", "x");
    assert_eq!(folder.keiko(&[command, name]).failure(1), message);
}

#[test]
fn an_unknown_extension_is_bad_usage() {
    let message = keiko_on(&["run"], "prog.txt", "begin end.").failure(2);
    assert!(
        message.contains(".oat") && message.contains("--language"),
        "{message}"
    );
}

#[rstest]
#[case("prog.p", "it is the input")]
#[case("./prog.p", "it is the input")]
#[case("other.oat", "it is a source file")]
fn a_users_file_is_never_overwritten(#[case] output: &str, #[case] reason: &str) {
    let folder = Folder::with("prog.p", "begin end.");
    folder.write("other.oat", "begin end.");
    let message = folder.keiko(&["build", "prog.p", "-o", output]).failure(1);
    assert!(message.contains(reason), "{message}");
    assert_eq!(folder.read(output), "begin end.");
}

#[rstest]
fn completions_name_the_commands(#[values("bash", "zsh", "fish")] shell: &str) {
    assert!(keiko(&["completions", shell]).success().contains("explain"));
}
