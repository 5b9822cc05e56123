//! The library through its public interface.

mod derivations;
mod sums;
mod unification;
