//! A way to look over the processor's shoulder, which costs nothing when unused.

use std::ops::Range;

use super::calls::Activation;
use super::processor::Done;

/// Is told of some of the things that instructions do, and may stop the processor by a trap.
#[allow(unused_variables, reason = "the names document the defaults")]
pub(crate) trait Watcher {
    /// The instruction at a position is about to use bytes that may lie anywhere.
    #[inline(always)]
    fn follows(&mut self, position: u32, address: u32, bytes: u32) -> Done {
        Ok(())
    }

    /// Bytes have been stored, other than by pushing them.
    #[inline(always)]
    fn wrote(&mut self, address: u32, bytes: u32) {}

    /// `FLEXCOPY` has added bytes to the frame.
    #[inline(always)]
    fn extended(&mut self, address: u32, bytes: u32) {}

    /// A jump has been taken.
    #[inline(always)]
    fn jumped(&mut self, from: u32, to: u32) -> Done {
        Ok(())
    }

    /// A procedure's frame has been built.
    #[inline(always)]
    fn entered(&mut self, activation: &Activation) -> Done {
        Ok(())
    }

    /// A procedure has returned, leaving so many still active.
    #[inline(always)]
    fn left(&mut self, activation: &Activation, depth: usize) -> Done {
        Ok(())
    }
}

/// Watches nothing.
impl Watcher for () {}

/// Notes what is stored.
impl Watcher for Vec<Range<u32>> {
    fn wrote(&mut self, address: u32, bytes: u32) {
        if bytes > 0 {
            self.push(address..address + bytes);
        }
    }
}
