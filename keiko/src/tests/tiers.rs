//! No run can tell native code from the interpreter.

use fastrand::Rng;
use pretty_assertions::assert_eq;
use rstest::rstest;

use super::{
    compile_and_run, generate, in_both_tiers, in_main, interpret, linked, program, seeds, small,
};
use crate::{Buffers, Cause, Ending, Jit, Machine, Program, Settings};

/// The run, unless the tier gave up.
fn attempt(program: &Program, settings: &Settings) -> Option<(String, Ending)> {
    let mut console = Buffers::default();
    let ending = crate::jit::attempt(program, settings, &mut console)?;
    Some((
        String::from_utf8_lossy(console.output()).into_owned(),
        ending,
    ))
}

#[test]
fn generated_programs_run_the_same() {
    let (mut attempts, mut completed) = (0, 0);
    for seed in seeds(25) {
        let mut rng = Rng::with_seed(seed);
        let program = linked(&generate::program(seed));
        let mut machine = Machine::new(&program, &small());
        let ends = machine.run_for(200_000, &mut Buffers::default()).is_some();
        let cut_short = small().max_steps(rng.u64(..=machine.steps()));
        let whole = if ends { small() } else { cut_short.clone() };
        let cramped = whole.clone().max_stack(rng.u64(100..2500));
        let other = if rng.bool() { cut_short } else { cramped };
        for settings in [whole.jit(Jit::Always), other.jit(Jit::After(rng.u32(..4)))] {
            let expected = interpret(&program, &settings, "");
            let found = attempt(&program, &settings);
            (attempts, completed) = (attempts + 1, completed + u32::from(found.is_some()));
            let found = found.unwrap_or_else(|| compile_and_run(&program, &settings, ""));
            assert_eq!(found, expected, "seed {seed}, {settings:?}");
        }
    }
    assert!(
        completed * 10 >= attempts * 8,
        "native code finished only {completed} of {attempts}"
    );
}

const COUNT_DOWN: &str =
    "FUNC down 2048; LDLW 16; JEQZ done; LDLW 16; DEC; down/1; LABEL done; RETURN; END";

#[test]
fn the_step_limit_falls_on_the_same_instruction() {
    let program = in_main(&format!(
        "CONST 2; STLW -4; LABEL again; LDLW -4; down/1; LDLW -4; half/1w; print; DECL -4; JUMP again
         | {COUNT_DOWN}; FUNC half 0; CONST 6; LDLW 16; DIV; RETURN; END"
    ));
    let mut causes = Vec::new();
    for steps in (0..130).step_by(3) {
        let settings = small().max_steps(steps).jit(Jit::After(steps as u32 % 2));
        let expected = interpret(&program, &settings, "");
        assert_eq!(
            attempt(&program, &settings).as_ref(),
            Some(&expected),
            "{steps} steps"
        );
        causes.push(expected.1.fault().unwrap().cause().clone());
    }
    causes.dedup();
    assert_eq!(causes, [Cause::StepLimit, Cause::DivisionByZero]);
}

#[test]
fn a_loop_that_is_already_running_in_main_is_taken_over() {
    // This would keep the interpreter busy for minutes.
    let program = in_main(
        "CONST 7; LABEL again; INCL -4; LDLW -4; CONST 400000000; JLT again; LDLW -4; print; print",
    );
    assert_eq!(
        attempt(&program, &small()),
        Some((" 400000000 7".to_owned(), Ending::Exit(0)))
    );
}

#[test]
fn the_deepest_recursion_leaves_the_hosts_stack_alone() {
    // Each frame is small on the machine's stack, and large on the host's.
    let held: String = (0..40)
        .map(|n| format!("LDGW g; CONST {n}; BITXOR; INC; STGW g; LDGW g;"))
        .collect();
    let code = format!(
        "f/0 | FUNC f 0; LDGW g; CONST -1; JNEQ on; {held} {} f/0; POP 1; LABEL on; f/0; RETURN; END",
        "print;".repeat(39)
    );
    let (_, ending) = in_both_tiers(&in_main(&code), Settings::default(), "");
    assert_eq!(ending.fault().unwrap().cause(), &Cause::StackOverflow);
}

#[rstest]
#[case::a_temporary(
    "CONST 41; LOCAL -16; CONST -4; INC; DEC; OFFSET; LOADW; print; POP 1",
    " 41"
)]
#[case::a_private_local("CONST 5; STLW -8; LOCAL -4; CONST -1; LDIW; print", " 5")]
#[case::a_dead_frame(
    "f/0w; LOADW; print | FUNC f 32; CONST 6; STLW -32; LOCAL -32; RETURN; END",
    " 6"
)]
#[case::a_word_not_passed("CONST 8; f/0w; print; POP 1 | FUNC f 0; LDLW 16; RETURN; END", " 8")]
#[case::the_head("f/0w; LOCAL 0; EQ; print | FUNC f 0; LDLW 0; RETURN; END", " 1")]
#[case::a_local_as_result(
    "GLOBAL f; STGW g; CONST 0; LDGW g; PCALLW 0; print | FUNC f 4; CONST 3; STLW -4; RETURN; END",
    " 3"
)]
fn a_program_that_peeks_is_repeated_in_the_interpreter(#[case] code: &str, #[case] output: &str) {
    let program = in_main(&format!(
        "GLOBAL g; lib.read_char/1; LDGC g; lib.print_char/1; {code}"
    ));
    assert!(program.is_verified());
    assert_eq!(attempt(&program, &small().jit(Jit::Always)), None);
    assert_eq!(
        in_both_tiers(&program, small(), "xy"),
        (format!("x{output}"), Ending::Exit(0))
    );
}

#[test]
fn overwriting_a_frame_head_is_the_same_fault() {
    let program = in_main("f/0 | FUNC f 4; CONST 99; LOCAL -4; CONST 2; STIW; RETURN; END");
    assert!(program.is_verified());
    let (_, ending) = in_both_tiers(&program, small(), "");
    assert_eq!(
        ending.fault().unwrap().cause(),
        &Cause::FrameHeadOverwritten
    );
}

#[test]
fn a_procedure_too_long_to_compile_is_called_from_native_code() {
    let long = "INCL 16;".repeat(5000);
    let program = program(&format!(
        "FUNC MAIN 0; CONST 1; f/1w; print; RETURN; END; FUNC f 0; {long} LDLW 16; RETURN; END"
    ));
    assert_eq!(
        attempt(&program, &small().jit(Jit::Always)),
        Some((" 5001".to_owned(), Ending::Exit(0)))
    );
}
