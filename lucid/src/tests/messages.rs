//! What a learner sees.

use keiko_source::Style;

use super::{program, source};
use crate::{Options, Stage, check, derive, show, syntax_tree};

fn messages(texts: &[String]) -> String {
    let render = |text: &String| {
        check(&source(text), &Options::default()).render(&source(text), Style::Plain)
    };
    texts.iter().map(render).collect::<Vec<_>>().join("\n")
}

#[test]
fn subset_errors() {
    let programs = [
        "count = 1;\nresult = cuont",
        "x = 0;\nx = x + 1;\nresult = x",
        "compute b where y = 1; result = y end;\nresult = y",
        "x = 1",
        "i = 0 fby i + 1;\nsquare = i * i;\nresult = square",
        "big = input gt 9;\nresult = first (0 fby big)",
        "a = 1 fby 2 fby b;\nb = next next c;\nc = a + next input;\nresult = first a",
        "x = 0 fby x + g;\ng = x asa x gt 5;\nresult = g",
        "a = 1;\nb = 2;\ncompute c using a where result = a + b end;\nresult = c",
    ];
    insta::assert_snapshot!(messages(&programs.map(program)));
}

#[test]
fn a_habit_from_elsewhere_is_told_what_to_write() {
    for (text, hint) in [
        (program("result = first input ≥ 1"), "write `ge`"),
        (
            program("result = if true then 1 else 2 fi"),
            "no closing word",
        ),
        (
            program("result = 1") + ".",
            "nothing follows the last `end`",
        ),
        ("(∗ pasted ∗)".to_owned(), "replace it with `*`"),
    ] {
        let message = messages(&[text]);
        assert!(message.contains(hint), "{message}");
    }
}

#[test]
fn syntax_errors() {
    let programs = [
        "x = 1\nresult = x",
        "result = 1 asa input <= 0",
        "result = 1 asa input = 0",
        "x = 0 FBY x + 1",
        "x = 0 fbx x + 1",
        "first x = 0",
        "result = 1; x = result",
        "result = if true then 1",
        "result = 1 (* one",
        "result = 1 − 1O",
        "result = 99999999999999999999",
    ];
    let mut texts = programs.map(program).to_vec();
    texts.extend(
        [
            "compute answer where result = 1 end",
            "COMPUTE output",
            "compute output where result = 1",
        ]
        .map(String::from),
    );
    insta::assert_snapshot!(messages(&texts));
}

#[test]
fn stages() {
    let source = source(&program(
        "f = 0 fby 1 fby f + next f;\nbig = f asa f gt first input;\nresult = -(big - 1) * (if big gt 9 then 2 else 3)",
    ));
    let stages = [Stage::Graph, Stage::Lists, Stage::Schedule, Stage::Algol]
        .map(|stage| show(&source, &Options::default(), stage));
    insta::assert_snapshot!(stages.map(|stage| stage.value.unwrap()).join("\n"));
}

#[test]
fn derivation_and_tree() {
    let source = source(&program("i = 0 fby i + 1;\nresult = i"));
    let (derivation, tree) = (
        derive(&source, &Options::default()).value.unwrap(),
        syntax_tree(&source, &Options::default()).value.unwrap(),
    );
    insta::assert_snapshot!(format!("{derivation}\n{tree}"));
}
