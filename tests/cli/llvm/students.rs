//! IR that students' compilers write.

use crate::common::{Folder, Run, keiko_on};
use pretty_assertions::assert_eq;
use rstest::rstest;
use std::io::{self, Read};
use std::process::{Command, Stdio};

const DECLARATIONS: &str = "
declare i64* @oat_malloc(i64)
declare i64* @oat_alloc_array(i64)
declare void @oat_assert_not_null(i8*)
declare void @oat_assert_array_length(i64*, i64)
declare { i64, [0 x i64] }* @array_of_string(i8*)
declare i8* @string_of_array({ i64, [0 x i64] }*)
declare i64 @length_of_string(i8*)
declare i8* @string_of_int(i64)
declare i8* @string_cat(i8*, i8*)
declare void @print_string(i8*)
declare void @print_int(i64)
declare void @print_bool(i1)
";

fn program(body: &str) -> String {
    format!(
        "define i64 @program(i64 %argc, {{ i64, [0 x i8*] }}* %argv) {{\n{body}\n}}\n{DECLARATIONS}"
    )
}

fn uses_every_routine() -> String {
    program(
        "%slot = getelementptr { i64, [0 x i8*] }, { i64, [0 x i8*] }* %argv, i32 0, i32 1, i32 1
        %first = load i8*, i8** %slot
        call void @oat_assert_not_null(i8* %first)
        %codes = call { i64, [0 x i64] }* @array_of_string(i8* %first)
        %copy = call i8* @string_of_array({ i64, [0 x i64] }* %codes)
        %count = call i8* @string_of_int(i64 %argc)
        %both = call i8* @string_cat(i8* %copy, i8* %count)
        call void @print_string(i8* %both)
        call void @print_bool(i1 1)
        %length = call i64 @length_of_string(i8* %both)
        %array = call i64* @oat_alloc_array(i64 %length)
        call void @oat_assert_array_length(i64* %array, i64 3)
        %cell = call i64* @oat_malloc(i64 8)
        store i64 300, i64* %cell
        call void @print_int(i64 %length)
        %status = load i64, i64* %cell
        ret i64 %status",
    )
}

#[test]
fn the_oat_run_time_is_linked_in() {
    let own_names = "define void @main() { ret void }\ndefine i64 @calloc(i64 %n) { ret i64 0 }";
    let folder = Folder::with("a.ll", uses_every_routine() + own_names);
    let run = folder.keiko(&["run", "a.ll", "--", "abc"]);
    assert_eq!(run.behaviour(), (44, "abc2true4", None));
    let error = "Runtime error: Out of bounds index 3 for array length 2 in module Main";
    let run = folder.keiko(&["run", "a.ll", "--", "a"]);
    assert_eq!(run.behaviour(), (1, "a2true", Some(error)));
}

#[test]
fn the_companion_runs_a_file_alone() {
    let folder = Folder::with("a.ll", uses_every_routine());
    folder.write("bad.ll", program("ret i64 %missing"));
    let run = |name| {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_keiko-llvm"));
        Run::of(
            command
                .args(["run", name, "--", "abc"])
                .current_dir(folder.path()),
        )
    };
    assert_eq!(run("a.ll").behaviour(), (44, "abc2true4", None));
    assert!(run("bad.ll").failure(1).contains("bad.ll:2:9"));
}

#[test]
fn several_files_are_linked_and_main_will_do() {
    let main = "declare i32 @f()\ndefine i32 @main() {\n%r = call i32 @f()\nret i32 %r\n}";
    let folder = Folder::with("main.ll", main);
    folder.write(
        "f.ll",
        "target triple = \"sparc-sun-solaris\"\ndefine i32 @f() { ret i32 9 }",
    );
    assert_eq!(
        folder.keiko(&["run", "main.ll", "f.ll"]).behaviour(),
        (9, "", None)
    );
    assert_eq!(
        folder.keiko(&["check", "main.ll", "f.ll"]).behaviour(),
        (0, "", None)
    );
    let clash = folder.keiko(&["run", "main.ll", "f.ll", "f.ll"]).failure(1);
    assert!(clash.contains("f.ll:2:12"), "{clash}");
}

#[rstest]
#[case("%x = load i64, i64* null", "crashed: a segmentation fault")]
#[case(
    "%x = call i64 @program(i64 0, { i64, [0 x i8*] }* null)",
    "stack overflow"
)]
#[case(
    "call void @oat_assert_not_null(i8* null)\n%x = add i64 0, 0",
    "Attempted to index null"
)]
fn a_crash_is_reported_and_loses_no_output(#[case] fault: &str, #[case] cause: &str) {
    let text = program(&format!("call void @print_int(i64 5)\n{fault}\nret i64 %x"));
    let run = keiko_on(&["run"], "a.ll", text);
    assert!(run.stdout.starts_with('5'));
    assert!(run.failure(1).contains(cause));
}

#[test]
fn mistakes_are_shown_where_they_are() {
    let files = [
        program("  ret i64 %missing"),
        program("  %x = add i64 1, −2\n  ret i64 %x"),
        program("  %y = add i64 %x, 1\n  %x = add i64 1, 2\n  ret i64 %y"),
        program("  call void @print_strng()\n  ret i64 0") + "declare void @print_strng()",
        DECLARATIONS.to_owned(),
    ];
    let transcripts = files.map(|text| keiko_on(&["run"], "a.ll", text).to_string());
    insta::assert_snapshot!(transcripts.join("\n"));
}

#[test]
fn a_mutated_file_is_accepted_or_refused_with_a_place() {
    let original: Vec<char> = uses_every_routine().chars().collect();
    for seed in 0..keiko_testing::rounds(20) {
        let (mut random, mut text) = (fastrand::Rng::with_seed(seed), original.clone());
        for _ in 0..random.usize(1..4) {
            let (at, from) = (
                random.usize(..text.len() - 40),
                random.usize(..text.len() - 40),
            );
            let mut patch = text[from..from + random.usize(..40)].to_vec();
            patch.extend(random.choice(['é', '“', '\n', '"', '@', '%', ' ', '0']));
            text.splice(at..at + random.usize(..8), patch);
        }
        let run = keiko_on(&["check"], "a.ll", String::from_iter(text));
        let is_refused = run.status == 1 && run.stderr.contains("a.ll:");
        assert!(
            (run.status == 0 || is_refused) && !run.stderr.contains("crashed"),
            "{seed}: {run}"
        );
    }
}

/// The program holds the pipe open for as long as it lives, so reading to the end waits for it.
#[cfg(unix)]
#[test]
fn killing_keiko_ends_the_program() {
    let body = "call void @print_int(i64 1)\ncall i32 @fflush(i8* null)\n\
                call i32 @sleep(i32 60)\ncall void @print_int(i64 2)\nret i64 0";
    let libc = "declare i32 @fflush(i8*)\ndeclare i32 @sleep(i32)";
    let folder = Folder::with("a.ll", program(body) + libc);
    let mut keiko = Command::new(env!("CARGO_BIN_EXE_keiko"))
        .args(["run", "a.ll"])
        .current_dir(folder.path())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut output = keiko.stdout.take().unwrap();
    output.read_exact(&mut [0]).unwrap();
    keiko.kill().unwrap();
    keiko.wait().unwrap();
    assert_eq!(io::read_to_string(output).unwrap(), "");
}
