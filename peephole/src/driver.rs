//! Takes turns at tidying and rewriting each procedure.

use keiko::{Module, Procedure};

use crate::body::{self, Slot};
use crate::log::{Log, Rewrite};
use crate::rewriter::{Cycle, rewrite};
use crate::rules::Rules;
use crate::tidy::tidy;

/// Compiled code settles in two or three rounds. The bound keeps the time linear for any code.
const MAX_ROUNDS: usize = 32;

/// Optimises a module with the built-in rules.
pub fn optimise(module: &mut Module) {
    // These rules do not cycle; and were a pass cut short, the code would still be right.
    let _ = Rules::builtin().apply(module);
}

impl Rules {
    /// Optimises a module with these rules alone, and tidies its labels, jumps and dead code.
    ///
    /// Comments and `LINE`s are kept. A procedure in which a label is missing or repeated is left
    /// as it is, for the linker to report.
    ///
    /// # Errors
    /// If the rules cycle. The module then holds the code as far as it had got.
    pub fn apply(&self, module: &mut Module) -> Result<(), Cycle> {
        module
            .procedures_mut()
            .try_for_each(|procedure| self.improve(procedure, None))
    }

    /// Like [`apply`](Self::apply), and lists every change in the order it was made.
    ///
    /// # Errors
    /// If the rules cycle.
    pub fn explain(&self, module: &mut Module) -> Result<Vec<Rewrite>, Cycle> {
        let mut rewrites = Vec::new();
        for procedure in module.procedures_mut() {
            self.improve(procedure, Some(&mut rewrites))?;
        }
        Ok(rewrites)
    }

    fn improve(
        &self,
        procedure: &mut Procedure,
        rewrites: Option<&mut Vec<Rewrite>>,
    ) -> Result<(), Cycle> {
        let (mut code, notes) = body::split(std::mem::take(&mut procedure.items));
        let mut log = Log {
            procedure: &procedure.name,
            places: &notes.places,
            rewrites,
            changes: 0,
        };
        let result = self.settle(&mut code, &mut log);
        procedure.items = body::join(code, notes);
        result
    }

    fn settle(&self, code: &mut Vec<Slot>, log: &mut Log) -> Result<(), Cycle> {
        for round in 0..MAX_ROUNDS {
            let before = log.changes;
            // The rewriter leaves nothing for itself to do, so only tidying can give it more.
            if tidy(code, log).is_none() || round > 0 && log.changes == before {
                break;
            }
            rewrite(self, code, log)?;
        }
        Ok(())
    }
}
