//! Type checkers written as named inference rules, with printable derivations.
