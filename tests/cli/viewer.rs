//! The commands on viewer.
