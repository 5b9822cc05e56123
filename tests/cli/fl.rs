//! The commands on FL.

use crate::common::{Folder, Run, command_in, keiko, keiko_on, keiko_with_input};
use pretty_assertions::assert_eq;
use rstest::rstest;

#[rstest]
#[case("poly", "examples/fl/twice.fl", Some("('a -> 'a) -> 'a -> 'a\n"))]
#[case("simple", "examples/fl/twice.fl", None)]
#[case("simple", "examples/fl/simple.fl", Some("int\n"))]
#[case("scope", "examples/fl/mismatch.fl", Some("well scoped\n"))]
fn a_dialect_chooses_the_judgment(
    #[case] dialect: &str,
    #[case] file: &str,
    #[case] verdict: Option<&str>,
) {
    let run = keiko(&["check", "--dialect", dialect, file]);
    assert_eq!(
        (run.status, &*run.stdout),
        (verdict.is_none().into(), verdict.unwrap_or(""))
    );
}

#[test]
fn the_tree_has_every_form() {
    let text =
        "let rec f (x : int -> 'a) = if true then -1 else x 2 in\nlet y = (f : bool) in y <> y";
    let tree = keiko_on(&["build", "--emit", "ast"], "all.fl", text).success();
    insta::assert_snapshot!(format!(
        "{:#}",
        serde_json::from_str::<serde_json::Value>(&tree).unwrap()
    ));
}

#[test]
fn a_run_time_error_names_its_line() {
    let error = keiko_on(&["run"], "zero.fl", "let half n = n / 2 in\n1 / half 1").failure(2);
    assert!(
        error.starts_with("Runtime error: DIV or MOD by zero on line 2"),
        "{error}"
    );
}

#[test]
fn the_assignments_session_works() {
    let add3 = "let add3 = let compose f g x = (f (g x)) in\n\
                ((compose fun x -> (x + 1)) fun x -> (x + 2)) in\n(add3 10)\n";
    let fact = "let rec fact n = if n <= 1 then 1 else (n * (fact (n - 1))) in\n(fact 4)\n";
    let folder = Folder::with("etc/s.txt", "fun x -> fun y -> fun z -> x z (y z)");
    folder.write("etc/t1.txt", add3);
    folder.write("etc/omega.txt", "let omega = fun x -> x x in omega");
    folder.write("etc/fact.txt", fact);

    let session = "load etc/s.txt\nlist\ntype\nload etc/t1.txt\nlist\nrun\ntype\n\
                   load etc/omega.txt\nlist\ntype\nload etc/fact.txt\nlist\nrun\nquit\nrun\n";
    let answers = Run::of(
        command_in(folder.path())
            .args(["repl", "fl"])
            .write_stdin(session),
    )
    .success();
    let expected = format!(
        "fun x -> fun y -> fun z -> ((x z) (y z))\n('a -> 'b -> 'c) -> ('a -> 'b) -> 'a -> 'c\n\
         {add3}13\nint\nlet omega = fun x -> (x x) in\nomega\noccurs check violation\n{fact}24\nbye\n"
    );
    assert_eq!(answers, expected);
}

#[test]
fn entries_build_on_each_other_and_a_failed_one_changes_nothing() {
    let entries = [
        ("let n = -5", "val n : int = -5\n"),
        ("let add x =\n  x + n;;", "val add : int -> int = <fun>\n"),
        ("let n = 1 / 0", ""),
        ("let add = add true", "expected `int`, found `bool`\n"),
        (
            "let add = (\n",
            "expected an expression, found the end of the file\n",
        ),
        ("(* a remark *)", ""),
        ("run", ""),
        ("load missing.fl", ""),
        ("let rec spin x = spin x in spin 0", ""),
        ("let n = add n", "val n : int = -10\n"),
        ("type fun x -> add", "'a -> int -> int\n"),
        ("add n < 0", "- : bool = true\n"),
    ];
    let typed: String = entries
        .iter()
        .map(|entry| format!("{}\n", entry.0))
        .collect();
    let run = keiko_with_input(&["repl", "fl", "--max-steps", "10000"], typed);
    for message in [
        "by zero",
        "no program is loaded",
        "cannot read missing.fl",
        "step limit",
    ] {
        assert!(run.stderr.contains(message), "{run}");
    }
    assert_eq!(run.success(), entries.map(|entry| entry.1).concat());
}

#[test]
fn the_loop_can_be_left_as_ocamls_is() {
    assert_eq!(
        keiko_with_input(&["repl", "fl"], "#quit;;\n1\n").success(),
        "bye\n"
    );
}

#[cfg(feature = "llvm")]
#[test]
fn llvm_agrees_on_generated_programs_and_long_loops() {
    let programs = (0..12).map(|seed| keiko_fl::generate(seed, keiko_fl::Sample::Runnable));
    for text in programs.chain(["not = not".to_owned()]) {
        let native = keiko_on(&["run", "--backend", "llvm"], "test.fl", &text);
        assert_eq!(
            native.behaviour(),
            keiko_on(&["run"], "test.fl", &text).behaviour(),
            "{text}"
        );
    }
    let long = "let rec sum n a = if n = 0 then a else sum (n - 1) (a + n) in sum 10_000_000 0";
    assert_eq!(
        keiko_on(&["run", "--backend", "llvm", "-O0"], "sum.fl", long).success(),
        "50000005000000\n"
    );
}
