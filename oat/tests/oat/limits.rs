//! Huge and deep programs, on the test's own small stack.

use keiko_oat::{MAX_INITIALISERS, MAX_NAME_LENGTH, MAX_TOKENS, Options};
use keiko_source::limits::MAX_DEPTH;
use rstest::rstest;

use crate::source;

fn program(body: &str) -> String {
    format!("int program(int n) {{ {body} return 0; }}")
}

fn nest(open: &str, inside: &str, close: &str, depth: usize) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

fn value(expression: &str) -> String {
    program(&format!("var x = {expression};"))
}

const DEEPEST: usize = MAX_DEPTH - 4;

#[rstest]
#[case::brackets(value(&nest("(", "1", ")", DEEPEST)))]
#[case::sum(value(&nest("", "n", " + n", DEEPEST)))]
#[case::negations(value(&nest("-", "n", "", DEEPEST)))]
#[case::calls(value(&nest("program(", "1", ")", DEEPEST)))]
#[case::array_literals(value(&nest("new int[]{", "1", "}[0]", DEEPEST / 2)))]
#[case::array_type(value(&format!("int{} null", "[]".repeat(DEEPEST))))]
#[case::function_type(format!("void f({} g) {{ g = g; return; }} {}", nest("(", "int", ") -> int", DEEPEST), program("")))]
#[case::ifs(program(&nest("if (true) {", "", "}", DEEPEST)))]
#[case::else_ifs(program(&nest("if (true) { } else ", "{ }", "", DEEPEST)))]
#[case::two_billion_elements(value("new int[2000000000]"))]
fn a_program_at_the_limit_is_compiled(#[case] text: String) {
    let (source, options) = (source(&text), Options::default());
    keiko_oat::compile(&source, &options)
        .into_result()
        .unwrap()
        .validate()
        .unwrap();
    assert!(keiko_oat::derive(&source, &options).value.unwrap().holds());
    assert!(keiko_oat::syntax_tree(&source, &options).value.is_some());
}

#[rstest]
#[case::brackets(value(&nest("(", "1", ")", 100_000)), "nested too deeply")]
#[case::sum(value(&nest("", "1", " + 1", 2 * MAX_DEPTH)), "nested too deeply")]
#[case::negations(value(&nest("!", "true", "", 2 * MAX_DEPTH)), "nested too deeply")]
#[case::fields(value(&nest("", "n", ".x", 2 * MAX_DEPTH)), "nested too deeply")]
#[case::array_type(format!("void f(int{} a) {{ }}", "[]".repeat(2 * MAX_DEPTH)), "nested too deeply")]
#[case::result_type(format!("{} f() {{ }}", nest("() -> ", "int", "", 2 * MAX_DEPTH)), "nested too deeply")]
#[case::else_ifs(program(&nest("if (true) { } else ", "{ }", "", MAX_DEPTH + 1)), "nested too deeply")]
#[case::unclosed_brackets(value(&nest("(", "1", "", DEEPEST)), "expected")]
#[case::unclosed_comments("/*".repeat(100_000), "never closed")]
#[case::number(value(&"9".repeat(100_000)), "does not fit")]
#[case::name(value(&"n".repeat(MAX_NAME_LENGTH + 1)), "name is too long")]
#[case::elements(value(&nest("new int[]{", &vec!["1"; MAX_INITIALISERS].join(","), "}", 1)), "too many values")]
#[case::tokens(";".repeat(MAX_TOKENS + 1), "program is too long")]
fn a_program_past_a_limit_is_refused(#[case] text: String, #[case] message: &str) {
    let diagnostics = keiko_oat::check(&source(&text), &Options::default()).diagnostics;
    assert!(
        diagnostics[0].message().contains(message),
        "{diagnostics:?}"
    );
}

#[test]
fn a_huge_type_is_cut_short_in_a_message() {
    let parameters = vec!["int"; 1000].join(", ");
    let text = format!("int f(({parameters}) -> int g) {{ return g; }}");
    let diagnostics = keiko_oat::check(&source(&text), &Options::default()).diagnostics;
    assert!(
        diagnostics[0].message().ends_with("int, …) -> …`"),
        "{diagnostics:?}"
    );
}
