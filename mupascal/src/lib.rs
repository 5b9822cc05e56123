//! A front end for muPascal and picoPascal, the languages of Mike Spivey's Compilers course.

mod ast;
mod dialect;
mod generate;
mod json;
mod parse;

use keiko_source::{Outcome, Source, with_large_stack};

pub use dialect::Dialect;
pub use generate::{Feature, generate, generate_with};
pub use parse::MAX_TOKENS;

/// How to read and translate a program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The program's dialect. With `None` it is detected.
    pub dialect: Option<Dialect>,
    /// Whether to turn a `while` loop that ends with another into a single loop, where the
    /// tests have no effects and cannot fail.
    pub denest: bool,
}

/// The syntax tree as versioned JSON. The program need not be well typed.
pub fn syntax_tree(source: &Source, options: &Options) -> Outcome<String> {
    with_large_stack(|| {
        let arenas = ast::Arenas::default();
        parse::parse(source, options.dialect, &arenas).map(|tree| json::write(source, &tree))
    })
}
