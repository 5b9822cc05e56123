//! What is rejected, and what the learner is told.

use keiko_oat::{Dialect, Options};
use keiko_source::Source;
use pretty_assertions::assert_eq;
use rstest::rstest;

use crate::{ILL_TYPED, broken_rules, cases, messages, root, source};

#[test]
fn each_type_error_is_reported_once_under_its_rule() {
    let mut transcript = String::new();
    for (rule, program) in cases(ILL_TYPED) {
        let dialect = if rule == "typ_fdecl" {
            Dialect::V1
        } else {
            Dialect::V2
        };
        let diagnostics = keiko_oat::check(&source(program), &dialect.into()).diagnostics;
        let rules: Vec<_> = diagnostics.iter().map(|error| error.code()).collect();
        assert_eq!(rules, [Some(rule)], "{program}");
        transcript += &(messages(program, dialect) + "\n");
    }
    insta::assert_snapshot!(transcript);
}

#[test]
fn each_syntax_error_has_its_hint() {
    let (mut transcript, mut unhelpful) = (String::new(), String::new());
    for (hint, program) in cases(include_str!("ill_formed.txt")) {
        let message = messages(program, Dialect::V2) + "\n";
        if !message.contains(hint) {
            unhelpful += &format!("expected {hint:?} in {message}");
        }
        transcript += &message;
    }
    assert!(unhelpful.is_empty(), "{unhelpful}");
    insta::assert_snapshot!(transcript);
}

#[test]
fn independent_errors_come_in_source_order_and_knock_on_ones_not_at_all() {
    let program = "
        int f() { var x = nowhere; x[0] = x.y + x(1); return true; }
        global g = new int[] { false };
        struct S { Missing m }
        void h(S s) { var n = 1 + true; if (n) { s.m.anything = s.m; } return; }";
    assert_eq!(
        broken_rules(program),
        [
            "typ_global",
            "typ_retT",
            "typ_carr",
            "wf_reftokokstruct",
            "typ_bop",
            "typ_if"
        ]
    );
}

/// Programs that the course's own compiler, or a student's, is known to get wrong.
#[rstest]
#[case::for_variable_hides_a_local("void f(int i) { for (var i = 0;;) { } return; }", "typ_decl")]
#[case::nullable_void_function_is_called("void f(() -> void? g) { g(); return; }", "typ_scall")]
#[case::later_parameter_is_repeated("void f(int a, int b, bool b) { return; }", "typ_fdeclok")]
#[case::unknown_struct_as_parameter("void f(S s) { return; }", "wf_reftokokstruct")]
#[case::unknown_struct_as_result("S f() { return f(); }", "wf_reftokokstruct")]
#[case::unknown_struct_in_null("global s = S null;", "wf_reftokokstruct")]
#[case::unknown_struct_in_default_new(
    "void f() { var a = new S?[1]; return; }",
    "wf_reftokokstruct"
)]
#[case::unknown_struct_in_null_test(
    "void f(string? s) { if? (S t = s) { } return; }",
    "typ_ifq wf_reftokokstruct"
)]
#[case::fields_are_a_subset_but_no_prefix(
    "struct A { int x; int y; int z } struct B { int x; int z } B f(A a) { return a; }",
    "typ_retT"
)]
#[case::fields_are_in_another_order(
    "struct A { int x; int y } struct B { int y; int x } B f(A a) { return a; }",
    "typ_retT"
)]
#[case::arrays_of_equivalent_structs(
    "struct A { int x } struct B { int x } B[] f(A[] a) { return a; }",
    "typ_retT"
)]
#[case::step_declares_for_the_body(
    "void f() { for (;; var k = 1;) { k = 2; } return; }",
    "typ_global"
)]
#[case::null_test_binds_in_else(
    "void f(string? s) { if? (string t = s) { } else { t = t; } return; }",
    "typ_global typ_global"
)]
fn a_known_fault_is_rejected(#[case] program: &str, #[case] rules: &str) {
    let mut broken = broken_rules(program);
    broken.sort();
    assert_eq!(broken.join(" "), rules);
}

