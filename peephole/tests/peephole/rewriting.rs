use keiko_peephole::{Rules, optimise};
use pretty_assertions::assert_eq;
use rstest::rstest;

use crate::{body, module, rules};

fn rewritten(rules: &Rules, code: &str) -> String {
    let mut module = module(code);
    rules.apply(&mut module).unwrap();
    body(&module)
}

#[rstest]
#[case::increment("LOCAL -4; LOADW; CONST 1; PLUS; LOCAL -4; STOREW", "INCL -4")]
#[case::element(
    "GLOBAL _x; LOCAL 16; LOADW; CONST 4; TIMES; OFFSET; LOADW",
    "GLOBAL _x; LDLW 16; LDIW"
)]
#[case::constant_element("LOCAL -16; CONST 2; CONST 4; TIMES; OFFSET; STOREW", "STLW -8")]
#[case::folding_wraps("CONST 2147483647; CONST 2; PLUS", "CONST -2147483647")]
#[case::folding_rounds_down("CONST -7; CONST 3; DIV", "CONST -3")]
#[case::division_by_zero_stays("CONST 7; CONST 0; DIV", "CONST 7; CONST 0; DIV")]
#[case::symbols_are_not_numbers("CONST _x; CONST 2; PLUS", "CONST _x; CONST 2; PLUS")]
#[case::a_failing_check_stays("CONST 3; CONST 3; BOUND 9", "CONST 3; CONST 3; BOUND 9")]
#[case::offsets_must_link(
    "LOCAL -4; CONST -40000; OFFSET; LOADW",
    "LOCAL -4; CONST -40000; OFFSET; LOADW"
)]
#[case::a_label_is_a_barrier(
    "CONST 1; LABEL L1; PLUS; JUMP L1",
    "CONST 1; LABEL L1; PLUS; JUMP L1"
)]
#[case::inversion("JGT L1; JUMP L2; LABEL L1; NOT; LABEL L2", "JLEQ L2; NOT; LABEL L2")]
#[case::known_condition("CONST 1; CONST 2; JLT L1; NOT; LABEL L1; RETURN", "RETURN")]
#[case::notes_are_kept(
    "LINE 3; ! if; JGT L1; LINE 4; ! exit; JUMP L2; LABEL L1; LINE 5; LOCAL 16; ! load; LOADW; LABEL L2",
    "LINE 3; ! if; JLEQ L2; LINE 4; ! exit; LINE 5; ! load; LDLW 16; LABEL L2"
)]
fn the_builtin_rules_shorten_code(#[case] before: &str, #[case] after: &str) {
    let mut module = module(before);
    optimise(&mut module);
    assert_eq!(body(&module), after);
}

#[rstest]
#[case::merging(
    "JEQZ a; JEQZ b; NOT; LABEL a; LABEL b; RETURN",
    "JEQZ a; JEQZ a; NOT; LABEL a; RETURN"
)]
#[case::threading(
    "JEQZ a; RETURN; LABEL b; JUMP c; LABEL a; JUMP b; LABEL c; NOT",
    "JEQZ c; RETURN; LABEL c; NOT"
)]
#[case::endless_loop("LABEL a; JUMP b; LABEL b; JUMP a", "JUMP b; LABEL b; JUMP b")]
#[case::dead_loop("RETURN; LABEL a; NOT; JUMP a", "RETURN")]
#[case::after_an_error("ERROR E_CASE 1; ! kept; NOT", "ERROR E_CASE 1; ! kept")]
#[case::tables(
    "JCASE 2; CASEL a; CASEL b; RETURN; LABEL a; JUMP b; LABEL b; NOT",
    "JCASE 2; CASEL b; CASEL b; RETURN; LABEL b; NOT"
)]
#[case::missing_label("RETURN; JUMP nowhere", "RETURN; JUMP nowhere")]
#[case::repeated_label("LABEL a; LABEL a", "LABEL a; LABEL a")]
fn the_driver_tidies_without_any_rules(#[case] before: &str, #[case] after: &str) {
    assert_eq!(rewritten(&Rules::default(), before), after);
}

#[rstest]
#[case::first_rule_wins("a: NOT; INC => DEC\nb: NOT => BITNOT", "NOT; INC; NOT", "DEC; BITNOT")]
#[case::window_backs_up("a: SWAP; SWAP =>\nb: INC; DEC =>", "INC; SWAP; SWAP; DEC; NOT", "NOT")]
#[case::repeated_variable(
    "a: LDLW n; STLW n =>",
    "LDLW 4; STLW 8; LDLW 8; STLW 8",
    "LDLW 4; STLW 8"
)]
#[case::computed_pattern(
    "a: LDLW n; LDLW n - 4 => LDLQ n - 4",
    "LDLW 4; LDLW 8; LDLW 4",
    "LDLW 4; LDLQ 4"
)]
#[case::guard(
    "a: CONST n => CONST -n; UMINUS if n < 0 and not n = -1",
    "CONST -1; CONST -2",
    "CONST -1; CONST 2; UMINUS"
)]
#[case::precedence("a: NOT => CONST 1 + 2 * 3 << 1 | 0x10", "NOT", "CONST 30")]
#[case::logarithm(
    "a: CONST n; TIMES => CONST log2(n); LSL",
    "CONST 8; TIMES; CONST 6; TIMES",
    "CONST 3; LSL; CONST 6; TIMES"
)]
#[case::symbol(
    "a: GLOBAL lib.print => GLOBAL _x ! comment",
    "GLOBAL lib.print; GLOBAL _y",
    "GLOBAL _x; GLOBAL _y"
)]
#[case::label_in_use(
    "a: JUMP l; LABEL l =>",
    "JEQZ a; JUMP a; LABEL a; NOT; JUMP b; LABEL b",
    "JEQZ a; JUMP a; LABEL a; NOT"
)]
#[case::whole_tables_only(
    "a: JCASE n => POP 1",
    "JCASE 0; JCASE 1; CASEL a; LABEL a",
    "POP 1; JCASE 1; CASEL a; LABEL a"
)]
fn rules_mean_what_they_say(#[case] text: &str, #[case] before: &str, #[case] after: &str) {
    assert_eq!(rewritten(&rules(text), before), after);
}

