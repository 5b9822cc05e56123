//! Run-time errors and limits.

use rstest::rstest;

use super::{in_both_tiers, in_main, program, small};
use crate::{Cause, Ending};

#[rstest]
#[case("CONST -1; CONST 3; BOUND 12", "array bound error on line 12")]
#[case("CONST 0; NCHECK 0", "null pointer error")]
#[case("QCONST 0; QZCHECK 3", "DIV or MOD by zero on line 3")]
#[case("DCONST -0.0; DZCHECK 3", "division by zero on line 3")]
#[case("CONST 1; CONST 0; MOD", "DIV or MOD by zero")]
#[case("CONST 1; GCHECK 2", "assignment of local procedure on line 2")]
#[case("ERROR E_CASE 4", "no matching label in CASE statement on line 4")]
#[case("ERROR 99 0", "the impossible has happened")]
#[case("CONST 6; EASSERT 1", "assertion failed (6) on line 1")]
#[case("CONST 0; LOADW", "null pointer error")]
#[case("CONST 0; LDNW 8", "invalid address 8")]
#[case("GLOBAL g; LDNW 13", "invalid address 0x1100000d")]
#[case("GLOBAL g; GLOBAL g; CONST -1; FIXCOPY", "invalid address 0x11000000")]
#[case("CONST 0; CONST 5; PCALL 0", "call of a non-procedure (5)")]
#[case("LABEL again; CONST 1; JUMP again", "stack overflow")]
#[case("POP 100000", "stack underflow")]
#[case("f/0 | FUNC f 2000000000; RETURN; END", "stack overflow")]
#[case(
    "f/0 | FUNC f 0; POP 1; CONST 1; RETURN; END",
    "return through an overwritten frame head"
)]
#[case("f/0 | FUNC f 0; END", "control reached END without RETURN")]
#[case("f/0 | PRIMDEF f no_such V@", "call of the unknown primitive f")]
#[case(
    "GLOBAL g; GLOBAL MAIN; PACK",
    "PACK of a static link outside the stack"
)]
#[case(
    "LABEL again; INCL -4; CONST 0; LDLW -4; PACK; POP 1; JUMP again",
    "PACK of more than 256 procedures"
)]
#[case("LABEL again; CONST 1000; lib.new/1; JUMP again", "out of memory")]
fn what_would_crash_is_an_error_that_keeps_the_output(#[case] code: &str, #[case] message: &str) {
    let (output, ending) = in_both_tiers(&in_main(&format!("CONST 1; print; {code}")), small(), "");
    assert_eq!((output.as_str(), ending.status()), (" 1", 2));
    assert_eq!(ending.fault().unwrap().message(), message);
}

#[test]
fn a_vector_index_is_shown_and_the_status_can_be_chosen() {
    let program = in_main("QCONST -4294967296; CONST 3; QBOUND 0");
    let (_, ending) = in_both_tiers(&program, small(), "");
    assert_eq!(
        ending.fault().unwrap().message(),
        "Out of bounds index -4294967296 for array length 3"
    );
    assert_eq!(ending.status(), 1);
    assert_eq!(
        in_both_tiers(&program, small().fault_status(9), "")
            .1
            .status(),
        9
    );
}

#[test]
fn a_long_chain_shows_its_ends() {
    let program = in_main(
        "LINE 3; CONST 30; f/1 | FUNC f 0; LINE 8; LDLW 16; ZCHECK 8; DEC; LINE 9; f/1; RETURN; END",
    );
    let (_, ending) = in_both_tiers(&program, small(), "");
    insta::assert_snapshot!(ending.fault().unwrap());
}

#[test]
fn the_step_limit_is_exact() {
    let program = program("FUNC MAIN 0; CONST 1; print; RETURN; END");
    assert_eq!(
        in_both_tiers(&program, small().max_steps(5), ""),
        (" 1".to_owned(), Ending::Exit(0))
    );
    for (steps, output) in [(4, " 1"), (3, ""), (0, "")] {
        let (found, ending) = in_both_tiers(&program, small().max_steps(steps), "");
        let fault = ending.fault().unwrap();
        assert_eq!(
            (found.as_str(), fault.cause(), fault.place().position),
            (output, &Cause::StepLimit, steps as u32)
        );
    }
}

#[test]
fn bulk_work_counts_against_the_step_limit() {
    let program = in_main("GLOBAL a; GLOBAL a; CONST 20480; FIXCOPY | GLOVAR a 20480");
    assert_eq!(
        in_both_tiers(&program, small().max_steps(25), "").1,
        Ending::Exit(0)
    );
    assert_eq!(
        in_both_tiers(&program, small().max_steps(24), "")
            .1
            .status(),
        2
    );
}

#[test]
fn output_is_cut_at_its_limit() {
    let (output, ending) = in_both_tiers(
        &in_main("LABEL again; CONST 12; print; JUMP again"),
        small().max_output(7),
        "",
    );
    assert_eq!(
        (output.as_str(), ending.fault().unwrap().cause()),
        (" 12 12 ", &Cause::OutputLimit)
    );
}

#[rstest]
#[case(small().max_memory(8), Cause::OutOfMemory)]
#[case(small().max_stack(0), Cause::StackOverflow)]
#[case(small().max_stack(80), Cause::StackOverflow)]
fn a_program_that_does_not_fit_ends_at_once(
    #[case] settings: crate::Settings,
    #[case] cause: Cause,
) {
    assert_eq!(
        in_both_tiers(&in_main(""), settings, "")
            .1
            .fault()
            .unwrap()
            .cause(),
        &cause
    );
}
