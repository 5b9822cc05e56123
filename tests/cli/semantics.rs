//! The commands on specifications.

use crate::common::{Folder, keiko, keiko_on, keiko_with_input, root};
use pretty_assertions::assert_eq;
use rstest::rstest;

const FLOW: &str = "semantics/languages/flow.isl";

fn read(path: &str) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

#[rstest]
#[case("flow", "flow/collatz", "111\n")]
#[case("environments", "environments/constant", "true\n")]
#[case("jumps", "jumps/reenter", "7\n8\n9\n")]
#[case("lambda-direct", "lambda/stream", "25\n")]
#[case("stoy", "stoy/root", "2\n4\n8\n256\n")]
#[case("gedanken", "gedanken/coroutines", "1\n4\n9\ndone\n")]
fn every_way_of_running_agrees(
    #[case] language: &str,
    #[case] example: &str,
    #[case] expected: &str,
) {
    let specification = format!("semantics/languages/{language}.isl");
    let program = format!("semantics/languages/{example}.prog");
    for flag in ["--interpret", "--force-jit"] {
        assert_eq!(
            keiko(&["run", flag, "--semantics", &specification, &program]).success(),
            expected
        );
    }
    let listing = keiko(&["build", "-O0", "--semantics", &specification, &program]).success();
    keiko_on(&["check", "--deny-warnings"], "a.k", &listing).success();
    assert_eq!(keiko_on(&["run"], "a.k", &listing).success(), expected);
}

#[rstest]
fn a_run_time_error_keeps_the_output_and_has_status_2(
    #[values("--interpret", "--no-jit")] flag: &str,
) {
    let run = keiko_with_input(
        &["run", flag, "--semantics", FLOW, "-"],
        "Write 1;\nWrite 1 / x",
    );
    assert_eq!(run.stdout, "1\n");
    assert!(
        run.failure(2)
            .starts_with("Runtime error: DIV or MOD by zero on line 2")
    );
}

#[test]
fn the_evaluator_obeys_a_step_limit_and_refuses_the_machine_flags() {
    let endless = |flag| {
        keiko_with_input(
            &["run", "--interpret", flag, "--semantics", FLOW, "-"],
            "While True Do Dummy",
        )
    };
    assert_eq!(
        endless("--max-steps=1000").failure(2),
        "Runtime error: step limit reached\n"
    );
    assert!(
        endless("--trace")
            .failure(2)
            .contains("--trace is for the Keiko machine")
    );
}

#[test]
fn each_file_is_blamed_for_its_own_faults() {
    let folder = Folder::with("good.isl", read(FLOW));
    folder.write(
        "bad.isl",
        read(FLOW).replace(
            "C[|c1|] ; C[|c2|].",
            "Lam s. (Lam s'. C[|c2|] s) (C[|c1|] s).",
        ),
    );
    folder.write("p", "Write 1 +");
    assert_eq!(folder.keiko(&["check", "good.isl"]).success(), "");
    for command in [
        &["check", "bad.isl"][..],
        &["semantics", "bad.isl"],
        &["run", "--semantics", "bad.isl", "p"],
    ] {
        let message = folder.keiko(command).failure(1);
        assert!(
            message.contains("copy of the state") && message.contains("bad.isl:"),
            "{message}"
        );
    }
    assert!(
        folder
            .keiko(&["build", "--semantics", "good.isl", "p"])
            .failure(1)
            .contains("p:1:10")
    );
}

#[test]
fn the_generator_is_written_to_a_file_but_not_over_the_specification() {
    let folder = Folder::with("flow.isl", read(FLOW));
    folder
        .keiko(&["semantics", "flow.isl", "--emit", "rust", "-o", "flow.rs"])
        .success();
    assert!(
        folder
            .read("flow.rs")
            .contains("fn trans_c(m: &mut Machine, node: Node)")
    );
    assert_ne!(
        folder
            .keiko(&["semantics", "flow.isl", "-o", "flow.isl"])
            .status,
        0
    );
    assert_eq!(folder.read("flow.isl"), read(FLOW));
}

#[test]
fn snapshots_of_an_unknown_function_list_the_known_ones() {
    let message = keiko(&["semantics", FLOW, "--snapshots", "--only", "X"]).failure(2);
    assert!(
        message.contains("choose C, Load, E, B, O or R"),
        "{message}"
    );
}

#[test]
fn the_tutorial_gets_from_one_specification_to_the_other() {
    let mut text = read("semantics/languages/tutorial/while.isl");
    for edit in read("docs/semantics-tutorial.md")
        .split("```diff\n")
        .skip(1)
    {
        let lines = edit.split("```").next().unwrap().lines();
        let side = |left_out| {
            lines
                .clone()
                .filter(|line| !line.starts_with(left_out))
                .map(|line| format!("{}\n", &line[1..]))
                .collect::<String>()
        };
        assert!(text.contains(&side('+')), "{edit}");
        text = text.replace(&side('+'), &side('-'));
    }
    let without_title = |text: &str| text.split_once('\n').unwrap().1.to_owned();
    assert_eq!(
        without_title(&text),
        without_title(&read("semantics/languages/tutorial/repeat.isl"))
    );
}
