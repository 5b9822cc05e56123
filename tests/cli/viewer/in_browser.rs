//! The explorer page, used with a mouse and a keyboard. `scripts/test` runs these.

use super::chromium::Browser;
use super::{BROKEN, CRASH};
use crate::common::{Folder, root};
use pretty_assertions::assert_eq;

fn explain(browser: &mut Browser, name: &str, text: &str, flags: &[&str]) {
    let folder = Folder::with(name, text);
    folder.keiko(&[&["explain", name, "-o", "page.html"], flags].concat());
    browser.open(&folder.path().join("page.html"));
}

fn on_nested_example() -> Browser {
    let mut browser = Browser::start();
    let text = std::fs::read_to_string(root().join("examples/mupascal/nested.p")).unwrap();
    explain(&mut browser, "nested.p", &text, &[]);
    browser
}

#[test]
#[ignore = "needs Chromium"]
fn a_line_is_matched_and_explained() {
    let mut browser = on_nested_example();
    browser.point_at("#columns .line[data-source='19']");
    let lit = "! total := 0;; LINE 19; CONST 0; STLW -4";
    assert_eq!(browser.text("#columns section:nth-child(2) .lit"), lit);
    if cfg!(feature = "llvm") {
        assert!(
            browser
                .text("#columns section:nth-child(4) .lit")
                .contains("store i32 0")
        );
    }

    browser.click("#columns section:nth-child(3) .line[data-source='15']");
    assert_eq!(
        browser.text("#columns section:first-child .chosen"),
        "total := total + i * i"
    );
    assert!(browser.text("#derivation").contains("⊢ i * i : integer"));
    assert_eq!(browser.text("#costs .cost"), "1; 1; 1; 2; 2");
    assert!(browser.text("#costs .order").contains("right first"));
    assert_eq!(browser.texts("#rewrites dt"), ["ldnw", "stnw"]);
    browser.press("ArrowDown", 4);
    assert!(browser.text("#derivation").contains("total := 0"));

    browser.click("#show-flow");
    assert_eq!(browser.texts("#graph rect").len(), 4);
    assert_eq!(browser.texts("#graph path.back.head").len(), 1);
    browser.press("ArrowRight", 1);
    assert_eq!(browser.texts("#graph rect").len(), 1);

    let background = "getComputedStyle(document.body).backgroundColor";
    let light = browser.evaluate(background);
    browser.press("t", 1);
    assert_ne!(browser.evaluate(background), light);
}

#[test]
#[ignore = "needs Chromium"]
fn the_run_plays_forwards_and_back() {
    let mut browser = on_nested_example();
    browser.press("3", 1);
    browser.press("ArrowRight", 43);
    assert_eq!(
        browser.texts("#stack h3"),
        ["MAIN", "sum_of_squares", "each", "visit"]
    );
    assert_eq!(browser.text("#stack .operand .value"), "4");
    assert_eq!(browser.text("#stack .local"), "-4 total 1; -4 i 2");
    assert_eq!(browser.texts("#stack path.head.static-link").len(), 1);
    assert_eq!(browser.texts("#stack path.head.dynamic-link").len(), 3);
    let picture = browser.text("#stack");

    browser.click("#to-end");
    assert_eq!(browser.text("#output"), "385");
    assert_eq!(browser.text("#status"), "The program ended with status 0.");
    browser.press("ArrowLeft", 199 - 43);
    assert_eq!(
        (browser.text("#stack"), browser.text("#output")),
        (picture, String::new())
    );

    browser.press("Shift ArrowRight", 1);
    assert_eq!(browser.texts("#stack h3").last().unwrap(), "each");
    browser.press("Home", 1);
    browser.click("#slider");
    assert_ne!(browser.text("#count"), "step 0 of 199");
}

#[test]
#[ignore = "needs Chromium"]
fn wrong_programs_open_at_what_is_wrong() {
    let mut browser = Browser::start();
    for flags in [&[][..], &["--max-steps", "5"], &["-O0"]] {
        explain(&mut browser, "crash.p", CRASH, flags);
        assert_eq!(
            browser.text("#status"),
            "Runtime error: array bound error on line 7"
        );
        assert_eq!(
            browser.text("#run .wrong.line"),
            "sum := sum + a[i]; BOUND 7"
        );
        assert_eq!(browser.text("#globals"), "a [0, 5, 0] head block 1");
        assert_eq!(
            browser.text("#heap .slot"),
            "key 5; next block 2; key 7; next nil"
        );
        assert!(browser.text("#stack").contains("sum block 1 = 5"));
        assert_eq!(browser.text("#output"), "ready");
    }

    explain(
        &mut browser,
        "deep.p",
        "proc f(); begin f() end; begin f() end.",
        &[],
    );
    assert!(browser.text("#status").contains("stack overflow"));
    assert!(browser.text("#stack").contains("earlier frames"));

    explain(
        &mut browser,
        "bad.p",
        &CRASH.replace("sum + a[i]", "sum + head"),
        &[],
    );
    assert!(
        browser
            .text("#derivation .fails")
            .contains("needed: integer")
    );
    assert!(browser.text("#messages").contains("bad.p:7:"));
    assert_eq!(browser.texts("nav button"), ["Code"]);

    explain(&mut browser, "broken.k", BROKEN, &[]);
    assert_eq!(browser.text("#run .wrong.line"), "LOADW");
    browser.press("1", 1);
    assert!(browser.text("#messages").contains("broken.k:5:"));
}

#[test]
#[ignore = "needs Chromium"]
fn a_long_run_says_that_it_is_cut_and_text_stays_text() {
    let markup = "</script><img src=x onerror=document.title=1><!--&amp;";
    let text = format!(
        "var i: integer;\nbegin print_string(\"{markup}\");\nfor i := 1 to 999 do end end."
    );
    let mut browser = Browser::start();
    explain(&mut browser, "<b>&.p", &text, &["--max-steps", "50"]);
    browser.click("#columns .line[data-source='2']");
    assert!(browser.text("#columns .chosen").contains(markup));
    browser.press("3", 1);
    assert!(browser.text("#status").contains("cut after 50 steps"));
    browser.press("End", 1);
    assert_eq!(browser.text("#count"), "step 50 of 50 (cut)");
    assert_eq!(browser.text("#output"), markup);
    assert_eq!(browser.text("h1"), "<b>&.p");
    assert_eq!(browser.evaluate("document.images.length"), 0);
}
