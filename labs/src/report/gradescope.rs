//! Gradescope's `results.json`.

use serde_json::{Value, json};

use super::{GroupMarks, Mark, Outcome, Report};
use crate::manifest::Reveal;

pub(super) fn render(report: &Report) -> String {
    let mut tests = Vec::new();
    for (group_number, group) in (1..).zip(&report.groups) {
        for (number, mark) in (1..).zip(&group.marks) {
            tests.push(test(
                report,
                group,
                mark,
                &format!("{group_number}.{number}"),
            ));
        }
    }
    // The default formats are HTML, in which a student's output would be markup.
    let results = json!({
        "score": report.score(),
        "output": report.remark().unwrap_or_default(),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "stdout_visibility": "hidden",
        "extra_data": {
            "version": 1,
            "lab": report.lab,
            "max_score": report.max_score(),
            "finished": report.is_finished,
            "grader_fault": report.has_fault(),
        },
        "tests": tests,
    });
    format!("{results:#}\n")
}

fn test(report: &Report, group: &GroupMarks, mark: &Mark, number: &str) -> Value {
    let (status, score, output) = match &mark.outcome {
        Outcome::Passed => {
            let score = report.earned(group) / group.passed() as f64;
            ("passed", score, report.deduction(group).unwrap_or_default())
        }
        outcome => ("failed", 0.0, outcome.explanation()),
    };
    let visibility = match report.reveal {
        _ if !group.hidden => "visible",
        Reveal::Never => "hidden",
        Reveal::AfterDueDate => "after_due_date",
        Reveal::AfterPublished => "after_published",
    };
    let to_four_places = |marks: f64| (marks * 1e4).round() / 1e4;
    json!({
        "name": format!("{}/{}", group.name, mark.name),
        "number": number,
        "score": to_four_places(score),
        "max_score": to_four_places(group.share),
        "status": status,
        "output": output,
        "visibility": visibility,
    })
}
