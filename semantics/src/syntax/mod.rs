//! The parser that a specification's syntax section describes.

mod grammar;
mod lexer;
mod parser;
mod tree;

pub(crate) use grammar::{Category, Grammar, Symbol};
pub(crate) use parser::parse;
pub use tree::Node;
pub(crate) use tree::Tree;

use keiko_source::{Diagnostic, Span};

pub(crate) const NO_LISTS: &str = "there are no lists or ellipses: give the sequence a category, as in `b ::= c | c ; b`, and recurse on it";

pub(crate) fn numeral_too_large(span: Span) -> Diagnostic {
    Diagnostic::error("this numeral is too large", span)
        .label(format!("the largest is {}", i32::MAX))
}
