//! The commands on Lucid.

use crate::common::{keiko, keiko_on, keiko_with_input};
use pretty_assertions::assert_eq;
use rstest::rstest;

const TOTAL: &str = "examples/lucid/total.lucid";

#[rstest]
#[case("4 -1\n\n  10 0", Ok("13\n"))]
#[case("7 0 and the rest is never read", Ok("7\n"))]
#[case("1 2", Err("no more input"))]
#[case("1 two", Err("input is not an integer"))]
fn input_is_read_only_as_needed(#[case] input: &str, #[case] expected: Result<&str, &str>) {
    let run = keiko_with_input(&["run", TOTAL], input);
    match expected {
        Ok(output) => assert_eq!(run.success(), output),
        Err(error) => assert!(
            run.failure(2)
                .starts_with(&format!("Runtime error: {error}"))
        ),
    }
}

#[rstest]
#[case("graph", "s1 -> s1 [label=\" -1\"]")]
#[case("lists", "sum[1]     sum[0], input[0]")]
#[case("schedule", "#0, %, ")]
#[case("algol", "sum[1] ← sum[0]+input[0];")]
#[case("ast", "\"operator\":\"asa\"")]
fn each_stage_can_be_emitted(#[case] stage: &str, #[case] part: &str) {
    let text = keiko(&["build", TOTAL, "--emit", stage]).success();
    assert!(text.contains(part), "{text}");
}

#[test]
fn many_iterations_fit_in_the_memory_of_ten() {
    for (count, sum) in [(10, "45\n"), (100_000, "4999950000\n")] {
        let text = format!(
            "compute output where i = 0 fby i + 1; s = 0 fby s + i; result = s asa i eq {count} end"
        );
        assert_eq!(
            keiko_on(&["run", "--max-memory", "4K"], "sum.lucid", text).success(),
            sum
        );
    }
}

#[cfg(feature = "llvm")]
#[test]
fn llvm_agrees_on_generated_programs() {
    use crate::common::{Folder, Run, command_in};

    for seed in 0..12 {
        let folder = Folder::with("test.lucid", keiko_lucid::generate(seed));
        let input: String = (0..100).map(|n| format!("{} ", n * 37 % 41 - 9)).collect();
        let [native, usual] = ["llvm", "keiko"].map(|backend| {
            let args = ["run", "test.lucid", "--backend", backend];
            Run::of(
                command_in(folder.path())
                    .args(args)
                    .write_stdin(input.clone()),
            )
            .success()
        });
        assert_eq!(native, usual, "seed {seed}");
    }
}
