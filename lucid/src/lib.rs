//! Hoffmann's compiler for Lucid, from stream equations to loops.
