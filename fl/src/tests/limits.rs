//! Large and broken programs, on a test's ordinary thread.

use keiko_source::Style;
use keiko_testing::damage;
use rstest::rstest;

use super::{source, verdict};
use crate::Dialect::{Polymorphic, Scope, Simple};
use crate::{Options, Sample, compile, derive, generate, listing, syntax_tree};

fn nested(before: &str, middle: &str, after: &str, times: usize) -> String {
    format!("{}{middle}{}", before.repeat(times), after.repeat(times))
}

/// Puts a text through every stage, and says whether it was compiled.
fn all_stages(text: &str) -> bool {
    let source = source(text);
    assert_eq!(
        listing(&source, &Options::default()).value.is_some(),
        syntax_tree(&source, &Options::default()).value.is_some()
    );
    for dialect in [Scope, Simple] {
        derive(&source, &dialect.into())
            .map(|derivation| derivation.to_string())
            .render(&source, Style::Plain);
    }
    let outcome = compile(&source, &Polymorphic.into());
    assert_eq!(outcome.value.is_none(), outcome.has_errors(), "{text}");
    outcome.render(&source, Style::Plain);
    outcome
        .value
        .map(|program| program.validate().unwrap())
        .is_some()
}

#[rstest]
#[case("(", "1", ")")]
#[case("", "1", " + 1")]
#[case("-", "1", "")]
#[case("fun x -> ", "x", "")]
#[case("let x = 1 in ", "x", "")]
#[case("let x = 1;; ", "x", "")]
#[case("let x = ", "1", " in x")]
#[case("if true then ", "1", " else 2")]
#[case("if true then 1 else ", "2", "")]
#[case("", "true", " && true")]
fn deep_programs_work_up_to_the_limit(
    #[case] before: &str,
    #[case] middle: &str,
    #[case] after: &str,
) {
    let deep = source(&nested(before, middle, after, 4_990));
    compile(&deep, &Polymorphic.into())
        .value
        .unwrap()
        .validate()
        .unwrap();
    assert!(
        listing(&deep, &Options::default()).value.is_some()
            && syntax_tree(&deep, &Options::default()).value.is_some()
    );
    assert_eq!(
        verdict(&nested(before, middle, after, 5_010), Polymorphic),
        "[] this is nested too deeply"
    );
}

#[test]
fn deep_types_and_comments_are_no_trouble() {
    let too_deep = "[] this is nested too deeply";
    assert_eq!(
        verdict(&format!("(1 : {})", nested("(", "int", ")", 6_000)), Scope),
        too_deep
    );
    assert_eq!(
        verdict(
            &format!("(1 : {})", nested("int -> ", "int", "", 6_000)),
            Scope
        ),
        too_deep
    );
    assert_eq!(
        verdict(&"(* ".repeat(1_000), Scope),
        "[] this comment is never closed"
    );
}

#[test]
fn exponential_types_meet_a_limit() {
    let doubled = |times| {
        format!(
            "let f x = fun k -> k x x in {} f",
            "let f x = f (f x) in ".repeat(times)
        )
    };
    assert_eq!(
        verdict(&doubled(5), Polymorphic),
        "[] the type of this program is too large to print"
    );
    assert!(all_stages(&doubled(5)));
    assert_eq!(
        verdict(&doubled(40), Polymorphic),
        "[] the types in this program are too large"
    );
}

#[test]
fn quadratic_closures_meet_a_limit() {
    let names = || (0..700).map(|n| format!("x{n}"));
    let functions: String = names()
        .map(|x| format!("fun {x} -> let _ = 0 in "))
        .collect();
    let text = functions + &names().collect::<Vec<_>>().join(" + ");
    let errors = compile(&source(&text), &Polymorphic.into()).diagnostics;
    assert_eq!(
        errors[0].message(),
        "the functions in this program capture too many variables"
    );
}

#[test]
fn mutated_programs_are_compiled_or_refused() {
    let rounds = keiko_testing::rounds(300);
    let pieces: Vec<&str> =
        "( ) (* *) let rec in fun -> if then else ;; : 'a int _ - = && not x1 f2 0 true é \n"
            .split(' ')
            .collect();
    let mut compiled = 0;
    for seed in 0..rounds {
        let mut rng = fastrand::Rng::with_seed(seed);
        let text = generate(
            seed,
            if seed % 8 == 0 {
                Sample::Runnable
            } else {
                Sample::Polymorphic
            },
        );
        compiled += u64::from(all_stages(&damage(&text, &pieces, &mut rng)));
    }
    assert!(
        0 < compiled && compiled < rounds,
        "{compiled} of {rounds} were compiled"
    );
}
