//! The Keiko stack machine: text form, linker, verifier, interpreter and JIT.
