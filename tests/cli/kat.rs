//! The commands on kat.
