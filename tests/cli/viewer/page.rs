//! What can be told of the explorer page without a browser.

use super::CRASH;
use crate::common::{Folder, keiko, root};
use rstest::rstest;

#[rstest]
fn the_pages_for_the_examples_are_under_a_megabyte(
    #[values("keiko", "mupascal", "oat", "fl", "lucid")] folder: &str,
) {
    let entries = std::fs::read_dir(root().join("examples").join(folder)).unwrap();
    for file in entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
    {
        let page = keiko(&["explain".as_ref(), file.as_os_str()]).stdout;
        assert!(
            (20_000..1_000_000).contains(&page.len()),
            "{file:?} takes {} bytes",
            page.len()
        );
    }
}

#[test]
fn an_ill_typed_program_is_rejected_but_gets_its_page() {
    let folder = Folder::with("bad.p", CRASH.replace("a[1] := 5", "a[1] := true"));
    let messages = folder
        .keiko(&["explain", "bad.p", "-o", "bad.html"])
        .failure(1);
    assert!(
        messages.contains("bad.p:12:") && messages.contains("bad.html shows"),
        "{messages}"
    );
    assert!(folder.read("bad.html").contains("needed: integer"));
}

#[test]
fn a_program_too_large_for_a_page_is_refused() {
    let text = format!("begin {} end.", "x := x + 1;\n".repeat(100_000));
    let folder = Folder::with("long.p", text);
    let message = folder.keiko(&["explain", "long.p"]).failure(1);
    assert!(message.contains("the limit is 256 KiB"), "{message}");
}
