//! End-to-end tests of the built command. They share one binary, since linking each costs seconds.

mod common;

mod codegen;
mod derivations;
mod examples;
mod fl;
mod jvm;
mod kat;
mod labs;
mod llvm;
mod lucid;
mod machine;
mod mupascal;
mod oat;
mod peephole;
mod semantics;
mod usage;
mod viewer;
