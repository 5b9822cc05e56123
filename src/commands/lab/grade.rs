//! `keiko lab grade`

use super::{Solving, find};
use crate::failure::{Failure, Finish};
use crate::output::{self, Destination};
use keiko_labs::{Detail, Format, Grader, Lab};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Mark one solution
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keiko lab grade                              in a folder made by `keiko lab start`
  keiko lab grade --only results/mirrored
  keiko lab grade loops --command ./ppc        any compiler, against the whole lab
  keiko lab grade --format junit -o report.xml")]
pub(super) struct Args {
    /// A lab's name, or a folder that holds a lab [default: this folder]
    #[arg(value_name = "LAB or FOLDER")]
    lab: Option<PathBuf>,

    /// The solution's folder, where its commands run [default: this folder, or a started FOLDER]
    #[arg(long, value_name = "DIR")]
    solution: Option<PathBuf>,

    /// The form of the report
    #[arg(long, default_value = "text")]
    format: Form,

    /// Keep the report in this file, which is whole and valid at every moment
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Run only the tests that have this in their GROUP/NAME
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,

    /// Explain every failure, and not only the first few
    #[arg(short, long)]
    verbose: bool,

    /// Run the solution as this user, on a copy of its folder (needs root)
    #[arg(long, value_name = "NAME")]
    user: Option<String>,

    #[command(flatten)]
    solving: Solving,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Form {
    /// For a person
    Text,
    /// Gradescope's results.json
    Json,
    /// JUnit XML
    Junit,
}

pub(super) fn execute(args: Args) -> Finish {
    let (lab, folder) = locate(&args)?;
    let format = match args.format {
        Form::Text if args.verbose || args.only.is_some() => Format::Text(Detail::All),
        Form::Text => Format::Text(Detail::First),
        Form::Json => Format::Json,
        Form::Junit => Format::Junit,
    };
    let destination = destination(args.output.as_deref())?;
    let mut options = args.solving.options(&lab)?;
    (options.only, options.user) = (args.only, args.user);

    let bar = super::class::progress_bar(0);
    let report = Grader::new(lab, options)?.grade(&folder, |so_far| {
        let (done, all) = so_far.progress();
        bar.set_length(all as u64);
        bar.set_position(done as u64);
        // If the file cannot be written, the last attempt, below, says so.
        if destination
            .path()
            .is_some_and(|path| path.is_file() || !path.exists())
        {
            let _ = destination.write(so_far.render(format));
        }
    });
    bar.finish_and_clear();

    match destination.write(report.render(format)) {
        // A failed check must not look like a pass to `set -o pipefail`.
        Ok(()) | Err(Failure::ClosedPipe) => {}
        Err(failure) => return Err(failure),
    }
    if let Some(path) = destination.path() {
        output::eprint(format_args!(
            "{}/{}; the report is in {}\n",
            report.score(),
            report.max_score(),
            path.display()
        ));
    }
    Ok(if report.is_perfect() {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}

/// A report may replace an earlier report, but not a part of the solution or the lab.
fn destination(path: Option<&Path>) -> Result<Destination<'_>, Failure> {
    let is_like_a_report = |path: &Path| {
        let extension = path.extension().unwrap_or_default();
        ["json", "xml", "txt"]
            .iter()
            .any(|usual| extension.eq_ignore_ascii_case(usual))
    };
    let has_contents = |path: &&Path| {
        path.metadata()
            .is_ok_and(|file| file.is_file() && file.len() > 0)
    };
    match path.filter(has_contents) {
        Some(path) if !is_like_a_report(path) => Err(Failure::message(format_args!(
            "will not overwrite {}; end the report's name with .json, .xml or .txt",
            path.display()
        ))),
        _ => Destination::new(path, &[]),
    }
}

/// The lab, and the folder of the solution.
fn locate(args: &Args) -> Result<(Lab, PathBuf), Failure> {
    let here = Path::new(".");
    let (lab, started) = match &args.lab {
        Some(name) => {
            let lab = find(name)?;
            // A command's own paths mean what they do in the shell where it was typed.
            let is_started = Lab::is_in(name) && args.solving.command.is_none();
            let holds_solution = is_started && name.join("solution.toml").exists();
            (
                lab,
                if holds_solution {
                    name.clone()
                } else {
                    here.into()
                },
            )
        }
        None => {
            let from = args.solution.as_deref().unwrap_or(here);
            let folder = enclosing_lab(from).ok_or_else(|| {
                Failure::usage("there is no lab.toml here; name a lab (see `keiko lab list`), or begin one with `keiko lab start`")
            })?;
            (
                Lab::open(&folder)?,
                if args.solving.command.is_some() {
                    here.into()
                } else {
                    folder
                },
            )
        }
    };
    let folder = args.solution.clone().unwrap_or(started);
    if !folder.is_dir() {
        return Err(Failure::message(format_args!(
            "{} is not a folder",
            folder.display()
        )));
    }
    Ok((lab, folder))
}

/// A student may be anywhere inside their folder, such as in `src/`.
fn enclosing_lab(from: &Path) -> Option<PathBuf> {
    if Lab::is_in(from) {
        return Some(from.into());
    }
    from.canonicalize()
        .ok()?
        .ancestors()
        .find(|folder| Lab::is_in(folder))
        .map(PathBuf::from)
}
