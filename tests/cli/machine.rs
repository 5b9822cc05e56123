//! Running and checking Keiko text, and the shim.

use crate::common::{Folder, Run, command_in, keiko, keiko_on, keiko_with_input};
use pretty_assertions::assert_eq;
use rstest::rstest;

/// A `MAIN` from instructions separated by `;`.
fn main_with(body: &str) -> String {
    format!(
        "PROC MAIN 4 0 0\n{}\nRETURN\nEND\n",
        body.replace("; ", "\n")
    )
}

const PRINT: &str = "CONST 0; GLOBAL lib.print; PCALL 1";

#[rstest]
fn the_examples_run_the_same_in_each_tier(
    #[values("sum", "factorial", "counter", "seasons")] name: &str,
) {
    let file = format!("examples/keiko/{name}.k");
    assert_eq!(
        keiko(&["run", "--force-jit", &file]),
        keiko(&["run", "--no-jit", &file])
    );
}

#[rstest]
#[case::mupascal("a.p", keiko_mupascal::generate)]
#[case::oat("a.oat", keiko_oat::generate)]
fn generated_programs_run_the_same_in_each_tier(
    #[case] name: &str,
    #[case] generate: fn(u64, usize) -> String,
) {
    let rounds = std::env::var("KEIKO_FUZZ_ROUNDS")
        .ok()
        .and_then(|it| it.parse().ok());
    for seed in 0..rounds.unwrap_or(4) {
        let folder = Folder::with(name, generate(seed, 20));
        let level = ["-O0", "-O2"][seed as usize % 2];
        let [compiled, interpreted] =
            ["--force-jit", "--no-jit"].map(|tier| folder.keiko(&["run", level, tier, name]));
        assert!(
            !interpreted.stderr.starts_with("error"),
            "seed {seed}: {interpreted}"
        );
        assert_eq!(compiled, interpreted, "seed {seed}");
    }
}

#[test]
fn code_that_fails_verification_is_rejected_by_check_but_still_runs() {
    let code = main_with(&format!("CONST 5; STLW -8; LDLW -8; {PRINT}"));
    assert!(
        keiko_on(&["check"], "a.k", &code)
            .failure(1)
            .contains("error: access outside the frame")
    );
    let run = keiko_on(&["run"], "a.k", &code);
    assert!(
        run.stderr.starts_with("warning: access outside the frame"),
        "{run}"
    );
    assert_eq!(run.success(), " 5");
}

#[test]
fn modules_are_linked_and_each_error_is_shown_in_its_own_file() {
    let folder = Folder::with(
        "util.k",
        "MODULE Util 7 0\nENDHDR\nFUNC half 0\nCONST 8\nLDLW 16\nDIV\nRETURN\nEND\n",
    );
    let call = |n: u32| format!("CONST {n}; CONST 0; GLOBAL half; PCALLW 1; {PRINT}");
    let body = main_with(&format!("{}; {}", call(2), call(0)));
    folder.write(
        "main.k",
        format!("MODULE Main 0 0\nIMPORT Util 7\nENDHDR\n{body}"),
    );
    insta::assert_snapshot!(format!(
        "{}\n{}\n{}",
        folder.keiko(&["run", "util.k", "main.k"]),
        folder.keiko(&["check", "util.k", "main.k"]),
        folder.keiko(&["run", "main.k"]),
    ));
}

#[test]
fn separate_programs_can_be_checked_together() {
    let output = keiko(&[
        "check",
        "examples/keiko/sum.k",
        "examples/keiko/factorial.k",
    ])
    .success();
    assert!(
        output.contains("factorial: greatest stack depth 4 words"),
        "{output}"
    );
}

#[test]
fn a_program_reads_its_input_its_arguments_and_files() {
    let echo = "LOCAL -4; CONST 0; GLOBAL lib.read_char; PCALL 1; LDLC -4; CONST 0; GLOBAL lib.print_char; PCALL 1";
    let open = "GLOBAL name; CONST 1; CONST 0; GLOBAL lib.argv; PCALL 2; GLOBAL name; CONST 0; GLOBAL lib.open_in; PCALLW 1";
    let close = "CONST 0; GLOBAL lib.close_in; PCALL 0";
    let code = main_with(&format!("{echo}; {open}; {PRINT}; {echo}; {close}; {echo}"))
        + "GLOVAR name 64\n";
    let folder = Folder::with("a.k", code);
    folder.write("data é", "F");
    let run = |name: &str| {
        Run::of(
            command_in(folder.path())
                .args(["run", "a.k", "--", name])
                .write_stdin("abc"),
        )
    };
    assert_eq!(run("data é").success(), "a 1Fb");
    assert_eq!(run(".").success(), "a 0bc");
}

