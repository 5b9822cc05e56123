//! The operand lists, the sorted lists and the schedule of each goal.

use super::{qualified, term};
use crate::compile::{Compiled, Entry, Goal, Qualified};
use crate::equations::{BlockId, Definition, Equations, Index, Reference};

/// Each block after simplification, and then its goals' operand lists with their dependencies.
pub(crate) fn lists(compiled: &Compiled<'_>) -> String {
    let equations = &compiled.analysis.equations;
    let mut paragraphs = Vec::new();
    for block in compiled.blocks.iter().rev() {
        paragraphs.push(simplified(equations, block.id));
        for goal in &block.goals {
            let mut text = heading(equations, goal);
            let items = goal.lists.iter().flatten();
            let width = items
                .map(|item| qualified(equations, item.name).len())
                .max()
                .unwrap_or(0);
            for (number, list) in goal.lists.iter().enumerate() {
                text += &format!("  L{number}:\n");
                for item in list {
                    let dependencies = match names(equations, &item.dependencies) {
                        none if none.is_empty() => "--".to_owned(),
                        some => some,
                    };
                    text += &format!(
                        "    {:width$}   {dependencies}\n",
                        qualified(equations, item.name)
                    );
                }
            }
            paragraphs.push(text);
        }
    }
    paragraphs.join("\n")
}

/// Each goal's sorted lists, and the schedule made from them.
pub(crate) fn schedule(compiled: &Compiled<'_>) -> String {
    let equations = &compiled.analysis.equations;
    let entry = |entry: &Entry| match *entry {
        Entry::Name(name) => qualified(equations, name),
        Entry::Test(step) => format!("#{step}"),
        Entry::Loop => "%".to_owned(),
    };
    let paragraph = |goal: &Goal| {
        let mut text = heading(equations, goal);
        for (number, list) in goal.sorted.iter().enumerate() {
            text += &format!("  S{number} = <{}>\n", names(equations, list));
        }
        let entries: Vec<String> = goal.schedule.iter().map(entry).collect();
        text + &format!("  S = <{}>\n", entries.join(", "))
    };
    let goals = compiled.blocks.iter().rev().flat_map(|block| &block.goals);
    goals.map(paragraph).collect::<Vec<_>>().join("\n")
}

fn heading(equations: &Equations, goal: &Goal) -> String {
    let stream = &equations[goal.stream];
    format!("goal {} of {}\n", stream.name, equations[stream.block].name)
}

fn names(equations: &Equations, names: &[Qualified]) -> String {
    names
        .iter()
        .map(|&name| qualified(equations, name))
        .collect::<Vec<_>>()
        .join(", ")
}

/// A block's own equations, without the bodies of the blocks inside it.
fn simplified(equations: &Equations, block: BlockId) -> String {
    let head = |block: BlockId| {
        let using: Vec<&str> = equations[block]
            .using
            .iter()
            .map(|used| &*equations[used.stream].name)
            .collect();
        let keyword = if using.is_empty() { "" } else { " using " };
        format!(
            "compute {}{keyword}{} where",
            equations[block].name,
            using.join(", ")
        )
    };
    let name = |used: &Reference| {
        let first = if let Index::At(_) = used.index {
            "first "
        } else {
            ""
        };
        let nexts = match used.index.number() {
            few @ 0..=3 => "next ".repeat(few),
            many => format!("next^{many} "),
        };
        format!("{first}{nexts}{}", equations[used.stream].name)
    };
    let assertions = equations[block].streams.iter().filter_map(|&stream| {
        let x = &equations[stream].name;
        Some(match &equations[stream].definition {
            Definition::Input => return None,
            Definition::Formula(formula) => format!("{x} = {}", term(formula, &name)),
            Definition::Fby(first, rest) => {
                format!("{x} = {} fby {}", term(first, &name), term(rest, &name))
            }
            Definition::Asa(value, test) => format!("{x} = {} asa {}", name(value), name(test)),
            Definition::Block(inner) => format!("{} ... end", head(*inner)),
        })
    });
    format!(
        "{}\n  {}\nend\n",
        head(block),
        assertions.collect::<Vec<_>>().join(";\n  ")
    )
}
