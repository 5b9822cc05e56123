//! A reversible debugger and an explorer page for Keiko programs.
