//! The commands on mupascal.
