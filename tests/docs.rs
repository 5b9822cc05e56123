//! The `console` examples in the manual, run from the repository's root.

#[test]
fn the_manual_shows_what_the_command_does() {
    let cases = trycmd::TestCases::new();
    let pages = std::fs::read_dir("docs")
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let pages = pages.filter(|page| page.extension().is_some_and(|it| it == "md"));
    for page in pages.filter(|page| cfg!(feature = "llvm") || !page.ends_with("llvm.md")) {
        cases.case(page);
    }
    cases.case("README.md").run();
}
