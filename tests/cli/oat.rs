//! Running Oat. What the checker says is tested in the `oat` crate, and `examples/oat` is run
//! with the other examples.

use crate::common::{Folder, Run, keiko, keiko_on};
use pretty_assertions::assert_eq;
use rstest::rstest;

/// Runs the plain code, interpreted, and the optimised code, which must agree.
fn run_with(flags: &[&str], text: &str) -> Run {
    let folder = Folder::with("p.oat", text);
    let plain = folder.keiko(&[&["run", "p.oat", "-O0", "--no-jit"], flags].concat());
    let optimised = folder.keiko(&[&["run", "p.oat"], flags].concat());
    assert_eq!(plain.behaviour(), optimised.behaviour(), "{text}");
    optimised
}

fn program(declarations: &str, body: &str) -> String {
    format!("{declarations}\nint program(int argc, string[] argv) {{\n{body}\nreturn 0;\n}}\n")
}

const NOTE: &str = "int note(int n) { print_int(n); return n; }";

/// Each is a fault of the course's compiler, or of a student's that passes the course's tests.
#[rstest]
#[case::global_of_function_type_is_assigned(
    "int one() { return 1; } int two() { return 2; } global f = one;",
    "print_int(f()); f = two; print_int(f());",
    "12"
)]
#[case::global_array_holds_a_subtype(
    "struct A { int x } struct B { int x; bool y } global a = new A[] { new B { x = 7; y = true }, new A { x = 8 } };",
    "print_int(a[0].x); print_int(a[1].x);",
    "78"
)]
#[case::array_size_is_evaluated_once(
    NOTE,
    "var a = new int[note(3)]{i -> i}; var b = new bool[note(2)];",
    "32"
)]
#[case::null_test_evaluates_once(
    "string? next() { print_int(1); return \"s\"; }",
    "if? (string s = next()) { print_string(s); }",
    "1s"
)]
#[case::global_struct_is_laid_out_as_declared(
    "struct S { int a; bool b; int c } global s = new S { c = 3; a = 1; b = true };",
    "print_int(s.a); print_bool(s.b); print_int(s.c);",
    "1true3"
)]
#[case::global_copies_an_earlier_one(
    "global a = 1; global b = a; global c = new int[] { a }; global d = c;",
    "a = 2; c[0] = 3; print_int(b); print_int(d[0]);",
    "13"
)]
#[case::names_of_the_host_are_free(
    "int main() { return 1; } int malloc(int n) { return n; } global exit = 3; global lib = 4; int print_num() { return 5; }",
    "print_int(main()); print_int(malloc(2)); print_int(new int[] { exit }[0]); print_int(lib); print_int(print_num());",
    "12345"
)]
fn a_known_fault_is_absent(#[case] declarations: &str, #[case] body: &str, #[case] expected: &str) {
    assert_eq!(
        run_with(&[], &program(declarations, body)).success(),
        expected
    );
}

#[rstest]
#[case::empty_objects_are_distinct(
    "struct E { }",
    "print_bool(new E { } == new E { }); print_bool(new int[0] == new int[]{}); var e = new E { }; print_bool(e == e);",
    "falsefalsetrue"
)]
#[case::one_literal_is_one_object(
    "string s() { return \"s\"; }",
    "print_bool(s() == s());",
    "true"
)]
#[case::allocations_nest_and_recurse(
    "struct L { L? next; int n } L? make(int n) { if (n == 0) { return L null; } return new L { next = make(n - 1); n = n }; }",
    "var a = new int[][] { new int[] { 1, 2 }, new int[2]{i -> new int[] { 3, 4 }[i]} };
     print_int(a[0][1] * 10 + a[1][new int[] { 1 }[0]]);
     if? (L l = make(3)) { print_int(l.n); if? (L l = l.next) { print_int(l.n); } }",
    "2432"
)]
#[case::mixed_widths_pass_through_a_pointer(
    "int pick(bool b, int x, string s, int y) { print_string(s); if (b) { return x; } return y; }",
    "var f = pick; print_int(f(true, 1 << 40, \"a\", 2) - f(false, 3, \"b\", -5));",
    "ab1099511627781"
)]
#[case::every_built_in_is_a_value(
    "global a = array_of_string; global s = string_of_array; global n = length_of_string; global i = string_of_int; global p = print_int;",
    "p(n(s(a(i(-120)))));",
    "4"
)]
#[case::a_variable_is_read_before_a_later_call_changes_it(
    "global g = 1; int bump() { g = g + 10; return g; }",
    "print_int(g + (bump() + bump() * bump()));",
    "663"
)]
fn a_program_means_what_the_course_says(
    #[case] declarations: &str,
    #[case] body: &str,
    #[case] expected: &str,
) {
    assert_eq!(
        run_with(&[], &program(declarations, body)).success(),
        expected
    );
}

