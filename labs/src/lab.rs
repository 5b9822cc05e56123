//! A lab: its settings, its tests and its starters, checked when it is read.

use std::collections::BTreeSet;
use std::path::Path;

use keiko_source::{alternatives, closest};

use crate::case::Case;
use crate::error::{Error, Result};
use crate::files::{self, Files, within};
use crate::language::{Frontend, Language};
use crate::manifest::{self, Group, Manifest, Product};

/// The lab folders of this crate, and `support/`, as the build script found them.
const EMBEDDED: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

pub(crate) const MANIFEST: &str = "lab.toml";
pub(crate) const HANDOUT: &str = "README.md";
const MAX_WEIGHT: f64 = 1e6;

/// An assignment: a handout, weighted groups of tests, and starters.
#[derive(Clone, Debug)]
pub struct Lab {
    pub(crate) manifest: Manifest,
    pub(crate) frontend: Frontend,
    pub(crate) files: Files,
    /// The named cases of each group of the manifest. A random group or one for soundness has none.
    cases: Vec<Vec<(String, Case)>>,
}

impl Lab {
    /// The labs that come with the toolkit, in the order of the course.
    pub fn all_built_in() -> Result<Vec<Self>> {
        let mut labs = built_in_names()
            .map(Self::built_in)
            .collect::<Result<Vec<_>>>()?;
        labs.sort_by_key(|lab| lab.manifest.order);
        Ok(labs)
    }

    /// One of the labs that come with the toolkit.
    pub fn built_in(name: &str) -> Result<Self> {
        if built_in_names().any(|known| known == name) {
            return Self::from_files(name, embedded(&format!("{name}/")));
        }
        let advice = match closest(name, built_in_names()) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("choose {}", alternatives(built_in_names())),
        };
        Err(Error::new(format!(
            "there is no lab called `{name}`; {advice}"
        )))
    }

    /// The lab in a folder that has a `lab.toml`.
    pub fn open(folder: &Path) -> Result<Self> {
        let mut files = Files::from([(MANIFEST.into(), files::read(&folder.join(MANIFEST))?)]);
        if folder.join(HANDOUT).exists() {
            files.insert(HANDOUT.into(), files::read(&folder.join(HANDOUT))?);
        }
        files::read_folder(folder, "tests", &mut files)?;
        files::read_folder(folder, "starter", &mut files)?;
        Self::from_files(&folder.to_string_lossy(), files)
    }

    /// Whether a folder holds a lab, or a student's copy of one.
    pub fn is_in(folder: &Path) -> bool {
        folder.join(MANIFEST).exists()
    }

    /// The short name, such as `expressions`.
    pub fn name(&self) -> &str {
        &self.manifest.name
    }

    /// What the lab is about, in a line.
    pub fn title(&self) -> &str {
        &self.manifest.title
    }

    /// The number of tests, hidden ones included. A group of random programs counts as one.
    pub fn test_count(&self) -> usize {
        self.cases.iter().map(|cases| cases.len().max(1)).sum()
    }

    /// Whether this is a copy made by [`Lab::start`], which lacks the hidden tests.
    pub fn is_student_copy(&self) -> bool {
        self.manifest.withheld.is_some()
    }

    /// Whether its solutions write LLVM IR, which only `keiko-llvm` can run.
    pub fn needs_llvm(&self) -> bool {
        self.manifest.produces == Product::Llvm
    }

    /// The languages in which there is a starter.
    pub fn starters(&self) -> Vec<&str> {
        let paths = within(&self.files, "starter/");
        let languages = paths.filter_map(|(path, _)| Some(path.split_once('/')?.0));
        BTreeSet::from_iter(languages).into_iter().collect()
    }

    pub(crate) fn groups(&self) -> impl Iterator<Item = (&Group, &[(String, Case)])> {
        self.manifest
            .groups
            .iter()
            .zip(self.cases.iter().map(Vec::as_slice))
    }

    /// `origin` is the folder's name in messages.
    pub(crate) fn from_files(origin: &str, files: Files) -> Result<Self> {
        let origin = origin.trim_end_matches('/');
        let name = format!("{origin}/{MANIFEST}");
        let manifest: Manifest =
            manifest::parse(&name, files.get(MANIFEST).map_or(&[], Vec::as_slice))?;
        let in_manifest = |problem: String| Error::new(format!("{name}: {problem}"));
        let frontend =
            Frontend::new(manifest.language, manifest.dialect.as_deref()).map_err(in_manifest)?;
        check_manifest(&manifest, &frontend, &files).map_err(in_manifest)?;
        let read = |group| read_cases(origin, &files, &manifest, group);
        let cases = manifest.groups.iter().map(read).collect::<Result<_>>()?;
        Ok(Self {
            manifest,
            frontend,
            files,
            cases,
        })
    }
}

