//! A peephole optimiser for Keiko with rules as text, and a checker for them.