#[rstest]
#[case(
    "print_int(new int[3][3]);",
    "Out of bounds index 3 for array length 3"
)]
#[case(
    "print_int(new int[3][-1]);",
    "Out of bounds index -1 for array length 3"
)]
#[case(
    "print_int(new int[3][1 << 32]);",
    "Out of bounds index 4294967296 for array length 3"
)]
#[case("new int[0][0] = note(9);", "Out of bounds index 0 for array length 0")]
#[case("var a = new int[-2]{i -> note(i)};", "negative array size -2")]
#[case("var a = new int[2000000000];", "out of memory")]
#[case("var a = new bool[1 << 32];", "out of memory")]
#[case(
    "print_string(string_of_array(new int[] { 65, 256 }));",
    "zero byte in a string"
)]
#[case("print_int(program(0, argv));", "stack overflow")]
fn a_run_time_error_has_status_1_and_keeps_earlier_output(
    #[case] statement: &str,
    #[case] message: &str,
) {
    let run = run_with(
        &[],
        &program(
            NOTE,
            &format!("if (argc > 0) {{ print_int(1); }} {statement}"),
        ),
    );
    assert_eq!(run.stdout, "1");
    assert!(
        run.stderr.to_lowercase().contains(&message.to_lowercase()),
        "{run}"
    );
    assert_eq!(run.status, 1);
}

#[rstest]
#[case("int program(int argc, string[] argv) { return 300; }", 44)]
#[case("int program(int argc) { return -argc; }", 255)]
#[case("int program() { return (1 << 32) + 7; }", 7)]
#[case("void program() { return; }", 0)]
fn the_status_is_the_low_byte_of_the_result(#[case] text: &str, #[case] status: i32) {
    let run = run_with(&[], text);
    assert_eq!((run.status, run.stderr.as_str()), (status, ""));
}

#[test]
fn arguments_follow_the_programs_name() {
    let echo = "print_int(argc); for (var i = 0; i < length(argv); i = i + 1;) { print_string(string_cat(\"|\", argv[i])); }";
    let run = run_with(&["--", "a b", "", "-é"], &program("", echo));
    assert_eq!(run.success(), "4|p.oat|a b||-é");
}

#[test]
fn only_running_needs_an_entry_point() {
    let text = "int main() { return 0; }";
    keiko_on(&["check"], "p.oat", text).success();
    assert!(
        keiko_on(&["run"], "p.oat", text)
            .failure(1)
            .contains("no function `program`")
    );
}

#[test]
fn version_1_runs_only_when_asked_for() {
    let file = "oat/tests/oat/version1.oat";
    assert!(keiko(&["run", file]).failure(1).contains("--dialect v1"));
    let run = keiko(&["run", "--dialect", "v1", file]);
    assert_eq!(run.behaviour(), (4, "squares 9false", None));
}

#[rstest]
#[case("print_int(a[0]);")]
#[case("a[0] = 1;")]
#[case("print_string(s);")]
#[case("s = string_cat(\"s\", s);")]
#[case("s = string_of_array(a);")]
#[case("print_string(missing());")]
fn version_1_tests_for_null(#[case] statement: &str) {
    let globals = "global a = int[] null; global s = string null; string missing() { }";
    let run = run_with(&["--dialect", "v1"], &program(globals, statement));
    assert!(run.failure(1).contains("Attempted to index null array"));
}

#[test]
fn version_1_runs_what_it_warns_of() {
    let body = "var n = 1; if (true) { var n = n + 1; note(n); } note(n); var rows = new int[][1]; rows[0] = new int[1];";
    let text = program(NOTE, body);
    let check = keiko_on(&["check", "--dialect", "v1"], "p.oat", &text);
    assert_eq!(check.stderr.matches("warning:").count(), 4, "{check}");
    assert_eq!(run_with(&["--dialect", "v1"], &text).success(), "21");
}

#[test]
fn well_typed_programs_go_wrong_only_by_a_checked_error() {
    let rounds = keiko_testing::rounds(30);
    let mut finished = 0;
    for seed in 0..rounds {
        let text = keiko_oat::generate(seed, 10 + seed as usize % 50);
        let run = run_with(&[], &text);
        match run.stderr.lines().next() {
            None => finished += 1,
            Some(error) => assert!(
                run.status == 1 && error.contains("Out of bounds index"),
                "{text}{run}"
            ),
        }
    }
    assert!(
        finished > rounds / 2,
        "only {finished} programs ran to their end"
    );
}