#[rstest]
#[case::steps(&["--max-steps", "1000"], "LABEL a; JUMP a", "step limit reached")]
#[case::memory(&["--max-memory", "1K"], "CONST 2000; CONST 0; GLOBAL lib.new; PCALL 1", "out of memory")]
#[case::stack(&[], "CONST 0; GLOBAL MAIN; PCALL 0", "stack overflow")]
fn a_limit_is_a_run_time_error(#[case] flags: &[&str], #[case] body: &str, #[case] message: &str) {
    let run = keiko_with_input(&[&["run", "-"], flags].concat(), main_with(body));
    assert!(
        run.failure(2)
            .starts_with(&format!("Runtime error: {message} in module Main\n"))
    );
}

#[rstest]
fn a_size_must_make_sense(#[values("lots", "1.5G", "2G", "99999999999999999999")] size: &str) {
    let run = keiko(&["run", "--max-memory", size, "examples/keiko/sum.k"]);
    assert!(run.failure(2).contains("--max-memory"));
}

#[cfg(unix)]
mod shim {
    use super::*;
    use pretty_assertions::assert_eq;

    fn shell(folder: &Folder, script: &str) -> Run {
        Run::of(
            assert_cmd::Command::new("sh")
                .args(["-c", script])
                .current_dir(folder.path()),
        )
    }

    fn with_shim() -> Folder {
        let folder = Folder::with(
            "a.k",
            main_with(&format!("CONST 7; {PRINT}; CONST 0; NCHECK 3")),
        );
        folder.keiko(&["shim", "it's here"]).success();
        folder
    }

    #[test]
    fn the_courses_recipe_gives_the_courses_output() {
        let recipe = r#"K="it's here"; "$K/pplink" -nostdlib "$K/lib.k" a.k -o a.x >/dev/null && "$K/ppx" ./a.x 2>&1"#;
        let run = shell(&with_shim(), recipe);
        let expected =
            "Runtime error: null pointer error on line 3 in module Main\nIn procedure MAIN\n 7";
        assert_eq!((run.status, run.stdout.as_str()), (2, expected));
    }

    #[test]
    fn a_linked_file_is_keiko_text_and_can_be_made_a_command() {
        let folder = with_shim();
        let run = shell(
            &folder,
            r#"it*/pplink -custom -k 4096 -i "/usr/bin/env ppx" a.k && PATH="$PWD/it's here:$PATH" ./a.out"#,
        );
        assert_eq!(run.stdout, " 7");
        assert_eq!(
            folder
                .keiko(&["run", "--language", "keiko", "a.out"])
                .stdout,
            " 7"
        );
    }

    #[test]
    fn a_value_may_be_joined_to_its_flag() {
        let recipe = "it*/pplink --nostdlib -k4096 -L. -ob.x a.k && it*/ppx ./b.x";
        assert_eq!(shell(&with_shim(), recipe).stdout, " 7");
    }

    #[test]
    fn failures_have_a_status_and_lose_nothing() {
        let folder = with_shim();
        folder.write("bad.k", main_with("JUMP nowhere"));
        assert!(
            shell(&folder, "it*/pplink bad.k")
                .failure(1)
                .contains("bad.k:2:6")
        );
        assert!(
            shell(&folder, "it*/pplink a.k -o a.k")
                .failure(1)
                .contains("it is the input")
        );
        assert_eq!(
            shell(&folder, "it*/ppx a.out").failure(3),
            "Fatal error: can't find a.out\n"
        );
    }

    #[test]
    fn the_real_tools_are_replaced_only_on_request() {
        let folder = Folder::with("keiko/ppx", "real");
        folder.write("keiko/lib.k", "mine");
        assert!(
            folder
                .keiko(&["shim", "keiko"])
                .failure(1)
                .contains("--force")
        );
        assert_eq!(folder.read("keiko/ppx"), "real");
        folder.keiko(&["shim", "keiko", "--force"]).success();
        folder.keiko(&["shim", "keiko"]).success();
        assert_eq!(folder.read("keiko/lib.k"), "mine");
    }
}
