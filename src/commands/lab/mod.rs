//! `keiko lab`

mod class;
mod grade;
mod limits;
mod package;

use crate::failure::{Failure, Finish};
use crate::output;
use keiko_labs::Lab;
use keiko_source::counted;
use limits::Solving;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

pub(crate) use limits::seconds;

/// Start an assignment, mark it, or mark a whole class
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keiko lab list
  keiko lab start expressions && cd expressions
  keiko lab grade
  keiko lab grade-all expressions submissions/")]
pub(crate) struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// List the labs that come with the toolkit
    #[command(after_help = "Examples:\n  keiko lab list\n  keiko lab list --json")]
    List {
        /// Print an array of objects
        #[arg(long)]
        json: bool,
    },

    /// Write a lab's handout, its visible tests and a starter
    #[command(after_help = "\
Examples:
  keiko lab start expressions
  keiko lab start loops my-loops --starter rust")]
    Start {
        /// A lab's name, or a folder that holds a lab
        lab: PathBuf,
        /// Where to write it [default: the lab's name]
        #[arg(value_name = "DIR")]
        folder: Option<PathBuf>,
        /// The starter's language: python or rust [default: python]
        #[arg(long, visible_alias = "language", value_name = "LANGUAGE")]
        starter: Option<String>,
    },

    Grade(grade::Args),
    GradeAll(class::Args),

    Package(package::Args),

    /// Write out the whole of a lab, hidden tests included, for a teacher to change
    #[command(after_help = "Examples:\n  keiko lab copy loops my-lab")]
    Copy {
        /// A lab's name, or a folder that holds a lab
        lab: PathBuf,
        /// Where to write it
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },

    /// Check a lab against its own starters, model solution and wrong solutions
    #[command(after_help = "Examples:\n  keiko lab check my-lab/")]
    Check {
        /// A folder that holds a lab and its solutions/
        folder: PathBuf,
        #[command(flatten)]
        solving: Solving,
    },
}

pub(crate) fn execute(args: Args) -> Finish {
    match args.action {
        Action::List { json } => list(json)?,
        Action::Start {
            lab,
            folder,
            starter,
        } => start(&find(&lab)?, folder, starter.as_deref())?,
        Action::Grade(args) => return grade::execute(args),
        Action::GradeAll(args) => return class::execute(args),
        Action::Package(args) => package::execute(args)?,
        Action::Copy { lab, folder } => {
            find(&lab)?.copy(&folder)?;
            output::print(format_args!(
                "Wrote the whole lab in {}. Its settings are in lab.toml.\n",
                folder.display()
            ))?;
        }
        Action::Check { folder, solving } => return check(&folder, &solving),
    }
    Ok(ExitCode::SUCCESS)
}

impl From<keiko_labs::Error> for Failure {
    fn from(error: keiko_labs::Error) -> Self {
        Self::message(error)
    }
}

/// A bare name means the built-in lab, even where a student's copy has that name too.
fn find(name: &Path) -> Result<Lab, Failure> {
    match Lab::built_in(&name.to_string_lossy()) {
        Ok(lab) => Ok(lab),
        Err(_) if name.is_dir() || name.components().count() > 1 => Ok(Lab::open(name)?),
        Err(unknown) => Err(Failure::usage(unknown)),
    }
}

fn list(json: bool) -> Result<(), Failure> {
    let labs = Lab::all_built_in()?;
    if json {
        let describe = |lab: &Lab| {
            serde_json::json!({
                "name": lab.name(),
                "title": lab.title(),
                "tests": lab.test_count(),
                "starters": lab.starters(),
                "needs_llvm": lab.needs_llvm(),
            })
        };
        return output::print(format_args!(
            "{:#}\n",
            serde_json::Value::from_iter(labs.iter().map(describe))
        ));
    }
    let width = labs.iter().map(|lab| lab.name().len()).max().unwrap_or(0);
    output::print(String::from_iter(
        labs.iter()
            .map(|lab| format!("{:width$}  {}\n", lab.name(), lab.title())),
    ))
}

fn start(lab: &Lab, folder: Option<PathBuf>, starter: Option<&str>) -> Result<(), Failure> {
    let folder = folder.unwrap_or_else(|| lab.name().into());
    lab.start(&folder, starter)?;
    output::print(format_args!(
        "Wrote the lab in {}. Read README.md there, and run `keiko lab grade` there to see your marks.\n",
        folder.display(),
    ))
}

fn check(folder: &Path, solving: &Solving) -> Finish {
    let mut problems = 0;
    let mut printed = Ok(());
    Lab::audit(folder, &solving.options(&Lab::open(folder)?)?, |finding| {
        problems += usize::from(finding.problem.is_some());
        let line = match finding.problem {
            None => format!("ok      {}\n", finding.claim),
            Some(problem) => format!(
                "FAILED  {}\n  {}\n",
                finding.claim,
                problem.trim_end().replace('\n', "\n  ")
            ),
        };
        if printed.is_ok() {
            printed = output::print(line);
        }
    })?;
    if problems > 0 {
        return Err(Failure::message(format_args!(
            "the lab has {}",
            counted(problems, "problem")
        )));
    }
    printed.map(|()| ExitCode::SUCCESS)
}

/// This executable.
pub(crate) fn toolkit() -> Result<PathBuf, Failure> {
    std::env::current_exe().map_err(|error| Failure::io("find", "keiko itself", &error))
}
