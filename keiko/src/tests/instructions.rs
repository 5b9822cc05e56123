//! What each family of instructions computes, with the values worked out from the definitions.

use rstest::rstest;

use super::{in_both_tiers, in_main, program, small};
use crate::Ending;

#[rstest]
#[case::division(
    "CONST -7; CONST 2; DIV; print; CONST 7; CONST -2; MOD; print; CONST -7; CONST 3; MOD; print",
    " -4 -1 2"
)]
#[case::least_integer(
    "CONST -2147483648; CONST -1; DIV; print; CONST -2147483648; CONST -1; MOD; print",
    " -2147483648 0"
)]
#[case::logic(
    "CONST 2; CONST 4; AND; print; CONST 2; CONST 4; BITAND; print; CONST 7; CONST 2; BITSUB; print; CONST 5; NOT; print",
    " 1 0 5 0"
)]
#[case::shifts(
    "CONST 1; CONST 33; LSL; print; CONST -8; CONST 1; ASR; print; CONST 1; CONST 1; ROR; print; CONST 4; BIT; print",
    " 2 -4 -2147483648 16"
)]
#[case::narrow(
    "CONST -2; STGW g; LDGC g; print; LDGS g; print; CONST 65535; CONVNS; print; CONST 257; CONVNC; print",
    " 254 -2 -1 1"
)]
#[case::little_endian(
    "CONST 0x04030201; STLW -8; LDLC -7; print; LOCAL -8; LDNS 1; print",
    " 2 770"
)]
#[case::elements(
    "CONST 9; GLOBAL g; CONST 3; STIS; GLOBAL g; CONST 6; OFFSET; LOADC; print",
    " 9"
)]
#[case::stack(
    "CONST 1; CONST 2; CONST 3; DUP 2; SWAP; print; print; POP 1; print",
    " 3 1 1"
)]
#[case::low_word_on_top("QCONST 4294967298; print; print", " 2 1")]
#[case::long_division("QCONST -7000000000; QCONST 3; QDIV; printq", "-2333333334")]
#[case::long_shift("QCONST -1; QCONST 65; QLSR; printq", "9223372036854775807")]
#[case::long_swap("QCONST 1; QCONST 10; QSWAP; QMINUS; printq", "9")]
#[case::vector_bound("QCONST 2; CONST 3; QBOUND 1; print", " 2")]
#[case::reals(
    "DCONST 1.5; CONST 3; CONVND; DTIMES; CONVDF; FCONST -7; FPLUS; CONVFN; print",
    " -2"
)]
#[case::too_large(
    "DCONST 1e10; CONVDN; print; DCONST NaN; CONVDQ; printq",
    " -2147483648-9223372036854775808"
)]
#[case::nan(
    "FCONST NaN; DUP 0; FNEQ; print; FCONST NaN; FCONST 1; FCMPL; print; DCONST NaN; DCONST 1; DCMPG; print",
    " 1 -1 1"
)]
#[case::jump_unless(
    "FCONST NaN; FCONST 1; FJNLT on; CONST 1; print; LABEL on; CONST 2; print",
    " 2"
)]
#[case::range(
    "CONST 5; CONST 5; CONST 9; JRANGE on; CONST 1; print; LABEL on; CONST 3; CONST 4; TESTGEQ end; INC; LABEL end; print",
    " 4"
)]
#[case::table(
    "CONST -1; JCASE 1; CASEL end; CONST 7; CASEJUMP 2; CASEARM 6 end; CASEARM 7 on; RETURN; LABEL on; CONST 1; print; LABEL end",
    " 1"
)]
#[case::copy(
    "GLOBAL g; GLOBAL s; CONST 3; FIXCOPY; CONST 9; GLOBAL g; lib.print_string/2 | DEFINE s; STRING 61626364",
    "abc"
)]
#[case::strings_are_padded(
    "GLOBAL s; LDNW 4; print; GLOBAL s; LDNW 8; GLOBAL s; EQ; print | DEFINE s; STRING 61; STRING 07; WORD s",
    " 7 1"
)]
#[case::frame_layout(
    "CONST 2; CONST 1; CONST 9; GLOBAL f; PCALL 2 | FUNC f 0; LDLW 12; print; LDLW 16; print; LDLW 20; print; LDLW 8; GLOBAL f; EQ; print; RETURN; END",
    " 9 1 2 1"
)]
#[case::locals_are_zero("f/0; f/0 | FUNC f 4; LDLW -4; print; INCL -4; RETURN; END", " 0 0")]
#[case::result_is_the_top("f/0w; print | FUNC f 0; CONST 1; CONST 2; RETURN; END", " 2")]
#[case::result_register("f/0w; print | FUNC f 0; CONST 1; RESULTW; CONST 2; RETURN; END", " 1")]
#[case::saved_link(
    "CONST 4; STLW -8; LOCAL 0; STATLINK; GLOBAL f; CALL 0 | FUNC f 4; SAVELINK; LDEW -8; print; RETURN; END",
    " 4"
)]
#[case::closure(
    "CONST 4; STLW -8; LOCAL 0; GLOBAL f; PACK; UNPACK; PCALL 0 | FUNC f 0; LDLW 12; LDNW -8; print; RETURN; END",
    " 4"
)]
#[case::first_closure_is_zero("CONST 0; GLOBAL MAIN; PACK; print", " 0")]
#[case::flexible_copy(
    "CONST 1; STGW g; GLOBAL g; f/1; LDGW g; print | FUNC f 0; LOCAL 16; CONST 5; FLEXCOPY; LDLW 16; LOADW; INC; LDLW 16; STOREW; LDLW 16; LOADW; print; RETURN; END",
    " 2 1"
)]
#[case::numbers_as_in_c("CONST 010; print; CONST 0x10; print; CONST E_BOUND; print", " 8 16 7")]
fn instructions_compute_this(#[case] code: &str, #[case] output: &str) {
    let program = in_main(code);
    assert!(program.is_verified(), "{:?}", program.problems());
    assert_eq!(
        in_both_tiers(&program, small(), ""),
        (output.to_owned(), Ending::Exit(0))
    );
}

#[rstest]
#[case::no_room_for_a_local("FUNC MAIN 0; CONST 5; STLW -4; LDLW -4; print; RETURN; END", " 5")]
#[case::underflow_into_locals("FUNC MAIN 4; CONST 5; STLW -4; print; RETURN; END", " 5")]
#[case::a_count_too_small("FUNC MAIN 0; CONST 5; lib.print/0; RETURN; END", " 5")]
#[case::module_bodies(
    "MODULE A 0 0; FUNC A.%main 0; CONST 1; print; RETURN; END; MODULE B 0 0; IMPORT A 0; FUNC B.%main 0; CONST 2; print; RETURN; END",
    " 1 2"
)]
#[case::nothing_to_run("GLOVAR x 4", "")]
#[case::its_own_library(
    "MODULE Lib 0 0; PRIMDEF put lib_print_num V@I; PRIMDEF odd no_such V@; FUNC lib.print 0; LDLW 16; INC; put/1; RETURN; END; MODULE Main 0 0; FUNC MAIN 0; CONST 1; print; RETURN; END",
    "2"
)]
fn what_works_on_the_courses_machine_works(#[case] code: &str, #[case] output: &str) {
    assert_eq!(
        in_both_tiers(&program(code), small(), ""),
        (output.to_owned(), Ending::Exit(0))
    );
}
