//! The commands on fl.
