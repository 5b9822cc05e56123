//! Drawing derivations and picking out their parts.

use keiko_typecheck::{Derivation, rules_to_latex, rules_to_text};
use pretty_assertions::assert_eq;
use rstest::rstest;
use unicode_width::UnicodeWidthStr;

use crate::sums::{RULES, derive};

fn counting(lines: usize) -> String {
    let statements = (1..lines).map(|n| format!("name{n} = name{} + 1 + name0\n", n - 1));
    "name0 = 0\n".to_owned() + &statements.collect::<String>()
}

fn conclusion(derivation: &Derivation) -> &str {
    &derivation.nodes()[derivation.roots()[0]].judgment
}

#[test]
fn a_failed_attempt_in_each_form() {
    let (_, attempt) = derive("a = 1\nb = a + c");
    let forms = [
        attempt.to_text(40),
        attempt.to_json(),
        attempt.to_latex("Title"),
        attempt.to_html_fragment(80),
    ];
    insta::assert_snapshot!(forms.join("\n"));
}

#[test]
fn rules_as_text_and_latex() {
    let latex = rules_to_latex("Sums", &RULES[3..]);
    let body = latex.split_once("\\begin{document}").unwrap().1;
    insta::assert_snapshot!(rules_to_text(RULES) + body);
}

#[rstest]
fn text_fits_its_width_and_loses_no_inference(#[values(40, 60, 100, 200)] width: usize) {
    let (_, derivation) = derive(&(counting(12) + "漢字の名前 = 1\nz = 漢字の名前 + missing + 2"));
    let text = derivation.to_text(width);
    assert_eq!(text.lines().find(|line| line.width() > width), None);
    for rule in RULES {
        let applied = derivation
            .nodes()
            .iter()
            .filter(|node| node.rule == Some(rule))
            .count();
        assert_eq!(text.matches(&format!(" {}", rule.name)).count(), applied);
    }
}

#[rstest]
fn output_grows_in_step_with_the_program(
    #[values(counting, |n| format!("x = 1{}", " + 1".repeat(n)))] program: fn(usize) -> String,
) {
    let sizes = |n| {
        let (_, d) = derive(&program(n));
        let excerpts = d
            .by_line()
            .values()
            .map(|each| each.to_html_fragment(80))
            .collect();
        [
            d.to_string(),
            d.to_latex(""),
            d.to_html(""),
            d.to_json(),
            excerpts,
        ]
        .map(|form| form.len())
    };
    for (small, large) in sizes(200).into_iter().zip(sizes(2_000)) {
        assert!(large < 12 * small, "{small} became {large}");
    }
}

#[test]
fn a_long_row_of_premises_leads_to_its_failure() {
    let (_, attempt) = derive(&counting(30).replace("name11 + 1", "missing"));
    let text = attempt.to_string();
    assert_eq!(
        text.lines().next().unwrap().trim(),
        "D1   ⋯   ✗ D13   ⋯   D30"
    );
}

#[test]
fn a_very_deep_derivation_needs_no_deep_stack() {
    let (source, derivation) = derive(&format!("x = 1{}", " + 1".repeat(20_000)));
    assert_eq!(derivation.to_latex("").matches("{Sum}").count(), 20_000);
    assert_eq!(
        derivation.at(&source, 1, Some(5)).unwrap().nodes().len(),
        40_001
    );
}

#[rstest]
#[case(1, None, Some("· ⊢ a = 1"))]
#[case(3, Some(5), Some("a ⊢ a + 22 + 3"))]
#[case(3, Some(10), Some("a ⊢ 22"))]
#[case(3, Some(7), Some("a ⊢ a + 22"))]
#[case(2, None, None)]
#[case(3, Some(99), None)]
#[case(99, None, None)]
fn a_place_picks_a_phrase(
    #[case] line: u32,
    #[case] column: Option<u32>,
    #[case] expected: Option<&str>,
) {
    let (source, derivation) = derive("a = 1\n\nb = a + 22 + 3\n");
    assert_eq!(
        derivation
            .at(&source, line, column)
            .as_ref()
            .map(conclusion),
        expected
    );
}

#[test]
fn a_part_keeps_the_definitions_of_just_its_own_contexts() {
    let (source, derivation) = derive(&counting(40));
    let part = derivation.at(&source, 12, None).unwrap();
    let definitions: Vec<&str> = part
        .contexts()
        .iter()
        .map(|context| &*context.definition)
        .collect();
    let (own, _) = conclusion(&part).split_once(" ⊢").unwrap();
    let listed = format!("{}, {own}", definitions.join(", "));
    let names: Vec<&str> = listed
        .split(", ")
        .filter(|word| word.starts_with("name"))
        .collect();
    assert_eq!(
        names,
        (0..11).map(|n| format!("name{n}")).collect::<Vec<_>>()
    );
}

#[test]
fn a_program_is_only_ever_text() {
    let hostile = r#"<b>"&\input{f}$%"#;
    let (_, derivation) = derive(&format!("x = {hostile}"));
    let html = derivation.to_html(hostile);
    assert!(html.contains("&lt;b&gt;&quot;&amp;") && !html.contains("<b>\""));
    assert!(!derivation.to_latex(hostile).contains(r"\input"));
    let json: serde_json::Value = serde_json::from_str(&derivation.to_json()).unwrap();
    assert_eq!(json["nodes"][0]["judgment"], format!("{hostile} is known"));
}
