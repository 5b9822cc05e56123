//! The five conditions of section 2.5.

use std::collections::BTreeSet;

use pretty_assertions::assert_eq;
use rstest::rstest;

use super::{program, source, verdict};
use crate::{Options, RULES, derive};

#[rstest]
#[case("result = first b; b = c; c = true fby not b", "boolean")]
#[case("result = 1;", "integer")]
#[case(
    "n = next input; compute b using n where result = n gt 0 end; result = first b",
    "boolean"
)]
#[case(
    "m = first input; compute b where result = m end; result = next b",
    "integer"
)]
#[case("x = 0 fby 1 fby first next x; result = first x", "integer")]
#[case(
    "x = 0 fby b; compute b where i = 0 fby i + 1; result = i asa i gt x end; result = first x",
    "integer"
)]
#[case(
    "result = y + true",
    "[Name] `y` is not defined; [Arith] expected integer, found boolean"
)]
#[case("x = 1; x = true; result = x + 1", "[Define] `x` is defined twice")]
#[case(
    "x = 1; compute x where result = 1 end; result = x",
    "[Block] `x` is defined twice"
)]
#[case("input = 1; result = 1", "[Define] `input` is defined twice")]
#[case(
    "compute b where y = 1; result = y end; result = y",
    "[Name] `y` is not in scope"
)]
#[case(
    "compute b using y where result = 1 end; result = b",
    "[Block] `y` is not defined"
)]
#[case(
    "compute b where y = 1 end; result = b + 1",
    "[Block] the block `b` has no result"
)]
#[case(
    "result = 1; result = 2",
    "[Block] the block `output` has more than one result"
)]
#[case("result = 1 fby 1", "[Result] the result is not quiescent")]
#[case(
    "compute b where result = input end; result = b",
    "[Result] the result is not quiescent"
)]
#[case("result = true eq 1", "[Relation] expected integer, found boolean")]
#[case(
    "x = x; result = x + 1",
    "[Block] `x` depends on its own present value, by a cycle of weight 0"
)]
#[case(
    "x = 0 fby next x; result = 1",
    "[Block] `x` depends on its own present value, by a cycle of weight 0"
)]
#[case(
    "compute b where result = b end; result = 1",
    "[Block] `b` depends on its own present value, by a cycle of weight 0"
)]
#[case(
    "x = next first x; result = 1",
    "[Block] `x` depends on its own future, by a cycle of weight +1"
)]
#[case(
    "x = 0 fby 0 fby (1 asa x gt 0); result = 1",
    "[Block] `x` depends on an `asa` that depends on it, by a cycle of weight ∞"
)]
fn each_condition_is_checked(#[case] assertions: &str, #[case] expected: &str) {
    assert_eq!(verdict(&program(assertions)), expected);
}

/// Floyd and Warshall's algorithm finds the heaviest cycle independently.
#[test]
fn a_program_is_rejected_just_if_it_has_a_cycle_that_is_not_negative() {
    let mut rejected = 0;
    for seed in 0..400 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let count = rng.usize(1..7);
        let mut heaviest = vec![vec![i64::MIN / 4; count]; count];
        let mut text = String::new();
        for (from, row) in heaviest.iter_mut().enumerate() {
            text += &format!("x{from} = 1");
            for _ in 0..rng.u8(..3) {
                let (to, back, ahead) = (rng.usize(..count), rng.usize(..4), rng.usize(..3));
                text += &format!(
                    " + ({}{}x{to})",
                    "0 fby ".repeat(back),
                    "next ".repeat(ahead)
                );
                row[to] = row[to].max(ahead as i64 - back as i64);
            }
            text += ";\n";
        }
        for via in 0..count {
            for (from, to) in (0..count * count).map(|pair| (pair / count, pair % count)) {
                heaviest[from][to] =
                    heaviest[from][to].max(heaviest[from][via] + heaviest[via][to]);
            }
        }
        let is_forbidden = (0..count).any(|x| heaviest[x][x] >= 0);
        let verdict = verdict(&program(&format!("{text}result = first x0")));
        assert_eq!(verdict != "integer", is_forbidden, "{text}");
        assert!(!verdict.contains("weight -"), "{verdict}");
        rejected += u32::from(is_forbidden);
    }
    assert!((100..300).contains(&rejected), "{rejected}");
}

#[test]
fn every_rule_is_used_and_each_that_can_fail_is_broken() {
    let sound = program(
        "x = -1 fby next input + 1; result = if not true or x eq 1 then first x else 0 asa true",
    );
    let unsound = program(
        "x = -true fby not 1; x = true + y; z = if 1 then 1 and true eq 1 else 1 asa 1; result = x; result = 1",
    );
    let all: BTreeSet<&str> = RULES.iter().map(|rule| rule.name).collect();
    assert_eq!(
        derive(&source(&sound), &Options::default())
            .into_result()
            .unwrap()
            .rules_used(),
        all
    );
    let broken = derive(&source(&unsound), &Options::default())
        .value
        .unwrap()
        .rules_broken();
    assert_eq!(&all - &broken, ["First", "Next", "Number", "Truth"].into());
}
