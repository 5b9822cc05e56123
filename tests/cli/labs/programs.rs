//! `keiko test`

use crate::common::Folder;

fn suite() -> Folder {
    let folder = Folder::with("t/right.p", "begin print 1; newline end.\n(*<<\n 1\n>>*)\n");
    folder.write(
        "t/wrong.p",
        "begin print 1; newline end.\r\n(*<<\r\n1\r\n>>*)\r\n",
    );
    folder.write("t/broken.p", "begin print ) end.\n(*<<\n>>*)\n");
    folder.write("t/plain.p", "begin end.\n");
    folder.write("t/notes.txt", "(*<<\n");
    // The course's tests have the error first, as its machine prints it.
    folder.write(
        "t/more/stops.p",
        "var a: array 1 of integer; i: integer;\nbegin print_num(5); newline(); a[i + 1] := 0 end.\n\
         (*<<\nRuntime error: array bound error on line 2 in module Main\nIn procedure MAIN\n5\n>>*)\n",
    );
    folder
}

#[test]
fn a_folder_is_searched_and_each_failure_explained() {
    insta::assert_snapshot!(suite().keiko(&["test", "t"]));
}

#[test]
fn a_compiler_and_run_flags_are_used() {
    let folder = suite();
    let compiler = format!("'{}' build", env!("CARGO_BIN_EXE_keiko"));
    let passing = folder
        .keiko(&["test", "t/right.p", "t/more", "--compiler", &compiler])
        .success();
    assert!(passing.ends_with("2 passed, 0 failed\n"), "{passing}");
    let unchecked = folder.keiko(&[
        "test",
        "t/more",
        "--compiler",
        &format!("{compiler} --no-checks"),
    ]);
    assert!(unchecked.stdout.contains("should stop with"), "{unchecked}");
    let limited = folder.keiko(&["test", "t/right.p", "--", "--max-steps", "2"]);
    assert!(
        limited.status == 1 && limited.stdout.contains("step limit"),
        "{limited}"
    );
}

#[test]
fn nothing_passes_by_doing_nothing() {
    let folder = suite();
    folder.write("quiet.p", "begin end.\n(*<<\n>>*)\n");
    for compiler in ["true", "false", "echo"] {
        folder
            .keiko(&["test", "quiet.p", "--compiler", compiler])
            .failure(1);
    }
    assert!(
        folder
            .keiko(&["test", "t/plain.p"])
            .failure(1)
            .contains("no program there")
    );
    assert!(
        folder
            .keiko(&["test", "gone.p"])
            .failure(1)
            .contains("cannot read gone.p")
    );
}

#[test]
fn an_endless_program_is_stopped() {
    let folder = Folder::with("spin.p", "begin while true do end end.\n(*<<\n>>*)\n");
    assert!(
        folder
            .keiko(&["test", "spin.p", "--timeout", "0.2"])
            .stdout
            .contains("timed out")
    );
}
