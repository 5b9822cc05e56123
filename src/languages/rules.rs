//! Peephole rule files for the commands.

use super::{Language, Reading};
use keiko_peephole::Rules;
use keiko_source::{Outcome, Source, counted};

pub(super) static RULES: Language = Language {
    check: Some(check),
    ..Language::new("rules", "rule", "rules")
};

/// Lists the rules that passed, even if others did not.
fn check(source: &Source, _: &Reading) -> Outcome<String> {
    Rules::parse(source).and_then(|rules| {
        let (mut summary, mut diagnostics) = (String::new(), Vec::new());
        for rule in rules.iter() {
            match rule.check() {
                Ok(tested) => {
                    summary += &format!("{}: {tested}\n", rule.name());
                    diagnostics.extend(tested.warning);
                }
                Err(error) => diagnostics.push(error),
            }
        }
        let (passed, all) = (summary.lines().count(), rules.iter().count());
        if passed > 0 || all == 0 {
            let all = counted(all, "rule");
            summary += &format!("{passed} of {all} passed: tested, not proved\n");
        }
        Outcome {
            value: Some(summary),
            diagnostics,
        }
    })
}
