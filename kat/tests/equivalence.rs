//! Known laws, a cross-check against brute force, and the limits.

use std::collections::BTreeSet;

use fastrand::Rng;
use keiko_kat::{Program, Side, TooHard, Verdict, compare, parse, prove};
use keiko_source::Source;
use rstest::rstest;

fn read(text: &str) -> Program {
    parse(&Source::new("program", text)).unwrap_or_else(|error| panic!("{text}: {error:?}"))
}

fn equivalent(left: &str, right: &str) -> bool {
    matches!(
        compare(&read(left), &read(right)).unwrap(),
        Verdict::Equivalent(_)
    )
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

#[rstest]
#[case::denesting(
    "while b do { p; while c do q }",
    "if b then { p; while b or c do if c then q else p }"
)]
#[case::sliding("p;(q;p)*", "(p;q)*;p")]
#[case::unrolling("while b do p", "if b then { p; while b do p }")]
#[case::nearest_if_takes_the_else(
    "if a then if b then p else q",
    "[a];([b];p + [not b];q) + [not a]"
)]
#[case::a_body_is_one_statement("while b do p; q", "{ while b do p }; q")]
#[case::endless_loops("while true do p", "fail")]
#[case::idle_loops("while b do skip", "[not b]")]
#[case::spellings("[¬(a ∨ b)]; {}; p;", "[!a && ~b];1;p + 0")]
#[case::and_binds_tighter("[a or b and c]", "[a] + [b];[c]")]
#[case::names_may_begin_with_keywords("iffy; done; [note]", "iffy; (done; [not not note])")]
fn laws_hold(#[case] left: &str, #[case] right: &str) {
    assert!(equivalent(left, right));
}

#[rstest]
#[case("p", "p + 1", Side::Right, "skip")]
#[case("p*", "1 + p + p;p", Side::Left, "p; p; p")]
#[case("while b do p", "if b then p", Side::Right, "[b]; p; [b]")]
fn a_difference_is_a_shortest_run(
    #[case] left: &str,
    #[case] right: &str,
    #[case] side: Side,
    #[case] run: &str,
) {
    let Verdict::Differ(found) = compare(&read(left), &read(right)).unwrap() else {
        panic!("they differ")
    };
    assert_eq!((found.accepted_by, found.to_string().as_str()), (side, run));
}

#[test]
fn thirty_tests_are_no_trouble() {
    let step = |i| format!("if b{i} then p{i} else q{i}");
    let mirrored = |i| format!("[not b{i}];q{i} + [b{i}];p{i}");
    assert!(equivalent(
        &joined(30, "; ", step),
        &joined(30, "; ", |i| format!("({})", mirrored(i)))
    ));

    // Every subset of the arms is enabled by some atom.
    let arms = joined(30, " + ", |i| format!("[b{i}];p;q{i}"));
    assert!(equivalent(
        &arms,
        &joined(30, " + ", |i| format!("[b{0}];p;(q{0} + q{0})", 29 - i))
    ));

    let all = joined(30, " and ", |i| format!("b{i}"));
    let Verdict::Differ(run) =
        compare(&read(&format!("if {all} then q else p")), &read("p")).unwrap()
    else {
        panic!("they differ in one atom of 2^30")
    };
    assert_eq!(run.atoms[0], [true; 30]);
}

#[test]
fn long_programs_work_and_hard_ones_are_refused() {
    assert!(equivalent(&joined(20_000, "+", |_| "p".into()), "p"));
    assert!(!equivalent(
        &joined(5_000, ";", |_| "p".into()),
        &joined(5_001, ";", |_| "p".into())
    ));
    assert!(equivalent(
        &format!("{}p{}", "if b then (".repeat(60), ")".repeat(60)),
        "if b then p"
    ));
    assert!(equivalent(
        &format!("[{}b];p{}", "not ".repeat(10_000), "*".repeat(10_000)),
        "[b];p*"
    ));
    assert!(parse(&Source::new("deep", "(".repeat(100_000))).is_err());

    let many = read(&joined(10_001, "+", |i| format!("[b{i}]")));
    assert_eq!(compare(&many, &many), Err(TooHard::Tests));
}

/// A guarded string over two tests and two actions: atoms (0 to 3) alternate with actions (0 or 1).
type Run = Vec<u8>;

const LONGEST: usize = 3;

fn product(left: &BTreeSet<Run>, right: &BTreeSet<Run>) -> BTreeSet<Run> {
    let mut runs = BTreeSet::new();
    for x in left {
        let fits = |y: &&Run| x.last() == y.first() && x.len() / 2 + y.len() / 2 <= LONGEST;
        runs.extend(right.iter().filter(fits).map(|y| [x, &y[1..]].concat()));
    }
    runs
}

