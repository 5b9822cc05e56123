//! Cuts a failing program down to a few lines that still fail.

mod cuts;

use keiko_source::{Source, with_large_stack};
use rustc_hash::FxHashSet;

use crate::{Dialect, Options, ast, check, parse};
use cuts::{Cut, Level};

/// A smaller program for which `still_fails` holds, found by deleting and simplifying parts.
///
/// Each program offered is well typed in the original's dialect, uses no construct that the
/// original lacks, and has no warning unless the original has one. It may not terminate, so
/// `still_fails` should bound its steps. Large cuts are tried first, in a fixed order, and a caller
/// that has run out of patience need only answer `false`. An ill-typed program comes back as it is.
///
/// ```
/// use keiko_mupascal::{Options, shrink};
///
/// let program = "begin x := 1; while x < 9 do x := x + 7 mod 4 end; print x end.";
/// let small = shrink(program, &Options::default(), |text| text.contains("mod"));
/// assert_eq!(small, "begin x := 0 mod 0 end.");
/// ```
pub fn shrink(program: &str, options: &Options, still_fails: impl FnMut(&str) -> bool) -> String {
    let source = Source::new("", program);
    let verdict = check(&source, options);
    let Some(dialect) = verdict.value else {
        return program.to_owned();
    };
    let mut shrinker = Shrinker {
        best: source.text().to_owned(),
        options,
        dialect,
        allows_warnings: !verdict.diagnostics.is_empty(),
        still_fails,
        refused: FxHashSet::default(),
    };
    loop {
        let before = shrinker.best.clone();
        shrinker.descend(Level::Statements);
        shrinker.drop_unused_declarations();
        shrinker.descend(Level::Declarations);
        shrinker.descend(Level::Expressions);
        if shrinker.best == before {
            return before;
        }
    }
}

struct Shrinker<'o, F> {
    best: String,
    options: &'o Options,
    dialect: Dialect,
    allows_warnings: bool,
    still_fails: F,
    /// The programs that did not fail, so that none is offered twice.
    refused: FxHashSet<String>,
}

/// Shorter is simpler, and then a number is simpler than a name and 0 is simpler than 7.
fn weight(text: &str) -> (usize, u64) {
    (text.len(), text.bytes().map(u64::from).sum())
}

impl<F: FnMut(&str) -> bool> Shrinker<'_, F> {
    fn cuts(&self, text: &str, level: Level) -> Vec<Cut> {
        let source = Source::new("", text);
        with_large_stack(|| {
            let arenas = ast::Arenas::default();
            let tree = parse::parse(&source, Some(self.dialect), &arenas).value;
            tree.map_or_else(Vec::new, |tree| cuts::find(text, &tree, level))
        })
    }

    /// The result of a cut, if that is a simpler program which may be offered.
    fn attempt(&self, text: &str, cut: &Cut) -> Option<String> {
        let candidate = Some(cut.apply(text)).filter(|it| weight(it) < weight(text))?;
        let verdict = check(&Source::new("", candidate.as_str()), self.options);
        let is_clean = self.allows_warnings || verdict.diagnostics.is_empty();
        (verdict.value == Some(self.dialect) && is_clean).then_some(candidate)
    }

    fn offer(&mut self, candidate: String) -> bool {
        let fails = !self.refused.contains(&candidate) && (self.still_fails)(&candidate);
        if fails {
            self.best = candidate;
        } else {
            self.refused.insert(candidate);
        }
        fails
    }

    /// Makes cuts until none is left to try. One that has lost the failure waits for the next
    /// round, even though the program around it changes.
    fn descend(&mut self, level: Level) {
        let mut tried = FxHashSet::default();
        'again: loop {
            for cut in self.cuts(&self.best, level) {
                let identity = cut.identity(&self.best);
                if !tried.contains(&identity)
                    && let Some(candidate) = self.attempt(&self.best, &cut)
                {
                    if self.offer(candidate) {
                        continue 'again;
                    }
                    tried.insert(identity);
                }
            }
            return;
        }
    }

    /// These seldom matter, so they all go at the price of one question.
    fn drop_unused_declarations(&mut self) {
        let next = |text: &String| {
            let cuts = self.cuts(text, Level::Declarations);
            cuts.iter().find_map(|cut| self.attempt(text, cut))
        };
        if let Some(bare) = std::iter::successors(next(&self.best), next).last() {
            self.offer(bare);
        }
    }
}
