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

#[test]
fn every_command_has_an_example_in_its_help() {
    let overview = keiko(&["--help"]).success();
    let (_, list) = overview.split_once("Commands:\n").unwrap();
    let rows = list.lines().take_while(|row| !row.is_empty());
    let commands: Vec<&str> = rows
        .filter_map(|row| row.split_whitespace().next())
        .collect();
    assert!(commands.len() > 10, "{overview}");
    for command in commands.into_iter().filter(|&command| command != "help") {
        let help = keiko(&[command, "--help"]).success();
        let (_, examples) = help.split_once("Example").expect(command);
        assert!(examples.contains(&format!("keiko {command}")), "{help}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_gets_one_line() {
    let run = keiko(&["build", "examples/mupascal/gcd.p", "-o", "/dev/full"]);
    assert_eq!(
        run.failure(1),
        "error: cannot write /dev/full: no space left on device\n"
    );
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    use std::process::{Command, Stdio};
    let folder = Folder::with("yes.p", "begin while 1 do print 1; newline end end.");
    for command in ["run", "build"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut keiko = Command::new(env!("CARGO_BIN_EXE_keiko"));
        keiko.args([command, "yes.p"]).current_dir(folder.path());
        let ending = keiko
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert_eq!(
            (ending.status.code(), ending.stderr),
            (Some(0), Vec::new()),
            "{command}"
        );
    }
}

#[rstest]
#[case::marked(|text: &str| format!("\u{feff}{text}").into_bytes())]
#[case::crlf(|text: &str| text.replace('\n', "\r\n").into_bytes())]
#[case::lone_cr(|text: &str| text.replace('\n', "\r").into_bytes())]
#[case::latin1(|text: &str| text.chars().map(|c| c as u8).collect())]
#[case::utf16(|text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect())]
fn a_file_means_the_same_however_it_is_saved(#[case] save: fn(&str) -> Vec<u8>) {
    let text = "var x: integer;\nbegin (* café *)\ty := 1\nend.";
    let message = keiko_on(&["check"], "mon exposé.P", save(text)).failure(1);
    assert!(message.contains("mon exposé.P:2:18"), "{message}");
}

#[rstest]
#[case(&["run", "examples/oat/hello.oat", "one"], "arguments go after `--`")]
#[case(&["check", "--derive", "latex", "examples/oat/hello.oat"], "--derive=latex")]
#[case(&["run", "--language", "K", "--backend", "llvm", "examples/oat/hello.oat"], "only on the Keiko machine")]
#[case(&["run", "--dialect", "v3", "examples/oat/hello.oat"], "choose v1 or v2")]
fn a_slip_on_the_command_line_says_what_to_write(#[case] args: &[&str], #[case] advice: &str) {
    let message = keiko(args).failure(2);
    assert!(message.contains(advice), "{message}");
}
