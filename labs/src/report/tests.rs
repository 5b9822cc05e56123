use rstest::rstest;
use serde_json::Value;

use super::*;

/// A letter for each test: `a` or `r` for its right verdict, in capitals if it was passed.
fn group(name: &str, weight: f64, tests: &str) -> GroupMarks {
    let mark = |(index, letter): (usize, char)| Mark {
        name: format!("t{index}"),
        is_rejection: letter.eq_ignore_ascii_case(&'r'),
        outcome: match letter.is_uppercase() {
            true => Outcome::Passed,
            false => Outcome::Failed("It printed <b>&\"\nand more.".into()),
        },
    };
    GroupMarks {
        name: name.into(),
        share: weight / tests.len() as f64,
        hidden: name == "secret",
        is_soundness: name == "soundness",
        marks: tests.chars().enumerate().map(mark).collect(),
    }
}

fn report(groups: Vec<GroupMarks>) -> Report {
    Report {
        lab: "demo".into(),
        title: "A lab".into(),
        reveal: Reveal::AfterPublished,
        withheld: None,
        groups,
        obstacle: None,
        is_finished: true,
    }
}

#[rstest]
#[case("AAA", 12.0)]
#[case("AAa", 8.0)]
#[case("AAAR", 12.0)]
#[case("AAAr", 0.0)]
#[case("aaaR", 0.0)]
#[case("AaRr", 0.0)]
#[case("AAaR", 8.0)]
#[case("aaar", 0.0)]
fn guessing_earns_nothing(#[case] tests: &str, #[case] score: f64) {
    assert_eq!(report(vec![group("g", 12.0, tests)]).score(), score);
}

#[rstest]
#[case("A", "aaaa", 0.0)]
#[case("A", "AAaa", 50.0)]
#[case("A", "AAAA", 100.0)]
#[case("a", "AAAA", 70.0)]
fn soundness_is_worth_as_much_as_the_rules_do(
    #[case] sound: &str,
    #[case] savings: &str,
    #[case] score: f64,
) {
    assert_eq!(
        report(vec![
            group("soundness", 30.0, sound),
            group("savings", 70.0, savings)
        ])
        .score(),
        score
    );
}

#[test]
fn a_fault_earns_nothing_and_is_flagged() {
    let mut report = report(vec![group("g", 10.0, "AA")]);
    report.groups[0].marks[0].outcome = Failure::Fault("no space".into()).into();
    assert_eq!(
        (report.score(), report.has_fault(), report.is_perfect()),
        (5.0, true, false)
    );
}

fn sample() -> Report {
    report(vec![
        group("open", 10.0, "Aaa"),
        group("secret", 8.0, "AaRR"),
    ])
}

#[test]
fn the_tests_in_json_add_up_to_the_score() {
    let results: Value = serde_json::from_str(&sample().render(Format::Json)).unwrap();
    let tests = results["tests"].as_array().unwrap();
    let sum: f64 = tests
        .iter()
        .map(|test| test["score"].as_f64().unwrap())
        .sum();
    assert_eq!(
        (rounded(sum), results["score"].as_f64()),
        (7.33, Some(7.33))
    );
    assert_eq!(
        [&tests[0]["visibility"], &tests[3]["visibility"]],
        ["visible", "after_published"]
    );
}

#[test]
fn what_a_person_reads() {
    insta::assert_snapshot!(sample().render(Format::Text(Detail::First)));
    assert!(
        !sample()
            .render(Format::Text(Detail::Visible))
            .contains("secret/")
    );
}

#[test]
fn text_stays_text_in_xml() {
    let xml = sample().render(Format::Junit);
    assert!(
        xml.contains(r#"tests="7""#) && xml.contains(r#"failures="3""#),
        "{xml}"
    );
    assert!(
        xml.contains("&lt;b&gt;&amp;") && !xml.contains("<b>"),
        "{xml}"
    );
}
