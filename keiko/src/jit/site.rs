//! The places where native code can stop.

use crate::Cause;

pub(super) struct Site {
    pub(super) position: u32,
    /// The first of the instructions up to here for which no fuel has yet been taken.
    pub(super) unpaid_from: u32,
    /// The calls that were inlined to get here, outermost first.
    pub(super) inlined_at: Vec<u32>,
    pub(super) reason: Reason,
}

#[derive(Clone)]
pub(super) enum Reason {
    Fault(Cause),
    /// `QBOUND` failed.
    VectorBound,
    /// An address is neither in the heap nor exposed. It is this more than the culprit.
    Address(u32),
    /// Native code that was called from here has stopped.
    CalleeStopped,
    /// The interpreter has stopped, and has already counted this position in the call chain.
    InterpreterStopped,
    GiveUp,
}
