//! Damages valid programs at random. `KEIKO_FUZZ_ROUNDS` sets how many.

use fastrand::Rng;
use keiko_mupascal::{Options, compile, derive, generate, syntax_tree};
use keiko_source::Style;
use keiko_testing::damage;

use crate::{examples, source};

const SCRAPS: &str = "( ) (* \" ' ^ . nil \"s\" 'c' true end exit return var proc é \u{2212} \0 \n \
                      0 -1 integer 99999999999";

#[test]
fn a_damaged_program_is_compiled_or_explained() {
    let scraps: Vec<_> = SCRAPS.split(' ').collect();
    let mut seeds = examples();
    seeds.extend((0..12).map(|seed| generate(seed, 5)));
    let mut options = Options::default();
    options.denest = true;
    for round in 0..keiko_testing::rounds(500) {
        let mut random = Rng::with_seed(round);
        let text = damage(random.choice(&seeds).unwrap(), &scraps, &mut random);
        let survived = std::panic::catch_unwind(|| {
            let source = source(&text);
            let outcome = compile(&source, &options);
            let said = outcome.render(&source, Style::Plain);
            match &outcome.value {
                Some(program) => program.validate().unwrap(),
                None => assert!(said.contains("error") && said.contains("a.p:")),
            }
            if round % 8 == 0
                && let Some(derivation) = derive(&source, &options).value
            {
                assert_eq!(derivation.holds(), outcome.value.is_some());
                let json = syntax_tree(&source, &options).value.unwrap();
                serde_json::from_str::<serde_json::Value>(&json).unwrap();
            }
        });
        assert!(survived.is_ok(), "round {round}:\n{text}");
    }
}
