//! What a learner is told about a program that is wrong.

use std::collections::BTreeSet;

use keiko_mupascal::{Options, RULES, check, derive};
use rstest::rstest;

use crate::{examples, messages, source, transcript};

const SYNTAX: &[&str] = &[
    "begin\n  x := 1\n  y := 2\nend.",
    "var x: integer\nbegin x := 1 end.",
    "var x: integer;\nbegin\n  x := 1;\n  print_num(x)\n  newline()\nend.",
    "proc f(); begin end\nbegin f() end.",
    "begin\n  x = 1\nend.",
    "begin x := 1; if x := 1 then end end.",
    "const n := 1; begin end.",
    "begin\n  x := 1;\n  while x < 9 do\n    if x > 2 then\n      print x;\n    x := x + 1\n  end\nend.",
    "proc f();\nbegin\n  if true then\n    newline()\nend;\n\nbegin\n  f()\nend.",
    "begin\n  if 1 then\n    print 1\n    end\n  end;\n  print 2\nend.",
    "begin\n  repeat\n    print 1\n  end\nend.",
    "begin\n  if 1 then print 1\n  else if 2 then print 2\n  end\nend.",
    "begin print 1 end",
    "begin if 1 print 1 end end.",
    "begin while 1 then end end.",
    "begin whlie 1 do end end.",
    "BEGIN print 1 END.",
    "begin IF 1 THEN print 1 END end.",
    "begin print (1 + 2 end.",
    "begin print 1 + end.",
    "begin print 6 / 2 end.",
    "begin if 1 != 2 then end end.",
    "begin if 1 == 2 then end end.",
    "begin (* one (* two *) *) end.",
    "begin (* never closed\nend.",
    "begin print_string(\"never closed) end.",
    "begin print_char('ab') end.",
    "begin print_char('é') end.",
    "begin print 1O end.",
    "begin print 3 − 1 end.",
    "begin print_string(“hi”) end.",
    "begin\u{a0}print 1 end.",
    "var ﬁrst: integer; begin end.",
    "begin print 99999999999999999999 end.",
    "begin print 4294967297 end.",
    "var a: array [0..9] of integer; begin end.",
    "var x: integer := 1; begin end.",
    "proc f(); begin end; begin f end.",
    "begin f()^ := 1 end.",
    "begin a[1, 2] := 1 end.",
    "proc f; begin end; begin end.",
    "proc f(a: integer, b: integer); begin end; begin end.",
    "function f(): integer; begin return 1 end; begin end.",
    "begin x := if 1 then 2 end.",
    "begin case 1 of 1: print 1; 2: print 2 end end.",
    "var i: integer; begin for i := 9 downto 0 do end end.",
    "var x: integer; begin x := 1; print x; print_num(x); newline() end.",
    "var x; y: integer; begin end.",
    "var type: integer; begin print_num(1) end.",
];

const EXPRESSIONS: &[&str] = &[
    "var count: integer; begin count := Count + cuont + cuont end.",
    "var x: integer; begin x := O end.",
    "var x: integer; begin x := integer end.",
    "proc f(): integer; begin f := 1 end; begin end.",
    "var x: integer; begin x[0] := 1; x.f := 1; x^ := 1 end.",
    "var a: array 2 of char; begin a['a'] := 'b' end.",
    "var r: record size, next: integer end; begin r.nxet := 1; r.colour := 2 end.",
    "var p: pointer to record f: char end; begin p.f := 'a' end.",
    "type p = pointer to char; proc f(): p; begin return nil end; begin print_char(f()^) end.",
    "begin print_num(-true); print_num('a' + 1) end.",
    "var b: boolean; begin b := not 1; b := b or 0 end.",
    "var a, b: integer; begin if a = 1 and b = 2 then end end.",
    "var a, b: integer; begin if a < b + 1 and b < a then end end.",
    "var a: integer; begin if not a = 1 then end end.",
    "var a: integer; begin if 0 < a < 9 then end end.",
    "var c: char; begin if c = \"a\" then end; if c = 97 then end end.",
    "var a: array 2 of char; begin if a = a then end end.",
    "var p: pointer to char; begin if nil = p then end end.",
    "begin print_num(if true then 1 else 'a') end.",
    "begin print_string(if true then \"a\" else \"b\") end.",
];

