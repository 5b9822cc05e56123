//! JUnit XML. Its readers have no place for marks, so it says only what passed.

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::{Mark, Outcome, Report};

pub(super) fn render(report: &Report) -> String {
    let mut document = quick_junit::Report::new(report.lab.as_str());
    for group in &report.groups {
        let name = format!("{}.{}", report.lab, group.name);
        let mut suite = TestSuite::new(name.as_str());
        for mark in &group.marks {
            let mut case = TestCase::new(mark.name.as_str(), status(report, mark));
            case.set_classname(name.as_str());
            suite.add_test_case(case);
        }
        document.add_test_suite(suite);
    }
    // XML forbids these two as it does control characters, but `quick_junit` lets them through.
    document
        .to_string()
        .expect("writing to a string cannot fail")
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

fn status(report: &Report, mark: &Mark) -> TestCaseStatus {
    // A test that was not run is not "skipped": a service would count that as no failure.
    let (kind, reason) = match &mark.outcome {
        Outcome::Passed => return TestCaseStatus::success(),
        Outcome::Failed(reason) => (NonSuccessKind::Failure, reason.as_str()),
        Outcome::Fault(reason) => (NonSuccessKind::Error, reason.as_str()),
        Outcome::NotRun => (NonSuccessKind::Error, report.remark().unwrap_or_default()),
    };
    let mut status = TestCaseStatus::non_success(kind);
    // Some readers show the attribute, and some the body.
    status
        .set_message(reason.lines().next().unwrap_or_default())
        .set_description(reason);
    status
}