fn built_in_names<'a>() -> impl Iterator<Item = &'a str> {
    EMBEDDED
        .iter()
        .filter_map(|(path, _)| path.strip_suffix(MANIFEST)?.strip_suffix('/'))
}

/// The embedded files under `folder`, which ends in `/`.
pub(crate) fn embedded(folder: &str) -> Files {
    let inside =
        |(path, bytes): &(&str, &[u8])| Some((path.strip_prefix(folder)?.into(), bytes.to_vec()));
    EMBEDDED.iter().filter_map(inside).collect()
}

fn check_manifest(manifest: &Manifest, frontend: &Frontend, files: &Files) -> Result<(), String> {
    check_name(&manifest.name)?;
    if manifest.groups.is_empty() {
        return Err("a lab needs at least one `[[group]]`".into());
    }
    if let Some(name) = manifest
        .shared
        .iter()
        .find(|name| embedded(&format!("support/{name}/")).is_empty())
    {
        return Err(format!("there is no shared starter code called `{name}`"));
    }
    if (manifest.produces == Product::Rules) != (manifest.language == Language::Keiko) {
        return Err("`produces = \"rules\"` and `language = \"keiko\"` go together".into());
    }
    let mut names = BTreeSet::new();
    for group in &manifest.groups {
        check_name(&group.name)?;
        if !names.insert(group.name.as_str()) {
            return Err(format!("two groups are called `{}`", group.name));
        }
        check_group(group, manifest.produces, frontend)
            .map_err(|problem| format!("in the group `{}`, {problem}", group.name))?;
    }
    // Tests that no group names would silently count for nothing. Students may keep their own.
    let folders = within(files, "tests/").filter_map(|(path, _)| Some(path.split_once('/')?.0));
    match folders
        .filter(|name| !name.starts_with('.'))
        .find(|name| !names.contains(name))
    {
        Some(name) if manifest.withheld.is_none() => {
            Err(format!("no group names the folder `tests/{name}`"))
        }
        _ => Ok(()),
    }
}

fn check_name(name: &str) -> Result<(), String> {
    let is_allowed = |character: char| character.is_alphanumeric() || "-_".contains(character);
    if name.starts_with(char::is_alphanumeric) && name.chars().all(is_allowed) {
        Ok(())
    } else {
        Err(format!(
            "the name `{name}` must be made of letters, digits, `-` and `_`"
        ))
    }
}

fn check_group(group: &Group, product: Product, frontend: &Frontend) -> Result<(), String> {
    if !(0.0..=MAX_WEIGHT).contains(&group.weight) {
        return Err(format!("the weight must be from 0 to {MAX_WEIGHT}"));
    }
    if group.measure.is_some() && (product != Product::Keiko || group.random.is_some()) {
        return Err("`measure` needs `produces = \"keiko\"` and tests that are not random".into());
    }
    match &group.random {
        _ if group.soundness && product != Product::Rules => {
            Err("`soundness` needs `produces = \"rules\"`".into())
        }
        Some(_) if product == Product::Rules => {
            Err("rules cannot be tried on random programs".into())
        }
        Some(random) if random.programs == 0 => Err("`programs` must be at least 1".into()),
        Some(random) => frontend
            .generate(random.seed, 1, &random.features)
            .map(drop),
        None => Ok(()),
    }
}

