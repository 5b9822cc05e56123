//! Seeded random programs, whole and damaged. `KEIKO_FUZZ_ROUNDS` raises the number of each.

use fastrand::Rng;
use keiko_oat::{Dialect, Options};
use keiko_source::Style;
use keiko_testing::{damage, rounds};

use crate::{ILL_TYPED, cases, examples, source};

#[test]
fn generated_programs_are_well_typed_and_give_valid_ir() {
    for seed in 0..rounds(100) {
        let source = source(&keiko_oat::generate(seed, 1 + seed as usize % 60));
        let outcome = keiko_oat::compile(&source, &Options::default());
        assert_eq!(outcome.render(&source, Style::Plain), "", "seed {seed}");
        outcome.value.unwrap().validate().unwrap();
    }
}

const SCRAPS: &str = "( ) [ ] { } ; , . ? = -> \" \\ /* */ // # - ! == [&] if? else for var new null return length struct void \
                      int string S 0x 9223372036854775808 é “ \u{a0} \u{0} \n";

#[test]
fn a_damaged_program_is_compiled_or_explained() {
    let scraps: Vec<_> = SCRAPS.split(' ').collect();
    let mut corpus: Vec<_> = examples().into_iter().map(|(text, _)| text).collect();
    corpus.extend(cases(ILL_TYPED).map(|(_, program)| program.to_owned()));
    corpus.extend((0..20).map(|seed| keiko_oat::generate(seed, 6)));
    for seed in 0..rounds(500) {
        let mut rng = Rng::with_seed(seed);
        let source = source(&damage(
            &corpus[rng.usize(..corpus.len())],
            &scraps,
            &mut rng,
        ));
        let options = Options::from(if rng.bool() { Dialect::V1 } else { Dialect::V2 });
        let (compiled, derived) = (
            keiko_oat::compile(&source, &options),
            keiko_oat::derive(&source, &options),
        );
        let text = source.text();
        match &compiled.value {
            Some(program) => assert_eq!(program.validate(), Ok(()), "{text}"),
            None => assert!(
                compiled.render(&source, Style::Plain).contains("test.oat:"),
                "{text}"
            ),
        }
        assert!(
            compiled.diagnostics.starts_with(&derived.diagnostics),
            "{text}"
        );
        if let Some(derivation) = &derived.value {
            assert_eq!(derivation.holds(), !derived.has_errors(), "{text}");
            let tree = keiko_oat::syntax_tree(&source, &options).value.unwrap();
            serde_json::from_str::<serde_json::Value>(&tree).unwrap();
        }
    }
}
