//! Which bytes of the stack a pointer may reach.

use std::ops::Range;

use crate::layout::DATA;

/// The mark of a byte that is always in memory. Any other is 0.
pub(super) const EXPOSED: u8 = 0xff;

/// A mark for each byte of the stack.
pub(super) struct Shadow {
    marks: Vec<u8>,
    bottom: u32,
}

impl Shadow {
    pub(super) fn new(bottom: u32) -> Option<Shadow> {
        // Native code reads up to eight marks at once.
        let marks = bytemuck::try_zeroed_vec((DATA - bottom) as usize + 8).ok()?;
        Some(Shadow { marks, bottom })
    }

    pub(super) fn mark(&mut self, addresses: Range<u32>, mark: u8) {
        self.marks[(addresses.start - self.bottom) as usize..][..addresses.len()].fill(mark);
    }

    pub(super) fn is_in_stack(&self, address: u32) -> bool {
        (self.bottom..DATA).contains(&address)
    }

    /// Whether both tiers would find the same at an address. They would if it is off the stack.
    #[inline]
    pub(super) fn allows(&self, address: u32, bytes: u32) -> bool {
        !self.is_in_stack(address)
            || (self.marks[(address - self.bottom) as usize..].get(..bytes as usize))
                .is_some_and(|marks| marks.iter().all(|&mark| mark == EXPOSED))
    }

    /// Where the host would have the mark for the address [`DATA`].
    pub(super) fn origin(&mut self) -> usize {
        self.marks.as_mut_ptr().expose_provenance() + (DATA - self.bottom) as usize
    }
}
