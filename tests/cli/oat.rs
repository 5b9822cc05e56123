//! The commands on oat.
