//! Detecting the dialect, and the words that each one reserves.

use keiko_mupascal::Dialect::{self, Lab1, Lab2, Lab3, Pico};
use keiko_mupascal::{Options, check};
use rstest::rstest;

use crate::source;

#[rstest]
#[case("begin end.", Lab1)]
#[case("begin print (1) + 2 end.", Lab1)]
#[case("begin print(1); newline end.", Lab1)]
#[case(
    "begin var := 1; proc := 2; to := var + proc; for := to; type := for end.",
    Lab1
)]
#[case(
    "begin local := 1; in := local; elsif := in; elseif := elsif end.",
    Lab1
)]
#[case("begin integer := 1; nil := integer; return := nil end.", Lab1)]
#[case("begin x := 1; local var x; in x := 2 end; y := x end.", Lab1)]
#[case("var x: integer; begin x := 1; print x end.", Lab2)]
#[case("var x: integer; begin x := 1; print(x) end.", Lab2)]
#[case(
    "var loop, exit, case: integer; begin loop := 1; exit := loop; print exit end.",
    Lab2
)]
#[case(
    "var repeat, until: integer; begin repeat := 1; until := repeat; print until end.",
    Lab2
)]
#[case("var x; begin x := 1 end.", Lab3)]
#[case("proc f(); begin return 1 end; begin print f() end.", Lab3)]
#[case("proc f(); begin return 1 end; begin print(f()) end.", Lab3)]
#[case("proc f(); begin return 1 end; begin if f() then end end.", Lab3)]
#[case("var of, array; begin of := 1; array := of end.", Lab3)]
#[case("begin newline() end.", Pico)]
#[case("begin exit(3) end.", Pico)]
#[case("var x: integer; begin x := 1 end.", Pico)]
#[case("proc f(); begin end; begin f() end.", Pico)]
#[case("proc print(n: integer); begin end; begin print(1) end.", Pico)]
#[case("proc loop(n: integer); begin end; begin loop(1) end.", Pico)]
#[case(
    "proc local(); begin end; proc elseif(); begin end; begin local(); elseif() end.",
    Pico
)]
#[case(
    "var print, loop, exit, local, in: integer; begin print := 1; in := print end.",
    Pico
)]
#[case("begin loop newline(); exit end end.", Pico)]
fn the_dialect_is_detected(#[case] text: &str, #[case] dialect: Dialect) {
    let outcome = check(&source(text), &Options::default());
    assert_eq!(
        (outcome.value, outcome.diagnostics),
        (Some(dialect), vec![])
    );
}

#[rstest]
#[case("begin x := 1 end.", Lab3, "`x` is not declared")]
#[case("begin print 1 end.", Pico, "pico has no `print` statement")]
#[case(
    "var x: integer; begin end.",
    Lab3,
    "lab3 has no declarations with a type"
)]
#[case("begin loop := 1 end.", Lab1, "`loop` is a reserved word in lab1")]
#[case("var c: char; begin end.", Lab2, "`char` is not declared")]
fn a_chosen_dialect_is_kept_to(#[case] text: &str, #[case] dialect: Dialect, #[case] error: &str) {
    let mut options = Options::default();
    options.dialect = Some(dialect);
    let errors = check(&source(text), &options).into_result().unwrap_err();
    assert_eq!(errors[0].message(), error);
}
