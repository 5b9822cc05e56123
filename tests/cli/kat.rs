//! `keiko kat`

use crate::common::{Folder, keiko};
use pretty_assertions::assert_eq;

#[test]
fn programs_can_be_read_from_files() {
    let folder = Folder::with("a.kat", "// A loop.\r\nwhile b do p\r\n");
    folder.write("b.kat", "([b];p)*;[not b]");
    let run = folder.keiko(&["kat", "--files", "a.kat", "b.kat"]);
    assert_eq!(run.success(), "equivalent\n");
    assert!(
        folder
            .keiko(&["kat", "a.kat", "b.kat"])
            .failure(1)
            .contains("give --files")
    );
}

#[test]
fn mistakes_are_explained() {
    let pairs = [
        ("while b p", "if b then {"),
        ("not b; p", "WHILE b do p"),
        ("b; p", "[b]; p"),
        ("", "p"),
    ];
    let transcript = |(a, b)| keiko(&["kat", a, b]).to_string();
    insta::assert_snapshot!(pairs.map(transcript).join("\n"));
}

#[rstest::rstest]
#[case("p q", "put `;` between")]
#[case("while b do p end", "no closing word")]
#[case("while b do begin p; q end", "a sequence goes in braces")]
#[case("if b then p; q else r", "a sequence goes in braces")]
#[case("while x > 0 do p", "only names")]
fn a_habit_from_elsewhere_is_told_what_to_write(#[case] text: &str, #[case] hint: &str) {
    let message = keiko(&["kat", text, "p"]).stderr;
    assert!(message.contains(hint), "{message}");
}
