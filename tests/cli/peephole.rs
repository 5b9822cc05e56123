//! `keiko opt`, and `keiko check` on rule files.

use crate::common::{Folder, keiko, keiko_on, keiko_with_input};
use pretty_assertions::assert_eq;

const PLAIN: &str = "examples/rules/plain.k";

#[test]
fn optimised_code_behaves_as_the_plain_code_did() {
    for seed in 0..12 {
        let folder = Folder::with("a.p", keiko_mupascal::generate(seed, 30));
        folder
            .keiko(&["build", "-O0", "a.p", "-o", "plain.k"])
            .success();
        let list = folder.keiko(&["opt", "--explain", "plain.k", "-o", "better.k"]);
        assert!(list.success().starts_with("! line "));
        assert!(folder.read("better.k").len() < folder.read("plain.k").len());
        let [plain, better] = ["plain.k", "better.k"].map(|file| folder.keiko(&["run", file]));
        assert_eq!(better.behaviour(), plain.behaviour(), "seed {seed}");
        folder.keiko(&["check", "better.k"]).success();
    }
}

#[test]
fn an_explained_listing_is_still_keiko_and_cannot_be_improved_again() {
    let explained = keiko(&["opt", "--explain", PLAIN]).success();
    let again = keiko_with_input(&["opt", "--explain", "-"], explained).success();
    assert!(
        again.starts_with("! 0 rewrites, from 8 instructions to 8\n"),
        "{again}"
    );
}

#[test]
fn the_printed_rules_are_the_built_in_ones() {
    let printed = keiko(&["opt", "--print-rules"]).success();
    assert_eq!(printed, keiko_peephole::BUILTIN_RULES);
}

#[test]
fn an_unsound_rule_is_applied_with_a_warning() {
    let folder = Folder::with("my.rules", "drop: CONST 1; PLUS =>");
    folder.write(
        "a.k",
        "PROC MAIN 0 0 0\nCONST 2\nCONST 1\nPLUS\nRETURN\nEND\n",
    );
    let run = folder.keiko(&["opt", "--rules", "my.rules", "a.k"]);
    assert!(
        run.stderr
            .starts_with("warning[drop]: the rule `drop` is unsound"),
        "{run}"
    );
    assert!(run.success().contains("CONST 2\nRETURN"));
}

#[test]
fn inputs_are_never_overwritten_and_source_is_not_taken_for_keiko() {
    let folder = Folder::with("a.k", "PROC MAIN 0 0 0\nRETURN\nEND\n");
    assert!(
        folder
            .keiko(&["opt", "a.k", "-o", "a.k"])
            .failure(1)
            .contains("it is the input")
    );
    assert!(
        keiko_on(&["opt"], "a.p", "begin end.")
            .failure(2)
            .contains("takes Keiko code")
    );
}

#[test]
fn every_unsound_rule_is_reported_and_the_sound_ones_are_listed() {
    let text = "\u{feff}a: SWAP; MINUS => MINUS\r\nb: INC; DEC => ! café\r\nc: NOT; NOT =>";
    let run = keiko_on(&["check"], "my.rules", text);
    assert!(run.stdout.starts_with("b: tested in "), "{run}");
    assert!(
        run.stdout
            .ends_with("1 of 3 rules passed: tested, not proved\n")
    );
    let errors = run.failure(1);
    assert!(errors.contains("my.rules:1:1") && errors.contains("my.rules:3:1"));
}

#[test]
fn a_trailing_comment_is_kept_on_a_line_above_its_item() {
    let code = "FUNC MAIN 0 ! entry\nCONST 2\t! two\nCONST 3 !three ! really\nPLUS\n\
                STGW _x ! sum\nRETURN\nEND ! done\nGLOVAR _x 4 ! result\n";
    let listing = keiko_on(&["opt"], "sum.k", code).success();
    let lines = listing.lines().skip_while(|line| *line != "! entry");
    let lines: Vec<_> = lines.filter(|line| !line.is_empty()).collect();
    assert_eq!(
        lines.join("; "),
        "! entry; FUNC MAIN 0; ! two; ! three ! really; CONST 5; ! sum; STGW _x; RETURN; \
         ! done; END; ! result; GLOVAR _x 4"
    );
}
