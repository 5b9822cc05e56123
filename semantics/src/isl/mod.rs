//! The specification language, ISL: its abstract syntax and its parser.

pub(crate) mod ast;
mod expressions;
mod parse;
pub(crate) mod sugar;

pub(crate) use parse::parse;
