//! Our own front ends, through LLVM.

use crate::common::{Folder, Run, command_in, keiko_on};
use keiko_fl::Sample::Runnable;
use pretty_assertions::assert_eq;
use rstest::rstest;
use std::io::Read;
use std::path::PathBuf;
use std::process::{Command, Stdio};

const POINT: &str = "\
struct Point { int x; int y }
int main(Point p) {
  var larger = p.x;
  if (p.y > larger) { larger = p.y; }
  return larger;
}
int program(int argc, string[] argv) {
  print_string(argv[1]);
  return main(new Point { x = argc; y = 7 });
}
";

/// A program from the LLVM that we were built with, as `scripts/find-llvm` reports or guesses.
fn llvm_tool(name: &str) -> PathBuf {
    let features = [
        cfg!(feature = "llvm14"),
        cfg!(feature = "llvm15"),
        cfg!(feature = "llvm16"),
        cfg!(feature = "llvm17"),
        cfg!(feature = "llvm18"),
        cfg!(feature = "llvm19"),
        cfg!(feature = "llvm20"),
        cfg!(feature = "llvm21"),
        cfg!(feature = "llvm22"),
        cfg!(feature = "llvm23"),
    ];
    let version = 14 + features.iter().position(|&chosen| chosen).unwrap();
    match std::env::var_os("KEIKO_LLVM_BIN") {
        Some(folder) => PathBuf::from(folder).join(name),
        None => format!("{name}-{version}").into(),
    }
}

fn execute(folder: &Folder, program: impl AsRef<std::ffi::OsStr>, args: &[&str]) -> Run {
    Run::of(
        assert_cmd::Command::new(program)
            .args(args)
            .current_dir(folder.path()),
    )
}

/// Checks both levels against the Keiko machine, and gives what that did.
#[track_caller]
fn agree(name: &str, text: &str, flags: &[&str]) -> Run {
    let folder = Folder::with(name, text);
    let run = |more: &[&str]| {
        let mut command = command_in(folder.path());
        command.args(["run", name]).args(flags).args(more);
        Run::of(command.write_stdin("3 -7 12 0 5\n".repeat(20)))
    };
    let expected = run(&[]);
    for level in ["-O0", "-O2"] {
        let native = run(&["--backend", "llvm", level]);
        assert_eq!(
            native.behaviour(),
            expected.behaviour(),
            "{level} of\n{text}"
        );
    }
    expected
}

#[test]
fn plain_ir_reads_like_the_lecture() {
    let listing = keiko_on(&["build", "--emit", "llvm", "-O0"], "point.oat", POINT).success();
    let functions: Vec<_> = listing.split("\ndefine ").skip(1).collect();
    let own = functions
        .iter()
        .take_while(|text| text.lines().next().unwrap().contains("@user."));
    assert_eq!(own.count(), 3, "{listing}");
    let main = functions
        .iter()
        .find(|text| text.starts_with("internal i64 @user.main("));
    let main = main.unwrap().split("\n}").next().unwrap();
    // The snapshot is of opaque pointers.
    if cfg!(feature = "llvm14") {
        assert!(
            main.contains("getelementptr %struct.Point, %struct.Point* "),
            "{main}"
        );
    } else {
        insta::assert_snapshot!(main);
    }
}

#[rstest]
fn each_form_runs_by_itself(#[values("-O0", "-O2")] level: &str) {
    let folder = Folder::with("point.oat", POINT);
    for (form, name) in [("llvm", "point.ll"), ("asm", "point.s"), ("exe", "point")] {
        folder
            .keiko(&["build", "point.oat", level, "--emit", form, "-o", name])
            .success();
    }
    execute(&folder, "cc", &["point.s", "-pthread", "-o", "assembled"]).success();
    for run in [
        execute(&folder, llvm_tool("lli"), &["point.ll", "héllo"]),
        execute(&folder, folder.path().join("assembled"), &["héllo"]),
        execute(&folder, folder.path().join("point"), &["héllo"]),
        folder.keiko(&["run", "point.ll", "--", "héllo"]),
    ] {
        assert_eq!(run.behaviour(), (7, "héllo", None));
    }
}

