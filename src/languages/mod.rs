//! What the commands know of each language. A new one needs a module here and a line in [`ALL`].

mod fl;
mod jvm;
mod lucid;
mod mupascal;
mod oat;
mod rules;

use crate::commands::{run, semantics};
use crate::failure::{Failure, Finish};
use crate::input::Input;
use crate::{machine, native};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use keiko_ir::Program;
use keiko_source::{Outcome, Source, alternatives};
use keiko_typecheck::{Derivation, Rule};
use std::path::Path;
use std::str::FromStr;

pub(crate) use machine::KEIKO;

pub(crate) static ALL: [&Language; 9] = [
    &KEIKO,
    &mupascal::MUPASCAL,
    &oat::OAT,
    &fl::FL,
    &lucid::LUCID,
    &jvm::JVM,
    &rules::RULES,
    &semantics::ISL,
    &native::LLVM,
];

/// One way of reading a file.
pub(crate) type Stage<T> = fn(&Source, &Reading) -> Outcome<T>;

/// A language, as the things that can be done with its files.
pub(crate) struct Language {
    /// What `--language` takes.
    pub(crate) name: &'static str,
    /// What messages call it.
    pub(crate) title: &'static str,
    pub(crate) extension: &'static str,
    /// Whether compilers write such files, so that `-o` may replace one.
    pub(crate) is_generated: bool,
    /// What `--dialect` takes.
    pub(crate) dialects: &'static [&'static str],
    /// Whether `--denest` applies.
    pub(crate) can_denest: bool,
    pub(crate) rules: &'static [&'static Rule],
    /// The value is what `keiko check` prints for an accepted file, which may be nothing.
    pub(crate) check: Option<Stage<String>>,
    /// Gives the attempt, as well as the errors, for an ill-typed program.
    pub(crate) derive: Option<Stage<Derivation>>,
    pub(crate) compile: Option<Stage<Program>>,
    /// What `--emit` takes beyond the back ends' forms, such as `ast`.
    pub(crate) emits: &'static [(&'static str, Stage<String>)],
    /// For a language that runs by itself, with no help from the back ends.
    pub(crate) run: Option<fn(&[Input], &run::Args) -> Finish>,
}

impl Language {
    /// A language with which nothing can be done yet.
    pub(crate) const fn new(
        name: &'static str,
        title: &'static str,
        extension: &'static str,
    ) -> Self {
        Self {
            name,
            title,
            extension,
            is_generated: false,
            dialects: &[],
            can_denest: false,
            rules: &[],
            check: None,
            derive: None,
            compile: None,
            emits: &[],
            run: None,
        }
    }

    /// The refusal of something that this language does not have, such as `derivations`.
    pub(crate) fn lacks(&self, what: &str) -> Failure {
        Failure::usage(format_args!("{} files have no {what}", self.title))
    }
}

impl PartialEq for Language {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// The flags that say how to read a file.
#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Reading the source")]
pub(crate) struct Reading {
    /// The language, where the file's extension does not say
    #[arg(long, value_parser = by_name(), ignore_case = true)]
    pub(crate) language: Option<&'static Language>,

    /// muPascal: lab1, lab2, lab3 or pico (detected by default). Oat: v1 or v2 (the default).
    /// FL: poly (the default), simple or scope
    #[arg(long)]
    pub(crate) dialect: Option<String>,

    /// muPascal: merge nested while loops into one, where no program could tell
    #[arg(long)]
    pub(crate) denest: bool,
}

impl Reading {
    /// The dialect that was asked for, if the language has it.
    fn dialect<D: FromStr>(&self) -> Option<D> {
        self.dialect.as_deref()?.parse().ok()
    }

    /// Refuses a flag that means nothing for any of these files.
    pub(crate) fn applies_to(&self, inputs: &[Input]) -> Result<(), Failure> {
        let languages = || inputs.iter().map(|input| input.language);
        if self.denest && !languages().any(|language| language.can_denest) {
            return Err(Failure::usage("--denest is for muPascal"));
        }
        let Some(dialect) = self.dialect.as_deref() else {
            return Ok(());
        };
        let mut with_dialects = languages().filter(|it| !it.dialects.is_empty()).peekable();
        if let (None, Some(first)) = (with_dialects.peek(), inputs.first()) {
            return Err(first.language.lacks("dialects to choose from"));
        }
        match with_dialects.find(|language| !language.dialects.contains(&dialect)) {
            Some(Language {
                title, dialects, ..
            }) => Err(Failure::usage(format_args!(
                "{title} has no dialect `{dialect}`; choose {}",
                alternatives(*dialects)
            ))),
            None => Ok(()),
        }
    }
}

/// Reads a language's name on the command line.
pub(crate) fn by_name() -> impl TypedValueParser<Value = &'static Language> {
    let value = |language: &Language| PossibleValue::new(language.name).alias(language.extension);
    PossibleValuesParser::new(ALL.map(value)).try_map(|name| {
        let is_named = |it: &&Language| [it.name, it.extension].contains(&&*name.to_lowercase());
        ALL.into_iter().find(is_named).ok_or("no such language")
    })
}

/// The language that a file's extension names, in any letter case.
pub(crate) fn of_path(path: &Path) -> Option<&'static Language> {
    let extension = path.extension()?;
    ALL.into_iter()
        .find(|language| extension.eq_ignore_ascii_case(language.extension))
}

/// The refusal of a file whose extension names no language.
pub(crate) fn unknown(path: &Path) -> Failure {
    Failure::usage(format_args!(
        "cannot tell the language of {}: end its name with {}, or give --language",
        path.display(),
        alternatives(ALL.map(|language| format!(".{}", language.extension)))
    ))
}
