//! Stack type inference for a small JVM-like bytecode.
