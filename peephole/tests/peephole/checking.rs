use keiko_peephole::Rules;
use keiko_source::{Source, Style};
use rstest::rstest;

use crate::rules;

/// What the checker has against a rule.
fn complaint(rule: &str) -> Option<String> {
    let text = format!("r: {rule}");
    let error = rules(&text).iter().next().unwrap().check().err()?;
    Some(error.render(&Source::new("test.rules", text), Style::Plain))
}

#[rstest]
fn the_builtin_rules_pass(#[values(0, 1, 2, 3)] quarter: usize) {
    for rule in Rules::builtin().iter().skip(quarter).step_by(4) {
        assert_eq!(rule.check().map(|tested| tested.warning), Ok(None));
    }
}

#[rstest]
#[case::flooring("CONST 4; MOD => CONST 3; BITAND")]
#[case::guard_excludes_the_edge("CONST n; JLT l => CONST n - 1; JLEQ l if n > -2147483648")]
#[case::narrow_guard("CONST a; CONST b; MINUS => CONST 1000 if a = b + 1000")]
#[case::reload("STLW n; LDLW n => DUP 0; STLW n")]
#[case::far_local("STLW -3000; LDLW -3000 => DUP 0; STLW -3000")]
#[case::apart("STLW m; LDLW n => LDLW n; SWAP; STLW m if m - n >= 4 or n - m >= 4")]
#[case::different_globals("STGW x; STGW y => SWAP; STGW y; STGW x if x <> y")]
#[case::frame_dies("STLW n; LDLW n; RETURNW => RETURNW if n < 0")]
#[case::result_register("RESULTW; RETURN => RETURNW")]
#[case::unused_result("PCALLW n; POP 1 => PCALL n")]
#[case::link_is_an_argument("PCALL n => CALL n + 1")]
#[case::library_name("GLOBAL lib.print; NCHECK l => GLOBAL lib.print")]
#[case::certain_error("CONST 0; NCHECK l => ERROR E_NULL l")]
#[case::dead_code("JUMP a; CONST k => JUMP a")]
#[case::table("JCASE 1; CASEL a => JEQZ a")]
#[case::endless("LABEL a; JUMP a; POP 1 => LABEL a; JUMP a")]
#[case::any_nan("SWAP; FPLUS => FPLUS")]
#[case::stray_addresses("CONST 4; TIMES; OFFSET; LOADW => DUP 0; POP 1; LDIW")]
fn sound_rules_pass(#[case] rule: &str) {
    assert_eq!(complaint(rule), None);
}

#[rstest]
#[case::equal_operands("JGT a; JUMP b; LABEL a => JLT b; LABEL a")]
#[case::sign("CONST 2; DIV => CONST 1; LSR")]
#[case::overflow("MINUS; JLTZ l => JLT l")]
#[case::only_the_least_word("CONST n; JLT l => CONST n - 1; JLEQ l")]
#[case::only_the_greatest_word("INC; CONST n; JGT l => CONST n; JGEQ l")]
#[case::negating_the_least("UMINUS; JLTZ l => JGTZ l")]
#[case::one_value("CONST 7777; JLT l => CONST 7777; JLEQ l")]
#[case::one_sum("CONST 100; PLUS; CONST 12345; EQ => POP 1; CONST 0")]
#[case::not_a_truth_value("NOT; NOT =>")]
#[case::logical_and("AND => BITAND")]
#[case::shift_counts_wrap(
    "CONST a; LSL; CONST b; LSL => CONST a + b; LSL if a >= 0 and b >= 0 and a < 32 and b < 32"
)]
#[case::fold_past_32_bits("CONST a; CONST b; PLUS; JLTZ l => JUMP l if a + b < 0")]
#[case::lost_error("DUP 0; DIV => POP 1; CONST 1")]
#[case::lost_check("ZCHECK l =>")]
#[case::another_line("BOUND l => BOUND 0")]
#[case::order_of_errors("NCHECK a; ZCHECK b => ZCHECK b; NCHECK a")]
#[case::lost_fault("LOADW; POP 1 => POP 1")]
#[case::lost_store("STLW n; LDLW n =>")]
#[case::same_local("STLW m; LDLW n => LDLW n; SWAP; STLW m")]
#[case::overlapping_locals("STLW m; LDLW n => LDLW n; SWAP; STLW m if m <> n")]
#[case::same_global("STGW x; STGW y => SWAP; STGW y; STGW x")]
#[case::pointer_to_a_global(
    "STOREW; LDGW x => LDGW x; DUP 2; DUP 2; STOREW; SWAP; POP 1; SWAP; POP 1"
)]
#[case::pointer_to_a_local("LDLW n; STLW m; STOREW; LDLW n; STLW m => LDLW n; STLW m; STOREW")]
#[case::far_field("LDNW 1000 => LDNW 1004")]
#[case::byte_is_cut("STLC n; LDLC n => DUP 0; STLC n")]
#[case::width("LOCAL n; STORES => STLW n")]
#[case::element_size("CONST 2; TIMES; OFFSET; LOADW => LDIW")]
#[case::copy("CONST 8; FIXCOPY => LOADW; SWAP; STOREW")]
#[case::needs_more_stack("NOT => NOT; SWAP; SWAP")]
#[case::leaves_a_word("JEQZ a; LABEL a => LABEL a")]
#[case::label_is_a_way_in("CONST 0; LABEL a; PLUS => LABEL a")]
#[case::callee_sees_memory("STGW x; PCALL 0; CONST 0; STGW x => POP 1; PCALL 0; CONST 0; STGW x")]
#[case::callee_changes_memory(
    "CONST 1; STGW x; PCALL 0; LDGW x => CONST 1; STGW x; PCALL 0; CONST 1"
)]
#[case::lost_call("PCALL n => POP n + 2")]
#[case::global_outlives_the_frame("STGW x; LDGW x; RETURNW => RETURNW")]
#[case::lost_result("CONST k; RETURN => RETURN")]
#[case::nan("FLT; NOT => FGEQ")]
#[case::negative_zero("DCONST 0; DPLUS =>")]
#[case::equal_longs("QJLT l => QJLEQ l")]
#[case::high_word("QCONST 0; QJEQ l => CONVQN; JEQZ l")]
#[case::lost_loop("LABEL a; DUP 0; JEQZ a => LABEL a")]
fn unsound_rules_are_rejected(#[case] rule: &str) {
    assert!(complaint(rule).unwrap().contains("counterexample"));
}

#[test]
fn counterexamples_are_small_and_readable() {
    let rules = [
        "JGT a; JUMP b; LABEL a => JLT b; LABEL a",
        "SWAP; MINUS => MINUS",
        "CONST n; JLT l => CONST n - 1; JLEQ l",
        "DUP 0; DIV => POP 1; CONST 1",
        "STLW n; LDLW n =>",
        "STOREW; LDGW x => LDGW x; DUP 2; DUP 2; STOREW; SWAP; POP 1; SWAP; POP 1",
        "CONST 0; LABEL a; PLUS => LABEL a",
        "STGW x; PCALL 0; LDGW x => DUP 0; STLW -4; STGW x; PCALL 0; LDLW -4",
        "CONST n => if n < 0 and n > 0",
    ];
    insta::assert_snapshot!(rules.map(|rule| complaint(rule).unwrap()).join("\n"));
}

#[test]
fn dropping_a_label_is_safe_but_earns_a_warning() {
    let rules = rules("r: JGT a; JUMP b; LABEL a => JLEQ b");
    let tested = rules.iter().next().unwrap().check().unwrap();
    assert!(tested.warning.unwrap().hints()[0].contains("keep `LABEL a`"));
}
