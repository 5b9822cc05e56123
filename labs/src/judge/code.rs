//! Labs whose solutions print Keiko.

use keiko::{Module, Problem};
use keiko_source::{Diagnostic, Source, Style, counted};

use super::{Failure, Question, machine};
use crate::case::Case;
use crate::difference::excerpt;
use crate::manifest::Measure;

const FILE_NAME: &str = "output.k";
/// Lines of the solution's code that a failure shows.
const CODE_LINES: usize = 60;

pub(super) fn judge(
    printed: &[u8],
    question: &Question,
    measure: Option<Measure>,
    max_steps: u64,
) -> Result<(), Failure> {
    let listing = Listing::read(printed).map_err(Failure::Wrong)?;
    let depth = listing
        .check(&question.case, max_steps)
        .map_err(Failure::Wrong)?;
    let excess = match (measure, question.case.limit) {
        (Some(Measure::Depth), Some(limit)) => {
            too_deep(depth, limit).or_else(|| spills(&listing.module, question.stores?))
        }
        (Some(Measure::Instructions), Some(limit)) => too_long(&listing.module, limit),
        _ => None,
    };
    excess.map_or(Ok(()), |excess| {
        Err(Failure::Wrong(format!(
            "{excess}\n{}",
            shown(&listing.module)
        )))
    })
}

/// Keiko code, with its text for messages.
pub(super) struct Listing {
    source: Source,
    pub(super) module: Module,
}

impl Listing {
    pub(super) fn read(printed: &[u8]) -> Result<Self, String> {
        if printed.trim_ascii().is_empty() {
            return Err(
                "The solution printed nothing. Its Keiko code belongs on standard output.".into(),
            );
        }
        let source = Source::decode(FILE_NAME, printed)
            .map_err(|problem| format!("The solution's output {problem}."))?;
        match keiko::parse(&source).into_result() {
            Ok(module) => Ok(Self { source, module }),
            Err(errors) => Err(first_error(
                "The solution's output is not Keiko",
                &errors,
                &source,
            )),
        }
    }

    /// Verifies the code and runs it. Gives its greatest stack depth.
    pub(super) fn check(&self, case: &Case, max_steps: u64) -> Result<usize, String> {
        let program = keiko::link([self.module.clone()])
            .map_err(|problems| self.finding("The code does not link", &problems))?;
        let run = machine::run(&program, case, max_steps);
        let mismatch = match run.is_cut_short {
            true => run.error,
            false => case.mismatch(&run.output, run.error.as_deref(), run.status),
        };
        let finding = |heading| self.finding(heading, program.problems());
        match (mismatch, program.is_verified()) {
            (None, true) => {
                let depths = program
                    .procedures()
                    .iter()
                    .map(|procedure| procedure.greatest_depth());
                Ok(depths.max().unwrap_or(0) as usize)
            }
            (None, false) => Err(finding(
                "The output is right, but the verifier refuses the code",
            )),
            (Some(mismatch), false) => {
                Err(format!("{mismatch}\n{}", finding("The verifier found")))
            }
            (Some(mismatch), true) => {
                let warning =
                    (!program.problems().is_empty()).then(|| finding("The verifier warns") + "\n");
                let steps = machine::last_steps(&program, case, max_steps);
                Err(format!(
                    "{mismatch}\n{}{steps}",
                    warning.unwrap_or_default()
                ))
            }
        }
    }

    fn finding(&self, heading: &str, problems: &[Problem]) -> String {
        let worst = problems
            .iter()
            .find(|problem| problem.is_error())
            .or(problems.first());
        quoted(
            heading,
            worst
                .map(|problem| problem.diagnostic(&self.source))
                .as_ref(),
            &self.source,
        )
    }
}

pub(super) fn first_error(heading: &str, diagnostics: &[Diagnostic], source: &Source) -> String {
    quoted(
        heading,
        diagnostics.iter().find(|each| each.is_error()),
        source,
    )
}

fn quoted(heading: &str, diagnostic: Option<&Diagnostic>, source: &Source) -> String {
    excerpt(
        heading,
        &diagnostic
            .map(|each| each.render(source, Style::Plain))
            .unwrap_or_default(),
        40,
    )
}

fn too_deep(depth: usize, limit: usize) -> Option<String> {
    (depth > limit).then(|| {
        format!(
            "The output is right, but the code needs {} where {limit} are enough.",
            counted(depth, "stack slot")
        )
    })
}

/// Any expression fits in two slots if its parts are put away in variables.
fn spills(module: &Module, needed: usize) -> Option<String> {
    let found = stores(module);
    (found > needed).then(|| {
        let found = counted(found, "store");
        format!("The code has {found} where the program calls for {needed}. Keep every partial result on the stack.")
    })
}

pub(super) fn stores(module: &Module) -> usize {
    let opcodes = module
        .procedures()
        .flat_map(|procedure| procedure.instructions())
        .map(|each| each.opcode());
    opcodes
        .filter(|opcode| !opcode.is_mark() && opcode.name().starts_with("ST"))
        .count()
}

pub(super) fn too_long(module: &Module, limit: usize) -> Option<String> {
    let count = module.instruction_count();
    (count > limit).then(|| {
        format!(
            "The output is right, but the code has {} where {limit} are enough.",
            counted(count, "instruction")
        )
    })
}

pub(super) fn shown(module: &Module) -> String {
    let lines = module
        .procedures()
        .flat_map(|procedure| procedure.instructions());
    excerpt(
        "The code",
        &lines.map(|line| format!("{line}\n")).collect::<String>(),
        CODE_LINES,
    )
}
