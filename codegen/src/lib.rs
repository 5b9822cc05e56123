//! Keiko code from the toolkit's IR: shallow stacks and jumping conditions.
