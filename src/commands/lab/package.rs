//! `keiko lab package`

use super::{Solving, find, seconds, toolkit};
use crate::failure::Failure;
use crate::output;
use keiko_labs::{Grader, Package};
use std::path::PathBuf;
use std::time::Duration;

/// Write a zip that marks a lab on Gradescope
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keiko lab package expressions
  keiko lab package my-lab/ -o week3.zip --install ocaml,make --build make --command ./ppc")]
pub(super) struct Args {
    /// A lab's name, or a folder that holds a lab
    lab: PathBuf,

    /// The zip to write [default: the lab's name with .zip]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Ubuntu packages that solutions need, beyond Python and Rust
    #[arg(long, value_name = "PACKAGE", value_delimiter = ',')]
    install: Vec<String>,

    /// When to stop marking a submission, and let its marks so far stand. Keep it below the
    /// assignment's time limit [default: 540]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    deadline: Option<Duration>,

    #[command(flatten)]
    solving: Solving,
}

pub(super) fn execute(args: Args) -> Result<(), Failure> {
    let lab = find(&args.lab)?;
    let zip = args
        .output
        .unwrap_or_else(|| format!("{}.zip", lab.name()).into());
    let options = args.solving.options(&lab)?;
    let mut package = Package::new(toolkit()?);
    package.install = args.install;
    package.deadline = args.deadline.unwrap_or(package.deadline);
    package.write(&Grader::new(lab, options)?, &zip)?;
    output::print(format_args!(
        "Wrote {}. Upload it as the autograder of a Gradescope assignment.\n",
        zip.display()
    ))
}
