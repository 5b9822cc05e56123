//! The commands on llvm.
