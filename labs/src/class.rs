//! Marks a whole class, in a way that can be interrupted, resumed and shared out.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::files;
use crate::grader::Grader;
use crate::process::address_space_limit;
use crate::report::{Detail, Format, Report, rounded};

const REPORTS: &str = "reports";
/// Holds a file for each submission that is done with.
const RECORDS: &str = "records";
const RECORD_VERSION: u32 = 1;
const WORKER_STACK_BYTES: usize = 8 << 20;
/// The address space that a worker may reserve, for the front ends' stacks and its threads' heaps.
const WORKER_ADDRESS_SPACE: u64 = 1 << 30;

/// One of several equal parts of a class, written `2/5`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text
            .split_once('/')
            .map(|(number, count)| (number.parse(), count.parse()))
        {
            Some((Ok(number), Ok(count))) if (1..=count).contains(&number) => {
                Ok(Self { number, count })
            }
            _ => Err(Error::new("expected I/N with I from 1 to N, such as 2/5")),
        }
    }
}

/// The submissions to mark, and where their marks go.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Class {
    /// A folder for each student, in order of name.
    pub submissions: Vec<PathBuf>,
    /// Files that lay among those folders, and are not marked.
    pub strays: Vec<PathBuf>,
    /// How many submissions to mark at once. Zero means one for each core. Under `ulimit -v`,
    /// there is at most one for each GiB.
    pub jobs: usize,
    /// Whether the students' reports explain failures in hidden tests.
    pub reveal: bool,
    output: PathBuf,
    shard: Option<Shard>,
}

/// What marking a class came to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// The CSV file.
    pub table: PathBuf,
    /// The folder of reports.
    pub reports: PathBuf,
    /// How many submissions had been marked already, and were not run again.
    pub resumed: usize,
    /// The students whose marks may be too low through a fault of the grader.
    pub faults: Vec<String>,
}

/// One row of the table.
#[derive(Serialize, Deserialize)]
struct Record {
    version: u32,
    /// Covers everything that the marks depend on.
    fingerprint: String,
    score: f64,
    groups: Vec<f64>,
    note: String,
    #[serde(skip)]
    has_fault: bool,
    #[serde(skip)]
    is_fresh: bool,
}

impl Class {
    /// Finds the submissions in `folder`, or one shard of them. Their marks will go in `output`.
    pub fn find(folder: &Path, shard: Option<Shard>, output: &Path) -> Result<Self> {
        let own_output = output.canonicalize().ok();
        let mut entries = files::entries(folder)?;
        entries.retain(|path| !files::is_litter(path) && !name_of(path).starts_with('.'));
        entries.retain(|path| own_output.is_none() || path.canonicalize().ok() != own_output);
        let (mut submissions, strays): (Vec<_>, Vec<_>) =
            entries.into_iter().partition(|path| path.is_dir());
        if submissions.is_empty() {
            return Err(Error::new(format!(
                "{} has no submissions: it needs a folder for each student",
                folder.display()
            )));
        }
        if let Some(Shard { number, count }) = shard {
            submissions = submissions
                .into_iter()
                .skip(number - 1)
                .step_by(count)
                .collect();
        }
        if !output.join(RECORDS).is_dir()
            && files::entries(output).is_ok_and(|found| !found.is_empty())
        {
            return Err(Error::new(format!(
                "{} holds other files; choose an empty folder for the marks",
                output.display()
            )));
        }
        Ok(Self {
            submissions,
            strays,
            jobs: 0,
            reveal: false,
            output: output.into(),
            shard,
        })
    }

    /// Marks each submission that has changed since it was last marked, on a copy of its folder,
    /// and writes the table. `progress` is called as each one is done.
    pub fn grade(&self, grader: &Grader, progress: impl Fn() + Sync) -> Result<Summary> {
        for folder in [RECORDS, REPORTS].map(|name| self.output.join(name)) {
            fs::create_dir_all(&folder).map_err(Error::cannot("create", &folder))?;
        }
        let mut settings = DefaultHasher::new();
        (env!("CARGO_PKG_VERSION"), self.reveal).hash(&mut settings);
        grader.lab.files.hash(&mut settings);
        grader.host.options.hash_marking(&mut settings);

        let workers = rayon::ThreadPoolBuilder::new()
            .num_threads(workers(self.jobs, address_space_limit()))
            .stack_size(WORKER_STACK_BYTES);
        let workers = workers
            .build()
            .map_err(|cause| Error::new(format!("cannot start threads: {cause}")))?;
        let records: Vec<Record> = workers.install(|| {
            let each = self.submissions.par_iter().with_max_len(1);
            each.map(|folder| {
                self.record(grader, folder, settings.clone())
                    .inspect(|_| progress())
            })
            .collect::<Result<_>>()
        })?;

        let table = self.output.join(match self.shard {
            Some(Shard { number, count }) => format!("marks-{number}-of-{count}.csv"),
            None => "marks.csv".into(),
        });
        let text = self
            .table(grader.blank_report(), &records)
            .map_err(Error::cannot("write", &table))?;
        files::replace(&table, &text)?;
        let faulty = self
            .submissions
            .iter()
            .zip(&records)
            .filter(|(_, record)| record.has_fault);
        Ok(Summary {
            table,
            reports: self.output.join(REPORTS),
            resumed: records.iter().filter(|record| !record.is_fresh).count(),
            faults: faulty.map(|(folder, _)| name_of(folder)).collect(),
        })
    }

