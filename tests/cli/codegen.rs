//! The shape of the code that `keiko build` writes, and `keiko cost`.

use crate::common::{Run, keiko, keiko_on, keiko_with_input};
use keiko::{Buffers, Instruction, Module, Opcode, Settings};
use keiko_codegen::Options;
use keiko_ir::{Arm, Program, Stmt, StmtKind};
use keiko_source::Source;
use keiko_testing::rounds;
use pretty_assertions::assert_eq;
use rstest::rstest;

fn build(flags: &[&str], text: &str) -> String {
    keiko_on(&[&["build"], flags].concat(), "prog.p", text).success()
}

fn instructions(flags: &[&str], text: &str) -> Vec<String> {
    let module = keiko::parse(&Source::new("prog.k", build(flags, text)))
        .value
        .unwrap();
    let main = module.procedures().last().unwrap();
    let code = main.instructions().filter(|each| !each.opcode().is_mark());
    code.map(ToString::to_string).collect()
}

#[rstest]
#[case::plain(&["-O0"])]
#[case::fold(&["-O0", "--enable", "fold"])]
#[case::order(&["-O0", "--enable", "order"])]
#[case::jumps(&["-O0", "--enable", "jumps"])]
#[case::peephole(&["-O0", "--enable", "peephole"])]
#[case::all(&[])]
fn each_technique_works_alone(#[case] flags: &[&str]) {
    let text = "begin\n  if (x > 0) and not y then\n    x := 2 * 3 - x * x\n  end\nend.";
    insta::assert_snapshot!(format!("technique{}", flags.concat()), build(flags, text));
}

#[test]
fn a_condition_takes_two_instructions_for_each_variable() {
    let text = "begin if a and b and ((c and d or e and f) and (g or h)) then x := 1 end end.";
    let code = instructions(&["--disable", "peephole"], text);
    assert_eq!(code[16..], ["CONST 1", "STGW _x", "RETURN"]);
}

#[rstest]
#[case("if i >= 0 then a > x else false")]
#[case("if i >= 0 then true else a > x")]
#[case("if i >= 0 then a > x else b")]
#[case("not (if i then (if a then 1 else 0) else b)")]
fn an_if_expression_as_a_condition_builds_no_truth_value(#[case] test: &str) {
    let text = format!("begin while ({test}) do x := y end end.");
    let code = instructions(&["--disable", "peephole"], &text).join("; ");
    assert!(
        !code.contains("CONST 1") && !code.contains("CONST 0; JUMP"),
        "{code}"
    );
    assert!(code.matches("CONST 0").count() <= 1, "{code}");
}

#[test]
fn a_large_frame_and_sparse_labels_stay_within_the_linkers_limits() {
    let labels = (0..300).map(|n| format!("{}: n := {n}", n * n * n - 40_000));
    let text = format!(
        "proc f(k: integer); var a, b: array 20000 of integer; n: integer;
         begin case k of {} else n := -1 end; b[0] := n; print_num(b[0]); newline() end;
         begin f(-40000); f(26690899); f(-39992); f(5) end.",
        labels.collect::<Vec<_>>().join(" | ")
    );
    for flags in [&["-O0"][..], &[]] {
        let run = keiko_on(&[&["run"], flags].concat(), "prog.p", &text);
        assert_eq!(run.success(), "0\n299\n2\n-1\n");
        let module = keiko::parse(&Source::new("prog.k", build(flags, &text)))
            .value
            .unwrap();
        for instruction in module.procedures().flat_map(|each| each.instructions()) {
            let limit = match instruction.opcode() {
                Opcode::Const => continue,
                Opcode::Jcase | Opcode::Casejump => 127,
                _ => i16::MAX.into(),
            };
            assert!(
                instruction.int().is_none_or(|n| n.abs() <= limit),
                "{instruction}"
            );
        }
    }
}

#[test]
fn variables_too_large_for_memory_are_refused() {
    let text = "var a, b: array 200000000 of integer;\nbegin a[0] := 1 end.";
    let message = keiko_on(&["run"], "prog.p", text).failure(1);
    assert!(
        message.contains("prog.p:1:") && message.contains("GiB"),
        "{message}"
    );
}

fn generated(seed: u64) -> (Source, Program) {
    let (source, program);
    if seed.is_multiple_of(3) {
        source = Source::new("random.oat", keiko_oat::generate(seed, 30));
        program = keiko_oat::compile(&source, &Default::default());
    } else {
        source = Source::new("random.p", keiko_mupascal::generate(seed, 30));
        program = keiko_mupascal::compile(&source, &Default::default());
    }
    (source, program.value.unwrap())
}

fn behaviour(module: Module) -> (u8, Vec<u8>, Option<String>) {
    let program = keiko::link([module]).unwrap();
    assert!(program.is_verified(), "{:?}", program.problems());
    let mut console = Buffers::default();
    let ending = keiko::run(
        &program,
        &Settings::default().max_memory(1 << 26),
        &mut console,
    );
    let message = ending.fault().map(|fault| fault.message().to_string());
    (ending.status(), console.output().to_vec(), message)
}