#[rstest]
#[case("fine: NOT; NOT; NOT => NOT\nthere: INC => CONST 1; PLUS\nback: CONST 1; PLUS => INC", &["there", "back"])]
#[case("grow: INC => INC; INC; DEC", &["grow"])]
#[case("same: INC => INC", &["same"])]
#[case("count: CONST n; POP 1 => CONST n + 1; POP 1", &["count"])]
fn a_cycle_is_stopped_and_its_rules_are_named(#[case] text: &str, #[case] names: &[&str]) {
    let cycle = rules(text)
        .apply(&mut module("NOT; NOT; NOT; INC; CONST 0; POP 1"))
        .unwrap_err();
    assert_eq!(
        cycle.rules.iter().map(|(name, _)| name).collect::<Vec<_>>(),
        names
    );
}

#[test]
fn long_cascades_and_long_chains_are_not_cycles() {
    let sum = format!(
        "{}{}RETURNW",
        "CONST 3; ".repeat(5000),
        "PLUS; ".repeat(4999)
    );
    assert_eq!(rewritten(Rules::builtin(), &sum), "CONST 15000; RETURNW");
    let chain: String = (0..5000)
        .map(|n| format!("JUMP L{n}; NOT; LABEL L{n}; "))
        .collect();
    assert_eq!(rewritten(Rules::builtin(), &(chain + "RETURN")), "RETURN");
    let backwards = "LDLW -4; JEQZ a; ".repeat(5000) + "LABEL a; RETURN";
    assert_eq!(rewritten(Rules::builtin(), &backwards), "RETURN");
    let grown = rewritten(&rules("a: INC => CONST 1; PLUS"), &"INC; ".repeat(5000));
    assert_eq!(grown.matches("PLUS").count(), 5000);
}

#[test]
fn each_rewrite_is_recorded_with_its_place() {
    let rewrites = Rules::builtin()
        .explain(&mut module("LINE 7; LOCAL 16; LOADW; RETURNW; RETURN"))
        .unwrap();
    let shown: Vec<_> = rewrites
        .iter()
        .map(|each| {
            (
                each.to_string(),
                each.line,
                each.source_line,
                each.is_tidying,
            )
        })
        .collect();
    assert_eq!(
        shown,
        [
            ("dead-code: RETURN =>".to_owned(), 9, Some(7), true),
            (
                "ldlw: LOCAL 16; LOADW => LDLW 16".to_owned(),
                6,
                Some(7),
                false
            )
        ]
    );
}

/// Statements that jump among a few labels in any way at all, and leave a trail in `_x`.
fn tangle(rng: &mut fastrand::Rng) -> String {
    let mut statements: Vec<String> = (0..6).map(|label| format!("LABEL L{label}")).collect();
    for _ in 0..12 {
        let (label, k) = (rng.u32(..6), rng.i32(-1..3));
        let jump = ["JEQ", "JNEQ", "JLT", "JLEQ", "JGT", "JGEQ"][rng.usize(..6)];
        statements.push(match rng.u32(..8) {
            0 | 1 => format!("JUMP L{label}"),
            2 => format!("CONST 1; CONST {k}; {jump} L{label}"),
            3 => format!("LDGW _x; CONST 4; MOD; CONST {k}; {jump} L{label}"),
            4 => format!("LDGW _x; CONST 3; MOD; JCASE 2; CASEL L{label}; CASEL L0"),
            5 => format!("LINE {label}; ! a note"),
            _ => format!("LDGW _x; CONST 3; TIMES; CONST {k}; PLUS; GLOBAL _x; STOREW"),
        });
    }
    rng.shuffle(&mut statements);
    statements.join("; ") + "; LDGW _x; CONST 0; GLOBAL lib.print; PCALL 1; RETURN"
}

#[test]
fn tangled_code_does_the_same_after_optimising() {
    let output = |module: &keiko::Module| {
        let program = keiko::link([module.clone()]).unwrap();
        assert!(program.is_verified(), "{module}");
        let limits = keiko::Settings::default().max_steps(2000);
        let mut console = keiko::Buffers::default();
        keiko::Machine::new(&program, &limits.max_stack(4096).max_memory(4096)).run(&mut console);
        console.output().to_vec()
    };
    let mut rng = fastrand::Rng::with_seed(1);
    let mut finished = 0;
    for _ in 0..1000 {
        let plain = module(&tangle(&mut rng));
        let mut better = plain.clone();
        optimise(&mut better);
        let expected = output(&plain);
        if !expected.is_empty() {
            finished += 1;
            assert_eq!(output(&better), expected, "{plain}\n{better}");
        }
    }
    assert!(finished > 200, "{finished}");
}
