//! Keiko code generators derived from denotational semantics, after Raskovsky.