#[rstest]
#[case::no_entry_point("int main() { return 0; }")]
#[case::only_a_comment("/* nothing /* at */ all */")]
#[case::line_marker("# 1 \"f.oat\" 2\nglobal n = 1;")]
#[case::local_hides_a_function("void f() { var f = 1; f = 2; return; }")]
#[case::name_is_free_after_its_block("void f() { if (true) { var x = 1; } var x = true; return; }")]
#[case::equivalent_structs(
    "struct A { int x } struct B { int x } bool f(A a, B b) { return a == b; }"
)]
#[case::postfix_before_unary(
    "struct S { bool b; int n } bool f(S s) { return !s.b & ~s.n < -s.n; }"
)]
#[case::bracketed_references("(int[])? f() { var s = (string) null; return ((int[])) null; }")]
#[case::nullable_result("string? f(() -> string? g) { return g(); }")]
#[case::nullable_function(
    "void f((int) -> int? g) { if? ((int) -> int h = g) { print_int(h(1)); } return; }"
)]
#[case::array_of_functions("int f(int n) { return new ((int) -> int)[] {f}[0](n); }")]
#[case::double_minus("int f(int n) { return n--1; }")]
#[case::keyword_as_prefix(
    "int format(int iffy, int integer, int newer) { return iffy + integer + newer; }"
)]
fn a_valid_program_is_accepted_in_silence(#[case] program: &str) {
    assert_eq!(messages(program, Dialect::V2), "");
}

#[test]
fn version_1_is_suggested_only_when_it_would_accept() {
    let program = include_str!("version1.oat");
    assert_eq!(messages(program, Dialect::V1), "");
    assert!(messages(program, Dialect::V2).contains("--dialect v1"));
    let null_array = "global a = int[] null; int f() { return a[0]; }";
    assert!(messages(null_array, Dialect::V2).contains("--dialect v1"));
    for addition in ["struct S { }", "int g() { return true; }"] {
        assert!(!messages(&format!("{null_array} {addition}"), Dialect::V2).contains("--dialect"));
    }
}

#[test]
fn version_1_warns_where_its_course_checked_nothing() {
    let program = "void f(int n) {\n  var n = new string[2];\n  string_of_int(1);\n}";
    assert!(
        keiko_oat::check(&source(program), &Dialect::V1.into())
            .value
            .is_some()
    );
    insta::assert_snapshot!(messages(program, Dialect::V1));
}

#[rstest]
#[case("int main() { return 0; }", "no function `program`")]
#[case("global program = 1;", "no function `program`")]
#[case("int program(string s) { return 0; }", "cannot be the entry point")]
#[case("string program() { return \"\"; }", "cannot be the entry point")]
fn compiling_needs_an_entry_point(#[case] program: &str, #[case] message: &str) {
    let errors = keiko_oat::compile(&source(program), &Options::default())
        .into_result()
        .unwrap_err();
    assert!(errors[0].message().contains(message), "{errors:?}");
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let clean = "/* café */\nint f() {\n\tvar s = \"é\"; return s;\n}\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{clean}")
            .encode_utf16()
            .flat_map(bytes)
            .collect()
    };
    let saved: [Vec<u8>; 7] = [
        format!("\u{feff}{clean}").into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.trim_end().into(),
        clean.chars().map(|character| character as u8).collect(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    let expected = messages(clean, Dialect::V2);
    assert!(expected.contains("test.oat:3:22"), "{expected}");
    for bytes in saved {
        assert_eq!(
            messages(
                Source::decode("test.oat", &bytes).unwrap().text(),
                Dialect::V2
            ),
            expected
        );
    }
}

#[test]
fn the_type_checking_lab_expects_this_checkers_verdicts() {
    let groups = std::fs::read_dir(root().join("labs/oat-types/tests")).unwrap();
    let tests: Vec<_> = groups
        .flat_map(|group| std::fs::read_dir(group.unwrap().path()).unwrap())
        .collect();
    assert!(tests.len() >= 20);
    for test in tests {
        let text = std::fs::read_to_string(test.unwrap().path()).unwrap();
        let rules = broken_rules(&text);
        assert_eq!(
            rules.len(),
            usize::from(text.contains("\nreject\n")),
            "{text}"
        );
        assert_ne!(rules, ["syntax"], "{text}");
    }
}
