//! The commands on lucid.
