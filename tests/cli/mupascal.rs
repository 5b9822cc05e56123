//! The commands on muPascal.

use keiko_mupascal::{Dialect, Feature, generate_with};
use pretty_assertions::assert_eq;
use rstest::rstest;

use crate::common::{Folder, keiko, keiko_on, root};

const LEVELS: [&[&str]; 3] = [&["-O0"], &[], &["--denest"]];

#[rstest]
#[case::lab_values_run_both_sides(
    "proc f(n); begin print n; return n end;
     begin print f(0) and f(1); print f(2) or f(3); if f(0) and f(4) then end end.",
    " 0 1 0 2 3 1 0"
)]
#[case::lab_conditions_pass_through_not_and_if(
    "proc f(n); begin print n; return n end;
     begin if not (f(1) or f(2)) then end; if if 1 then f(0) and f(3) else 0 then end end.",
    " 1 0"
)]
#[case::lab_truth_is_any_integer(
    "begin print 2 and 4; print not 7; print (1 < 2) + true end.",
    " 1 0 2"
)]
#[case::pico_values_short_circuit(
    "proc f(n: integer): boolean; begin print_num(n); return n > 0 end;
     var b: boolean; begin b := f(0) and f(1); b := f(2) or f(3) end.",
    "02"
)]
#[case::arguments_go_backwards_and_operands_forwards(
    "proc f(n: integer): integer; begin print_num(n); return n end;
     proc g(a, b: integer); begin end;
     begin g(f(1), f(2)); g(f(3) - f(4), bitand(f(5), f(6))) end.",
    "215634"
)]
#[case::a_scalar_is_found_before_its_place_and_an_array_after(
    "proc f(n: integer): integer; begin print_num(n); return n end;
     var a: array 4 of array 1 of integer;
     begin a[f(0)][0] := f(1); a[f(2)] := a[f(3)] end.",
    "1023"
)]
#[case::the_bound_of_a_for_is_read_each_round(
    "var i, n: integer;
     begin n := 9; for i := 1 to n do n := n - 2; print_num(i) end; print_num(i) end.",
    "1234"
)]
#[case::a_var_parameter_can_count(
    "var n: integer; proc f(var i: integer); begin for i := 1 to 2 do print_num(n) end end;
     begin f(n) end.",
    "12"
)]
#[case::an_array_parameter_is_not_copied(
    "type t = array 1 of integer; var a: t;
     proc f(b: t); begin b[0] := 7 end; begin f(a); print_num(a[0]) end.",
    "7"
)]
#[case::a_string_without_its_zero_spares_the_next_field(
    "var r: record s: array 2 of char; c: char end;
     begin r.c := '!'; r.s := \"ab\"; print_string(r.s); print_char(r.c) end.",
    "ab!"
)]
#[case::a_char_loses_its_high_bits_only_when_stored(
    "var c: char; begin c := chr(300); print_num(ord(chr(300))); print_num(ord(c)) end.",
    "30044"
)]
#[case::constants_use_the_machines_arithmetic(
    "const q = -7 div 2; wraps = 2147483647 + 1 < 0; begin print_num(q); print_num(ord(wraps)) end.",
    "-41"
)]
#[case::exit_passes_through_other_loops(
    "begin loop while 1 do repeat print 1; exit until 0 end end; print 2; exit; print 3 end.",
    " 1 2"
)]
#[case::the_first_of_two_labels_wins(
    "begin case 1 of 2, 1: print 1 | 1: print 2 end; case 3 of 1: print 3 end end.",
    " 1"
)]
#[case::labels_can_be_far_apart(
    "var n: integer; begin n := -2147483647 - 1;
     case n of 2147483647: print_num(1) | -2147483648: print_num(2) | 0: print_num(3) end end.",
    "2"
)]
#[case::any_scalar_selects(
    "var p: pointer to char; begin
     case p of nil: print_num(1) else print_num(2) end; new(p);
     case p of nil: print_num(3) else print_num(4) end;
     case p = nil of false: print_num(5) end; case p^ of chr(0): print_num(6) end end.",
    "1456"
)]
#[case::a_local_starts_at_zero_each_time(
    "var i: integer; begin for i := 1 to 3 do
     local var n: integer; a: array 2 of integer; in
       n := n + i; a[1] := a[1] + i; print_num(n + a[1]) end end end.",
    "246"
)]
#[case::a_large_frame(
    "proc f(); var a: array 100000 of integer; n: integer;
     begin n := 1; a[99999] := 2; print_num(n + a[99999]) end; begin f() end.",
    "3"
)]
#[case::nested_procedures_share_a_name(
    "proc a(); proc f(); begin print_num(1) end; begin f() end;
     proc b(); proc f(); begin print_num(2) end; begin f() end; begin a(); b() end.",
    "12"
)]
fn a_program_runs_as_the_course_defines(#[case] text: &str, #[case] output: &str) {
    for level in LEVELS {
        let run = keiko_on(&[&["run"], level].concat(), "a.p", text);
        assert_eq!(run.behaviour(), (0, output, None), "{level:?}");
    }
}

