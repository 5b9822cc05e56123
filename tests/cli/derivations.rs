//! `keiko check --derive` and `keiko rules`, for every language that has typing rules.

use crate::common::{Folder, keiko, keiko_on, root};
use pretty_assertions::assert_eq;
use rstest::rstest;
use serde_json::Value;
use std::process::Command;

const PROGRAMS: [&str; 4] = [
    "examples/mupascal/tree.p",
    "examples/oat/shapes.oat",
    "examples/fl/church.fl",
    "examples/lucid/primes.lucid",
];

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// Fails unless `pdflatex` sets the document with no error, and nothing runs off the page.
fn typeset(document: &str) {
    let folder = Folder::with("page.tex", document);
    let mut pdflatex = Command::new("pdflatex");
    pdflatex.args([
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-draftmode",
        "page.tex",
    ]);
    let output = pdflatex
        .current_dir(folder.path())
        .output()
        .expect("pdflatex is installed");
    let log = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.success() && !log.contains("Overfull"),
        "{log}"
    );
}

#[test]
fn each_form_shows_the_same_inferences() {
    for program in PROGRAMS {
        let form = |form: &str| keiko(&["check", program, &format!("--derive={form}")]).success();
        let tree = json(&form("json"));
        let nodes = tree["nodes"].as_array().unwrap();
        let inferences = nodes.iter().filter(|node| !node["rule"].is_null()).count();
        assert!(tree["holds"] == true && inferences > 30, "{program}");
        assert_eq!(form("text").matches("─ ").count(), inferences, "{program}");
        assert_eq!(
            form("latex").matches("\\infer").count(),
            inferences,
            "{program}"
        );
        assert_eq!(
            form("html").matches("class=\"step").count(),
            inferences,
            "{program}"
        );
    }
}

#[rstest]
#[case("bad.p", "var b: boolean;\nbegin\n  b := 1 + true\nend.", 3)]
#[case("bad.oat", "int f() {\n  return 1 + true;\n}", 2)]
#[case("bad.fl", "let n = 1 in\nn + true", 2)]
#[case("bad.lucid", "compute output where\n  result = 1 + true\nend", 2)]
fn an_ill_typed_program_has_an_attempt_and_its_error(
    #[case] name: &str,
    #[case] text: &str,
    #[case] line: u32,
) {
    let run = keiko_on(&["check", "--derive=json"], name, text);
    let attempt = json(&run.stdout);
    let failure = attempt["nodes"]
        .as_array()
        .unwrap()
        .iter()
        .find(|node| node["status"] == "fails")
        .unwrap();
    assert!(
        failure["judgment"]
            .as_str()
            .unwrap()
            .contains("⊢ true : bool"),
        "{failure}"
    );
    assert_eq!(failure["line"], line);
    assert_eq!(run.failure(1), keiko_on(&["check"], name, text).failure(1));
    assert!(
        keiko_on(&["check", "--derive"], name, text)
            .stdout
            .contains('✗')
    );
}

#[test]
fn the_lectures_example_has_the_lectures_shape() {
    let text = keiko(&[
        "check",
        "examples/oat/lecture.oat",
        "--derive",
        "--at",
        "3:9",
    ])
    .success();
    assert_eq!(text.lines().next().unwrap().trim(), "D1   D2   D3   D4");
    assert!(text.lines().nth(1).unwrap().ends_with(" typ_stmts"));
}

#[test]
fn a_place_and_a_width_are_obeyed() {
    let text = keiko(&[
        "check",
        "examples/fl/church.fl",
        "--derive",
        "--at",
        "9:9",
        "--width",
        "50",
    ])
    .success();
    assert!(text.contains("⊢ times three (power two three)"), "{text}");
    assert!(
        !text.contains("⊢ to_int") && text.lines().all(|line| line.chars().count() <= 50),
        "{text}"
    );
}

#[test]
fn a_senseless_request_is_refused() {
    let requests = [
        "check examples/fl/twice.fl --derive --at 40",
        "check examples/fl/twice.fl --derive --at 1:0",
        "check examples/fl/twice.fl --derive=pdf",
        "check examples/fl/twice.fl --derive=html --width 60",
        "check examples/fl/twice.fl examples/fl/sets.fl --derive=json",
        "rules keiko",
        "rules lucid fbx",
        "rules fl rec",
        "rules fl modus-ponens",
    ];
    let transcript = |request: &str| {
        format!(
            "$ keiko {request}\n{}",
            keiko(&request.split(' ').collect::<Vec<_>>())
        )
    };
    insta::assert_snapshot!(requests.map(transcript).join("\n"));
}

#[test]
fn a_rule_is_found_however_it_is_spelt() {
    let rule = keiko(&["rules", "fl", "POLY-LET"]).success();
    assert!(rule.contains("─ POLY-LET\n") && !rule.contains("LETREC"));
    assert_eq!(keiko(&["rules", "FL", "poly_let"]).success(), rule);
    assert!(keiko(&["rules", "fl"]).success().contains(&rule));
}

#[rstest]
fn the_manual_has_the_rules_that_the_checker_cites(#[values("fl", "lucid")] language: &str) {
    let page = std::fs::read_to_string(root().join(format!("docs/{language}-rules.md"))).unwrap();
    assert!(page.ends_with(&keiko(&["rules", language, "--format", "markdown"]).success()));
}

/// One document holds them all, since starting `pdflatex` takes longer than typesetting.
#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_sets_every_sheet_of_rules_and_every_kind_of_derivation() {
    let odd = "int f() { var a_b = \"\\\\ {$&#^_%~ é ß 漢 `\"; return a_b; }";
    let mut documents = vec![keiko_on(&["check", "--derive=latex"], "50% of #1.oat", odd).stdout];
    let sheets = ["mupascal", "oat", "fl", "lucid", "jvm"]
        .map(|language| ["rules", language, "--format=latex"]);
    let derivations = PROGRAMS.map(|program| ["check", program, "--derive=latex"]);
    documents.extend(
        sheets
            .iter()
            .chain(&derivations)
            .map(|args| keiko(args).success()),
    );

    let (begin, end) = ("\\begin{document}", "\\end{document}");
    let body = |document: &String| {
        document
            .split_once(begin)
            .unwrap()
            .1
            .replace(end, "\\clearpage")
    };
    let preamble = documents[0].split_once(begin).unwrap().0;
    typeset(&format!(
        "{preamble}{begin}{}{end}",
        documents.iter().map(body).collect::<String>()
    ));
}
