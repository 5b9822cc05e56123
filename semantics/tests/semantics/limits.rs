//! Large inputs work or are refused, on a test's ordinary thread.

use crate::common::{derive, language, read, run};
use keiko::Buffers;
use keiko_semantics::{Ending, Specification};
use keiko_source::Source;
use rstest::rstest;

fn nested(open: &str, middle: &str, close: &str, count: usize) -> String {
    format!("{}{middle}{}", open.repeat(count), close.repeat(count))
}

#[rstest]
#[case::brackets(format!("Write {}", nested("(", "1", ")", 100_000)), "nested too deeply")]
#[case::sum(format!("Write 1{}", " + 1".repeat(6_000)), "nested too deeply")]
#[case::statements(nested("Dummy;", "Dummy", "", 6_000), "nested too deeply")]
fn a_large_program_is_refused(#[case] program: String, #[case] reason: &str) {
    let outcome = language("flow").compile(&Source::new("a", program));
    assert!(
        outcome.diagnostics[0].message().contains(reason),
        "{:?}",
        outcome.diagnostics[0].message()
    );
}

#[rstest]
#[case::ifs(
    "stoy",
    nested("If True Then ", "Call Write(1)", " Else Dummy", 60),
    "1\n"
)]
#[case::brackets("gedanken", nested("(", "1", ")", 60), "1\n")]
#[case::arms("flow", nested("If x Then Dummy Else ", "Write 1", "", 4_900), "1\n")]
#[case::thunks("lambda-direct", format!("Let x = 1 In {}x", "Let x = x + x In ".repeat(30)), "1073741824\n")]
#[case::operators("lambda-direct", nested("1 + (", "0", ")", 60), "60\n")]
fn a_deep_program_runs(#[case] name: &str, #[case] program: String, #[case] expected: &str) {
    assert_eq!(run(&language(name), &program), expected);
}

#[rstest]
#[case::brackets(nested("(", "1", ")", 60_000), "nested too deeply")]
#[case::sum(format!("1{}", " + 1".repeat(2_000)), "nested too deeply")]
#[case::size(format!("1{}", " + 1".repeat(200_000)), "too large")]
#[case::unfolding("Twice (Twice (Twice (Twice (Twice (Twice (Twice (Twice (Twice (Twice (Twice (Twice (Twice (Twice (Twice (Twice (Lam j. j + 1)))))))))))))))) 0".to_owned(), "too large")]
fn a_large_specification_is_refused(#[case] expression: String, #[case] reason: &str) {
    let text = format!(
        "Syn\nn : Num.\nSem\nE : [Num -> N].\nTwice : [[INT -> INT] -> INT -> INT].\nTwice f j = f (f j).\nE[|n|] = {expression}."
    );
    let outcome = Specification::new(&Source::new("a", text));
    assert!(
        outcome.diagnostics[0].message().contains(reason),
        "{:?}",
        outcome.diagnostics[0].message()
    );
}

#[test]
fn a_deep_specification_is_checked_shown_and_dropped() {
    let text = format!(
        "Syn\nn : Num.\nSem\nE : [Num -> N].\nE[|n|] = {}.",
        nested("Div 4 2 = 1 -> 0, ", "Number[|n|]", "", 240)
    );
    let specification = derive(&text);
    assert_eq!(run(&specification, "7"), "7\n");
    assert!(specification.to_rust().contains("Operator::Div"));
}

#[test]
fn a_generator_that_recurs_without_end_is_stopped() {
    let specification = derive(&read("../tests/specifications/declarations.isl"));
    let outcome = specification.compile(&Source::new("a", "times 2000000000 do print 1"));
    assert!(outcome.diagnostics[0].message().contains("too large"));
}

#[test]
fn the_evaluator_recurs_deeply_and_stops_when_told() {
    let stoy = language("stoy");
    let endless = Source::new("a", "Call Write((Rec f Fn n. 1 + f(n))(0))");
    assert_eq!(
        stoy.interpret(&endless, &mut Buffers::default(), Some(1_000_000))
            .value,
        Some(Ending::OutOfSteps)
    );
}
