//! A solution that misbehaves loses that test and nothing else.

use super::{failures, json, with_small_lab, write_solution};
use crate::common::{Folder, Run, command_in};
use rstest::rstest;

fn grade(folder: &Folder, flags: &[&str]) -> Run {
    folder.keiko(&[&["lab", "grade", "lab", "--solution", "mine"], flags].concat())
}

/// Shell text that prints a `MAIN` with these instructions, and stops.
fn emitting(instructions: &str) -> String {
    format!(
        "printf 'PROC MAIN 0 0 0\\n{}\\nEND\\n'; exit",
        instructions.replace("; ", "\\n")
    )
}

#[rstest]
#[case::crash("kill -s SEGV $$".into(), "crashed (segmentation fault)")]
#[case::complaint("echo 'no such node' >&2; exit 3".into(), "ended with status 3.\nIt said:\n  no such node")]
#[case::flood("yes".into(), "printed more than 8 MiB")]
#[case::flood_of_errors("yes >&2".into(), "printed more than 8 MiB")]
#[cfg_attr(target_os = "linux", case::glutton("tail /dev/zero".into(), "used more than 64 MiB of memory"))]
#[case::silence("exit".into(), "printed nothing")]
#[case::rubbish(r"printf '\033[2J{}\n'".into(), "is not Keiko")]
#[case::binary(r"printf '\377\000\001\002\000\000\003'; exit".into(), "The solution's output")]
#[case::undefined(emitting("JUMP nowhere"), "does not link")]
#[case::underflow(emitting("PLUS; RETURN"), "The verifier found")]
#[case::endless(emitting("LABEL 1; JUMP 1"), "still running after 1000 steps")]
#[case::stray(emitting("CONST 12; LOADW; RETURN"), "invalid address 12")]
#[case::wrong(
    emitting("CONST 2; CONST 0; GLOBAL lib.print_num; PCALL 1; RETURN"),
    "expected: ·2↵"
)]
fn mischief_costs_one_test(#[case] mischief: String, #[case] message: &str) {
    let folder = with_small_lab();
    write_solution(&folder, "mine", &mischief);
    let run = grade(
        &folder,
        &["--format", "json", "--max-memory", "64M", "--timeout", "60"],
    );
    let results = json(&run.stdout);
    let [("open/2", explanation)] = failures(&results)[..] else {
        panic!("{run}")
    };
    assert!(
        explanation.contains(message) && explanation.contains("begin print 2 end."),
        "{explanation}"
    );
    assert!(
        explanation.len() < 4000 && !explanation.contains('\x1b'),
        "{explanation}"
    );
    assert_eq!((run.status, results["score"].as_f64()), (1, Some(8.0)));
}

#[test]
fn a_hang_costs_one_test() {
    let folder = with_small_lab();
    write_solution(&folder, "mine", "sleep 100");
    let results = json(&grade(&folder, &["--format", "json", "--timeout", "2"]).stdout);
    let [("open/2", explanation)] = failures(&results)[..] else {
        panic!("{results}")
    };
    assert!(explanation.contains("timed out after 2 s"), "{explanation}");
}

#[test]
fn a_command_that_keeps_timing_out_is_given_up_on() {
    let folder = Folder::new();
    let run = folder.keiko(&[
        "lab",
        "grade",
        "assignment",
        "--format",
        "json",
        "--timeout",
        "0.05",
        "--command",
        "sleep 100 #",
    ]);
    let results = json(&run.stdout);
    let tried = failures(&results)
        .into_iter()
        .filter(|(_, output)| output.contains("timed out"));
    assert_eq!((tried.count(), results["score"].as_f64()), (3, Some(0.0)));
    assert!(
        results["output"]
            .as_str()
            .unwrap()
            .contains("remaining tests were not run")
    );
}

#[test]
fn keiko_code_cannot_open_files() {
    let folder = with_small_lab();
    folder.write("f", "a file");
    // This prints 2 plus the result of opening the file.
    let code = "PROC MAIN 0 0 0\nGLOBAL name\nCONST 0\nGLOBAL lib.open_in\nPCALLW 1\nCONST 2\nPLUS\n\
                CONST 0\nGLOBAL lib.print\nPCALL 1\nRETURN\nEND\nDEFINE name\nSTRING 6600\n";
    folder.write("opens.k", code);
    assert_eq!(folder.keiko(&["run", "opens.k"]).success(), " 3");
    folder
        .keiko(&[
            "lab",
            "grade",
            "lab",
            "--only",
            "open/2",
            "--command",
            "cat opens.k #",
        ])
        .success();
}

