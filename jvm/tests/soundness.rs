//! Inference against execution, and against enumerating paths.

use std::collections::BTreeSet;

use fastrand::Rng;
use keiko_jvm::{
    Configuration, Instruction, Program, Table, Type, Value, generate, generate_ill_typed, parse,
    verify,
};
use keiko_source::Source;
use rstest::rstest;

fn read(text: &str) -> Program {
    parse(&Source::new("test.jvm", text)).value.unwrap()
}

fn table(text: &str) -> Option<Table> {
    let outcome = verify(&read(text));
    for error in &outcome.diagnostics {
        // The path that an error shows must end with a stack that the instruction cannot use.
        let (_, needed) = error
            .message()
            .split_once(" of type ")
            .expect("no limit is reached");
        if let Some(path) = error.notes().first() {
            let reached = &path.lines().last().unwrap()[20..];
            assert!(
                !reached.starts_with(needed.trim_end_matches('a')),
                "{text}{path}"
            );
        }
    }
    outcome.value
}

/// Runs for at most `steps`, checking each configuration against the table.
fn run_typed(table: &Table, mut now: Configuration, steps: usize) -> bool {
    let program = table.program();
    for _ in 0..steps {
        assert!(
            table.at(now.point).unwrap().admits(&now.stack),
            "{now} in\n{table}"
        );
        assert!(
            now.variables
                .iter()
                .all(|(m, value)| program.variables()[m] == value.type_of())
        );
        if now.has_halted(program) {
            return true;
        }
        assert_eq!(now.step(program), Ok(()), "{now} in\n{table}");
    }
    false
}

/// Any instructions at all, so that the verifier chooses which programs are run.
fn arbitrary(rng: &mut Rng) -> String {
    let length = rng.usize(1..10);
    let mut text = "var 0: int\nvar 1: ref\n".to_owned();
    for _ in 0..length {
        let target = rng.usize(..=length);
        let (ifeq, if_acmpeq) = (format!("ifeq {target}"), format!("if_acmpeq {target}"));
        let choices = [
            "bipush 0", "bipush 1", "iload 0", "iload 0", "new", "aload 1", "iadd", "istore 0",
            "astore 1", &ifeq, &ifeq, &if_acmpeq,
        ];
        text.extend([choices[rng.usize(..choices.len())], "\n"]);
    }
    text
}

#[test]
fn generated_programs_verify_halt_and_keep_to_their_types() {
    let mut polymorphic = 0;
    for seed in 0..200 {
        let table = table(&generate(seed, 40)).expect("generated programs are well typed");
        polymorphic += usize::from(table.types().any(|stack| stack.is_polymorphic()));
        let mut start = Configuration::start(table.program());
        assert!(run_typed(&table, start.clone(), 10_000));
        start
            .variables
            .extend([(0, Value::Int(1)), (3, start.variables[&2])]);
        assert!(run_typed(&table, start, 10_000));
    }
    assert!(polymorphic > 100);
    assert!((0..50).all(|seed| table(&generate_ill_typed(seed, seed as usize)).is_none()));
}

/// For each point, the stacks (top last) that paths of bounded depth bring; `None` if one goes wrong.
fn stacks_on_all_paths(program: &Program) -> Option<Vec<BTreeSet<Vec<bool>>>> {
    use Instruction::*;
    let mut seen = vec![BTreeSet::new(); program.code().len() + 1];
    let mut pending = vec![(0, Vec::new())];
    while let Some((point, mut ints)) = pending.pop() {
        if ints.len() > 11 || !seen[point].insert(ints.clone()) || point == program.code().len() {
            continue;
        }
        let (pops, push, target): (&[bool], _, _) = match program.code()[point] {
            Bipush(_) | Iload(_) => (&[], Some(true), None),
            New | Aload(_) => (&[], Some(false), None),
            Iadd => (&[true, true], Some(true), None),
            Istore(_) => (&[true], None, None),
            Astore(_) => (&[false], None, None),
            Ifeq(j) => (&[true], None, Some(j)),
            IfAcmpeq(j) => (&[false, false], None, Some(j)),
            other => panic!("{other}"),
        };
        ints = ints.strip_suffix(pops)?.to_vec();
        ints.extend(push);
        pending.extend(
            target
                .into_iter()
                .chain([point + 1])
                .map(|next| (next, ints.clone())),
        );
    }
    Some(seen)
}

