//! The languages that a lab's programs may be in, and the toolkit's own front end for each.

use keiko::Module;
use keiko_fl::Sample::{IllTyped, Polymorphic, Runnable};
use keiko_mupascal::Feature;
use keiko_source::{Outcome, Source};
use serde::{Deserialize, Serialize};

use crate::shrink::shrink;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Language {
    Mupascal,
    Oat,
    Fl,
    Jvm,
    Keiko,
}

impl Language {
    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Mupascal => "p",
            Self::Oat => "oat",
            Self::Fl => "fl",
            Self::Jvm => "jvm",
            Self::Keiko => "k",
        }
    }
}

/// A language in one dialect. Its errors are sentences about a program.
#[derive(Clone, Debug)]
pub(crate) enum Frontend {
    Mupascal(keiko_mupascal::Options),
    Oat(keiko_oat::Options),
    Fl,
    Jvm,
    Keiko,
}

impl Frontend {
    pub(crate) fn new(language: Language, dialect: Option<&str>) -> Result<Self, String> {
        Ok(match (language, dialect) {
            (Language::Mupascal, _) => {
                let mut options = keiko_mupascal::Options::default();
                options.dialect = dialect.map(str::parse).transpose()?;
                Self::Mupascal(options)
            }
            (Language::Oat, _) => Self::Oat(
                dialect
                    .unwrap_or("v2")
                    .parse::<keiko_oat::Dialect>()?
                    .into(),
            ),
            (_, Some(_)) => return Err("only muPascal and Oat have a `dialect`".into()),
            (Language::Fl, None) => Self::Fl,
            (Language::Jvm, None) => Self::Jvm,
            (Language::Keiko, None) => Self::Keiko,
        })
    }

    /// The JSON tree of a program, in a language that has one. Fails if it does not parse.
    pub(crate) fn tree(&self, program: &str) -> Result<Option<String>, String> {
        stage(program, |source| match self {
            Self::Mupascal(options) => keiko_mupascal::syntax_tree(source, options).map(Some),
            Self::Oat(options) => keiko_oat::syntax_tree(source, options).map(Some),
            Self::Fl => keiko_fl::syntax_tree(source, &Default::default()).map(Some),
            Self::Jvm => keiko_jvm::parse(source).map(|_| None),
            Self::Keiko => keiko::parse(source).map(|_| None),
        })
    }

    /// The plainest Keiko for a program.
    pub(crate) fn compile(&self, program: &str) -> Result<Module, String> {
        let translated = match self {
            Self::Mupascal(options) => {
                stage(program, |source| keiko_mupascal::compile(source, options))
            }
            Self::Oat(options) => stage(program, |source| keiko_oat::compile(source, options)),
            Self::Fl => stage(program, |source| {
                keiko_fl::compile(source, &Default::default())
            }),
            Self::Jvm => Err("the toolkit does not compile bytecode".into()),
            Self::Keiko => return stage(program, keiko::parse),
        }?;
        stage(program, |source| {
            keiko_codegen::generate(&translated, source, keiko_codegen::Options::PLAIN)
        })
    }

    /// The exit status of a program that stops with a run-time error.
    pub(crate) fn error_status(&self) -> i32 {
        if matches!(self, Self::Oat(_)) { 1 } else { 2 }
    }

    /// What the toolkit's checker infers for a program, or `None` if it rejects it.
    pub(crate) fn answer(&self, program: &str) -> Result<Option<String>, String> {
        self.tree(program)?;
        let checked = stage(program, |source| match self {
            Self::Mupascal(options) => {
                keiko_mupascal::check(source, options).map(|_| "accept".into())
            }
            Self::Oat(options) => keiko_oat::check(source, options).map(|()| "accept".into()),
            Self::Fl => keiko_fl::check(source, &Default::default()),
            Self::Jvm => keiko_jvm::check(source).map(|table| {
                table
                    .types()
                    .enumerate()
                    .map(|(point, stack)| format!("{point}: {stack}\n"))
                    .collect()
            }),
            Self::Keiko => keiko::parse(source).map(|_| "accept".into()),
        });
        Ok(checked.ok())
    }

    /// A random program. For FL and bytecode, some are ill typed.
    pub(crate) fn generate(
        &self,
        seed: u64,
        size: usize,
        features: &[String],
    ) -> Result<String, String> {
        match self {
            Self::Mupascal(options) => {
                let dialect = options.dialect.ok_or("random muPascal needs a `dialect`")?;
                let features: Vec<Feature> = features
                    .iter()
                    .map(|name| name.parse())
                    .collect::<Result<_, _>>()?;
                Ok(keiko_mupascal::generate_with(
                    seed, size, dialect, &features,
                ))
            }
            _ if !features.is_empty() => Err("only muPascal has `features`".into()),
            Self::Oat(_) => Ok(keiko_oat::generate(seed, size)),
            Self::Fl => Ok(keiko_fl::generate(
                seed,
                [Polymorphic, IllTyped, Runnable, Polymorphic][seed as usize % 4],
            )),
            Self::Jvm if seed.is_multiple_of(2) => Ok(keiko_jvm::generate(seed, size)),
            Self::Jvm => Ok(keiko_jvm::generate_ill_typed(seed, size)),
            Self::Keiko => Err("there are no random programs in Keiko".into()),
        }
    }

    /// Offers smaller and smaller programs, keeping each for which `still_fails` holds.
    pub(crate) fn shrink(&self, program: &str, still_fails: impl FnMut(&str) -> bool) {
        match self {
            Self::Mupascal(options) => drop(keiko_mupascal::shrink(program, options, still_fails)),
            _ => shrink(program, still_fails),
        }
    }
}

/// Runs one stage of a compiler, and words its first error.
fn stage<T>(program: &str, run: impl FnOnce(&Source) -> Outcome<T>) -> Result<T, String> {
    let source = Source::new("program", program);
    run(&source).into_result().map_err(|diagnostics| {
        let first = diagnostics.iter().find(|each| each.is_error());
        first
            .map(|error| format!("line {}: {error}", source.line_of(error.span())))
            .unwrap_or_default()
    })
}
