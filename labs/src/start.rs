//! Writes a lab out: a student's copy with a starter, or the whole of it for a teacher.

use std::path::Path;

use keiko_source::alternatives;

use crate::error::{Error, Result};
use crate::files::{self, Files, within};
use crate::lab::{HANDOUT, Lab, MANIFEST, embedded};

impl Lab {
    /// Writes the handout, the visible tests and a starter. If any of those files is in `folder`
    /// already, it writes nothing.
    ///
    /// With no `language`, the starter is Python's if there is one. A lab with a single starter
    /// that is no program, such as a rule file, gives that one whatever the language.
    pub fn start(&self, folder: &Path, language: Option<&str>) -> Result<()> {
        let mut files = self.starter(self.choose_starter(language)?);
        files.extend(
            self.files
                .get(HANDOUT)
                .map(|text| (HANDOUT.into(), text.clone())),
        );

        let mut manifest = self.manifest.clone();
        let hidden = manifest.groups.extract_if(.., |group| group.hidden);
        let withheld = hidden.fold(0.0, |sum, group| sum + group.weight);
        manifest.withheld = Some(withheld + manifest.withheld.unwrap_or(0.0));
        manifest.shared.clear();
        for group in &manifest.groups {
            let tests = format!("tests/{}/", group.name);
            files.extend(
                within(&self.files, &tests)
                    .map(|(name, text)| (format!("{tests}{name}"), text.into())),
            );
        }
        let text =
            toml::to_string(&manifest).map_err(Error::cannot("write", Path::new(MANIFEST)))?;
        files.insert(MANIFEST.into(), text.into_bytes());
        files::write_new(folder, &files)
    }

    /// Writes the whole lab, hidden tests and all, for a teacher to change. It never overwrites.
    pub fn copy(&self, folder: &Path) -> Result<()> {
        files::write_new(folder, &self.standalone_files())
    }

    /// The lab's files, with the code that its starters share put in place.
    pub(crate) fn standalone_files(&self) -> Files {
        let mut files = self.files.clone();
        for language in self.starters() {
            for (name, text) in self.shared_code(language) {
                files
                    .entry(format!("starter/{language}/{name}"))
                    .or_insert(text);
            }
        }
        files
    }

    fn choose_starter(&self, language: Option<&str>) -> Result<&str> {
        let starters = self.starters();
        let found = starters
            .iter()
            .find(|name| name.eq_ignore_ascii_case(language.unwrap_or("python")));
        match (found, starters.as_slice(), language) {
            (Some(name), ..) | (_, [name, ..], None) | (_, [name @ "rules"], _) => Ok(name),
            (_, [], _) => Err(Error::new(format!(
                "the lab `{}` has no starter here",
                self.name()
            ))),
            (.., Some(language)) => Err(Error::new(format!(
                "there is no starter in `{language}`; choose {}, or name any command in solution.toml",
                alternatives(&starters),
            ))),
        }
    }

    /// The files of a starter, by the names that the student sees.
    pub(crate) fn starter(&self, language: &str) -> Files {
        let mut files = self.shared_code(language);
        files.extend(self.own_starter_files(language));
        files
            .into_iter()
            .map(|(name, text)| (real_name(&name), text))
            .collect()
    }

    /// The files of a starter that belong to this lab alone: those that the student must change.
    pub(crate) fn own_starter_files(&self, language: &str) -> Files {
        let folder = format!("starter/{language}/");
        within(&self.files, &folder)
            .map(|(name, text)| (name.into(), text.into()))
            .collect()
    }

    fn shared_code(&self, language: &str) -> Files {
        let parts = self.manifest.shared.iter();
        parts
            .flat_map(|part| embedded(&format!("support/{part}/{language}/")))
            .collect()
    }
}

/// Cargo and git would obey a nested `Cargo.toml` or `.gitignore`, so those are stored disguised.
fn real_name(stored: &str) -> String {
    match stored {
        "Cargo.toml.in" => "Cargo.toml".into(),
        "gitignore.in" => ".gitignore".into(),
        _ => stored.into(),
    }
}
