//! Premises over a line, for a terminal.

use std::fmt;

use super::layout::{GAP, Layout, NARROWEST, Premise, Shape, fill_rows, wrap};
use crate::derivation::{Derivation, Status};
use crate::rule::Rule;

/// The width of text that is not meant for a particular terminal.
const DEFAULT_WIDTH: usize = 100;
const SHEET_WIDTH: usize = 80;

impl Derivation {
    /// Draws the derivation in at most `width` columns. What is too wide is split into named
    /// pieces, `D1`, `D2`, …, and the named contexts come last.
    ///
    /// A failing premise is marked `✗`, and each line that rests on one is dashed.
    pub fn to_text(&self, width: usize) -> String {
        let width = width.max(NARROWEST);
        let layout = Layout::new(self, width);
        let mut paragraphs = Vec::new();
        for &piece in &layout.pieces {
            let heading = match (layout.number(piece), layout.nodes[piece].location) {
                (Some(number), Some(start)) => format!("D{number} (line {}):\n", start.line),
                (Some(number), None) => format!("D{number}:\n"),
                (None, _) => String::new(),
            };
            paragraphs.push(heading + &tree(&layout, piece).to_string());
        }
        if !self.contexts().is_empty() {
            let mut list = String::from("where\n");
            for context in self.contexts() {
                let lines = wrap(
                    &format!("{} = {}", context.name, context.definition),
                    width - 6,
                );
                list += &format!("  {}\n", lines.join("\n      "));
            }
            paragraphs.push(list);
        }
        paragraphs.join("\n")
    }
}

/// Draws the derivation 100 columns wide.
impl fmt::Display for Derivation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.to_text(DEFAULT_WIDTH))
    }
}

/// Draws the rule: its premises, a line with its name, and its conclusion.
impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let room = SHEET_WIDTH
            .saturating_sub(1 + self.name.len())
            .max(NARROWEST);
        let premises = self
            .premises
            .iter()
            .map(|premise| Picture::text(wrap(premise, room)));
        let rows = fill_rows(premises, room, |premise| premise.shape.width);
        let conclusion = Picture::text(wrap(self.conclusion, room));
        Picture::inference(rows, "─", self.name, conclusion).fmt(formatter)
    }
}

/// Draws each rule, with its explanation under it.
pub fn rules_to_text(rules: &[&Rule]) -> String {
    let entry = |rule: &&Rule| {
        format!(
            "{rule}\n{}\n",
            wrap(rule.explanation, SHEET_WIDTH).join("\n")
        )
    };
    rules.iter().map(entry).collect::<Vec<_>>().join("\n\n")
}

/// The sections of a Markdown page: for each rule a heading, its drawing and its explanation.
pub fn rules_to_markdown(rules: &[&Rule]) -> String {
    let section = |rule: &&Rule| {
        // An explanation is a doc comment, and so is Markdown already.
        format!(
            "### `{}`\n\n```text\n{rule}```\n\n{}\n",
            rule.name, rule.explanation
        )
    };
    rules.iter().map(section).collect::<Vec<_>>().join("\n")
}

fn tree(layout: &Layout, index: usize) -> Picture {
    let node = &layout.nodes[index];
    let conclusion = Picture::text(layout.conclusion(index));
    let Some(rule) = node.rule else {
        return conclusion;
    };
    let draw = |premise| match premise {
        Premise::Tree(index) => tree(layout, index),
        Premise::Name(index) => {
            let mark = if layout.nodes[index].status == Status::Holds {
                ""
            } else {
                "✗ "
            };
            Picture::text(vec![format!(
                "{mark}D{}",
                layout.number(index).unwrap_or(0)
            )])
        }
        Premise::Ellipsis => Picture::text(vec!["⋯".to_owned()]),
    };
    let rows = layout
        .rows(index)
        .into_iter()
        .map(|row| row.into_iter().map(draw).collect());
    let stroke = if layout.is_sound(index) { "─" } else { "╌" };
    Picture::inference(rows.collect(), stroke, rule.name, conclusion)
}

/// Lines of text, and the room that they take.
#[derive(Default)]
struct Picture {
    lines: Vec<String>,
    shape: Shape,
}

impl Picture {
    fn text(lines: Vec<String>) -> Self {
        Self {
            shape: Shape::of_lines(&lines),
            lines,
        }
    }

    /// Pictures side by side, standing on the same line.
    fn row(pictures: Vec<Picture>) -> Self {
        let height = pictures
            .iter()
            .map(|picture| picture.lines.len())
            .max()
            .unwrap_or(0);
        let mut lines = vec![String::new(); height];
        let mut column = 0;
        for picture in &pictures {
            for (line, part) in lines.iter_mut().rev().zip(picture.lines.iter().rev()) {
                let used = unicode_width::UnicodeWidthStr::width(line.as_str());
                *line += &" ".repeat(column - used.min(column));
                *line += part;
            }
            column += picture.shape.width + GAP;
        }
        Self {
            lines,
            shape: Shape::row(pictures.into_iter().map(|picture| picture.shape)),
        }
    }

    fn inference(rows: Vec<Vec<Picture>>, stroke: &str, name: &str, conclusion: Picture) -> Self {
        let rows: Vec<Picture> = rows.into_iter().map(Picture::row).collect();
        let premises = Shape::column(rows.iter().map(|row| row.shape.clone()));
        let place = premises.over(&conclusion.shape, name);

        let mut lines = Vec::new();
        for row in &rows {
            lines.extend(row.indented(place.premises + (premises.width - row.shape.width) / 2));
        }
        let (indent, line) = (
            " ".repeat(place.line.start),
            stroke.repeat(place.line.len()),
        );
        lines.push(format!("{indent}{line} {name}"));
        lines.extend(conclusion.indented(place.conclusion));
        Self {
            lines,
            shape: place.shape,
        }
    }

    fn indented(&self, columns: usize) -> impl Iterator<Item = String> {
        self.lines
            .iter()
            .map(move |line| " ".repeat(columns) + line)
    }
}

impl fmt::Display for Picture {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lines
            .iter()
            .try_for_each(|line| writeln!(formatter, "{}", line.trim_end()))
    }
}
