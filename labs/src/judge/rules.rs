//! Labs whose solutions print peephole rules.

use std::collections::HashSet;
use std::sync::{Mutex, PoisonError};

use keiko_peephole::{Rule, Rules};
use keiko_source::{Diagnostic, Source, counted};

use super::Failure;
use super::code::{Listing, first_error, shown, too_long};
use crate::case::Case;

const FILE_NAME: &str = "solution.rules";
/// Counterexamples that a report shows.
const MAX_SHOWN: usize = 5;

/// The rules that have passed the checker so far. A class writes much the same ones.
#[derive(Debug, Default)]
pub(crate) struct SoundRules(Mutex<HashSet<String>>);

impl SoundRules {
    fn check(&self, rule: &Rule, text: &str) -> Result<(), Diagnostic> {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let unnamed = text.split_once(':').map_or(text, |(_, rest)| rest.trim());
        if !known().contains(unnamed) {
            rule.check()?;
            known().insert(unnamed.into());
        }
        Ok(())
    }
}

/// A solution's rules, sorted into those that passed the checker and those that did not.
pub(super) struct RuleFile {
    source: Source,
    sound: Rules,
    refuted: Vec<Diagnostic>,
}

impl RuleFile {
    pub(super) fn read(printed: &[u8], known: &SoundRules) -> Result<Self, Failure> {
        let source = Source::decode(FILE_NAME, printed)
            .map_err(|problem| Failure::Wrong(format!("The rule file {problem}.")))?;
        let mut lines: Vec<&str> = source.text().lines().collect();
        let mut refuted = Vec::new();
        for rule in parse(&source)?.iter() {
            let line = source.line_of(rule.span());
            if let Err(counterexample) = known.check(rule, source.line(line)) {
                lines[line as usize - 1] = "";
                refuted.push(counterexample);
            }
        }
        let sound = parse(&Source::new(FILE_NAME, lines.join("\n")))?;
        Ok(Self {
            source,
            sound,
            refuted,
        })
    }

    pub(super) fn soundness(&self) -> Result<(), Failure> {
        if self.refuted.is_empty() {
            return Ok(());
        }
        let mut text = format!(
            "The checker refuses {}, which the other tests did without.",
            counted(self.refuted.len(), "rule")
        );
        for counterexample in self.refuted.chunks(1).take(MAX_SHOWN) {
            text = format!(
                "{text}\n{}",
                first_error("It found", counterexample, &self.source)
            );
        }
        Err(Failure::Wrong(text))
    }

    pub(super) fn judge(&self, case: &Case, max_steps: u64) -> Result<(), Failure> {
        let mut module = Listing::read(case.program.as_bytes())
            .map_err(Failure::Fault)?
            .module;
        if let Err(cycle) = self.sound.apply(&mut module) {
            return Err(Failure::Wrong(format!("The optimiser stopped: {cycle}.")));
        }
        let optimised = Listing::read(module.to_string().as_bytes());
        let complaint = optimised
            .and_then(|listing| listing.check(case, max_steps))
            .err();
        let Some(mut text) = complaint.or_else(|| too_long(&module, case.limit?)) else {
            return Ok(());
        };
        if !self.refuted.is_empty() {
            let names: Vec<_> = self
                .refuted
                .iter()
                .filter_map(Diagnostic::code)
                .take(MAX_SHOWN)
                .collect();
            text += &format!("\nUnsound rules were left out: {}.", names.join(", "));
        }
        Err(Failure::Wrong(format!("{text}\n{}", shown(&module))))
    }
}

fn parse(source: &Source) -> Result<Rules, Failure> {
    let parsed = Rules::parse(source).into_result();
    parsed.map_err(|errors| {
        Failure::Wrong(first_error("The rule file cannot be read", &errors, source))
    })
}
