//! A generator as text: in the middle language after each pass, and at last as Rust.

pub(crate) mod rust;
pub(crate) mod snapshot;

use crate::middle::{Block, Case, Op, Var};
use crate::term::Semantics;
use rustc_hash::{FxHashMap, FxHashSet};

/// Lines, each indented to the depth at which it was added.
#[derive(Default)]
struct Page {
    text: String,
    depth: usize,
}

impl Page {
    fn line(&mut self, line: impl AsRef<str>) {
        if !line.as_ref().is_empty() {
            self.text += &"    ".repeat(self.depth);
        }
        self.text += line.as_ref();
        self.text.push('\n');
    }

    fn open(&mut self, line: impl AsRef<str>) {
        self.line(line);
        self.depth += 1;
    }

    fn close(&mut self, line: impl AsRef<str>) {
        self.depth -= 1;
        self.line(line);
    }

    fn reopen(&mut self, line: impl AsRef<str>) {
        self.close(line);
        self.depth += 1;
    }
}

/// Hands out names that differ, by numbering all but the first of each kind.
#[derive(Default)]
struct Names {
    taken: FxHashSet<String>,
    counts: FxHashMap<String, usize>,
}

impl Names {
    fn unique(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while !self.taken.insert(name.clone()) {
            let count = self.counts.entry(wanted.to_owned()).or_default();
            *count += 1;
            name = format!("{wanted}{count}");
        }
        name
    }

    /// A name for each variable of a case. `wanted` says what it should be if it is free.
    fn of_case(mut self, case: &Case, wanted: impl Fn(Var) -> String) -> Vec<String> {
        let mut declared = [&case.parameters[..], &case.parts].concat();
        declarations(&case.body, &mut declared);
        let mut names = vec![String::new(); case.variables.len()];
        declared
            .into_iter()
            .for_each(|var| names[var.0] = self.unique(&wanted(var)));
        names
    }
}

fn declarations(block: &Block, declared: &mut Vec<Var>) {
    for statement in block {
        declared.extend(&statement.results);
        if let Op::Lambda(lambda) = &statement.op {
            declared.extend(&lambda.parameters);
        }
        statement
            .blocks
            .iter()
            .for_each(|inner| declarations(inner, declared));
    }
}

/// The alternative that a case is for, as the syntax spells it.
fn form_text<'a>(case: &Case, semantics: &'a Semantics) -> Option<&'a str> {
    case.form
        .map(|form| semantics.grammar.forms[form].text.as_str())
}

/// Several things in brackets, or one as it is.
fn tuple(items: &[String], open: &str, close: &str) -> String {
    match items {
        [only] => only.clone(),
        _ => format!("{open}{}{close}", items.join(", ")),
    }
}
