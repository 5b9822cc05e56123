//! Checking and running bytecode.

use crate::common::{keiko, keiko_on};
use pretty_assertions::assert_eq;

#[test]
fn an_ill_typed_program_is_not_run() {
    let run = keiko(&["run", "examples/jvm/rejected/underflow.jvm"]);
    assert_eq!(run.stdout, "");
    assert!(run.failure(1).contains("underflow.jvm:7:1"));
}

#[test]
fn a_loop_stops_at_the_step_limit() {
    let run = keiko_on(
        &["run", "--max-steps", "7"],
        "a.jvm",
        "new\nbipush 0\nifeq 0",
    );
    assert_eq!(run.stdout, "<1, @2 :: @1 :: @0 :: [], {}>\n");
    assert_eq!(
        run.failure(2),
        "Runtime error: step limit reached on line 2\n"
    );
}

#[test]
fn overflow_is_an_error() {
    let run = keiko_on(
        &["run"],
        "a.jvm",
        format!("bipush {}\nbipush 1\niadd", i64::MAX),
    );
    assert!(run.failure(2).contains("64 bits on line 3"));
}

#[test]
fn the_table_is_available_as_json() {
    let text = keiko(&["build", "--emit", "ast", "examples/jvm/merge.jvm"]).success();
    let table: serde_json::Value = serde_json::from_str(&text).unwrap();
    assert_eq!(table["points"][5]["type"], "ref :: a");
}

#[test]
fn mistakes_are_explained() {
    let programs = [
        "BIPUSH 1\nipush 2\nbipush\niadd 1\nifeq 9\n0: new",
        "bipush \u{2212}1",
        "bipush 1O",
        "var 0: float",
        "var 0: ref\niload 0\nastore 1",
    ];
    let message = |text| keiko_on(&["check"], "a.jvm", text).failure(1);
    insta::assert_snapshot!(programs.map(message).join("\n"));
}

#[test]
fn the_examples_end_as_they_say() {
    keiko(&["test", "examples/jvm/merge.jvm", "examples/jvm/sum.jvm"]).success();
}

#[test]
fn a_typing_rule_can_be_looked_up() {
    let rule = keiko(&["rules", "jvm", "iadd"]).success();
    assert!(rule.contains("Γ ⊢ iadd : int :: int :: a → int :: a"));
}
