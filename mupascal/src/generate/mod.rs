//! Random programs that are well typed and that terminate.
//!
//! Every loop runs on a counter that nothing else assigns, a procedure calls only those
//! written before it or itself with a smaller argument, and a call is made only where the
//! loops around it keep its estimated cost small.

mod declarations;
mod expressions;
mod feature;
mod statements;

use std::rc::Rc;

use fastrand::Rng;

use crate::Dialect;
pub use feature::Feature;

/// A program of about `size` statements, in a dialect that the seed chooses.
///
/// It compiles without a warning and runs to its end without an error.
pub fn generate(seed: u64, size: usize) -> String {
    use Dialect::*;
    let dialects = [Pico, Lab3, Pico, Lab2, Pico, Lab1];
    let features: Vec<Feature> = Feature::all()
        .filter(|feature| !matches!(feature, Feature::Errors | Feature::UnsetVariables))
        .collect();
    generate_with(seed, size, dialects[(seed % 6) as usize], &features)
}

/// A well-typed, terminating program of about `size` statements that keeps to `features`.
///
/// ```
/// use keiko_mupascal::{Dialect, Feature, generate_with};
///
/// let program = generate_with(7, 20, Dialect::Lab1, &[Feature::If]);
/// assert!(program.contains("if ") && !program.contains("while "));
/// ```
pub fn generate_with(seed: u64, size: usize, dialect: Dialect, features: &[Feature]) -> String {
    let generator = Generator {
        random: Rng::with_seed(seed),
        dialect,
        features,
        names: 0,
        constants: Vec::new(),
        records: Vec::new(),
        variables: Vec::new(),
        procedures: Vec::new(),
        body: Body::default(),
    };
    generator.program(size)
}

/// The most steps that one call may add to a body, counting the loops around it.
const CALL_BUDGET: usize = 400;
/// The most steps that a procedure passed as an argument may take.
const ARGUMENT_BUDGET: usize = 100;

#[derive(Clone, PartialEq)]
enum Type {
    Integer,
    Boolean,
    Char,
    Array(usize, Box<Type>),
    /// An index into `Generator::records`.
    Record(usize),
    /// A pointer to the record `node`, whose `next` field is never nil.
    Link,
}

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Type,
    /// How deeply nested the procedure is that owns the storage.
    level: usize,
    assignable: bool,
}

#[derive(Clone, PartialEq)]
enum Parameter {
    Value(Type),
    Reference(Type),
    /// A function from an integer to an integer.
    Function,
    /// The small number that bounds a recursion.
    Depth,
}

struct Procedure {
    name: String,
    parameters: Vec<Parameter>,
    result: Option<Type>,
    pure: bool,
    /// An upper estimate of the statements that a call runs.
    cost: usize,
}

/// What is known of the procedure body being written.
#[derive(Default)]
struct Body {
    level: usize,
    result: Option<Type>,
    /// Whether the body must neither print nor assign outside its own frame.
    pure: bool,
    /// The bound of each loop around the current statement.
    loops: Vec<usize>,
    /// How many loop counters the body must declare.
    counters: usize,
    /// Whether an `exit` here would leave a `loop`.
    can_exit: bool,
    cost: usize,
}

struct Generator<'f> {
    random: Rng,
    dialect: Dialect,
    features: &'f [Feature],
    names: usize,
    constants: Vec<String>,
    records: Vec<Vec<(String, Type)>>,
    variables: Vec<Variable>,
    procedures: Vec<Rc<Procedure>>,
    body: Body,
}

impl Generator<'_> {
    fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature) && feature.is_in(self.dialect)
    }

    /// A number below `bound`, the same on 32-bit and 64-bit hosts.
    fn below(&mut self, bound: usize) -> usize {
        self.random.u64(..bound.max(1) as u64) as usize
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    fn sometimes(&mut self, feature: Feature, odds: usize) -> bool {
        self.has(feature) && self.one_in(odds)
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        choices.get(self.below(choices.len())).cloned()
    }

    fn one_of(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len())]
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    /// How many times the current statement may run for each run of its body.
    fn repetitions(&self) -> usize {
        self.body.loops.iter().product()
    }
}

fn indent(text: &str) -> String {
    let lines: Vec<String> = text.lines().map(|line| format!("  {line}")).collect();
    lines.join("\n")
}

/// Statements as an indented sequence.
fn suite(statements: &[String]) -> String {
    indent(&statements.join(";\n"))
}
