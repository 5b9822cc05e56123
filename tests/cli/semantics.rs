//! The commands on semantics.
