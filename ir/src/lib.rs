//! The typed tree between the Keiko toolkit's front ends and back ends.
