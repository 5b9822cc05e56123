//! The machine's memory: one array of bytes that holds the stack, the data and the heap.

use std::ops::Range;

use super::fault::Cause;
use crate::Program;
use crate::code::meaning::Width;
use crate::layout::DATA;

/// Bytes before the stack that have no address. Native code keeps its context there.
const HEADER: usize = 128;

/// Room to grow is reserved at the start, but the host supplies a page only when it is touched.
pub(crate) struct Memory {
    bytes: Vec<u8>,
    /// The address of the first byte, below which the stack overflows.
    bottom: u32,
    /// The address after the heap's last byte.
    top: u32,
}

impl Memory {
    /// A stack, and room for `max_bytes` above it or as much of that as the host will give.
    pub(super) fn reserve(stack_bytes: u32, mut max_bytes: u32) -> Memory {
        loop {
            match bytemuck::try_zeroed_vec(HEADER + (stack_bytes + max_bytes) as usize) {
                Ok(bytes) => {
                    return Memory {
                        bytes,
                        bottom: DATA - stack_bytes,
                        top: DATA,
                    };
                }
                Err(()) if max_bytes > 0 => max_bytes /= 2,
                Err(()) => {
                    return Memory {
                        bytes: vec![0; HEADER],
                        bottom: DATA,
                        top: DATA,
                    };
                }
            }
        }
    }

    pub(super) fn load_data(&mut self, program: &Program) -> Result<(), Cause> {
        self.allocate(program.static_bytes.into())?;
        let data = self.view().slice(DATA, program.data.len() as u32);
        data.ok_or(Cause::OutOfMemory)?
            .copy_from_slice(&program.data);
        Ok(())
    }

    /// Fresh zero bytes, which are never freed.
    pub(super) fn allocate(&mut self, bytes: u64) -> Result<u32, Cause> {
        let room = (self.bytes.len() - HEADER) as u64 - u64::from(self.top - self.bottom);
        let padded = bytes
            .checked_next_multiple_of(4)
            .filter(|&padded| padded <= room);
        let address = self.top;
        self.top += padded.ok_or(Cause::OutOfMemory)? as u32;
        Ok(address)
    }

    pub(crate) fn addresses(&self) -> Range<u32> {
        self.bottom..self.top
    }

    #[cfg(feature = "jit")]
    pub(crate) fn header(&mut self) -> &mut [[u8; 8]] {
        self.bytes[..HEADER].as_chunks_mut().0
    }

    /// Where the host has the header and the bottom of the stack. They never move.
    #[cfg(feature = "jit")]
    pub(crate) fn host_addresses(&mut self) -> (usize, usize) {
        let header = self.bytes.as_mut_ptr().expose_provenance();
        (header, header + HEADER)
    }

    /// Everything from an address to the end of the heap.
    pub(super) fn tail(&self, address: u32) -> Option<&[u8]> {
        self.bytes[HEADER..][..(self.top - self.bottom) as usize]
            .get(address.wrapping_sub(self.bottom) as usize..)
    }

    #[inline]
    pub(crate) fn view(&mut self) -> View<'_> {
        View {
            bytes: &mut self.bytes[HEADER..][..(self.top - self.bottom) as usize],
            bottom: self.bottom,
        }
    }
}

/// The memory in use. An address below it wraps to a huge index, so one test covers both ends.
pub(crate) struct View<'a> {
    bytes: &'a mut [u8],
    bottom: u32,
}

impl<'a> View<'a> {
    #[inline(always)]
    pub(super) fn reborrow(&mut self) -> View<'_> {
        View {
            bytes: self.bytes,
            bottom: self.bottom,
        }
    }

    #[inline(always)]
    fn range(&self, address: u32, length: u32) -> Range<usize> {
        let start = address.wrapping_sub(self.bottom) as usize;
        start..start.saturating_add(length as usize)
    }

    #[inline(always)]
    pub(super) fn slice(self, address: u32, length: u32) -> Option<&'a mut [u8]> {
        let range = self.range(address, length);
        self.bytes.get_mut(range)
    }

    #[inline(always)]
    fn array<const N: usize>(&mut self, address: u32) -> Option<&mut [u8; N]> {
        self.reborrow().slice(address, N as u32)?.try_into().ok()
    }

    /// A value as it goes on the stack: a byte is zero-extended, and a short sign-extended.
    #[inline(always)]
    pub(crate) fn load(&mut self, address: u32, width: Width) -> Option<u64> {
        Some(match width {
            Width::Byte => u8::from_le_bytes(*self.array(address)?).into(),
            Width::Short => (i16::from_le_bytes(*self.array(address)?) as u32).into(),
            Width::Word => u32::from_le_bytes(*self.array(address)?).into(),
            Width::Pair => u64::from_le_bytes(*self.array(address)?),
        })
    }

    #[inline(always)]
    pub(super) fn store(&mut self, address: u32, width: Width, value: u64) -> Option<()> {
        match width {
            Width::Byte => *self.array(address)? = (value as u8).to_le_bytes(),
            Width::Short => *self.array(address)? = (value as u16).to_le_bytes(),
            Width::Word => *self.array(address)? = (value as u32).to_le_bytes(),
            Width::Pair => *self.array(address)? = value.to_le_bytes(),
        }
        Some(())
    }

    /// Fails with the address that is at fault.
    pub(super) fn copy(&mut self, to: u32, from: u32, length: u32) -> Result<(), u32> {
        if length > 0 {
            self.reborrow().slice(from, length).ok_or(from)?;
            self.reborrow().slice(to, length).ok_or(to)?;
            let (from, to) = (self.range(from, length), self.range(to, length));
            self.bytes.copy_within(from, to.start);
        }
        Ok(())
    }

    /// The address `bytes` below `sp`, if the stack has room for them.
    #[inline(always)]
    pub(super) fn below(&self, sp: u32, bytes: u32) -> Option<u32> {
        sp.checked_sub(bytes)
            .filter(|&address| address >= self.bottom)
    }
}