#[rstest]
#[case(
    "var a: array 2 of char;\nbegin newline();\na[2] := 'x' end.",
    "array bound error on line 3"
)]
#[case(
    "var p: pointer to char;\nbegin newline();\np^ := 'x' end.",
    "null pointer error on line 3"
)]
#[case("begin newline;\nprint 1 div 0 end.", "DIV or MOD by zero on line 2")]
#[case(
    "proc f(); begin newline end; begin print f() end.",
    "failed to return a result"
)]
fn a_run_time_error_keeps_the_output(#[case] text: &str, #[case] error: &str) {
    let run = keiko_on(&["run"], "a.p", text);
    assert_eq!(run.stdout, "\n");
    assert!(run.failure(2).contains(error));
}

#[test]
fn a_program_reads_its_arguments_and_a_file() {
    let folder = Folder::with("data", "hi");
    folder.write(
        "a.p",
        "var name: array 9 of char; c: char;
         begin
           argv(1, name);
           if open_in(name) and not open_in(\"missing\") then print_num(argc()) end;
           if open_in(name) then
             repeat read_char(c); print_char(c) until c = 'i';
             close_in()
           end;
           read_char(c); exit(ord(c))
         end.",
    );
    let run = folder.keiko(&["run", "a.p", "--", "data"]);
    assert_eq!(run.behaviour(), (127, "2hi", None));
}

#[test]
fn check_and_build_warn_but_run_does_not() {
    let file = "examples/mupascal/mistakes/unset.p";
    for command in ["check", "build"] {
        let run = keiko(&[command, file]);
        assert!(run.stderr.contains("`factor` may be read"), "{run}");
        run.success();
    }
    assert_eq!(keiko(&["run", file]).behaviour(), (0, " 7\n", None));
    keiko(&["check", "--deny-warnings", file]).failure(1);
}

#[test]
fn the_dialect_can_be_chosen() {
    let text = "begin x := 1 end.";
    keiko_on(&["check", "--dialect", "lab1"], "a.p", text).success();
    let error = keiko_on(&["check", "--dialect", "lab3"], "a.p", text).failure(1);
    assert!(error.contains("`x` is not declared"), "{error}");
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let text = "(* café *)\nvar x: integer;\nbegin\n\tprint_string(\"é\"); x := true\nend.";
    let utf16 =
        |text: &str| -> Vec<u8> { text.encode_utf16().flat_map(u16::to_le_bytes).collect() };
    let clean = keiko_on(&["check"], "my café.p", text);
    assert!(clean.stderr.contains("my café.p:4:26"), "{clean}");
    for saved in [
        format!("\u{feff}{text}\n").into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        utf16(&format!("\u{feff}{text}")),
        text.chars().map(|latin1| latin1 as u8).collect(),
    ] {
        assert_eq!(keiko_on(&["check"], "my café.p", saved), clean);
    }
}

#[test]
fn the_manual_has_the_rules_that_the_checker_cites() {
    let page = std::fs::read_to_string(root().join("docs/mupascal-rules.md")).unwrap();
    let rules = keiko_typecheck::rules_to_markdown(keiko_mupascal::RULES);
    assert_eq!(page[page.len().saturating_sub(rules.len())..], rules);
}

/// `KEIKO_FUZZ_ROUNDS` sets the number of programs.
#[test]
fn generated_programs_behave_alike_at_every_level() {
    use Dialect::{Lab1, Lab2, Lab3, Pico};
    let rounds = keiko_testing::rounds(48);
    let (mut failed, mut denested) = (0, 0);
    for seed in 0..rounds {
        let dialect = [Pico, Lab1, Pico, Lab2, Pico, Lab3][seed as usize % 6];
        let mut random = fastrand::Rng::with_seed(seed);
        let is_wanted = |feature: &Feature| *feature == Feature::While || random.u8(..4) > 0;
        let features: Vec<_> = Feature::all().filter(is_wanted).collect();
        let text = generate_with(seed, 30, dialect, &features);
        let folder = Folder::with("a.p", &text);
        let runs = LEVELS.map(|level| folder.keiko(&[&["run", "a.p"], level].concat()));
        for run in &runs[1..] {
            assert_eq!(run.behaviour(), runs[0].behaviour(), "seed {seed}:\n{text}");
        }
        let may_fail = features.contains(&Feature::Errors);
        let status = runs[0].status;
        assert!(status == 0 || may_fail && status == 2, "{}{text}", runs[0]);
        failed += u64::from(status == 2);
        let ir =
            |level: &[&str]| folder.keiko(&[&["build", "a.p", "--emit", "ir"], level].concat());
        denested += u64::from(ir(LEVELS[1]) != ir(LEVELS[2]));
    }
    println!("of {rounds} programs, {failed} stopped with an error and {denested} were denested");
    assert!(failed > rounds / 10 && denested > rounds / 10);
}
