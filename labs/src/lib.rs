//! Assignments for a compiler course, and a grader for solutions written in any language.
//!
//! A [`Lab`] is a folder of plain data, and some come with the crate. A [`Grader`] puts a lab's
//! programs to a solution, which is any shell command, and gives a [`Report`].
//!
//! ```
//! use keiko_labs::{Grader, Lab, Options};
//!
//! let mut options = Options::default();
//! options.command = Some("echo accept".into());
//! let grader = Grader::new(Lab::built_in("assignment")?, options)?;
//!
//! // An analysis that accepts everything earns nothing.
//! let report = grader.grade(std::path::Path::new("."), |_so_far| {});
//! assert_eq!((report.score(), report.max_score()), (0.0, 100.0));
//! # Ok::<(), keiko_labs::Error>(())
//! ```
//!
//! Unlike the toolkit's other libraries, this one reads folders and starts processes, since that
//! is its job. It prints nothing. Running a solution needs a Unix system.

mod audit;
mod case;
mod class;
mod difference;
mod error;
mod files;
mod grader;
mod judge;
mod lab;
mod language;
mod manifest;
mod options;
mod package;
mod process;
mod programs;
mod report;
mod shrink;
mod solution;
mod start;

pub use audit::Finding;
pub use class::{Class, Shard, Summary};
pub use error::Error;
pub use grader::Grader;
pub use lab::Lab;
pub use options::Options;
pub use package::Package;
pub use programs::{Tested, Tester};
pub use report::{Detail, Format, Report};