const CALLS: &[&str] = &[
    "proc f(a, b: integer); begin end; begin f(1) end.",
    "proc f(); begin end; begin print_num(f()) end.",
    "proc f(): char; begin return 'a' end; begin f() end.",
    "var a: array 2 of integer; begin print_num(a(1)) end.",
    "proc f(c: char); begin end; begin f(1) end.",
    "proc f(var n: integer); begin end; begin f(1 + 2) end.",
    "proc f(var s: array 2 of char); begin end; begin f(\"a\") end.",
    "proc f(proc g(n: integer)); begin end; begin f(print_num); f(f); f(1) end.",
    "var n: integer; begin new(n); print_string('a'); n := ord(\"a\") end.",
    "begin writeln(1); print_num(2) end.",
    "proc f(a); begin return a end; begin print f(1, 2) end.",
    "proc f(a: array 2 of char); begin a[0] := 'x'; a[1] := 'y' end; begin end.",
];

const STATEMENTS: &[&str] = &[
    "const n = 1; begin n := 2 end.",
    "var s: array 3 of char; begin s := \"four\" end.",
    "var p: pointer to char; q: pointer to char; begin new(q); p := q end.",
    "var a, b: array 2 of integer; begin a := b; print 1 end.",
    "var b: boolean; begin print 1 < 2 end.",
    "var c: char; begin print 1 end.",
    "var n: integer; begin if n then elsif 1 then end end.",
    "var p: pointer to char; begin while p do end; repeat until 'a' end.",
    "begin newline(); return end.",
    "proc f(): integer; begin return end; begin end.",
    "proc f(); begin return 1 end; begin f() end.",
    "proc f(); begin return 1 end; begin print_num(f()) end.",
    "proc f(); begin return end; begin print f() end.",
    "proc f(): char; begin return 1 end; begin end.",
    "begin while true do newline(); exit end end.",
    "var c: char; begin for c := 'a' to 'z' do end end.",
    "var i: integer; begin for i := 0 to 'z' do end end.",
    "var n: integer; begin case n of 1: | 'a': | n: | 2 - 1: end end.",
    "begin case 1 of 1: print 1 | 1: print 2 end end.",
    "begin case \"a\" of 1: end end.",
    "begin local var n: integer; in n := 1 end; print_num(n) end.",
];

const DECLARATIONS: &[&str] = &[
    "var x: integer; x: char; begin x := 1; x := 'a' end.",
    "var x: int; y: Boolean; begin x := y end.",
    "var x: integer; y: x; begin end.",
    "var n: integer; a: array n of char; b: array -1 of char; begin end.",
    "var a: array size of char; const size = 2; begin end.",
    "var a: array 2000000000 of integer; begin end.",
    "type t = record f: t end; begin end.",
    "type t = record f: char; f: char end; begin end.",
    "type p = pointer to t; var x: p; type t = char; begin end.",
    "type t = char; t = char; begin end.",
    "const a = 1 div (2 - 2); b = lsl(1, 2); c = a + b; begin end.",
    "proc f(a, a: integer): array 2 of char; begin end; begin end.",
    "proc f(); begin end; proc f(); begin end; begin f() end.",
    "proc f(a); var a; begin return a end; begin print f(1) end.",
];

const ILL_TYPED: [&[&str]; 4] = [EXPRESSIONS, CALLS, STATEMENTS, DECLARATIONS];

#[rstest]
#[case("syntax", SYNTAX)]
#[case("expressions", EXPRESSIONS)]
#[case("calls", CALLS)]
#[case("statements", STATEMENTS)]
#[case("declarations", DECLARATIONS)]
fn mistakes_are_explained(#[case] name: &str, #[case] programs: &[&str]) {
    insta::assert_snapshot!(name, transcript(programs));
}

