//! The tests of the whole crate, as one program.

mod common;
mod examples;
mod generated;
mod programs;
