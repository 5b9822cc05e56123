//! The integer arithmetic that Keiko's machine, folder and rewrite rules share.
