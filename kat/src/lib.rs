//! Program equivalence in Kleene algebra with tests.