#[test]
fn no_technique_changes_what_a_generated_program_does() {
    for seed in 0..rounds(120) {
        let (source, program) = generated(seed);
        let run = |options| {
            behaviour(
                keiko_codegen::generate(&program, &source, options)
                    .value
                    .unwrap(),
            )
        };
        let expected = run(Options::PLAIN);
        for techniques in [0b001, 0b010, 0b100, 0b111] {
            let mut options = Options::PLAIN;
            [options.fold, options.order, options.jumps] =
                [1, 2, 4].map(|bit| techniques & bit != 0);
            assert_eq!(run(options), expected, "{options:?} on\n{}", source.text());
        }
    }
}

/// Whether some loop does nothing, so that its code must be a jump to a jump.
fn has_empty_loop(statements: &[Stmt]) -> bool {
    let in_arms = |arms: &[Arm]| arms.iter().any(|arm| has_empty_loop(&arm.body));
    statements.iter().any(|statement| match &statement.kind {
        StmtKind::Loop(_, body) => body.is_empty() || has_empty_loop(body),
        StmtKind::While(arms) => arms.iter().any(|arm| arm.body.is_empty()) || in_arms(arms),
        StmtKind::If(arms, otherwise) => in_arms(arms) || has_empty_loop(otherwise),
        _ => false,
    })
}

#[test]
fn jumping_code_needs_no_tidying() {
    for seed in 0..rounds(200) {
        let (source, program) = generated(seed);
        if program
            .functions()
            .any(|(_, function)| has_empty_loop(&function.body))
        {
            continue;
        }
        let mut options = Options::OPTIMISED;
        options.fold = seed % 2 == 0;
        let module = keiko_codegen::generate(&program, &source, options)
            .value
            .unwrap();
        for procedure in module.procedures() {
            let code = procedure
                .instructions()
                .filter(|each| each.opcode() != Opcode::Line);
            for pair in code.collect::<Vec<_>>().windows(2) {
                assert!(
                    !is_wasteful(pair[0], pair[1]),
                    "{}; {} in\n{procedure}",
                    pair[0],
                    pair[1]
                );
            }
        }
    }
}

fn is_wasteful(first: &Instruction, second: &Instruction) -> bool {
    match (first.opcode(), second.opcode()) {
        (Opcode::Label, Opcode::Label | Opcode::Jump) => true,
        (Opcode::Casel | Opcode::Casearm, _) => false,
        (_, Opcode::Label) => first.label() == second.label(),
        _ => false,
    }
}

#[test]
fn cost_shows_the_tree_and_both_listings() {
    insta::assert_snapshot!(keiko(&["cost", "(a < b * c) - 1 / (1 + x) * -(y mod 2)"]));
}

#[rstest]
#[case("x", 1, 1, 1)]
#[case("-x", 1, 1, 1)]
#[case("a - b - c", 2, 2, 3)]
#[case("a - (b - (c - (d div e)))", 2, 5, 5)]
#[case("(a + b) * (c + d)", 3, 3, 4)]
#[case("not a or (x <> 0)", 2, 3, 3)]
fn cost_as_json(
    #[case] text: &str,
    #[case] optimal: u32,
    #[case] plain: u32,
    #[case] operands: u32,
) {
    let answer = keiko(&["cost", "--json", text]).success();
    let answer: serde_json::Value = serde_json::from_str(&answer).unwrap();
    let figures = ["optimal", "left_to_right", "operands"].map(|key| answer[key].clone());
    assert_eq!(figures, [optimal, plain, operands]);
}

#[test]
fn the_cost_repl_survives_errors() {
    let session = "1 +\n:nonsense\n99999999999\n:help\n-x\r\n:quit\ny\n";
    insta::assert_snapshot!(keiko_with_input(&["cost"], session));
}

#[test]
fn the_cost_repl_takes_quit_without_a_colon() {
    assert_eq!(keiko_with_input(&["cost"], "quit\nx\n").success(), "");
}

#[rstest]
#[case("f(x) + 1", "only whole numbers, variables")]
#[case("a % b", "write `mod`")]
#[case("a DIV b", "in lower case")]
fn cost_says_what_to_write(#[case] text: &str, #[case] hint: &str) {
    let Run { stderr, .. } = keiko(&["cost", text]);
    assert!(stderr.contains(hint), "{stderr}");
}

#[rstest]
#[case::brackets("(".repeat(100_000) + "x" + &")".repeat(100_000))]
#[case::sum("x+".repeat(200_000) + "x")]
#[case::signs("-".repeat(100_000) + "x")]
fn cost_refuses_what_is_too_deep(#[case] text: String) {
    let Run { stderr, .. } = keiko_with_input(&["cost"], text);
    assert!(stderr.contains("nested too deeply"), "{}", &stderr[..200]);
}
