//! Where things lie in the machine's address space, and in a frame.
//!
//! ```text
//! 0x0400_0000   return addresses     values only: they cannot be read or written
//! 0x0800_0000   procedures           likewise
//! 0x1000_0000   the stack            grows down from DATA
//! 0x1100_0000   data, globals, heap  grows up from DATA
//! ```
//!
//! Nothing lies low, so a null pointer or a small integer used as an address is always a fault.

pub(crate) const RETURN_ADDRESSES: u32 = 0x0400_0000;
pub(crate) const PROCEDURES: u32 = 0x0800_0000;
pub(crate) const STACK: u32 = 0x1000_0000;
pub(crate) const DATA: u32 = STACK + MAX_STACK_BYTES;

/// The size of the program's stack, unless [`Settings`](crate::Settings) makes it smaller.
pub const MAX_STACK_BYTES: u32 = 16 << 20;

/// The most that data, globals and heap may take together.
pub const MAX_MEMORY_BYTES: u32 = 1 << 30;

/// The bytes at `bp` that hold the caller's `bp`, the return address and the procedure's address.
/// The words that the caller passed lie above them, starting with the static link under `PCALL`.
pub(crate) const HEAD: u32 = 12;

/// Where `SAVELINK` keeps the static link.
pub(crate) const SAVED_LINK: i32 = -4;

/// An instruction that handles memory in bulk counts against the step limit once more for each
/// so many bytes, so that the limit bounds time as well.
pub(crate) const BYTES_PER_STEP: u32 = 1024;
