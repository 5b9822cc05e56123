//! The columns of text, with the source line that each of their lines comes from.

use keiko::{Instruction, Item, Module, Opcode};
use keiko_source::{Source, abbreviate};
use serde::Serialize;

const MAX_LINE_CHARS: usize = 300;
const MAX_INLINE_INSTRUCTIONS: usize = 12;

#[derive(Serialize)]
pub(super) struct Listing {
    title: String,
    /// Each line's text, and its source line or 0.
    pub(super) lines: Vec<(String, u32)>,
}

impl Listing {
    fn new<'t>(title: &str, lines: impl Iterator<Item = (&'t str, u32)>) -> Self {
        let lines = lines.map(|(text, line)| (abbreviate(text, MAX_LINE_CHARS).into_owned(), line));
        Self {
            title: title.to_owned(),
            lines: lines.collect(),
        }
    }
}

pub(super) fn source(source: &Source) -> Listing {
    Listing::new(
        "Source",
        (1..=source.line_count()).map(|line| (source.line(line), line)),
    )
}

pub(super) fn compiled(title: &str, module: &Module) -> Listing {
    let lines = numbered(module, |items| {
        let mut current = 0;
        let marks = items.iter().map(|item| {
            let mark = item.instruction().filter(|it| it.opcode() == Opcode::Line);
            current = mark
                .and_then(Instruction::int)
                .map_or(current, |line| line as u32);
            current
        });
        let mut lines: Vec<u32> = marks.collect();
        // A label or a comment goes with the code that follows it.
        for index in (1..items.len()).rev() {
            if items[index - 1]
                .instruction()
                .is_none_or(|it| it.opcode() == Opcode::Label)
            {
                lines[index - 1] = lines[index];
            }
        }
        lines
    });
    Listing::new(
        title,
        lines.iter().map(|(text, line)| (text.as_str(), *line)),
    )
}

pub(super) fn rewritten(title: &str, modules: &[Module]) -> Listing {
    let original_lines = |items: &[Item]| items.iter().map(|item| item.line).collect();
    let lines: Vec<_> = modules
        .iter()
        .flat_map(|module| numbered(module, original_lines))
        .collect();
    Listing::new(
        title,
        lines.iter().map(|(text, line)| (text.as_str(), *line)),
    )
}

/// A module's text, with the line that `origins` gives for each item of a procedure.
fn numbered(module: &Module, origins: impl Fn(&[Item]) -> Vec<u32>) -> Vec<(String, u32)> {
    let mut lines: Vec<_> = module
        .to_string()
        .lines()
        .map(|text| (text.to_owned(), 0))
        .collect();
    let mut printed = module.clone();
    printed.number_lines();
    for (original, printed) in module.procedures().zip(printed.procedures()) {
        for (origin, item) in origins(&original.items).into_iter().zip(&printed.items) {
            lines[item.line as usize - 1].1 = origin;
        }
    }
    lines
}

/// The program's own part of the IR, which is all that comes before the run-time system.
pub(super) fn llvm(text: &str) -> Listing {
    let is_runtime = |line: &&str| {
        line.starts_with("define") && !line.contains("@user.") && !line.contains("@\"user.")
    };
    let is_clutter = |line: &&str| line.starts_with("@keiko.") || line.starts_with("target ");
    let mut current = 0;
    let own = text
        .lines()
        .take_while(|line| !is_runtime(line))
        .filter(|line| !is_clutter(line));
    let lines = own.map(|line| {
        let mark = line
            .strip_prefix("  ; line ")
            .and_then(|rest| rest.split_once(':'));
        current = match mark.and_then(|(number, _)| number.parse().ok()) {
            Some(number) => number,
            None if line == "}" => 0,
            None => current,
        };
        (line, if line.starts_with("  ") { current } else { 0 })
    });
    Listing::new("LLVM IR", lines)
}

/// Instructions on one line, as a rule has them.
pub(super) fn inline(code: &[Instruction]) -> String {
    let shown = code
        .iter()
        .take(MAX_INLINE_INSTRUCTIONS)
        .map(ToString::to_string);
    let more = (code.len() > MAX_INLINE_INSTRUCTIONS).then(|| "…".to_owned());
    shown.chain(more).collect::<Vec<_>>().join("; ")
}
