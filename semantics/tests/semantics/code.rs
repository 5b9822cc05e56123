//! What the generated code looks like.

use crate::common::{compile, derive, language, read};
use keiko::{Module, Opcode};

const EXPRESSION: &str = r"a /\ b /\ ((c /\ d \/ e /\ f) /\ (g \/ h))";

fn opcodes(module: &Module) -> Vec<Opcode> {
    let main = module.procedures().next().unwrap();
    main.instructions()
        .map(|each| each.opcode())
        .filter(|each| !each.is_mark())
        .collect()
}

#[test]
fn two_continuations_give_sixteen_instructions_and_one_gives_more() {
    let module = compile(&language("boolean-implementation"), EXPRESSION);
    let listing = module.to_string().replace('\n', "; ");
    let ideal = "LDGW _a; JEQZ L4; LDGW _b; JEQZ L4; LDGW _c; JEQZ L1; LDGW _d; JNEQZ L2; LABEL L1; LDGW _e; JEQZ L4; \
                 LDGW _f; JEQZ L4; LABEL L2; LDGW _g; JNEQZ L3; LDGW _h; JEQZ L4; LABEL L3; CONST 1";
    assert!(listing.contains(&format!("0 0; {ideal}")), "{module}");
    assert_eq!(
        opcodes(&module)
            .iter()
            .position(|&each| each == Opcode::Const),
        Some(16)
    );

    // The standard form has the value on the stack before the last four, which print it and return.
    let standard = opcodes(&compile(&language("boolean-standard"), EXPRESSION));
    assert_eq!(standard.len() - 4, 44);
}

#[test]
fn continuations_need_no_domain_of_answers() {
    let specification = derive(&read("../tests/specifications/no-answers.isl"));
    let module = compile(
        &specification,
        &EXPRESSION.replace(r"/\", "&").replace(r"\/", "v"),
    );
    assert_eq!(
        opcodes(&module)
            .iter()
            .position(|&each| each == Opcode::Const),
        Some(16)
    );
}

#[test]
fn weighing_operands_saves_stack() {
    let depth = |style| {
        let module = compile(&language(style), "a - (b - (c - (d - (e - f))))");
        assert!(!opcodes(&module).contains(&Opcode::Stlw));
        keiko::link([module]).unwrap().procedures()[0].greatest_depth()
    };
    // Three words are for the call that prints.
    assert_eq!(
        (
            depth("arithmetic-standard"),
            depth("arithmetic-implementation")
        ),
        (6, 3)
    );
}

#[test]
fn a_goto_to_a_known_label_is_a_jump() {
    let module = compile(
        &language("jumps"),
        "Let n := 0 In Begin a: Write n; Goto b; c: Goto a; b: Write 1; Goto c End",
    );
    assert!(!opcodes(&module).contains(&Opcode::Jcase), "{module}");
}

#[test]
fn calls_use_the_stack_until_a_jump_leaves_one() {
    let stoy = language("stoy");
    let has_procedures = |example: &str| {
        compile(&stoy, &read(example))
            .to_string()
            .contains("PROC template")
    };
    assert!(has_procedures("stoy/factorial.prog"));
    assert!(!has_procedures("stoy/escape.prog"));
}

#[test]
fn a_loop_after_each_pass() {
    insta::assert_snapshot!(language("tutorial/repeat").snapshots(Some("C")));
}

#[test]
fn the_boolean_generator_in_rust() {
    insta::assert_snapshot!(language("boolean-implementation").to_rust());
}
