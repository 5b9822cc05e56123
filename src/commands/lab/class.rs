//! `keiko lab grade-all`

use super::{Solving, find};
use crate::failure::{Failure, Finish};
use crate::output;
use indicatif::{ProgressBar, ProgressStyle};
use keiko_labs::{Class, Grader, Shard};
use keiko_source::counted;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

/// Mark a folder of submissions, to a CSV and a report for each student
#[derive(clap::Args)]
#[command(after_help = "\
Submissions that are marked already, and have not changed, are not run again.

Examples:
  keiko lab grade-all expressions submissions/
  sudo keiko lab grade-all my-lab/ submissions/ --user nobody
  keiko lab grade-all expressions submissions/ --shard 2/5")]
pub(super) struct Args {
    /// A lab's name, or a folder that holds a lab
    lab: PathBuf,

    /// A folder with a folder for each student
    submissions: PathBuf,

    /// The folder for the marks
    #[arg(short, long, value_name = "DIR", default_value = "marks")]
    output: PathBuf,

    /// Mark only the Ith of N equal parts of the class, counting from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,

    /// How many submissions to mark at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    jobs: Option<u16>,

    /// Explain failures of hidden tests in the students' reports
    #[arg(long)]
    reveal: bool,

    /// Run the solutions as this user (needs root)
    #[arg(long, value_name = "NAME")]
    user: Option<String>,

    #[command(flatten)]
    solving: Solving,
}

pub(super) fn execute(args: Args) -> Finish {
    let lab = find(&args.lab)?;
    let mut class = Class::find(&args.submissions, args.shard, &args.output)?;
    (class.jobs, class.reveal) = (args.jobs.map_or(0, usize::from), args.reveal);
    for stray in &class.strays {
        output::eprint(format_args!(
            "warning: {} is not marked, since it is not a folder\n",
            stray.display()
        ));
    }
    if lab.is_student_copy() {
        output::eprint("warning: this is a student's copy of the lab, with no hidden tests\n");
    }
    let mut options = args.solving.options(&lab)?;
    options.user = args.user;
    let grader = Grader::new(lab, options)?;

    let bar = progress_bar(class.submissions.len());
    let summary = class.grade(&grader, || bar.inc(1));
    bar.finish_and_clear();
    let summary = summary?;

    let resumed = match summary.resumed {
        0 => String::new(),
        count => format!(" ({count} unchanged since an earlier run)"),
    };
    output::print(format_args!(
        "Marked {}{resumed}.\nThe marks are in {}, and the reports in {}.\n",
        counted(class.submissions.len(), "submission"),
        summary.table.display(),
        summary.reports.display(),
    ))?;
    if !summary.faults.is_empty() {
        return Err(Failure::message(format_args!(
            "the grader went wrong for {}; their reports say how, and the same command will mark them again",
            summary.faults.join(", "),
        )));
    }
    Ok(ExitCode::SUCCESS)
}

/// A bar on standard error, which shows only on a terminal.
pub(super) fn progress_bar(length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}, {elapsed}");
    let bar = ProgressBar::new(length as u64).with_style(style.expect("the template is valid"));
    // A first build can take a minute, and there must be a sign of life before then.
    bar.enable_steady_tick(Duration::from_millis(500));
    bar
}
