//! Where `denest` applies. That it keeps a program's behaviour is tested through the command.

use keiko_mupascal::{Options, compile};
use rstest::rstest;

use crate::source;

fn ir(text: &str, denest: bool) -> String {
    let mut options = Options::default();
    options.denest = denest;
    let program = compile(&source(text), &options).into_result().unwrap();
    program.validate().unwrap();
    program.to_string()
}

#[test]
fn the_result_is_the_assignments_right_hand_side() {
    let nested = "begin while b > 0 do print 1; while c > 0 do print 2 end end end.";
    let flat = "begin if b > 0 then print 1;
        while (b > 0) or (c > 0) do if c > 0 then print 2 else print 1 end end end end.";
    assert_eq!(ir(nested, true), ir(flat, false));
}

#[rstest]
#[case("n > 0", true)]
#[case("n div 2 > bitand(v, 1)", true)]
#[case("a[1] > r.f", true)]
#[case("a[2 - 1] mod -2 > 0", true)]
#[case("p <> nil", true)]
#[case("1 div n > 0", false)]
#[case("n mod 0 > 0", false)]
#[case("a[n] > 0", false)]
#[case("a[2] > 0", false)]
#[case("a[-1] > 0", false)]
#[case("p^ > 0", false)]
#[case("argc() > 0", false)]
fn both_tests_must_be_harmless(#[case] test: &str, #[case] applies: bool) {
    for (b, c) in [(test, "n < 9"), ("n < 9", test)] {
        let text = format!(
            "var n: integer; a: array 2 of integer; p: pointer to integer;
             r: record f: integer end;
             proc f(var v: integer); begin while {b} do v := 1; while {c} do v := 2 end end end;
             begin end."
        );
        assert_eq!(ir(&text, true) != ir(&text, false), applies, "{text}");
    }
}

#[test]
fn a_deep_nest_does_not_grow_exponentially() {
    let (open, close) = ("while a do ".repeat(60), "; while b do end end".repeat(60));
    let copies = ir(&format!("begin {open} print 777 {close} end."), true);
    assert_eq!(copies.matches("777").count(), 16);
}
