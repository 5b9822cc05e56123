//! A front end for muPascal and picoPascal, the languages of Mike Spivey's Compilers course.
//!
//! It reads the course's four [`Dialect`]s, checks them by named [`RULES`], and translates them to
//! the toolkit's IR, from which the back ends make Keiko or LLVM code. It can also [`generate`]
//! programs at random.
//!
//! ```
//! use keiko_mupascal::{Options, check, compile};
//! use keiko_source::Source;
//!
//! let good = Source::new("good.p", "begin x := 6 * 7; print x; newline end.");
//! let program = compile(&good, &Options::default()).value.expect("it is well typed");
//! assert!(program.to_string().contains("x := 6 * 7"));
//!
//! let bad = Source::new("bad.p", "var x: integer; begin x := true end.");
//! let errors = check(&bad, &Options::default()).diagnostics;
//! assert_eq!(errors[0].code(), Some("Assign"));
//! assert_eq!(errors[0].labels()[0].text, "expected `integer`, found `boolean`");
//! ```

mod ast;
mod builtin;
mod check;
mod denest;
mod dialect;
mod generate;
mod json;
mod lower;
mod parse;
mod rules;
mod typed;
mod types;

use keiko_source::{Diagnostic, Outcome, Source, with_large_stack};
use keiko_typecheck::{Derivation, Rule};

pub use dialect::Dialect;
pub use generate::{Feature, generate, generate_with};
pub use parse::MAX_TOKENS;
pub use types::MAX_TYPE_BYTES;

/// The typing rules, which errors and derivations cite by name.
pub static RULES: &[&Rule] = rules::TABLE;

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

/// Finds a program's errors and warnings. If it has no errors, the value is its dialect.
pub fn check(source: &Source, options: &Options) -> Outcome<Dialect> {
    analyse(source, options, |program| program.dialect)
}

/// Checks a program and translates it to the IR.
pub fn compile(source: &Source, options: &Options) -> Outcome<keiko_ir::Program> {
    analyse(source, options, |program| {
        let mut program = lower::lower(source, program);
        if options.denest {
            denest::denest(&mut program);
        }
        program
    })
}

/// Checks a program and gives the derivation that the checker built. For a program that parses but
/// is ill typed, the value is the attempt, with each failing premise marked.
pub fn derive(source: &Source, options: &Options) -> Outcome<Derivation> {
    with_checked(source, options, true, |checked| Outcome {
        value: Some(checked.derivation),
        diagnostics: checked.diagnostics,
    })
}

/// Hands a well-typed program to `finish`.
fn analyse<T>(
    source: &Source,
    options: &Options,
    finish: impl FnOnce(&typed::Program<'_>) -> T,
) -> Outcome<T> {
    with_checked(source, options, false, |checked| {
        let is_well_typed = !checked.diagnostics.iter().any(Diagnostic::is_error);
        Outcome {
            value: is_well_typed.then(|| finish(&checked.program)),
            diagnostics: checked.diagnostics,
        }
    })
}

/// Parses and checks a program. The trees live in arenas here, so `finish` borrows them.
fn with_checked<T>(
    source: &Source,
    options: &Options,
    derive: bool,
    finish: impl FnOnce(check::Checked<'_>) -> Outcome<T>,
) -> Outcome<T> {
    let mut outcome = with_large_stack(|| {
        let arenas = ast::Arenas::default();
        parse::parse(source, options.dialect, &arenas).and_then(|tree| {
            let arena = typed::Expressions::new();
            finish(check::check(source, &tree, &arena, derive))
        })
    });
    outcome.diagnostics.sort_by_key(|each| each.span().start());
    outcome
}
