//! What the tier does while the interpreter runs: it keeps the shadow true, and looks for heat.

use super::context::Shape;
use super::plan::Plans;
use super::shadow::{EXPOSED, Shadow};
use crate::layout::HEAD;
use crate::machine::calls::Activation;
use crate::machine::processor::{Done, Halt};
use crate::machine::watcher::Watcher;
use crate::{Jit, Program};

/// Compiling an instruction takes about as long as interpreting it a few thousand times, and what
/// has run a thousand times will probably run as many again.
const RUNS_TO_BE_HOT: u32 = 1000;
/// Each compilation also has a fixed cost, which is that of this many instructions.
const OVERHEAD: u32 = 30;
/// A call probably runs no more of a long procedure than this.
const LIKELY_PATH: u32 = 100;
/// The count for something that cannot be compiled, or cannot be foretold.
const NEVER: u32 = u32::MAX;

/// Why the interpreter was stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Signal {
    /// A hot procedure has just been entered.
    Procedure,
    /// A hot loop is about to start again.
    Loop,
    /// The call that native code asked for has returned.
    Returned,
    GiveUp,
}

pub(super) struct Watch<'p> {
    pub(super) program: &'p Program,
    pub(super) plans: Plans<'p>,
    pub(super) shadow: Shadow,
    pub(super) signal: Signal,
    /// When this many procedures are left, the one that native code called has returned.
    pub(super) base_depth: usize,
    /// Calls of each procedure, and turns of the loop that starts at each position.
    calls: Vec<u32>,
    turns: Vec<u32>,
    fixed_threshold: Option<u32>,
    /// For each position in a procedure that has been entered, whether it is a direct access.
    is_direct: Vec<bool>,
    was_entered: Vec<bool>,
    /// For the position after each call, 0, or 1 more than the one procedure called, or [`NEVER`].
    callees: Vec<u32>,
}

impl<'p> Watch<'p> {
    pub(super) fn new(program: &'p Program, shadow: Shadow, jit: Jit) -> Self {
        Watch {
            program,
            plans: Plans::new(program),
            shadow,
            signal: Signal::GiveUp,
            base_depth: 0,
            calls: vec![0; program.procedures.len()],
            turns: vec![0; program.code.len()],
            fixed_threshold: match jit {
                Jit::Always => Some(0),
                Jit::After(runs) => Some(runs.min(NEVER - 1)),
                Jit::Never | Jit::WhenHot => None,
            },
            is_direct: vec![false; program.code.len()],
            was_entered: vec![false; program.procedures.len()],
            callees: vec![0; program.code.len()],
        }
    }

    pub(super) fn refuse_procedure(&mut self, procedure: usize) {
        self.calls[procedure] = NEVER;
    }

    pub(super) fn refuse_loop(&mut self, start: u32) {
        self.turns[start as usize] = NEVER;
    }

    /// The procedure that a call has gone to, if the interpreter has seen it go to just one.
    pub(super) fn usual_callee(&self, call: u32) -> Option<usize> {
        let seen = self.callees[call as usize + 1];
        (seen != 0 && seen != NEVER).then(|| seen as usize - 1)
    }

    fn stop(&mut self, signal: Signal) -> Done {
        self.signal = signal;
        Err(Halt)
    }

    /// The runs after which code is hot, given its length and how much of it each run covers.
    fn threshold(&self, length: u32, covered: u32) -> u32 {
        let cost = RUNS_TO_BE_HOT.saturating_mul(length + OVERHEAD);
        self.fixed_threshold.unwrap_or(cost / covered)
    }

    /// Checks a call that the interpreter has made, and exposes what its frame should.
    pub(super) fn admit(&mut self, activation: &Activation) -> Done {
        let shape = shape_of(activation);
        let plan = self.plans.of(shape.procedure);
        if !plan.accepts(self.program, shape) {
            return self.stop(Signal::GiveUp);
        }
        if !std::mem::replace(&mut self.was_entered[shape.procedure], true) {
            for &position in &plan.direct_accesses {
                self.is_direct[position as usize] = true;
            }
        }
        if plan.exposed_locals > 0 {
            self.shadow
                .mark(activation.bp - plan.exposed_locals..activation.bp, EXPOSED);
        }
        if plan.exposes_parameters {
            self.shadow
                .mark(activation.bp + HEAD..activation.end(), EXPOSED);
        }
        Ok(())
    }
}

pub(super) fn shape_of(activation: &Activation) -> Shape {
    Shape {
        procedure: activation.procedure as usize,
        passed: activation.passed,
        wanted: activation.wanted,
    }
}

/// Counts a run, and says whether there had been enough already.
fn is_hot(count: &mut u32, threshold: u32) -> bool {
    let is_warming = *count < threshold;
    *count += u32::from(is_warming);
    !is_warming && *count != NEVER
}

impl Watcher for Watch<'_> {
    #[inline(always)]
    fn follows(&mut self, position: u32, address: u32, bytes: u32) -> Done {
        if !self.shadow.is_in_stack(address)
            || self.is_direct[position as usize]
            || self.shadow.allows(address, bytes)
        {
            return Ok(());
        }
        self.stop(Signal::GiveUp)
    }

    fn extended(&mut self, address: u32, bytes: u32) {
        self.shadow.mark(address..address + bytes, EXPOSED);
    }

    #[inline(always)]
    fn jumped(&mut self, from: u32, to: u32) -> Done {
        if to <= from {
            let threshold = self.threshold(from - to + 1, (from - to + 1).min(10 * LIKELY_PATH));
            if is_hot(&mut self.turns[to as usize], threshold) {
                return self.stop(Signal::Loop);
            }
        }
        Ok(())
    }

    fn entered(&mut self, activation: &Activation) -> Done {
        self.admit(activation)?;
        let (seen, callee) = (
            &mut self.callees[activation.return_to as usize],
            activation.procedure + 1,
        );
        *seen = if *seen == 0 || *seen == callee {
            callee
        } else {
            NEVER
        };
        let length = self.program.procedures[activation.procedure as usize]
            .positions()
            .len() as u32;
        let threshold = self.threshold(length, length.min(LIKELY_PATH));
        if is_hot(&mut self.calls[activation.procedure as usize], threshold) {
            return self.stop(Signal::Procedure);
        }
        Ok(())
    }

    fn left(&mut self, activation: &Activation, depth: usize) -> Done {
        let plan = self.plans.of(activation.procedure as usize);
        if !plan.needs_no_memory() {
            self.shadow.mark(activation.floor..activation.end(), 0);
        }
        if depth == self.base_depth {
            self.stop(Signal::Returned)
        } else {
            Ok(())
        }
    }
}
