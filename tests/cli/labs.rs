//! The commands on labs.
