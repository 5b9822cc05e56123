//! Huge and deep programs work or are refused, on a test's ordinary thread.

use keiko_mupascal::{MAX_TOKENS, Options, compile, derive, syntax_tree};
use keiko_source::limits::MAX_DEPTH;
use rstest::rstest;

use crate::{messages, source};

fn nest(before: &str, open: &str, middle: &str, close: &str, after: &str, depth: usize) -> String {
    let (open, close) = (open.repeat(depth), close.repeat(depth));
    format!("{before}{open}{middle}{close}{after}")
}

#[rstest]
#[case::brackets("begin print ", "(", "1", ")", " end.")]
#[case::sum("begin print ", "1+", "1", "", " end.")]
#[case::negations("begin print ", "-", "1", "", " end.")]
#[case::conjunction("begin if ", "x and ", "x", "", " then end end.")]
#[case::if_expressions("begin print ", "if 1 then 1 else ", "1", "", " end.")]
#[case::ifs("begin ", "if x then ", "x := 1", " end", " end.")]
#[case::loops("begin ", "while x do ", "x := 1", " end", " end.")]
#[case::calls("begin print_num(", "ord(", "1", ")", ") end.")]
#[case::subscripts("var a: array 1 of integer; begin print ", "a[", "0", "]", " end.")]
#[case::pointers("type p = pointer to p; var x: p; begin x := x", "^", "", "", " end.")]
#[case::types("var a: ", "array 1 of ", "char", "", "; begin end.")]
#[case::procedures("", "proc f(); ", "", "begin end; ", "begin end.")]
#[case::headings("proc f(", "proc g(", "", ")", "); begin end; begin end.")]
fn depth_works_up_to_the_limit_and_is_refused_beyond(
    #[case] before: &str,
    #[case] open: &str,
    #[case] middle: &str,
    #[case] close: &str,
    #[case] after: &str,
) {
    let deep = source(&nest(before, open, middle, close, after, MAX_DEPTH - 10));
    let mut options = Options::default();
    options.denest = true;
    let program = compile(&deep, &options).into_result().unwrap();
    program.validate().unwrap();
    let too_deep = nest(before, open, middle, close, after, MAX_DEPTH + 10);
    assert!(messages(&too_deep).contains("nested too deeply"));
}

#[test]
fn a_deep_program_has_a_tree_and_a_derivation() {
    let deep = source(&nest("begin print ", "-", "1", "", " end.", MAX_DEPTH - 10));
    let options = Options::default();
    let json = syntax_tree(&deep, &options).value.unwrap();
    assert_eq!(json.matches("unary").count(), MAX_DEPTH - 10);
    assert!(derive(&deep, &options).value.unwrap().holds());
}

#[test]
fn a_hundred_thousand_brackets_are_refused() {
    let text = nest("begin print ", "(", "1", ")", " end.", 100_000);
    assert!(messages(&text).contains("nested too deeply"));
}

/// Were any of these parsed twice at each level, 60 levels would never finish.
#[rstest]
#[case("begin print ", "(", ")")]
#[case("begin ", "if 1 then ", " end")]
#[case("begin ", "if 1 then elsif (1) then ", " end")]
#[case("begin ", "repeat ", " until (1)")]
#[case("begin ", "loop ", " end")]
#[case("begin ", "case (1) of 1: ", " end")]
#[case("begin ", "a[", "]")]
#[case("begin ", "f(", ")")]
#[case("begin return ", "if 1 then 1 elsif (", ") then 1 else 1")]
fn an_error_deep_inside_is_found(#[case] before: &str, #[case] open: &str, #[case] close: &str) {
    let text = nest(before, open, "?", close, " end.", 60);
    assert!(messages(&text).contains("`?`"), "{}", messages(&text));
}

#[test]
fn elsif_adds_no_depth() {
    let arms = "elsif 1 then ".repeat(MAX_DEPTH + 10);
    assert_eq!(messages(&format!("begin if 1 then {arms} end end.")), "");
}

#[test]
fn a_chain_of_type_names_is_held_to_the_limit() {
    let link = |n| format!("t{} = array 1 of t{n};\n", n + 1);
    let chain: String = (0..=MAX_DEPTH).map(link).collect();
    let text = format!("type t0 = char; {chain} begin end.");
    assert!(messages(&text).contains("nested too deeply"));
}

#[test]
fn too_many_tokens_are_refused() {
    let text = format!("begin {} end.", ";".repeat(MAX_TOKENS));
    assert!(messages(&text).contains("this program is too long"));
}
