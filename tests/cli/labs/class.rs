//! `keiko lab grade-all`

use super::{with_small_lab, write_solution};
use crate::common::{Folder, Run};
use std::process::{Command, Stdio};
use std::time::Duration;

/// A class in which each run of a solution on the second test adds a line to `runs`.
fn class() -> Folder {
    let folder = with_small_lab();
    let runs = folder.write("runs", "");
    let log = format!("echo >>'{}'; touch litter", runs.display());
    write_solution(&folder, "class/ada", &log);
    write_solution(
        &folder,
        "class/bo, \"the\" é/hand-in",
        &format!("{log}; exit 1"),
    );
    write_solution(&folder, "class/=cy", &log);
    folder.write("class/di/notes.txt", "I ran out of time");
    folder
}

fn grade_all(folder: &Folder, flags: &[&str]) -> Run {
    folder.keiko(&[&["lab", "grade-all", "lab", "class"], flags].concat())
}

fn runs(folder: &Folder) -> usize {
    folder.read("runs").len()
}

#[test]
fn a_class_gets_a_table_and_reports() {
    let folder = class();
    folder.write("class/late.zip", "");
    insta::assert_snapshot!(format!(
        "{}\n{}",
        grade_all(&folder, &[]),
        folder.read("marks/marks.csv")
    ));
    assert!(
        folder
            .read("marks/reports/bo, \"the\" é.txt")
            .contains("FAILED open/2")
    );
    assert!(!folder.path().join("class/ada/litter").exists());
}

#[test]
fn hidden_programs_stay_out_of_reports_unless_revealed() {
    let folder = class();
    grade_all(&folder, &["--command", "cat {source} >&2; false"]).success();
    assert!(!folder.read("marks/reports/ada.txt").contains("777"));
    grade_all(
        &folder,
        &["--command", "cat {source} >&2; false", "--reveal"],
    )
    .success();
    assert!(folder.read("marks/reports/ada.txt").contains("print 777"));
}

#[test]
fn only_what_has_changed_is_marked_again() {
    let folder = class();
    grade_all(&folder, &[]).success();
    let table = folder.read("marks/marks.csv");
    assert!(grade_all(&folder, &[]).success().contains("4 unchanged"));
    assert_eq!((runs(&folder), folder.read("marks/marks.csv")), (3, table));
    folder.write("class/ada/new.txt", "");
    grade_all(&folder, &[]).success();
    assert_eq!(runs(&folder), 4);
    folder.write("lab/tests/open/4.p", "begin print 4 end.\n(*<<\n 4\n>>*)\n");
    grade_all(&folder, &[]).success();
    assert_eq!(runs(&folder), 7);
}

#[test]
fn shards_add_up_to_the_class() {
    let folder = class();
    let mut rows = Vec::new();
    for shard in 1..=3 {
        grade_all(&folder, &["--shard", &format!("{shard}/3")]).success();
        rows.extend(
            folder
                .read(&format!("marks/marks-{shard}-of-3.csv"))
                .lines()
                .skip(1)
                .map(String::from),
        );
    }
    grade_all(&folder, &[]).success();
    let mut whole: Vec<_> = folder
        .read("marks/marks.csv")
        .lines()
        .skip(1)
        .map(String::from)
        .collect();
    rows.sort();
    whole.sort();
    assert_eq!((rows, runs(&folder)), (whole, 3));
}

fn eventually(what: &str, holds: impl Fn() -> bool) {
    let happened = (0..6000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        holds()
    });
    assert!(happened, "{what}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_killed_run_leaves_no_process_and_resumes() {
    let folder = class();
    let mark = folder.path().join("hanging");
    write_solution(
        &folder,
        "class/zoe",
        &format!(
            "[ -e '{0}' ] || {{ echo $$ >'{0}'; sleep 100; }}",
            mark.display()
        ),
    );
    let flags = ["--jobs", "1", "--timeout", "200"];
    let mut command = Command::new(env!("CARGO_BIN_EXE_keiko"));
    command
        .args(["lab", "grade-all", "lab", "class"])
        .args(flags)
        .env("TMPDIR", folder.path());
    let mut grader = command
        .current_dir(folder.path())
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    eventually("the last solution starts", || {
        mark.metadata().is_ok_and(|file| file.len() > 0)
    });
    grader.kill().unwrap();
    grader.wait().unwrap();

    let status = format!("/proc/{}/status", folder.read("hanging").trim());
    eventually("it is ended", || {
        !std::fs::read_to_string(&status).is_ok_and(|text| text.contains("VmRSS"))
    });
    assert!(grade_all(&folder, &flags).success().contains("4 unchanged"));
    assert!(folder.read("marks/marks.csv").contains("zoe,10,10"));
}

#[test]
fn marks_do_not_go_among_other_files() {
    let folder = class();
    folder.write("marks/marks.csv", "last year's");
    assert!(
        grade_all(&folder, &[])
            .failure(1)
            .contains("holds other files")
    );
    assert_eq!(folder.read("marks/marks.csv"), "last year's");
}
