//! From the steps that a generator planted to Keiko.
//!
//! A generator sees one phrase at a time. What can only be seen in the whole program is settled
//! here: which tags and labels are known, which jumps are needless, which values can stay on the
//! stack, and whether procedures can use Keiko's own calls.

mod clean;
mod control;
mod emit;
mod liveness;
mod places;
mod propagate;
mod runtime;
pub(crate) mod step;

use keiko::Module;
use keiko_source::{Diagnostic, Outcome};
use step::{Action, Code};

pub(crate) fn assemble(mut code: Code) -> Outcome<Module> {
    // Each round can find jumps that let the next know more.
    simplify(&mut code);
    simplify(&mut code);
    let warnings = warnings(&code);
    if control::needs_heap(&code) {
        control::return_by_continuations(&mut code);
        simplify(&mut code);
    }
    control::find_known_calls(&mut code);
    match liveness::analyse(&code) {
        Ok(liveness) => Outcome::new(
            emit::module(&code, &places::assign(&code, liveness)),
            warnings,
        ),
        Err(error) => Outcome::failure(error),
    }
}

fn simplify(code: &mut Code) {
    propagate::constants(code);
    control::find_known_jumps(code);
    clean::drop_unreachable(code);
    propagate::copies(code);
    clean::drop_unused(code);
    clean::straighten(code);
}

fn warnings(code: &Code) -> Vec<Diagnostic> {
    let warning = |action: &Action| match *action {
        Action::Fail(text, Some(span)) => {
            let message = &code.texts.members[text as usize];
            let message = message
                .rsplit_once(" on line ")
                .map_or(message.as_str(), |(reason, _)| reason);
            Some(Diagnostic::warning(message, span).label("the program will stop if it gets here"))
        }
        _ => None,
    };
    let mut warnings: Vec<Diagnostic> = code
        .steps
        .iter()
        .filter_map(|step| warning(&step.action))
        .collect();
    warnings.sort_by_key(Diagnostic::span);
    warnings.dedup();
    warnings
}