#[rstest]
#[case::a_later_variable_in_a_body("proc f(); begin x := 1 end; var x: integer; begin f() end.")]
#[case::a_local_hides_a_parameter("proc f(a: char); var a: integer; begin a := 1 end; begin end.")]
#[case::built_ins_are_redeclared(
    "var true, exit: char; type char = integer; begin true := 'a' end."
)]
#[case::arrays_go_by_structure("var a: array 2 of char; b: array 1 + 1 of char; begin a := b end.")]
#[case::an_alias("type r = record f: char end; s = r; var a: r; b: s; begin a := b end.")]
#[case::both_lengths_of_string("var a: array 2 of char; begin a := \"a\"; a := \"ab\" end.")]
#[case::comparisons_associate("var b: boolean; begin b := 1 < 2 = true end.")]
#[case::a_variable_in_parentheses("var c: char; begin read_char((c)) end.")]
#[case::a_constant_nil("const none = nil; var p: pointer to char; begin p := none end.")]
#[case::a_skipped_division("const n = 0; m = if n = 0 then 0 else 1 div n; begin end.")]
#[case::an_inner_pointer_target(
    "type t = char; proc f(); type p = pointer to t; t = integer; var x: p;
     begin new(x); x^ := 1 end; begin end."
)]
#[case::a_write_through_a_value_parameter(
    "type r = record p: pointer to char end; proc f(x: r); begin x.p^ := 'a' end; begin end."
)]
#[case::rubbish_after_the_end("begin end. { (* \u{2212}")]
fn a_program_that_the_course_accepts_draws_no_message(#[case] text: &str) {
    assert_eq!(messages(text), "");
}

#[rstest]
#[case("begin x := 1.5 end.", "only whole numbers")]
#[case("begin x := 0x10 end.", "in decimal")]
#[case("begin x := +1 end.", "delete `+`")]
#[case("begin x++ end.", "`x := x + 1`")]
#[case("var p: ^integer; begin end.", "`pointer to T`")]
#[case("const n: integer = 3; begin end.", "`const n = 3;`")]
#[case("begin case 1 of | 1: end end.", "not before the first")]
#[case("begin a(1) := 2 end.", "square brackets")]
#[case("begin local x: integer; in end end.", "`local var x: T;")]
#[case("begin loop break end end.", "write `exit`")]
#[case("begin if 1 then x := 1 endif end.", "a plain `end`")]
#[case("begin if 1 then x := 1; fi; x := 2 end.", "a plain `end`")]
#[case("begin while 1 do x := 1 end while; x := 2 end.", "a plain `end`")]
#[case("begin if 1 then else if 2 then end end.", "`elsif` does not")]
#[case("(∗ pasted ∗) begin end.", "replace it with `*`")]
fn a_habit_from_elsewhere_is_told_what_to_write(#[case] text: &str, #[case] hint: &str) {
    let message = messages(text);
    assert!(message.contains(hint), "{message}");
}

#[test]
fn the_examples_use_every_rule() {
    let mut used = BTreeSet::new();
    for text in examples() {
        let outcome = derive(&source(&text), &Options::default());
        assert_eq!(outcome.diagnostics, [], "{text}");
        let derivation = outcome.value.unwrap();
        assert!(derivation.holds(), "{text}");
        used.extend(derivation.rules_used());
    }
    assert_eq!(used, RULES.iter().map(|rule| rule.name).collect());
}

#[test]
fn the_mistakes_break_every_rule_that_can_fail() {
    // These ask nothing of their premises beyond that they can be derived.
    let infallible = [
        "ApplyClosure",
        "Block",
        "Char",
        "Closure",
        "Global",
        "Local",
        "Loop",
        "Newline",
        "Nil",
        "Number",
        "PointerType",
        "ProcBody",
        "Seq",
        "String",
    ];
    let mut broken = BTreeSet::new();
    for text in ILL_TYPED.concat() {
        let (source, options) = (source(text), Options::default());
        let attempt = derive(&source, &options);
        assert_eq!(attempt.diagnostics, check(&source, &options).diagnostics);
        let cited: BTreeSet<_> = attempt
            .diagnostics
            .iter()
            .filter_map(|it| it.code())
            .collect();
        if let Some(derivation) = &attempt.value {
            assert_eq!(derivation.rules_broken(), cited, "{text}");
            broken.extend(derivation.rules_broken());
        }
    }
    let all = RULES.iter().map(|rule| rule.name);
    assert_eq!(broken, all.filter(|it| !infallible.contains(it)).collect());
}

#[test]
fn a_derivation_shows_the_rules_and_what_failed() {
    let programs = [
        "begin x := 1; while x < 9 do x := x + x end end.",
        "proc inc(var n: integer); begin n := n + 1 end; var c: char; begin inc(c) end.",
    ];
    let derivations = programs.map(|text| {
        let derivation = derive(&source(text), &Options::default()).value.unwrap();
        format!("{text}\n\n{}", derivation.to_text(100))
    });
    insta::assert_snapshot!("derivations", derivations.join("\n"));
}