#[test]
fn the_verifier_accepts_what_no_path_can_break_and_finds_the_most_specific_types() {
    let mut rng = Rng::with_seed(1);
    let mut accepted = 0;
    for _ in 0..4000 {
        let text = arbitrary(&mut rng);
        let (table, paths) = (table(&text), stacks_on_all_paths(&read(&text)));
        assert_eq!(table.is_some(), paths.is_some(), "{text}");
        let (Some(table), Some(paths)) = (table, paths) else {
            continue;
        };
        accepted += 1;
        run_typed(&table, Configuration::start(table.program()), 40);
        for (inferred, stacks) in table.types().zip(&paths) {
            let first = stacks.first().unwrap();
            let shared = |depth: &usize| {
                stacks
                    .iter()
                    .all(|stack| stack.ends_with(&first[first.len() - depth..]))
            };
            let depth = (0..=first.len()).rev().find(shared).unwrap();
            let known: Vec<bool> = inferred.known().map(|slot| slot == Type::Int).collect();
            assert!(known.iter().eq(first.iter().rev().take(depth)), "{table}");
            assert_eq!(inferred.is_polymorphic(), stacks.len() > 1, "{table}");
        }
    }
    assert!(accepted > 400, "only {accepted} were accepted");
}

#[rstest]
#[case("", "<0, [], {}>")]
#[case("bipush 2\nbipush -3\niadd\nnew", "<4, @0 :: -1 :: [], {}>")]
#[case("bipush 0\nifeq 3\nbipush 1\nbipush 2", "<4, 2 :: [], {}>")]
#[case("var 7: ref\naload 7\naload 7\nif_acmpeq 4\nnew", "<4, [], {7 = @0}>")]
#[case(
    "var 7: ref\naload 7\nnew\nif_acmpeq 4\nnew",
    "<4, @2 :: [], {7 = @0}>"
)]
fn programs_end_as_the_rules_say(#[case] text: &str, #[case] last: &str) {
    let program = read(text);
    let mut now = Configuration::start(&program);
    while now.step(&program).is_ok() {}
    assert_eq!(now.to_string(), last);
}

#[test]
fn a_deep_stack_is_abbreviated() {
    let table = table(&"new\n".repeat(10_000)).unwrap();
    assert!(
        table
            .at(10_000)
            .unwrap()
            .to_string()
            .ends_with("ref :: (9936 more) :: empty")
    );
}

#[test]
fn independent_errors_are_all_reported_and_knock_on_ones_are_not() {
    let text = "var 0: int\nnew\nbipush 1\niadd\nistore 0\nnew\nistore 0\naload 0\niadd\nbipush 1\nbipush 0\nifeq 8";
    let source = Source::new("test.jvm", text);
    let errors = keiko_jvm::check(&source).diagnostics;
    assert_eq!(
        errors
            .iter()
            .map(|error| source.line_of(error.span()))
            .collect::<Vec<_>>(),
        [4, 7, 8]
    );
}

#[test]
fn damaged_programs_are_checked_or_refused_and_never_panic() {
    const PIECES: [&str; 12] = [
        "\n",
        " ",
        ":",
        "-",
        "0",
        "7",
        "99999999999999999999",
        "var",
        "ref",
        "iadd",
        "//",
        "é",
    ];
    let rounds = keiko_testing::rounds(300);
    let mut rng = Rng::with_seed(1);
    let mut accepted = 0;
    for seed in 0..rounds {
        let text = keiko_testing::damage(&generate(seed, 12), &PIECES, &mut rng);
        let source = Source::new("test.jvm", text);
        let outcome = keiko_jvm::check(&source);
        let messages = outcome.render(&source, keiko_source::Style::Plain);
        assert_eq!(outcome.value.is_some(), messages.is_empty());
        if let Some(table) = outcome.value {
            accepted += 1;
            run_typed(&table, Configuration::start(table.program()), 50);
        }
    }
    assert!((1..rounds).contains(&accepted));
}
