//! What native code and the interpreter hand each other.

use crate::Machine;

/// A 64-bit cell in the header of the machine's memory, which no Keiko address reaches.
#[derive(Clone, Copy)]
pub(super) enum Field {
    /// The bytes of data and heap.
    Size,
    Fuel,
    /// The address of the [`Tier`](super::tier::Tier).
    Tier,
    Link,
    Result,
    /// The interpreter's `sp`, for native code that cannot work it out.
    Floor,
    /// The address or the index that a failed check was given.
    Culprit,
    /// The length that the index was compared with.
    Length,
    /// The position at which a compiled loop stopped.
    Resume,
}

impl Field {
    /// The offset within the header.
    pub(super) fn offset(self) -> usize {
        8 * self as usize
    }

    pub(super) fn get(self, machine: &mut Machine<'_>) -> u64 {
        u64::from_le_bytes(machine.memory.header()[self as usize])
    }

    pub(super) fn set(self, machine: &mut Machine<'_>, value: u64) {
        machine.memory.header()[self as usize] = value.to_le_bytes();
    }
}

/// Native code is about to run, or to go on.
pub(super) fn publish(machine: &mut Machine<'_>) {
    let size = machine.memory.addresses().end - crate::layout::DATA;
    Field::Size.set(machine, size.into());
    Field::Fuel.set(machine, machine.registers.fuel as u64);
    Field::Link.set(machine, machine.extras.link.into());
    Field::Result.set(machine, machine.extras.result);
}

/// The interpreter is about to run, or to go on.
pub(super) fn collect(machine: &mut Machine<'_>) {
    machine.registers.fuel = Field::Fuel.get(machine) as i64;
    machine.extras.link = Field::Link.get(machine) as u32;
    machine.extras.result = Field::Result.get(machine);
}

/// What native code can ask of the tier. Each takes up to three words.
#[derive(Clone, Copy)]
#[repr(u32)]
pub(super) enum Service {
    /// `position, bp, sp`: interpret an instruction, and if it is a call, the whole call.
    Instruction,
    /// `procedure, passed * 4 + wanted, bp`: interpret a call for which a stack is too nearly full.
    Procedure,
    /// `site`: note that native code is stopping there.
    Stop,
    /// `address, bytes`: zero part of a frame.
    Clear,
    /// `address, bytes`
    Expose,
    /// `address, bytes`
    Hide,
}

impl Service {
    pub(super) const ALL: [Service; 6] = [
        Service::Instruction,
        Service::Procedure,
        Service::Stop,
        Service::Clear,
        Service::Expose,
        Service::Hide,
    ];
}

/// A procedure, and the words that it is called with and for. Each is compiled separately.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub(super) procedure: usize,
    pub(super) passed: u32,
    pub(super) wanted: u32,
}

impl Shape {
    /// Where a call leaves its result, as an offset from the callee's `bp`.
    pub(super) fn result_offset(self) -> i32 {
        (crate::layout::HEAD + 4 * self.passed) as i32 - 4 * self.wanted as i32
    }
}
