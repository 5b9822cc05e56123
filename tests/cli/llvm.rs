//! The LLVM back end. Most of these tests need one of the features `llvm14` to `llvm23`.

#[cfg(feature = "llvm")]
mod compiled;
#[cfg(feature = "llvm")]
mod students;

use crate::common::keiko_on;
use rstest::rstest;

#[cfg(not(feature = "llvm"))]
#[rstest]
#[case(&["run", "--backend", "llvm"], "a.p")]
#[case(&["build", "--emit", "asm"], "a.p")]
#[case(&["run"], "a.ll")]
#[case(&["check"], "a.ll")]
fn a_build_without_llvm_says_how_to_add_it(#[case] args: &[&str], #[case] name: &str) {
    let message = keiko_on(args, name, "begin end.").failure(1);
    assert!(
        message.contains("cargo install --locked --features llvm"),
        "{message}"
    );
}

#[rstest]
#[case(&["run", "--backend", "llvm", "--trace"], "a.p", "--trace is for the Keiko machine")]
#[case(&["build", "--emit", "llvm", "--disable", "fold"], "a.p", "--disable is for the Keiko")]
#[case(&["run", "--trace"], "a.ll", "--trace is for the Keiko machine")]
#[case(&["run", "--backend", "keiko"], "a.ll", "does not run on the Keiko machine")]
#[case(&["run", "--no-checks"], "a.ll", "runs as it stands")]
#[case(&["build", "--emit", "exe"], "a.p", "needs a name, as in `-o a`")]
fn what_cannot_be_honoured_is_refused(
    #[case] args: &[&str],
    #[case] name: &str,
    #[case] why: &str,
) {
    let message = keiko_on(args, name, "begin end.").failure(2);
    assert!(message.contains(why), "{message}");
}
