//! The built-in routines.

use rstest::rstest;

use super::{in_both_tiers, in_main, small};

const SHOW: &str = "CONST -1; SWAP; lib.print_string/2";
const READ: &str = "CONST 0; GLOBAL lib.read_long; CALLQ 1; printq";

#[rstest]
#[case::printing(
    "CONST 1; Lib.Print/1; CONST -2; lib.print_num/1; CONST 321; lib.print_char/1; Lib.Newline/0",
    "",
    " 1-2A\n",
    0
)]
#[case::length(
    "CONST 1; GLOBAL s; lib.print_string/2; GLOBAL s; lib.print_string/1",
    "",
    "aab",
    0
)]
#[case::end_of_input(
    "GLOBAL g; lib.read_char/1; LDGC g; print; GLOBAL g; lib.read_char/1; LDGC g; print",
    "a",
    " 97 127",
    0
)]
#[case::no_files("GLOBAL s; lib.open_in/1w; print; lib.close_in/0", "", " 0", 0)]
#[case::arguments(
    "lib.argc/0w; print; GLOBAL g; CONST 1; lib.argv/2; GLOBAL g; SHOW; lib.arguments/0w; LDNW 8; SHOW",
    "",
    " 2oneprog",
    0
)]
#[case::exit("CONST 259; lib.exit/1; CONST 1; print", "", "", 3)]
#[case::empty_blocks_differ(
    "CONST 0; lib.new/1w; CONST 0; lib.gc_alloc/1w; EQ; print",
    "",
    " 0",
    0
)]
#[case::descriptor("CONST 8; CONST 77; lib.newgc/2w; LOADW; print", "", " 77", 0)]
#[case::vector(
    "CONST 8; QCONST 3; lib.new_vector/3w; DUP 0; LOADW; print; LDNQ 24; printq",
    "",
    " 30",
    0
)]
#[case::strings(
    "QCONST -5; lib.string_of_long/2w; GLOBAL s; lib.string_concat/2w; DUP 0; SHOW; lib.string_length/1w; print",
    "",
    "ab-5 4",
    0
)]
#[case::vector_of_string(
    "GLOBAL s; lib.vector_of_string/1w; DUP 0; LDNQ 16; printq; lib.string_of_vector/1w; SHOW",
    "",
    "98ab",
    0
)]
#[case::integers(
    "READ; READ; GLOBAL g; lib.read_char/1; LDGC g; print",
    " +12\n-9223372036854775808x",
    "12-9223372036854775808 120",
    0
)]
fn routines_do_this(
    #[case] code: &str,
    #[case] input: &str,
    #[case] output: &str,
    #[case] status: u8,
) {
    let (found, ending) = run(code, input);
    assert_eq!(
        (found.as_str(), ending),
        (output, crate::Ending::Exit(status))
    );
}

#[rstest]
#[case(
    "CONST 8; QCONST -2; lib.new_vector/3w",
    "",
    "negative array size -2",
    1
)]
#[case(
    "CONST 8; QCONST 4611686018427387904; lib.new_vector/3w",
    "",
    "out of memory",
    2
)]
#[case("CONST -1; lib.new/1w", "", "out of memory", 2)]
#[case(
    "CONST 8; QCONST 1; lib.new_vector/3w; lib.string_of_vector/1w",
    "",
    "zero byte in a string",
    1
)]
#[case("READ", " ", "no more input", 2)]
#[case("READ", "-x", "input is not an integer", 2)]
#[case("READ", "9223372036854775808", "input is not an integer", 2)]
#[case("GLOBAL g; CONST 2; lib.argv/2", "", "there is no argument 2", 2)]
#[case("CONST 0; SHOW", "", "null pointer error", 2)]
#[case("CONST 5; GLOBAL s; lib.fail/2", "", "ab", 5)]
fn routines_fail_like_this(
    #[case] code: &str,
    #[case] input: &str,
    #[case] message: &str,
    #[case] status: u8,
) {
    let (_, ending) = run(code, input);
    assert_eq!(
        (ending.fault().unwrap().message().as_str(), ending.status()),
        (message, status)
    );
}

fn run(code: &str, input: &str) -> (String, crate::Ending) {
    let code = code.replace("SHOW", SHOW).replace("READ", READ);
    let program = in_main(&format!("{code} | DEFINE s; STRING 616200"));
    in_both_tiers(&program, small().arguments(["prog", "one"]), input)
}
