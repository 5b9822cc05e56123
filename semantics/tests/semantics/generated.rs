use crate::common::{LANGUAGES, compile, evaluate, execute, language, rounds};
use crate::programs::generate;
use rstest::rstest;

#[rstest]
fn compiled_and_interpreted_runs_agree(
    #[values(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)] index: usize,
) {
    let (name, folder) = LANGUAGES[index];
    let (specification, rounds) = (language(name), rounds(40));
    let mut clean_runs = 0;
    for seed in 0..rounds {
        let program = generate(folder, seed);
        let module = compile(&specification, &program);
        if let Some(expected) = evaluate(&specification, &program, 100_000) {
            assert_eq!(
                execute(module, 50_000_000).as_ref(),
                Some(&expected),
                "{name}, seed {seed}:\n{program}"
            );
            clean_runs += u64::from(!expected.contains("Runtime error"));
        }
    }
    println!("{name}: {clean_runs} of {rounds} ran to their end");
    assert!(
        2 * clean_runs >= rounds,
        "{name}: only {clean_runs} programs ran to their end"
    );
}

#[rstest]
#[case("lambda", "direct", "continuation")]
#[case("boolean", "standard", "implementation")]
#[case("arithmetic", "standard", "implementation")]
fn two_styles_define_one_language(#[case] folder: &str, #[case] one: &str, #[case] other: &str) {
    let styles = [one, other].map(|style| language(&format!("{folder}-{style}")));
    for seed in 0..rounds(30) {
        let program = generate(folder, seed);
        let [first, second] =
            [0, 1].map(|index| execute(compile(&styles[index], &program), 1_000_000));
        assert!(
            first == second || first.is_none() || second.is_none(),
            "{first:?} {second:?}\n{program}"
        );
    }
}