    fn record(&self, grader: &Grader, folder: &Path, mut hasher: DefaultHasher) -> Result<Record> {
        let path = |kind: &str, extension: &str| {
            let mut name = folder.file_name().unwrap_or_default().to_owned();
            name.push(extension);
            self.output.join(kind).join(name)
        };
        let (record_path, report_path) = (path(RECORDS, ".json"), path(REPORTS, ".txt"));
        let is_readable = files::hash_folder(folder, &mut hasher).is_ok();
        let fingerprint = format!("{:016x}", hasher.finish());
        let earlier = files::read(&record_path)
            .ok()
            .and_then(|bytes| serde_json::from_slice::<Record>(&bytes).ok());
        let is_current =
            |record: &Record| record.version == RECORD_VERSION && record.fingerprint == fingerprint;
        if let Some(record) =
            earlier.filter(|record| is_readable && is_current(record) && report_path.exists())
        {
            return Ok(record);
        }

        // Were we killed between the report and the record, an old record would not fit the report.
        let _ = fs::remove_file(&record_path);
        let report = grader.mark(folder, true, |_| {});
        report.save(
            Format::Text(if self.reveal {
                Detail::All
            } else {
                Detail::Visible
            }),
            &report_path,
        )?;
        let record = Record::new(&report, fingerprint);
        if !record.has_fault {
            let json = serde_json::to_vec(&record).map_err(Error::cannot("write", &record_path))?;
            files::replace(&record_path, &json)?;
        }
        Ok(record)
    }

    fn table(&self, blank: &Report, records: &[Record]) -> csv::Result<Vec<u8>> {
        let mut table = csv::Writer::from_writer(Vec::new());
        let groups = blank.groups.iter().map(|group| group.name.as_str());
        table.write_record(
            ["student", "score", "max_score"]
                .into_iter()
                .chain(groups)
                .chain(["note"]),
        )?;
        for (folder, record) in self.submissions.iter().zip(records) {
            let numbers = [record.score, blank.max_score()]
                .into_iter()
                .chain(record.groups.iter().copied());
            let mut row = vec![inert(&name_of(folder))];
            row.extend(numbers.map(|number| number.to_string()));
            row.push(inert(&record.note));
            table.write_record(row)?;
        }
        table
            .into_inner()
            .map_err(|failed| failed.into_error().into())
    }
}

impl Record {
    fn new(report: &Report, fingerprint: String) -> Self {
        let note = match &report.obstacle {
            _ if report.has_fault() => {
                "The grader went wrong; see the report, and mark this again."
            }
            Some(obstacle) => obstacle.explanation().lines().next().unwrap_or_default(),
            None => "",
        };
        Self {
            version: RECORD_VERSION,
            fingerprint,
            score: report.score(),
            groups: report
                .groups
                .iter()
                .map(|group| rounded(report.earned(group)))
                .collect(),
            note: note.into(),
            has_fault: report.has_fault(),
            is_fresh: true,
        }
    }
}

fn workers(jobs: usize, address_space: Option<u64>) -> usize {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let room = address_space.map_or(usize::MAX, |bytes| (bytes / WORKER_ADDRESS_SPACE) as usize);
    if jobs == 0 { cores() } else { jobs }.min(room).max(1)
}

fn name_of(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// Text that a spreadsheet will not take for a formula.
fn inert(text: &str) -> String {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r']) {
        format!("'{text}")
    } else {
        text.into()
    }
}

#[cfg(test)]
mod tests {
    use super::workers;

    #[test]
    fn workers_fit_in_the_address_space() {
        let limits = [None, Some(2 << 30), Some(1 << 20)];
        assert_eq!(limits.map(|limit| workers(8, limit)), [8, 2, 1]);
    }
}
