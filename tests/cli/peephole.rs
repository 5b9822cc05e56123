//! The commands on peephole.
