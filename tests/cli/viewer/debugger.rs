//! Scripted conversations with `keiko debug`.

use super::{BROKEN, CRASH};
use crate::common::{Folder, Run, command_in, keiko_with_input};
use pretty_assertions::assert_eq;
use rstest::rstest;

const NESTED: &str = "examples/mupascal/nested.p";

fn script(commands: &str) -> String {
    commands.replace("; ", "\n") + "\n"
}

fn debug(file: &str, commands: &str) -> Run {
    keiko_with_input(&["debug", file], script(commands))
}

fn debug_text(name: &str, text: &str, commands: &str) -> Run {
    let folder = Folder::with(name, text);
    Run::of(
        command_in(folder.path())
            .args(["debug", name])
            .write_stdin(script(commands)),
    )
}

fn last_reply(run: Run) -> String {
    let transcript = run.success();
    transcript
        .rsplit("(keiko) ")
        .next()
        .unwrap()
        .split_once('\n')
        .unwrap()
        .1
        .to_owned()
}

#[test]
fn frames_show_their_slots_and_links() {
    let commands = "break visit; continue; continue; backtrace; print total; watch total; continue; \
                    finish; up; print n; info breakpoints; delete 1; delete 2; next; list; continue";
    insta::assert_snapshot!(debug(NESTED, commands));
}

#[test]
fn a_run_time_error_can_be_examined_and_undone() {
    let commands = "continue; print i; print a; print a[1]; print sum; print head; \
                    print head^.next^.key; frame; back; back; stepi 3; disassemble; info heap; info globals";
    insta::assert_snapshot!(debug_text("crash.p", CRASH, commands));
}

#[test]
fn broken_keiko_is_stepped_by_instruction() {
    let commands = "watch x; step 3; break done; continue; backtrace; print bp+16; back 2; \
                    continue; continue; reverse-continue; reverse-continue";
    insta::assert_snapshot!(debug_text("broken.k", BROKEN, commands));
}

#[test]
fn mistakes_get_a_message_and_change_nothing() {
    let commands = "stpe; step x; break; break 99; break totl; back; print heed; print a[3]; print a[; \
                    print head^; print a.x; watch é[; frame 9; down; delete 4; info z; finish now; quit; step";
    insta::assert_snapshot!(debug_text("crash.p", CRASH, commands));
}

#[rstest]
fn back_undoes_a_step(
    #[values("step", "stepi", "next")] step: &str,
    #[values("examples/mupascal/sort.p", "examples/oat/search-tree.oat")] file: &str,
) {
    let start = "break 20; continue; delete";
    let state_after = |moves: &str| last_reply(debug(file, &format!("{start}; {moves}; stepi 0")));
    assert_eq!(state_after(&format!("{step} 3; back 2")), state_after(step));
    assert_ne!(state_after(&format!("{step} 3; back")), state_after(step));
}

#[test]
fn back_reaches_far_and_gives_the_same_input_again() {
    let text = "var c: char; i: integer;\nbegin\n read_char(c);\n for i := 1 to 9000 do end;\n read_char(c);\n newline()\nend.";
    let folder = Folder::with("read.p", text);
    folder.write("input", "xy");
    let commands =
        script("break 6; continue; print c; back 2; print c; print i; continue; print c");
    let mut command = command_in(folder.path());
    let run = Run::of(
        command
            .args(["debug", "read.p", "--input", "input"])
            .write_stdin(commands),
    );
    let answers: Vec<&str> = run
        .stdout
        .lines()
        .filter(|line| line.contains(" = "))
        .collect();
    assert_eq!(answers, ["c = 'y'", "c = 'x'", "i = 0", "c = 'y'"]);
}

#[rstest]
#[case(
    "a.oat",
    "int program(int argc, string[] argv) {\n var a = new int[]{4, 5000000000};\n return 0;\n}",
    "next; print a",
    "[4, 5000000000]"
)]
#[case(
    "a.fl",
    "let double n =\n  n + n in\ndouble 21",
    "break 2; continue; print n",
    "n = 21"
)]
#[case(
    "a.lucid",
    "compute output where\n N = 1 fby N + 1;\n result = N asa N gt 41\nend",
    "continue",
    "42\n"
)]
fn every_language_can_be_debugged(
    #[case] name: &str,
    #[case] text: &str,
    #[case] commands: &str,
    #[case] expected: &str,
) {
    let reply = last_reply(debug_text(name, text, commands));
    assert!(reply.contains(expected), "{reply}");
}

#[rstest]
#[case("print s", "s = \"né, 日本 it's\\n\\\"\\xff\"\n")]
#[case("print argv[0]", "argv[0] = \"a.oat\"\n")]
fn strings_are_shown_as_text(#[case] command: &str, #[case] expected: &str) {
    let text = "int program(int argc, string[] argv) {\n var s = \"né, 日本 it's\\n\\\"\\255\";\n return 0;\n}";
    let commands = format!("break 3; continue; {command}");
    assert_eq!(last_reply(debug_text("a.oat", text, &commands)), expected);
}

#[test]
fn a_command_may_be_cut_short_if_that_leaves_no_doubt() {
    let short = debug(NESTED, "bre visit; cont; pr i");
    assert_eq!(last_reply(short), "i = 1\n");
    let Run { stderr, .. } = debug(NESTED, "ba; print total + 1; exit; nonsense");
    assert_eq!(
        stderr,
        "error: there is no command `ba`; `help` lists them\n\
         error: only a variable or a part of one can be named, as in `a[i]` or `p^.next`\n"
    );
}

#[test]
fn a_program_that_reads_is_told_of_the_input_flag_once() {
    let Run { stderr, .. } = debug("examples/lucid/power.lucid", "continue; run");
    assert_eq!(
        stderr,
        "note: the program's input is empty; give it a file with --input\n"
    );
}

#[test]
fn a_line_with_a_trailing_comment_is_disassembled_once() {
    let code = "FUNC MAIN 0\n! above\nCONST 2 ! two\nPOP 1\nRETURN\nEND ! done\n";
    assert_eq!(
        last_reply(debug_text("two.k", code, "disassemble")),
        "      2  ! above\n=>    3  CONST 2  ! two\n      4  POP 1\n      5  RETURN\n"
    );
}
