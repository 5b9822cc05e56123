//! Random programs, and shrinking them.

use keiko_mupascal::Dialect::{self, Lab1, Lab2, Lab3, Pico};
use keiko_mupascal::{Feature, Options, check, compile, generate, generate_with, shrink};
use rstest::rstest;

use crate::{messages, source};

#[test]
fn a_seed_gives_one_program_with_nothing_to_warn_of() {
    for seed in 0..60 {
        let text = generate(seed, 30);
        assert_eq!(messages(&text), "", "{text}");
        assert_eq!(generate(seed, 30), text);
    }
}

#[rstest]
fn any_features_give_a_valid_program(#[values(Lab1, Lab2, Lab3, Pico)] dialect: Dialect) {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let features: Vec<_> = Feature::all().filter(|_| random.bool()).collect();
        let text = generate_with(seed, 20, dialect, &features);
        let (source, options) = (source(&text), Options::default());
        assert_eq!(check(&source, &options).value, Some(dialect), "{text}");
        compile(&source, &options)
            .value
            .unwrap()
            .validate()
            .unwrap();
    }
}

#[rstest]
#[case(" div ")]
#[case("while ")]
#[case("^.")]
#[case("(var ")]
fn shrinking_keeps_the_failure_and_little_else(#[case] culprit: &str) {
    let programs = (0..).map(|seed| generate(seed, 25));
    for text in programs.filter(|text| text.contains(culprit)).take(2) {
        let mut questions = 0;
        let small = shrink(&text, &Options::default(), |candidate| {
            assert_eq!(messages(candidate), "", "{candidate}");
            questions += 1;
            candidate.contains(culprit)
        });
        assert!(small.contains(culprit), "{small}");
        assert!(small.lines().count() <= 10, "{small}");
        assert!(questions < 150, "{questions} questions for\n{text}");
    }
}

#[rstest]
#[case("begin x := true + end.")]
#[case("begin print 12345 end.")]
fn what_cannot_be_shrunk_comes_back_whole(#[case] text: &str) {
    assert_eq!(shrink(text, &Options::default(), |_| false), text);
}
