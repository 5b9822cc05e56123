//! The tests of the whole crate, as one program.

mod code;
mod common;
mod examples;
mod generated;
mod limits;
mod mutation;
mod programs;
mod refusals;
mod rust;
