//! How much faster a loop runs compiled than by evaluating the equations.
//!
//! Run it with `cargo bench -p keiko-semantics`. A compiled time includes generating the code,
//! linking it and, where the JIT is on, translating it. It is the best of three runs.

use keiko::{Buffers, Jit, Settings};
use keiko_semantics::Specification;
use keiko_source::Source;
use std::time::{Duration, Instant};

const LAMBDA: &str = "
    Let Val Y = Lam Val f. (Lam Val x. f (x x)) (Lam Val x. f (x x)) In
    Let Val loop = Y (Lam loop. Lam Val i. Lam Val sum. (i = 0) sum (loop (i - 1) (sum + i))) In
    Let Val again = Y (Lam again. Lam Val n. (n = 0) 0 (loop 1000 0 + again (n - 1))) In
    again 200";

const COUNTING: &str = "While i < 100000 Do { sum := sum + i * i; i := i + 1 }";

fn loops() -> [(&'static str, &'static str, String); 7] {
    let declared = |write| format!("Let i := 0 In Let sum := 0 In {COUNTING}; {write}");
    let by_goto = "Let i := 0 In Let sum := 0 In Begin top: sum := sum + i * i; i := i + 1;
                   If i < 100000 Then Goto top Else Write sum End";
    let gedanken = "i Is REF 0; sum Is REF 0; top: sum := ADD (sum, MULTIPLY (i, i)); i := INC i;
                    If i = 200000 Then sum Else GOTO top";
    macro_rules! language {
        ($name:literal, $program:expr) => {
            (
                $name,
                include_str!(concat!("../languages/", $name, ".isl")),
                $program.to_string(),
            )
        };
    }
    [
        language!("flow", format!("{COUNTING}; Write sum")),
        language!("environments", declared("Call Write(sum)")),
        language!("jumps", by_goto),
        language!("lambda-direct", LAMBDA),
        language!("lambda-continuation", LAMBDA),
        language!("stoy", declared("Call Write(sum)")),
        language!("gedanken", gedanken),
    ]
}

/// The shortest of some runs, and what it printed.
fn best(runs: usize, run: impl Fn(&mut Buffers) -> u8) -> (Duration, Vec<u8>) {
    let timed = |_| {
        let (mut console, start) = (Buffers::default(), Instant::now());
        assert_eq!(run(&mut console), 0, "the program failed");
        (start.elapsed(), console.output().to_vec())
    };
    (0..runs).map(timed).min().expect("there is a run")
}

fn main() {
    println!(
        "{:20} {:>12} {:>16} {:>16}",
        "language", "--interpret", "--no-jit", "compiled"
    );
    for (name, text, program) in loops() {
        let specification = Specification::new(&Source::new(name, text))
            .value
            .expect("it is accepted");
        let program = Source::new("loop", program);
        let (interpreted, expected) = best(1, |console| {
            specification
                .interpret(&program, console, None)
                .value
                .expect("it parses")
                .status()
        });
        let [plain, native] = [Jit::Never, Jit::WhenHot].map(|jit| {
            let (time, output) = best(3, |console| {
                let module = specification.compile(&program).value.expect("it compiles");
                keiko::run(
                    &keiko::link([module]).expect("it links"),
                    &Settings::default().jit(jit),
                    console,
                )
                .status()
            });
            assert_eq!(output, expected, "{name} gives two answers");
            format!(
                "{:.1} ms {:4.0}x",
                time.as_secs_f64() * 1e3,
                interpreted.div_duration_f64(time)
            )
        });
        println!(
            "{name:20} {:9} ms {plain:>16} {native:>16}",
            interpreted.as_millis()
        );
    }
}
