//! LLVM IR, assembly and executables from the Keiko toolkit's IR.