#[test]
fn the_results_are_valid_while_a_test_runs() {
    let folder = with_small_lab();
    write_solution(&folder, "mine", "cp ../results.json ../midway.json");
    grade(&folder, &["--format", "json", "--output", "results.json"]).success();
    let [midway, last] = ["midway.json", "results.json"].map(|name| json(&folder.read(name)));
    assert_eq!(
        (midway["score"].as_f64(), &midway["extra_data"]["finished"]),
        (Some(2.0), &false.into())
    );
    assert_eq!(
        (last["score"].as_f64(), &last["extra_data"]["finished"]),
        (Some(10.0), &true.into())
    );
    assert_eq!(last["tests"][3]["visibility"], "hidden");
}

#[test]
fn a_fault_of_the_grader_is_not_a_pass() {
    let folder = with_small_lab();
    write_solution(&folder, "mine", "true");
    let mut command = command_in(folder.path());
    command.args([
        "lab",
        "grade",
        "lab",
        "--solution",
        "mine",
        "--format",
        "json",
    ]);
    let run = Run::of(command.env("TMPDIR", folder.path().join("missing")));
    let results = json(&run.stdout);
    assert_eq!((run.status, results["score"].as_f64()), (1, Some(0.0)));
    assert!(
        failures(&results)[0]
            .1
            .starts_with("The grader is at fault")
    );
    assert_eq!(results["extra_data"]["grader_fault"], true);
}

#[test]
fn a_failed_build_is_explained_once() {
    let folder = with_small_lab();
    write_solution(&folder, "mine", "true");
    let flags = ["--build", "echo 'main.ml:3: syntax error' >&2; exit 2"];
    insta::assert_snapshot!(grade(&folder, &flags));
    let xml = grade(&folder, &[&flags[..], &["--format", "junit"]].concat()).stdout;
    assert!(xml.contains(r#"errors="4""#), "{xml}");
}

#[test]
fn the_solution_gets_the_tree_and_not_the_answer() {
    let folder = with_small_lab();
    let command =
        r#"cp {source} seen.p; cp {tree} seen.json; cmp {tree} "$KEIKO_TREE" && touch same"#;
    folder
        .keiko(&["lab", "grade", "lab", "--only", "777", "--command", command])
        .failure(1);
    assert_eq!(folder.read("seen.p"), "begin print 777 end.\n");
    assert_eq!(
        json(&folder.read("seen.json")),
        json(
            &folder
                .keiko(&["build", "--emit", "ast", "seen.p"])
                .success()
        )
    );
    assert!(folder.path().join("same").exists());
}

#[rstest]
#[case(&["lab", "grade"], 2, "there is no lab.toml here")]
#[case(&["lab", "grade", "loops", "--timeout", "0"], 2, "above zero")]
#[case(&["lab", "grade", "loops", "--command", " "], 2, "--command is empty")]
#[case(&["lab", "grade", "loops", "--only", "zebra"], 1, "has `zebra` in its name")]
#[case(&["lab", "grade", "loops", "--solution", "gone"], 1, "gone is not a folder")]
#[case(&["lab", "grade", "loops", "-o", "compiler.py"], 1, "will not overwrite compiler.py")]
#[case(&["lab", "grade", "./gone"], 1, "cannot read ./gone/lab.toml")]
#[case(&["lab", "grade-all", "loops", ".", "--shard", "0/2"], 2, "I from 1 to N")]
#[case(&["lab", "grade-all", "loops", "."], 1, "a folder for each student")]
#[case(&["lab", "start", "loops", "--starter", "ocaml"], 1, "choose python or rust")]
fn a_bad_request_gets_a_clear_line(
    #[case] args: &[&str],
    #[case] status: i32,
    #[case] message: &str,
) {
    let said = Folder::with("compiler.py", "my work")
        .keiko(args)
        .failure(status);
    assert!(said.contains(message), "{said}");
}

#[test]
fn characters_that_xml_forbids_stay_out_of_it() {
    let command = r"printf 'a\357\277\276b\357\277\277c' >&2; exit 3 #";
    let grade = ["lab", "grade", "expressions", "--only", "example"];
    let flags = ["--format", "junit", "--command", command];
    let xml = crate::common::keiko(&[&grade[..], &flags].concat()).stdout;
    assert!(xml.contains("a\u{fffd}b\u{fffd}c"), "{xml}");
}
