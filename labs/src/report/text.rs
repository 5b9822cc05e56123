//! A report for a person: the failures first, and the marks last, where a terminal leaves them.

use keiko_source::counted;

use super::{Detail, GroupMarks, Mark, Outcome, Report, rounded};

/// Failures that are explained unless more are asked for.
const FIRST_FEW: usize = 3;

pub(super) fn render(report: &Report, detail: Detail) -> String {
    let mut sections = vec![format!("{}: {}", report.lab, report.title)];
    sections.extend(report.remark().map(String::from));

    let mut explained = 0;
    let mut unexplained = Vec::new();
    for group in &report.groups {
        for (index, mark) in failures(group).enumerate() {
            let name = format!("{}/{}", group.name, mark.name);
            let is_explained = match detail {
                Detail::First => index == 0 && explained < FIRST_FEW,
                Detail::Visible => !group.hidden,
                Detail::All => true,
            };
            if is_explained {
                explained += 1;
                sections.push(format!(
                    "FAILED {name}\n  {}",
                    mark.outcome.explanation().replace('\n', "\n  ")
                ));
            } else if detail == Detail::First {
                unexplained.push(name);
            }
        }
    }
    if let Some(first) = unexplained.first() {
        sections.push(format!(
            "{} failed. To see why, add `--only {first}`, or `--verbose` for them all.\n  {}",
            counted(unexplained.len(), "more test"),
            unexplained.join("\n  "),
        ));
    }

    sections.push(table(report));
    sections.join("\n\n") + "\n"
}

fn failures(group: &GroupMarks) -> impl Iterator<Item = &Mark> {
    group
        .marks
        .iter()
        .filter(|mark| matches!(mark.outcome, Outcome::Failed(_) | Outcome::Fault(_)))
}

fn table(report: &Report) -> String {
    let width = report
        .groups
        .iter()
        .map(|group| group.name.chars().count())
        .fold(5, usize::max);
    let row =
        |name: &str, passed: &str, marks: &str| format!("{name:width$}  {passed:>7}  {marks:>12}");
    let mut lines = vec![row("group", "passed", "marks")];
    let mut notes = Vec::new();
    for group in &report.groups {
        let passed = format!("{}/{}", group.passed(), group.marks.len());
        let marks = format!(
            "{}/{}",
            rounded(report.earned(group)),
            rounded(group.weight())
        );
        lines.push(row(&group.name, &passed, &marks) + if group.hidden { "  hidden" } else { "" });
        notes.extend(report.deduction(group).filter(|note| !notes.contains(note)));
    }
    let passed = format!(
        "{}/{}",
        report.groups.iter().map(GroupMarks::passed).sum::<usize>(),
        report.outcomes().count()
    );
    lines.push(row(
        "total",
        &passed,
        &format!("{}/{}", report.score(), report.max_score()),
    ));
    lines.extend(notes.into_iter().map(String::from));
    if let Some(withheld) = report.withheld.filter(|&weight| weight > 0.0) {
        lines.push(format!(
            "Hidden tests, which are not in this folder, are worth {withheld} more."
        ));
    }
    lines.join("\n")
}
