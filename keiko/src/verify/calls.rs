//! Whether each call by name suits its callee.

use keiko_source::counted;

use super::{Interface, Verifier};
use crate::Problem;
use crate::code::meaning::Meaning;
use crate::program::Callee;

impl Verifier<'_> {
    pub(super) fn check_calls(&mut self, interfaces: &[Interface]) {
        let program = self.program;
        for (position, op) in (0..).zip(&program.code) {
            let (Some((passed, wanted)), Some(address)) =
                (op.call_words(), program.constant_before(position))
            else {
                continue;
            };
            if !self.is_reached(position) || self.heights[position as usize] <= Some(passed) {
                continue;
            }
            let Some(callee) = program.callee(address) else {
                self.warn(|this| this.not_a_procedure(position, address));
                continue;
            };
            let Interface { uses, leaves } = match callee {
                Callee::Procedure(index) => interfaces[index],
                Callee::Primitive(index) => match program.primitives[index].routine {
                    Some(routine) => Interface {
                        uses: routine.words_used().map(|words| (words, position)),
                        leaves: routine.result_words().map(|words| (words, position)),
                    },
                    None => continue,
                },
            };
            let name = program.callee_name(callee);
            if let Some((left, place)) = leaves.filter(|&(left, _)| left < wanted) {
                self.error(|this| this.missing_result(position, name, left, place));
            }
            if let Some((used, place)) = uses.filter(|&(used, _)| used > passed) {
                self.warn(|this| this.too_few_words(position, name, used, place));
            }
        }
    }

    fn not_a_procedure(&self, call: u32, address: u32) -> Problem {
        let found = self.program.describe(address);
        self.problem(call, "this calls something that is not a procedure")
            .label(format!(
                "expected a procedure on top of the stack, found `{found}`"
            ))
            .help("push the procedure's address last, with `GLOBAL`")
    }

    fn missing_result(&self, call: u32, callee: &str, left: u32, place: u32) -> Problem {
        let op = self.program.op(call);
        let what = if left == 0 { "none" } else { "only one word" };
        let wanted = counted(op.effect().pushes as usize, "word");
        let problem = self
            .problem(
                call,
                format!("a result is wanted from `{callee}`, which leaves {what}"),
            )
            .label(format!("`{}` expects {wanted}", op.opcode))
            .help("call with `PCALL` or `CALL` when there is no result");
        self.pointing_at(problem, call, place, "it returns here")
    }

    fn too_few_words(&self, call: u32, callee: &str, used: u32, place: u32) -> Problem {
        let op = self.program.op(call);
        let link = u32::from(matches!(op.meaning(), Meaning::Call(1, _)));
        let passed = counted(op.n as usize, "word");
        let problem = self
            .problem(
                call,
                format!("this call passes fewer words than `{callee}` reads"),
            )
            .label(format!("it passes {passed}, and needs {}", used - link));
        self.pointing_at(problem, call, place, "the last is used here")
    }

    /// Marks the place in the callee too, if it is in the same text.
    fn pointing_at(&self, problem: Problem, call: u32, place: u32, text: &str) -> Problem {
        if place != call && self.program.procedure_at(place).module == problem.module() {
            problem.also(self.program.keiko_line(place), text)
        } else {
            problem
        }
    }
}
