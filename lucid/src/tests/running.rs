//! What compiled programs print and read.

use pretty_assertions::assert_eq;
use rstest::rstest;

use super::evaluator::evaluate;
use super::{program, run};
use crate::generate;

#[test]
fn generated_programs_agree_with_the_stream_semantics() {
    let rounds = keiko_testing::rounds(200);
    let (mut nested, mut exact) = (0, 0);
    for seed in 0..rounds {
        let (text, mut rng) = (generate(seed), fastrand::Rng::with_seed(seed));
        let input: Vec<i64> = (0..100).map(|_| rng.i64(-20..50)).collect();
        let (expected, needed) = evaluate(&text, &input);
        assert_eq!(run(&text, &input), expected, "seed {seed}:\n{text}");

        // Only a conditional or a nested block can make the code want more than the semantics does.
        let is_nested = text.matches("compute").count() > 1;
        nested += u64::from(is_nested);
        if !is_nested && !text.contains("if") {
            assert_eq!(
                run(&text, &input[..needed]),
                expected,
                "seed {seed} read too much:\n{text}"
            );
            exact += u64::from(needed > 0);
        }
    }
    assert!(
        nested > rounds / 5 && exact > rounds / 20,
        "{nested} nested, and {exact} read"
    );
}

#[rstest]
#[case("result = 2 + 3 * 4 - -1", &[], "15")]
#[case("result = -7 / 2 * 10 + -7 rem 2", &[], "-31")]
#[case("result = 7 / -2 * 10 + 7 rem -2", &[], "-29")]
#[case("result = 4294967296 * 1000", &[], "4294967296000")]
#[case("result = not 1 gt 2 and false or true", &[], "true")]
#[case("result = if false then 1 else if false then 2 else 3 asa true", &[], "3")]
#[case("result = first next next (1 fby 2 fby 3 fby 4)", &[], "3")]
#[case("result = next first input", &[8], "8")]
#[case("result = first next next input - first input", &[1, 2, 7], "6")]
#[case("result = next next next input - input asa input eq 0", &[5, 4, 0, 1, 2, 9], "9")]
#[case("result = input asa input gt first next next input", &[1, 2, 5, 3, 4, 6], "6")]
#[case("result = input asa input lt 0", &[1, 2], "no more input")]
#[case("result = 1 / first input", &[0], "DIV or MOD by zero on line 2")]
#[case("unused = 1 / 0 asa false; result = 1", &[], "1")]
#[case("x = 5 fby (0 asa false); result = x asa true", &[], "5")]
#[case("compute b where dead = input; result = 4 end; result = first b", &[], "4")]
#[case("x = 1; compute b where x = 2; input = 3; result = x * input end; result = b + x", &[], "7")]
#[case("compute b where result = first input + next input end; result = first next b", &[1, 10], "20")]
fn a_program_has_its_meaning(
    #[case] assertions: &str,
    #[case] input: &[i64],
    #[case] expected: &str,
) {
    assert_eq!(run(&program(assertions), input), expected);
}

#[test]
fn two_goals_can_each_go_through_the_input() {
    let above_the_last = program(
        "last = input asa next input eq 0;
         count = 0 fby count + (if input gt last then 1 else 0);
         result = count asa input eq 0",
    );
    let input: Vec<i64> = (1..=100).chain([60, 0]).collect();
    assert_eq!(run(&above_the_last, &input), "40");
}

#[test]
fn one_goal_goes_through_any_amount_of_input_in_fixed_storage() {
    let total = program("sum = 0 fby sum + input * first input; result = sum asa next input eq 0");
    let input: Vec<i64> = std::iter::repeat_n(3, 20_001).chain([0]).collect();
    assert_eq!(run(&total, &input), "180000");
}

/// Each would take a hundred million steps if the costly stream were found again at every step.
#[rstest]
#[case("costly = i asa i eq 5000")]
#[case("compute costly where j = 0 fby j + 1; result = j asa j eq 5000 end")]
fn what_is_quiescent_and_costly_is_found_once(#[case] costly: &str) {
    let text = program(&format!(
        "{costly}; i = 0 fby i + 1; result = i asa i eq costly"
    ));
    assert_eq!(run(&text, &[]), "5000");
}
