//! Damaged text and damaged code: nothing panics, and the tiers still agree.

use fastrand::Rng;
use keiko_source::{Source, Style};
use pretty_assertions::assert_eq;

use super::{compile_and_run, generate, interpret, seeds, small};
use crate::{Buffers, Jit, Machine, Opcode};

const OPERANDS: [&str; 22] = [
    "0",
    "1",
    "2",
    "-1",
    "-4",
    "4",
    "8",
    "12",
    "16",
    "-36",
    "-80",
    "127",
    "2147483647",
    "-2147483648",
    "16777216",
    "285212672",
    "285212668",
    "g",
    "p0",
    "MAIN",
    "L1",
    "lib.print_string",
];

const LINES: [&str; 16] = [
    "END",
    "FUNC MAIN 0",
    "PROC q 8 0 0",
    "MODULE M 0 0",
    "IMPORT M 1",
    "ENDHDR",
    "DEFINE d",
    "STRING 4142",
    "WORD p0",
    "LONG -1",
    "DOUBLE 1e999",
    "PRIMDEF n exit V",
    "GLOVAR big 2000000000",
    "LABEL L1",
    "! é",
    "FLOAT x",
];

fn change_a_line(lines: &mut Vec<String>, rng: &mut Rng) {
    let (here, there) = (rng.usize(..lines.len()), rng.usize(..lines.len()));
    let operand = |rng: &mut Rng| OPERANDS[rng.usize(..OPERANDS.len())];
    match rng.u8(..12) {
        0 => drop(lines.remove(here)),
        1 => lines.swap(here, there),
        2 => lines.insert(here, lines[there].clone()),
        3 => lines.insert(here, LINES[rng.usize(..LINES.len())].to_owned()),
        4 => {
            let routines: Vec<&str> = crate::machine::library::Routine::names().collect();
            lines[here] = lines[here].replace("lib.print", routines[rng.usize(..routines.len())]);
        }
        5 | 6 => {
            let opcode = Opcode::ALL[rng.usize(..Opcode::ALL.len())];
            let operands = opcode
                .operands()
                .iter()
                .map(|_| format!(" {}", operand(rng)));
            lines[here] = opcode.name().to_owned() + &operands.collect::<String>();
        }
        _ => {
            if let Some((start, _)) = lines[here].rsplit_once(' ') {
                lines[here] = format!("{start} {}", operand(rng));
            }
        }
    }
}

/// Takes text as far as it will go, and says whether it ran as verified code.
fn try_out(text: &[u8], rng: &mut Rng, seed: u64) -> Option<bool> {
    let source = Source::decode("test.k", text).ok()?;
    let parsed = crate::parse_all(&source);
    let rendered = parsed.render(&source, Style::Plain);
    assert!(
        parsed.value.is_some() || rendered.contains("test.k:"),
        "seed {seed}"
    );
    let modules = parsed.value?;
    let printed: String = modules.iter().map(ToString::to_string).collect();
    let reread = crate::parse_all(&Source::new("again.k", &printed))
        .value
        .expect("printed code parses");
    assert_eq!(
        reread.iter().map(ToString::to_string).collect::<String>(),
        printed,
        "seed {seed}"
    );

    let linked = crate::link(modules);
    for problem in linked
        .as_ref()
        .map_or_else(Vec::as_slice, |it| it.problems())
    {
        assert!(
            problem
                .diagnostic(&source)
                .render(&source, Style::Plain)
                .contains("test.k:")
        );
    }
    let program = linked.ok()?;
    let settings = small().max_steps(5000);
    let expected = interpret(&program, &settings, "12 x");
    let jit = Jit::After(rng.u32(..3));
    assert_eq!(
        compile_and_run(&program, &settings.clone().jit(jit), "12 x"),
        expected,
        "seed {seed}"
    );

    let (mut machine, mut console) = (
        Machine::new(&program, &settings),
        Buffers::with_input("12 x"),
    );
    while machine.ending().is_none() {
        machine.step(&mut console);
    }
    assert_eq!(machine.ending(), Some(&expected.1), "seed {seed}");
    assert!(!machine.trace_line().is_empty() && machine.frames().count() == machine.depth());
    Some(program.is_verified())
}

#[test]
fn mutated_code_is_refused_or_runs_the_same_in_both_tiers() {
    let mut outcomes = Vec::new();
    for seed in seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let mut lines: Vec<String> = generate::program(seed).lines().map(str::to_owned).collect();
        for _ in 0..rng.u8(1..5) {
            change_a_line(&mut lines, &mut rng);
        }
        outcomes.push(try_out(lines.join("\n").as_bytes(), &mut rng, seed));
    }
    assert!(
        [None, Some(false), Some(true)]
            .iter()
            .all(|outcome| outcomes.contains(outcome))
    );
}

#[test]
fn mutated_text_is_refused_or_read() {
    let mut refused = 0;
    for seed in seeds(100) {
        let mut rng = Rng::with_seed(seed);
        let mut text = (generate::program(seed) + &LINES[6..12].join("\n")).into_bytes();
        for _ in 0..rng.u8(2..8) {
            let place = rng.usize(..text.len());
            let pieces: [&[u8]; 9] = [
                b"",
                b" ",
                b"\n",
                b"\r",
                b"!",
                b"-",
                b"99999999999999999999",
                "\u{2212}".as_bytes(),
                &[rng.u8(..)],
            ];
            text.splice(
                place..(place + rng.usize(..3)).min(text.len()),
                pieces[rng.usize(..9)].iter().copied(),
            );
        }
        refused += u32::from(try_out(&text, &mut rng, seed).is_none());
    }
    assert!(refused > 0);
}
