//! The built-in labs.

use super::{failures, json, keiko_with_python};
use crate::common::{Folder, Run, command_in, keiko, root};
use rstest::rstest;
use std::fs;
use std::path::PathBuf;

#[rstest]
fn the_model_passes_and_the_starter_and_mistakes_do_not(
    #[files("labs/*/lab.toml")] settings: PathBuf,
) {
    let (lab, text) = (
        settings.parent().unwrap(),
        fs::read_to_string(&settings).unwrap(),
    );
    let run = keiko_with_python(&Folder::new(), &["lab", "check", lab.to_str().unwrap()]);
    if text.contains("produces = \"llvm\"") && !cfg!(feature = "llvm") {
        assert!(run.failure(1).contains("built without LLVM"));
        return;
    }
    let findings = run.success();
    assert!(
        findings.contains("the model gets full marks: 100/100"),
        "{findings}"
    );
    assert!(
        findings.contains("starter passes the example only"),
        "{findings}"
    );
    assert!(
        findings.matches("a mistake is caught").count() >= 3,
        "{findings}"
    );
    assert!(text.contains("hidden = true"));
}

#[test]
fn every_lab_is_listed_with_twenty_tests() {
    let listed = json(&keiko(&["lab", "list", "--json"]).success());
    let listed = listed.as_array().unwrap();
    let folders = fs::read_dir(root().join("labs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    assert_eq!(
        listed.len(),
        folders
            .filter(|folder| folder.join("lab.toml").exists())
            .count()
    );
    assert_eq!(listed[0]["name"], "expressions");
    for lab in listed {
        assert!(
            root()
                .join("labs")
                .join(lab["name"].as_str().unwrap())
                .join("README.md")
                .exists()
        );
        assert!(lab["tests"].as_u64().unwrap() >= 20, "{lab}");
    }
}

#[test]
fn no_solution_is_in_the_executable() {
    let has = |text: &str| {
        let mut grep = std::process::Command::new("grep");
        grep.args(["-qaF", text, env!("CARGO_BIN_EXE_keiko")])
            .status()
            .unwrap()
            .success()
    };
    let (in_starter, in_model) = ("# Your work: the other operators", "def binary(op: str");
    let model =
        fs::read_to_string(root().join("labs/expressions/solutions/model/compiler.py")).unwrap();
    assert!(model.contains(in_model) && has(in_starter) && !has(in_model));
}

#[test]
fn a_student_starts_a_lab_and_grades_it_in_place() {
    let folder = Folder::new();
    folder
        .keiko(&["lab", "start", "expressions", "my lab é"])
        .success();
    assert!(!folder.path().join("my lab é/tests/more-depth").exists());
    assert!(!folder.read("my lab é/lab.toml").contains("more-depth"));
    let run = keiko_with_python(&folder, &["lab", "grade", "my lab é", "--no-shrink"]);
    insta::assert_snapshot!(run);

    let inside = |place: &str| {
        let mut command = command_in(&folder.path().join(place));
        Run::of(command.args(["lab", "grade", "--only", "example"])).success()
    };
    assert!(inside("my lab é").contains("2/2"));
    assert_eq!(inside("my lab é/tests"), inside("my lab é"));
}

#[test]
fn starting_never_overwrites() {
    let folder = Folder::with("loops/compiler.py", "my work");
    assert!(
        folder
            .keiko(&["lab", "start", "loops"])
            .failure(1)
            .contains("already exists")
    );
    assert_eq!(folder.read("loops/compiler.py"), "my work");
    assert_eq!(
        fs::read_dir(folder.path().join("loops")).unwrap().count(),
        1
    );
    assert!(
        folder
            .keiko(&["lab", "start", "lops"])
            .failure(2)
            .contains("did you mean `loops`?")
    );
}

#[test]
fn a_copy_is_the_whole_lab() {
    let folder = Folder::new();
    folder
        .keiko(&["lab", "copy", "assignment", "mine"])
        .success();
    let grade = |lab: &str| {
        folder
            .keiko(&["lab", "grade", lab, "--command", "echo accept"])
            .stdout
    };
    assert!(grade("mine").contains("hidden"));
    assert_eq!(grade("mine"), grade("assignment"));
    folder
        .keiko(&["lab", "start", "mine", "student", "--starter", "rust"])
        .success();
    assert!(folder.read("student/Cargo.toml").contains("[package]"));
}

#[rstest]
fn a_constant_verdict_earns_nothing(
    #[values("echo accept", "echo reject", "true", "false")] command: &str,
) {
    let run = keiko(&[
        "lab",
        "grade",
        "assignment",
        "--format",
        "json",
        "--command",
        command,
    ]);
    assert_eq!(
        (run.status, json(&run.stdout)["score"].as_f64()),
        (1, Some(0.0))
    );
}

/// The toolkit's own compiler, with one instruction changed in what it prints.
fn sabotaged(lab: &str, edit: &str, only: &str) -> String {
    let command = format!(
        "'{}' build -O0 {{source}} | sed '{edit}'",
        env!("CARGO_BIN_EXE_keiko")
    );
    keiko(&[
        "lab",
        "grade",
        lab,
        "--only",
        only,
        "--format",
        "json",
        "--command",
        &command,
    ])
    .stdout
}

#[test]
fn a_random_failure_is_shrunk_to_a_few_lines() {
    let report = sabotaged("loops", "s/^MOD$/DIV/", "random");
    let results = json(&report);
    let [("random/programs", explanation)] = failures(&results)[..] else {
        panic!("{report}")
    };
    let program = explanation.split("The program:").nth(1).unwrap();
    assert!(
        program.contains(" mod ") && program.trim().lines().count() <= 4,
        "{explanation}"
    );
    assert!(explanation.contains("First difference") && explanation.contains("The last steps"));
    assert_eq!(sabotaged("loops", "s/^MOD$/DIV/", "random"), report);
}

#[test]
fn depth_cannot_be_saved_by_storing_values() {
    let code = "PROC MAIN 0 0 0\n".to_owned()
        + &"CONST 15\nSTGW _t\n".repeat(6)
        + "LDGW _t\nCONST 0\nGLOBAL lib.print\nPCALL 1\nRETURN\nEND\nGLOVAR _t 4\n";
    let run = Folder::with("code.k", code).keiko(&[
        "lab",
        "grade",
        "expressions",
        "--only",
        "right-chain",
        "--command",
        "cat code.k #",
    ]);
    assert!(
        run.stdout
            .contains("6 stores where the program calls for 5"),
        "{run}"
    );
}
