//! The commands on machine.
