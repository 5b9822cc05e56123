//! The verifier. It follows each procedure's control flow to infer the height of the stack at every
//! point, then checks the procedure's use of its frame, and last compares calls with callees.

mod calls;
pub(crate) mod frame;
mod heights;

use keiko_source::limits::MAX_DIAGNOSTICS;

use crate::{Problem, Program};

/// What the verifier learnt.
#[derive(Clone, Debug, Default)]
pub(crate) struct Verification {
    /// For each position, the words on the stack before it runs, if control can reach it.
    pub(crate) heights: Vec<Option<u32>>,
    #[cfg_attr(
        not(feature = "jit"),
        expect(dead_code, reason = "only the JIT needs it")
    )]
    pub(crate) interfaces: Vec<Interface>,
    pub(crate) problems: Vec<Problem>,
}

/// What a procedure asks of its callers, and gives them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Interface {
    /// The words that it uses above its frame head, with the position that uses the highest.
    pub(crate) uses: Option<(u32, u32)>,
    /// The fewest words that it returns with, and the position where it does so.
    pub(crate) leaves: Option<(u32, u32)>,
}

pub(crate) fn verify(program: &mut Program) {
    let mut verifier = Verifier {
        program,
        heights: vec![None; program.code.len()],
        came_from: vec![0; program.code.len()],
        errors: Vec::new(),
        warnings: Vec::new(),
    };
    let mut interfaces = Vec::new();
    let mut depths = Vec::new();
    for (index, procedure) in program.procedures.iter().enumerate() {
        depths.push(verifier.infer_heights(procedure));
        interfaces.push(Interface {
            uses: verifier.check_frame(procedure, index == program.entry),
            leaves: verifier.least_result(procedure),
        });
    }
    verifier.check_calls(&interfaces);

    let Verifier {
        heights,
        errors: mut problems,
        warnings,
        ..
    } = verifier;
    problems.extend(warnings);
    problems.sort_by_key(|problem| (problem.module(), problem.line()));
    for (procedure, depth) in program.procedures.iter_mut().zip(depths) {
        procedure.greatest_depth = depth;
    }
    program.verification = Verification {
        heights,
        interfaces,
        problems,
    };
}

struct Verifier<'a> {
    program: &'a Program,
    heights: Vec<Option<u32>>,
    /// The position from which each was first reached.
    came_from: Vec<u32>,
    errors: Vec<Problem>,
    warnings: Vec<Problem>,
}

impl Verifier<'_> {
    fn problem(&self, position: u32, message: impl Into<String>) -> Problem {
        let procedure = self.program.procedure_at(position);
        Problem::error(procedure.module, self.program.keiko_line(position), message)
            .within(&procedure.name)
    }

    /// Builds an error only while there is room for it, since some are slow to explain.
    fn error(&mut self, build: impl FnOnce(&Self) -> Problem) {
        if self.errors.len() < MAX_DIAGNOSTICS {
            self.errors.push(build(self));
        }
    }

    fn warn(&mut self, build: impl FnOnce(&Self) -> Problem) {
        if self.warnings.len() < MAX_DIAGNOSTICS {
            self.warnings.push(build(self).warning());
        }
    }

    fn is_reached(&self, position: u32) -> bool {
        self.heights[position as usize].is_some()
    }
}
