//! A front end for muPascal and picoPascal, the languages of Mike Spivey's Compilers course.
//!
//! It reads the course's four [`Dialect`]s, checks them by named [`RULES`], and translates them to
//! the toolkit's IR, from which the back ends make Keiko or LLVM code. It can also [`generate`]
//! programs at random, and [`shrink`] one that shows a fault.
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
mod constant;
mod denest;
mod dialect;
mod generate;
mod json;
mod lower;
mod parse;
mod rules;
mod shrink;
mod typed;
mod types;
mod unset;

use keiko_source::{Diagnostic, Outcome, Source, with_large_stack};
use keiko_typecheck::Derivation;

pub use dialect::Dialect;
pub use generate::{Feature, generate, generate_with};
pub use parse::MAX_TOKENS;
pub use rules::RULES;
pub use shrink::shrink;
pub use unset::UnsetRead;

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

impl From<Dialect> for Options {
    fn from(dialect: Dialect) -> Self {
        Options {
            dialect: Some(dialect),
            ..Options::default()
        }
    }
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
    analyse(source, options, false, |it| Some(it.program?.dialect))
}

/// Checks a program and translates it to the IR.
pub fn compile(source: &Source, options: &Options) -> Outcome<keiko_ir::Program> {
    analyse(source, options, false, |it| {
        let mut program = lower::lower(source, it.program?);
        if options.denest {
            denest::denest(&mut program);
        }
        Some(program)
    })
}

/// Checks a program and gives the derivation that the checker built. For a program that parses but
/// is ill typed, the value is the attempt, with each failing premise marked.
pub fn derive(source: &Source, options: &Options) -> Outcome<Derivation> {
    analyse(source, options, true, |it| Some(it.derivation))
}

/// The verdict of the definite-assignment analysis on a well-typed program: one entry for each
/// scalar variable that may be read before it is set, in the order of the text.
///
/// ```
/// use keiko_mupascal::{Options, unset_reads};
/// use keiko_source::Source;
///
/// let source = Source::new("a.p", "begin x := 1; if x > 0 then y := 2 end; print x + y end.");
/// let reads = unset_reads(&source, &Options::default()).value.expect("it is well typed");
/// assert_eq!(reads.len(), 1);
/// assert_eq!((&*reads[0].name, source.line_of(reads[0].warning.span())), ("y", 1));
/// ```
pub fn unset_reads(source: &Source, options: &Options) -> Outcome<Vec<UnsetRead>> {
    analyse(source, options, false, |it| it.program.and(Some(it.unset)))
}

/// All that is learnt about a program that parses.
struct Analysis<'p> {
    /// The typed tree, if the program is well typed.
    program: Option<&'p typed::Program<'p>>,
    derivation: Derivation,
    unset: Vec<UnsetRead>,
}

/// Parses and checks a program. The trees live in arenas here, so `finish` borrows them.
fn analyse<T>(
    source: &Source,
    options: &Options,
    derive: bool,
    finish: impl FnOnce(Analysis<'_>) -> Option<T>,
) -> Outcome<T> {
    let mut outcome = with_large_stack(|| {
        let arenas = ast::Arenas::default();
        parse::parse(source, options.dialect, &arenas).and_then(|tree| {
            let arena = typed::Expressions::new();
            let (program, derivation, mut diagnostics) =
                check::check(source, &tree, &arena, derive);
            let program = Some(&program).filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
            let unset = program.map(unset::unset_reads).unwrap_or_default();
            diagnostics.extend(unset.iter().map(|read| read.warning.clone()));
            let value = finish(Analysis {
                program,
                derivation,
                unset,
            });
            Outcome { value, diagnostics }
        })
    });
    outcome.diagnostics.sort_by_key(|each| each.span().start());
    outcome
}
