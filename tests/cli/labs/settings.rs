//! Labs as teachers write and save them.

use super::{SMALL_LAB, with_small_lab, write_solution};
use rstest::rstest;

#[rstest]
#[case("version = 1", "version = 2", "has version 2, but")]
#[case("weight = 6", "wieght = 6", "lab.toml:11:1")]
#[case("weight = 6", "weight = -1", "the weight must be from 0")]
#[case("weight = 6", "weight = nan", "the weight must be from 0")]
#[case("\"open\"", "\u{201c}open\u{201d}", "curly")]
#[case("\"open\"", "\"../open\"", "letters, digits")]
#[case("\"open\"", "\"secret\"", "two groups are called `secret`")]
#[case("\"open\"", "\"opne\"", "no group names the folder `tests/open`")]
#[case("weight = 6", "weight = 6\nmeasure = 'depth'", "needs `@limit N`")]
#[case("\"keiko\"", "\"verdict\"", "must be `accept` or `reject`")]
#[case("max-steps = 1000", "dialect = 'lab9'", "no dialect `lab9`")]
fn a_faulty_lab_is_refused(#[case] old: &str, #[case] new: &str, #[case] message: &str) {
    let folder = with_small_lab();
    folder.write("lab/lab.toml", SMALL_LAB.replace(old, new));
    let said = folder
        .keiko(&["lab", "grade", "lab", "--command", "true"])
        .failure(1);
    assert!(said.contains(message), "{said}");
}

#[rstest]
#[case::windows(|text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes())]
#[case::old_mac(|text: &str| text.replace('\n', "\r").into_bytes())]
#[case::utf16(|text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect())]
#[case::no_last_line_feed(|text: &str| text.trim_end().into())]
fn files_are_read_however_they_were_saved(#[case] save: fn(&str) -> Vec<u8>) {
    let folder = with_small_lab();
    write_solution(&folder, "mine", "true");
    for name in ["lab/lab.toml", "lab/tests/open/2.p", "mine/solution.toml"] {
        folder.write(name, save(&folder.read(name)));
    }
    folder
        .keiko(&["lab", "grade", "lab", "--solution", "mine"])
        .success();
}

#[test]
fn checking_a_lab_finds_its_faults() {
    let folder = with_small_lab();
    write_solution(&folder, "lab/solutions/model", "true");
    write_solution(&folder, "lab/starter/shell", "true");
    folder.write("lab/tests/open/3.p", "begin print 3 end.\n(*<<\n 4\n>>*)\n");
    let mistake = "mistake = 'harmless'\nreplace = 'true'\nwith = ':'\nfails = 'open/2'\nsays = []";
    folder.write(
        "lab/solutions/wrong.toml",
        format!("version = 1\n[[wrong]]\n{mistake}"),
    );
    let run = folder.keiko(&["lab", "check", "lab"]);
    assert!(run.stdout.contains("It loses no marks for open/2"), "{run}");
    assert!(run.failure(1).contains("the lab has 4 problems"));
}

#[test]
fn random_programs_that_run_for_too_long_are_passed_over() {
    let folder = with_small_lab();
    let command = format!("'{}' build", env!("CARGO_BIN_EXE_keiko"));
    let grade = |steps: u32| {
        let settings = SMALL_LAB.replace(
            "max-steps = 1000",
            &format!("max-steps = {steps}\ndialect = 'lab1'"),
        );
        let random = "random = { programs = 5, seed = 1, size = 12, features = ['while'] }";
        folder.write(
            "lab/lab.toml",
            format!("{settings}[[group]]\nname = 'random'\nweight = 1\n{random}"),
        );
        folder.keiko(&["lab", "grade", "lab", "--command", &command])
    };
    grade(6000).success();
    assert!(grade(200).failure(1).contains("raise `max-steps`"));
}
