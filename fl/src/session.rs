//! The definitions made so far in an interactive loop.

use keiko_source::{Source, with_large_stack};

use crate::ast::Arenas;
use crate::parse;

/// What diagnostics call the lines that have been typed.
const NAME: &str = "<session>";

/// Turns each line that is typed into a whole program, by putting the earlier definitions first.
///
/// ```
/// use keiko_fl::{Options, Session, check};
///
/// let mut session = Session::default();
/// let entry = session.read("let twice f x = f (f x)");
/// assert_eq!(entry.name(), Some("twice"));
/// session.keep(entry, "<fun>");
///
/// let entry = session.read("twice not");
/// assert_eq!(check(entry.program(), &Options::default()).value.unwrap(), "bool -> bool");
/// ```
#[derive(Debug, Clone, Default)]
pub struct Session {
    definitions: String,
}

/// An expression or a definition that has been typed.
#[derive(Debug, Clone)]
pub struct Entry {
    text: String,
    names: Vec<String>,
    program: Source,
}

impl Entry {
    /// The program whose type and value are the entry's.
    pub fn program(&self) -> &Source {
        &self.program
    }

    /// The name that it defines, if it is a definition.
    pub fn name(&self) -> Option<&str> {
        self.names.last().map(String::as_str)
    }
}

impl Session {
    /// Reads an expression, or a definition that has no `in`. The session does not change.
    pub fn read(&self, text: &str) -> Entry {
        let text = text.trim().trim_end_matches(";;").to_owned();
        let names = names_defined(&text).unwrap_or_default();
        let program = match names.last().map(String::as_str) {
            // `let _ = e` asks for the value of `e`, which needs a name to be printed.
            Some("_") => format!("{}{}\n;; it", self.definitions, text.replacen('_', "it", 1)),
            Some(name) => format!("{}{text}\n;; {name}", self.definitions),
            None => format!("{}{text}", self.definitions),
        };
        Entry {
            text,
            names,
            program: Source::new(NAME, program),
        }
    }

    /// Keeps a definition whose program has run and printed `value`. An integer or a boolean is
    /// kept as that value, so that it is not worked out again for each later entry.
    pub fn keep(&mut self, entry: Entry, value: &str) {
        let is_literal =
            value.parse::<bool>().is_ok() || value.parse::<i64>().is_ok_and(|n| n != i64::MIN);
        match &entry.names[..] {
            [] => {}
            [name] if is_literal => self.definitions += &format!("let {name} = {value};;\n"),
            _ => self.definitions += &format!("{};;\n", entry.text),
        }
    }

    /// Whether `text` holds nothing but comments.
    pub fn is_blank(text: &str) -> bool {
        names_defined(text).is_some_and(|names| names.is_empty())
    }

    /// Whether `text` is right so far, but stops before the end of an expression or a comment.
    pub fn is_unfinished(text: &str) -> bool {
        let source = Source::new(NAME, text);
        let error = with_large_stack(|| parse::program(&source, &Arenas::default()).err());
        error.is_some_and(|error| {
            matches!(source.slice(error.span()), "" | "(*") && names_defined(text).is_none()
        })
    }
}

fn names_defined(text: &str) -> Option<Vec<String>> {
    let source = Source::new(NAME, text);
    let names = with_large_stack(|| parse::names_defined(&source))?;
    Some(names.into_iter().map(str::to_owned).collect())
}
