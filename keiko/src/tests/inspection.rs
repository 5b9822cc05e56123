//! What a debugger sees.

use super::{generate, in_main, linked, small};
use crate::layout::DATA;
use crate::{Buffers, Label, Machine, Rewindable, Statistics};

const CALL: &str = "CONST 7; CONST 5; f/1w; STGW g; POP 1 | FUNC f 4; LDLW 16; LABEL here; GLOBAL g; POP 1; RETURN; END";

#[test]
fn frames_show_their_parts() {
    let program = in_main(CALL);
    let mut machine = Machine::new(&program, &small());
    machine.run_for(6, &mut Buffers::default());
    assert_eq!(
        Some(machine.position()),
        program.procedures()[1].label(&Label::named("here"))
    );
    let words = |addresses: &std::ops::Range<u32>| -> Vec<i32> {
        addresses
            .clone()
            .step_by(4)
            .map(|it| machine.word(it).unwrap())
            .collect()
    };
    let frames: Vec<_> = machine.frames().collect();
    assert_eq!(
        [&frames[0].parameters, &frames[0].locals, &frames[0].stack].map(words),
        [vec![0, 5], vec![0], vec![5]]
    );
    assert_eq!((words(&frames[1].stack), frames[1].position), (vec![7], 4));
    assert_eq!(machine.word(frames[0].bp), Some(frames[1].bp as i32));
}

#[test]
fn a_trace_shows_the_stack_and_then_the_instruction() {
    let program = in_main(CALL);
    insta::assert_snapshot!(
        Machine::new(&program, &small())
            .trace_for(99, &mut Buffers::default())
            .join("\n")
    );
}

#[test]
fn a_step_names_every_byte_that_it_changes() {
    for seed in 0..20 {
        let program = linked(&generate::program(seed));
        let (mut machine, mut console) = (
            Machine::new(&program, &small().max_steps(300)),
            Buffers::default(),
        );
        let addresses = DATA - 600..DATA + 68;
        let mut mirror = machine.bytes(addresses.clone()).unwrap().to_vec();
        loop {
            let written = machine.step(&mut console);
            if machine.ending().is_some() {
                break;
            }
            for address in written
                .into_iter()
                .flatten()
                .filter(|it| addresses.contains(it))
            {
                mirror[(address - addresses.start) as usize] =
                    machine.bytes(address..address + 1).unwrap()[0];
            }
            assert!(
                machine.bytes(addresses.clone()).unwrap() == mirror,
                "seed {seed}, step {}",
                machine.steps()
            );
        }
    }
}

#[test]
fn the_verifier_foretells_the_height_and_the_next_position() {
    for seed in 0..40 {
        let program = linked(&generate::program(seed));
        let (mut machine, mut console) = (
            Machine::new(&program, &small().max_steps(1000)),
            Buffers::default(),
        );
        let mut statistics = Statistics::default();
        while machine.ending().is_none() {
            let (position, depth) = (machine.position(), machine.depth());
            assert_eq!(
                program.stack_height(position),
                Some(machine.stack().len() as u32)
            );
            statistics.observe(&machine);
            if machine.run_for(1, &mut console).is_none() && machine.depth() == depth {
                assert!(
                    program
                        .successors(position)
                        .any(|next| next == machine.position())
                );
            }
        }
        assert!(
            program
                .procedures()
                .iter()
                .any(|it| it.greatest_depth() >= statistics.greatest_stack_depth)
        );
    }
}

#[test]
fn a_rewound_run_reads_the_same_and_writes_only_what_is_new() {
    let echo = "GLOBAL g; lib.read_char/1; LDGC g; lib.print_char/1;";
    let program = in_main(&echo.repeat(3));
    let mut console = Rewindable::new(Buffers::with_input("abc"));
    Machine::new(&program, &small()).run_for(16, &mut console);
    assert_eq!(console.inner().output(), b"ab");
    console.rewind();
    Machine::new(&program, &small()).run(&mut console);
    assert_eq!(console.inner().output(), b"abc");
}