/// A random term, and its runs of up to `LONGEST` actions straight from the definition.
fn term(rng: &mut Rng, depth: u32) -> (String, BTreeSet<Run>) {
    const TESTS: [(&str, &[u8]); 6] = [
        ("[b]", &[1, 3]),
        ("[not b]", &[0, 2]),
        ("[c]", &[2, 3]),
        ("[b or not c]", &[0, 1, 3]),
        ("1", &[0, 1, 2, 3]),
        ("0", &[]),
    ];
    let atoms = |atoms: &[u8]| {
        atoms
            .iter()
            .map(|&atom| vec![atom])
            .collect::<BTreeSet<Run>>()
    };
    match rng.u32(if depth == 0 { 0..2 } else { 1..7 }) {
        0 => {
            let (text, holds) = TESTS[rng.usize(..TESTS.len())];
            (text.to_owned(), atoms(holds))
        }
        1 => {
            let action = rng.u8(..4) / 3;
            (
                ["p", "q"][action as usize].to_owned(),
                (0..16).map(|n| vec![n / 4, action, n % 4]).collect(),
            )
        }
        2 | 3 => {
            let (text, body) = term(rng, depth - 1);
            let mut runs = atoms(&[0, 1, 2, 3]);
            for _ in 0..LONGEST {
                runs.extend(product(&runs, &body));
            }
            (format!("({text})*"), runs)
        }
        kind => {
            let ((x, xs), (y, ys)) = (term(rng, depth - 1), term(rng, depth - 1));
            if kind == 4 {
                (format!("({x} + {y})"), &xs | &ys)
            } else {
                (format!("{x};{y}"), product(&xs, &ys))
            }
        }
    }
}

#[test]
fn verdicts_agree_with_brute_force() {
    let mut rng = Rng::with_seed(1);
    let terms: Vec<_> = (0..70)
        .map(|_| term(&mut rng, 3))
        .map(|(text, runs)| (read(&text), text, runs))
        .collect();
    let mut equal = 0;
    for (place, (left, left_text, left_runs)) in terms.iter().enumerate() {
        for (right, right_text, right_runs) in &terms[..place] {
            let shortest = left_runs
                .symmetric_difference(right_runs)
                .map(|run| run.len() / 2)
                .min();
            let Verdict::Differ(found) = compare(left, right).unwrap() else {
                assert_eq!(shortest, None, "{left_text} against {right_text}");
                equal += usize::from(left_text != right_text);
                continue;
            };
            let length = Some(found.actions.len()).filter(|&length| length <= LONGEST);
            assert_eq!(length, shortest, "{left_text} against {right_text}");
            let mut run = Run::new();
            for (place, atom) in found.atoms.iter().enumerate() {
                let bit =
                    |(name, &holds): (&String, &bool)| u8::from(holds) << u8::from(name == "c");
                run.push(found.tests.iter().zip(atom).map(bit).sum());
                run.extend(
                    found
                        .actions
                        .get(place)
                        .map(|action| u8::from(action == "q")),
                );
            }
            if length.is_some() {
                assert_eq!(left_runs.contains(&run), found.accepted_by == Side::Left);
                assert_eq!(right_runs.contains(&run), found.accepted_by == Side::Right);
            }
        }
    }
    assert!(equal >= 20, "only {equal} pairs were equal");
}

#[test]
fn every_line_of_a_proof_is_true() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..15 {
        let (x, y) = (term(&mut rng, 2).0, term(&mut rng, 2).0);
        let (left, right) = (format!("({x} + {y})*"), format!("({x})*;({y};({x})*)*"));
        let Verdict::Equivalent(Some(proof)) = prove(&read(&left), &read(&right)).unwrap() else {
            panic!("{left} is {right}")
        };
        for pair in proof.pairs.iter().filter(|pair| !pair.identical) {
            // A term is the sum of how it halts and how it moves.
            let moves = pair.transitions.iter().map(|step| {
                format!(
                    " + [{}];{};({})",
                    step.guard, step.action, proof.pairs[step.target].left
                )
            });
            let unfolded = format!("[{}]{}", pair.halts, moves.collect::<String>());
            assert!(equivalent(&pair.left, &pair.right));
            assert!(
                equivalent(&format!("{unfolded} + {}", pair.left), &pair.left),
                "{unfolded}"
            );
        }
    }
}

#[test]
fn damaged_programs_are_refused_or_equal_to_themselves() {
    const WORDS: [&str; 18] = [
        "while", "do", "if", "then", "else", "{", "}", "(", ")", "[", "]", ";", "+", "*", "not",
        "b", "0", "é",
    ];
    let original = "while b or c do { if not c then ( p + q ) * else [ b and c ] ; p ; skip }";
    let rounds = keiko_testing::rounds(500);
    let mut rng = Rng::with_seed(3);
    let mut accepted = 0;
    for _ in 0..rounds {
        let text = keiko_testing::damage(original, &WORDS, &mut rng);
        let source = Source::new("damaged", &text);
        match parse(&source) {
            Ok(_) => {
                accepted += 1;
                assert!(equivalent(&text, &format!("({text}) + 0")));
            }
            Err(error) => assert!(error.span().end() <= text.len()),
        }
    }
    assert!((1..rounds).contains(&accepted));
}
