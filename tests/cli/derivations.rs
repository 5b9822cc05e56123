//! The commands on derivations.