#[test]
fn a_missing_linker_is_explained() {
    let folder = Folder::with("point.oat", POINT);
    let mut command = command_in(folder.path());
    command.args(["build", "point.oat", "--emit", "exe", "-o", "point"]);
    let message = Run::of(command.env("PATH", folder.path()).env_remove("CC")).failure(1);
    assert!(
        message.contains("needs a C compiler as its linker"),
        "{message}"
    );
    assert!(!folder.path().join("point").exists());
}

#[rstest]
#[case(
    "var a: array 2 of integer; var i: integer; begin i := 2;\na[i] := 1 end.",
    "array bound"
)]
#[case(
    "var p: pointer to integer; begin print_num(1);\np^ := 1 end.",
    "null pointer error"
)]
#[case(
    "var z: integer; begin\nprint_num(1 mod z) end.",
    "DIV or MOD by zero on line 2"
)]
#[case(
    "proc f(): integer; begin end; begin print_num(f()) end.",
    "failed to return"
)]
#[case("proc f(); begin f() end; begin f() end.", "stack overflow")]
#[case(
    "var s: array 9 of char; begin argv(4, s) end.",
    "there is no argument 4"
)]
#[case("var f; begin f := 5; print f(1) end.", "call of a non-procedure")]
fn mupascal_errors_match_keiko(#[case] text: &str, #[case] error: &str) {
    assert!(agree("my test.p", text, &[]).failure(2).contains(error));
}

#[rstest]
#[case(
    "print_int(1); var a = new int[2];\nreturn a[-1];",
    "Out of bounds index -1 for array length 2"
)]
#[case("var a = int[] null;\nreturn a[0];", "Attempted to index null array")]
#[case("var a = new int[-argc]; return 0;", "negative array size -1")]
#[case("var a = new int[1 << 40]; return 0;", "out of memory")]
#[case(
    "print_string(string_of_array(new int[1])); return 0;",
    "zero byte in a string"
)]
#[case("return 1 + program(argc, argv);", "stack overflow")]
fn oat_errors_match_keiko(#[case] body: &str, #[case] error: &str) {
    let text = format!("int program(int argc, string[] argv) {{ {body} }}");
    assert!(
        agree("test.oat", &text, &["--dialect", "v1"])
            .failure(1)
            .contains(error)
    );
}

#[test]
fn generated_programs_agree_with_keiko() {
    for seed in 0..keiko_testing::rounds(5) {
        let runs = [
            agree("generated.p", &keiko_mupascal::generate(seed, 40), &[]),
            agree("generated.oat", &keiko_oat::generate(seed, 40), &[]),
            agree("generated.fl", &keiko_fl::generate(seed, Runnable), &[]),
            agree("generated.lucid", &keiko_lucid::generate(seed), &[]),
        ];
        for run in runs {
            assert!(
                run.stderr.is_empty() || run.stderr.starts_with("Runtime error"),
                "{run}"
            );
        }
    }
}

#[test]
fn the_deepest_source_reaches_the_companion() {
    let depth = keiko_source::limits::MAX_DEPTH - 10;
    let text = format!(
        "var x: integer; begin x := 1; print_num(x{}) end.",
        "+x".repeat(depth)
    );
    let output = keiko_on(&["run", "--backend", "llvm"], "deep.p", text).success();
    assert_eq!(output, (depth + 1).to_string());
}

#[test]
fn a_very_large_program_is_not_optimised() {
    let text = format!(
        "var x: integer; begin x := 0{} end.",
        "; x := x + 1".repeat(5_000)
    );
    let listing = keiko_on(&["build", "--emit", "llvm"], "large.p", text).success();
    assert_eq!(
        listing.matches("ptr @user.x").count() + listing.matches("i32* @user.x").count(),
        10_001
    );
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::with("yes.p", "begin while true do print_num(1) end end.");
    let mut child = Command::new(env!("CARGO_BIN_EXE_keiko"))
        .args(["run", "--backend", "llvm", "yes.p"])
        .current_dir(folder.path())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let ending = child.wait_with_output().unwrap();
    assert_eq!((ending.status.code(), ending.stderr), (Some(0), Vec::new()));
}