fn read_cases(
    origin: &str,
    files: &Files,
    manifest: &Manifest,
    group: &Group,
) -> Result<Vec<(String, Case)>> {
    if group.random.is_some() || group.soundness {
        return Ok(Vec::new());
    }
    let folder = format!("tests/{}/", group.name);
    let extension = manifest.language.extension();
    let mut cases = Vec::new();
    for (file, bytes) in within(files, &folder) {
        let Some((stem, ending)) = file.rsplit_once('.') else {
            continue;
        };
        if file.starts_with('.') || !ending.eq_ignore_ascii_case(extension) {
            continue;
        }
        let name = format!("{origin}/{folder}{file}");
        let case = read_case(
            manifest::decode(&name, bytes)?.text(),
            manifest.produces,
            group,
        );
        cases.push((
            stem.into(),
            case.map_err(|problem| Error::new(format!("{name}: {problem}")))?,
        ));
    }

    let rejections = cases.iter().filter(|(_, case)| case.is_rejection()).count();
    if cases.is_empty() {
        Err(Error::new(format!(
            "{origin}/{folder} has no `.{extension}` files"
        )))
    } else if manifest.produces == Product::Verdict && [0, cases.len()].contains(&rejections) {
        Err(Error::new(format!(
            "{origin}/{folder} needs both a program to accept and one to reject"
        )))
    } else if manifest.produces == Product::Text && rejections == cases.len() {
        Err(Error::new(format!(
            "{origin}/{folder} needs a program that is not to be rejected"
        )))
    } else {
        Ok(cases)
    }
}

fn read_case(text: &str, product: Product, group: &Group) -> Result<Case, String> {
    let case = Case::parse(text)?.ok_or("there is no expected output between `(*<<` and `>>*)`")?;
    if product == Product::Verdict && !["accept", "reject"].contains(&case.output.trim()) {
        Err("the expected output must be `accept` or `reject`".into())
    } else if case.limit.is_none() && (group.measure.is_some() || product == Product::Rules) {
        Err("this test needs `@limit N` after its `>>*)`".into())
    } else {
        Ok(case)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Damages the settings and a test of each built-in lab. The outcome is a lab or a message.
    #[test]
    fn damaged_files_never_cause_a_panic() {
        const PIECES: [&str; 14] = [
            "(*<<\n",
            ">>*)",
            "*/",
            "@limit ",
            "@",
            "\n",
            "\r",
            "é",
            "\u{201c}",
            "[[group]]\n",
            "[",
            "=",
            "99999999999999999999",
            "Runtime error: ",
        ];
        let rounds = std::env::var("KEIKO_FUZZ_ROUNDS").map_or(200, |text| text.parse().unwrap());
        let labs = Lab::all_built_in().unwrap();
        let mut random = fastrand::Rng::with_seed(1);
        let mut refused = 0;
        for _ in 0..rounds {
            let mut files = labs[random.usize(..labs.len())].files.clone();
            let tests: Vec<_> = files
                .keys()
                .filter(|name| name.starts_with("tests/"))
                .cloned()
                .collect();
            let name = if random.bool() {
                MANIFEST
            } else {
                &tests[random.usize(..tests.len())]
            };
            let bytes = files.get_mut(name).unwrap();
            for _ in 0..random.usize(1..4) {
                let start = random.usize(..=bytes.len());
                let end = bytes.len().min(start + random.usize(..8));
                bytes.splice(start..end, PIECES[random.usize(..PIECES.len())].bytes());
            }
            if let Err(error) = Lab::from_files("lab", files) {
                assert!(error.to_string().contains("lab/"), "{error}");
                refused += 1;
            }
        }
        assert!(0 < refused && refused < rounds);
    }
}
