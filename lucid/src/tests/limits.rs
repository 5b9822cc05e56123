//! Large and broken programs, on a test's ordinary thread.

use keiko_source::Style;
use keiko_testing::damage;
use rstest::rstest;

use super::{program, run, source, verdict};
use crate::{Options, Stage, compile, derive, generate, show, syntax_tree};

#[rstest]
#[case("result = ", "(", "1", ")")]
#[case("result = ", "", "1", " + 1")]
#[case("result = first ", "next ", "input", "")]
#[case("result = ", "if true then ", "1", " else 2")]
#[case("result = ", "", "1", " asa true")]
#[case("", "result = b; compute b where ", "result = 1", " end")]
fn deep_programs_work_up_to_the_limit(
    #[case] start: &str,
    #[case] before: &str,
    #[case] middle: &str,
    #[case] after: &str,
) {
    let nested = |times| {
        program(&format!(
            "{start}{}{middle}{}",
            before.repeat(times),
            after.repeat(times)
        ))
    };
    let deep = source(&nested(4_990));
    compile(&deep, &Options::default())
        .into_result()
        .unwrap()
        .validate()
        .unwrap();
    assert!(syntax_tree(&deep, &Options::default()).value.is_some());
    assert_eq!(verdict(&nested(5_010)), "[] this is nested too deeply");
}

#[test]
fn a_long_chain_of_definitions_is_no_deep_tree() {
    let chain: String = (0..3_000)
        .rev()
        .map(|n| format!("x{} = x{n} + 1;\n", n + 1))
        .collect();
    assert_eq!(
        run(&program(&format!("{chain}x0 = 1; result = x3000")), &[]),
        "3001"
    );
    assert_eq!(
        verdict(&program(&format!("{chain}x0 = 1 fby x3000; result = 1"))),
        "integer"
    );
    let cycle = "[Block] `x3000` depends on its own present value, by a cycle of weight 0";
    assert_eq!(
        verdict(&program(&format!("{chain}x0 = x3000; result = 1"))),
        cycle
    );
}

#[test]
fn quadratic_unrolling_meets_a_limit() {
    let text = program(&format!(
        "result = ({}input) asa input eq 0",
        "0 fby ".repeat(1_000)
    ));
    let errors = compile(&source(&text), &Options::default()).diagnostics;
    assert_eq!(
        errors[0].message(),
        "the code for this program is too large"
    );
}

#[test]
fn mutated_programs_are_compiled_or_refused() {
    let rounds = keiko_testing::rounds(200);
    let pieces = "( ) (* ; = compute where using end result first next fby asa if - not eq x2 i1 input true é";
    let (pieces, mut compiled): (Vec<&str>, _) = (pieces.split(' ').collect(), 0);
    for seed in 0..rounds {
        let (mut rng, text) = (fastrand::Rng::with_seed(seed), generate(seed));
        let source = source(&damage(&text, &pieces, &mut rng));
        let (derived, outcome) = (
            derive(&source, &Options::default()),
            compile(&source, &Options::default()),
        );
        let holds = derived.value.is_some_and(|derivation| derivation.holds());
        assert_eq!(outcome.value.is_some(), holds, "{}", source.text());
        assert_eq!(
            outcome.render(&source, Style::Plain).contains("error"),
            !holds
        );
        if let Some(program) = outcome.value {
            program.validate().unwrap();
            let stage = [Stage::Graph, Stage::Lists, Stage::Schedule, Stage::Algol][rng.usize(..4)];
            assert!(
                show(&source, &Options::default(), stage)
                    .value
                    .unwrap()
                    .contains("result")
            );
            compiled += 1;
        }
    }
    assert!(
        0 < compiled && compiled < rounds,
        "{compiled} of {rounds} were compiled"
    );
}
