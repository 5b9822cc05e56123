//! What each judgment accepts and rejects.

use std::collections::BTreeSet;

use pretty_assertions::assert_eq;
use rstest::rstest;

use super::{source, verdict};
use crate::Dialect::{Polymorphic, Scope, Simple};
use crate::{Options, RULES, Sample, Session, derive, generate, listing, syntax_tree};

#[rstest]
#[case("fun f g x -> f x (g x)", "('a -> 'b -> 'c) -> ('a -> 'b) -> 'a -> 'c")]
#[case("let id x = x in id id", "'a -> 'a")]
#[case("let k x y = x in k (k 1 true) k", "int")]
#[case("fun x -> let y = fun z -> x in y 1 = y true", "'a -> bool")]
#[case("fun x y -> x < y", "'a -> 'a -> bool")]
#[case("let rec spin x = spin x in spin", "'a -> 'b")]
#[case("let rec id x = x in if id true then id 1 else 2", "int")]
#[case("let rec unused = 5 in unused", "int")]
#[case("not", "bool -> bool")]
#[case("let not x = x + 1 in not", "int -> int")]
#[case("fun _ _ -> 1_000", "'a -> 'b -> int")]
#[case(
    "fun (f : int -> 'r) (x : 'a) y -> f x",
    "(int -> 'r) -> int -> 'a -> 'r"
)]
#[case("fun x (y : 'a) -> x", "'b -> 'a -> 'b")]
#[case(
    "let f (x : int) : int -> bool = fun y -> x = y in f",
    "int -> int -> bool"
)]
#[case("let id (x : 'a) = x;; if id true then id 1 else 2;;", "int")]
#[case("let letter = 1 in let iffy' = letter in (* a (* b *) *) iffy'", "int")]
fn the_principal_type_is_inferred(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(verdict(text, Polymorphic), expected);
}

#[rstest]
#[case("fun f -> f f", "[APP] occurs check violation")]
#[case("let rec f x = f in f", "[POLY-LETREC] occurs check violation")]
#[case(
    "fun f -> if f true then f 1 else 2",
    "[APP] expected `bool`, found `int`"
)]
#[case(
    "fun x -> let y = x in if y then y + 1 else 0",
    "[ADD] expected `int`, found `bool`"
)]
#[case(
    "let id (x : 'a) = x in id 1 = 1 && id true",
    "[APP] expected `int`, found `bool`"
)]
#[case(
    "let rec f x = f 1 && f true in f",
    "[APP] expected `int`, found `bool`"
)]
#[case(
    "let rec x = x + 1 in x",
    "[POLY-LETREC] `x` is defined by recursion, but not as a function"
)]
#[case("let x = y in x 1 + x true", "[POLY-VAR] unbound variable `y`")]
#[case(
    "(1 + true) * (2 3)",
    "[ADD] expected `int`, found `bool`; [APP] expected a function, found `int`"
)]
fn independent_errors_are_reported_and_no_others(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(verdict(text, Polymorphic), expected);
}

#[rstest]
#[case("fun (f : int -> bool) -> f 1", "(int -> bool) -> bool", "well scoped")]
#[case("fun x -> x", "[FUN] the parameter `x` has no type", "well scoped")]
#[case(
    "fun (x : 'a) -> x",
    "[FUN] expected a simple type, found a type variable",
    "well scoped"
)]
#[case("not 1", "[APP] expected `bool`, found `int`", "well scoped")]
#[case(
    "let x = x in x",
    "[VAR] unbound variable `x`",
    "[SCOPE-VAR] unbound variable `x`"
)]
#[case(
    "(fun (x : int) -> x) x",
    "[VAR] unbound variable `x`",
    "[SCOPE-VAR] unbound variable `x`"
)]
fn the_other_dialects_have_their_own_verdicts(
    #[case] text: &str,
    #[case] simple: &str,
    #[case] scope: &str,
) {
    assert_eq!(
        [verdict(text, Simple), verdict(text, Scope)],
        [simple, scope]
    );
}

#[rstest]
#[case("1 + 2 * 3 - 4 mod 5", "((1 + (2 * 3)) - (4 mod 5))")]
#[case("a || b && c || d", "(a || ((b && c) || d))")]
#[case("a < b = c && d", "(((a < b) = c) && d)")]
#[case("- f x * -y", "((-(f x)) * (-y))")]
#[case("f -1", "(f - 1)")]
#[case("1 + if a then b else c + d", "(1 + (if a then b else (c + d)))")]
#[case("f a fun x y -> x y", "((f a) fun x y -> (x y))")]
#[case("not a == b", "(not a) = b")]
#[case("let f x : int = x in f", "let f x = (x : int) in\nf")]
fn precedence_is_that_of_ocaml(#[case] text: &str, #[case] bracketed: &str) {
    assert_eq!(
        listing(&source(text), &Options::default())
            .value
            .unwrap()
            .trim_end(),
        bracketed
    );
}

#[test]
fn a_listing_reads_back_as_the_same_tree() {
    let tree = |text: &str| {
        syntax_tree(&source(&text.replace('\n', " ")), &Options::default())
            .value
            .unwrap()
    };
    for seed in 0..60 {
        let text = generate(
            seed,
            [Sample::Runnable, Sample::IllTyped][seed as usize % 2],
        );
        assert_eq!(
            tree(&listing(&source(&text), &Options::default()).value.unwrap()),
            tree(&text)
        );
    }
}

#[test]
fn every_rule_is_used_and_each_that_can_fail_is_broken() {
    let sound = "let rec f (n : int) = if not (n = 0) && true then f (-n + 1) else (0 : int) in let x = f in x 1";
    let unsound = [
        "-true + false",
        "if 1 then 1 = true else 2 && 3",
        "(fun x -> (1 : bool) y) 1",
        "let rec x = x in x",
    ];
    let (mut used, mut broken) = (BTreeSet::new(), BTreeSet::new());
    for dialect in [Scope, Simple, Polymorphic] {
        used.extend(
            derive(&source(sound), &dialect.into())
                .into_result()
                .unwrap()
                .rules_used(),
        );
        for text in unsound {
            broken.extend(
                derive(&source(text), &dialect.into())
                    .value
                    .unwrap()
                    .rules_broken(),
            );
        }
    }
    let all: BTreeSet<&str> = RULES.iter().map(|rule| rule.name).collect();
    assert_eq!(used, all);
    // These have no premise of their own that can be false.
    let unbreakable =
        "BOOL INT LET NOT POLY-FUN POLY-LET SCOPE-APP SCOPE-FUN SCOPE-LET SCOPE-LETREC SCOPE-OP";
    assert_eq!(&all - &broken, unbreakable.split(' ').collect());
}

#[test]
fn a_derivation_agrees_with_the_verdict() {
    for seed in 0..100 {
        let text = generate(
            seed,
            [Sample::Polymorphic, Sample::IllTyped][seed as usize % 2],
        );
        let (checked, derived) = (
            crate::check(&source(&text), &Polymorphic.into()),
            derive(&source(&text), &Polymorphic.into()),
        );
        assert_eq!(derived.diagnostics, checked.diagnostics);
        let derivation = derived.value.unwrap();
        assert_eq!(derivation.holds(), checked.value.is_some(), "{text}");
        if let Some(ty) = checked.value.filter(|ty| ty.len() < 60) {
            assert!(
                derivation
                    .nodes()
                    .last()
                    .unwrap()
                    .judgment
                    .ends_with(&format!(" : {ty}")),
                "{text}"
            );
        }
    }
}

#[rstest]
#[case("let f x =", true)]
#[case("if a then b", true)]
#[case("(1 + 2", true)]
#[case("1 (* soon", true)]
#[case("let x = 1 in", true)]
#[case("let x = 1", false)]
#[case("1 + )", false)]
#[case("1 +;;", false)]
fn a_session_knows_when_to_wait_for_more(#[case] text: &str, #[case] expected: bool) {
    assert_eq!(Session::is_unfinished(text), expected);
}
