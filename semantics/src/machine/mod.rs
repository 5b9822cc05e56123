//! The machine interface: everything that a derived code generator can ask for.
//!
//! The Rust that [`Specification::to_rust`](crate::Specification::to_rust) prints uses this module
//! and nothing else. A generator can also be written by hand:
//!
//! ```
//! use keiko_semantics::machine::{self, Machine, Node, Operator, Reg, Source};
//!
//! fn expression(m: &mut Machine, node: Node) -> Reg {
//!     match m.form(node) {
//!         "e1 + e2" => {
//!             let [left, right] = m.parts(node).map(|part| expression(m, part));
//!             m.arithmetic(Operator::Plus, left, right, node)
//!         }
//!         _ => {
//!             let [numeral] = m.parts(node);
//!             m.number(m.value(numeral))
//!         }
//!     }
//! }
//!
//! let syntax = ["e : Exp.", "n : Num.", "e ::= n | e1 + e2", "Left +"];
//! let module = machine::compile(&syntax, "Exp", &Source::new("sum", "40 + 2"), |m, program| {
//!     let sum = expression(m, program);
//!     let printable = m.inject(sum, "N");
//!     m.print(printable);
//! });
//! assert!(module.value.unwrap().to_string().contains("CONST 42"));
//! ```

mod control;
mod environment;
mod values;

pub use crate::backend::step::Label;
pub use crate::syntax::Node;
pub use environment::Env;
pub use keiko::Module;
pub use keiko_arithmetic::{Comparison, Operator};
pub use keiko_source::{Outcome, Source, Style};
pub use values::Reg;

use crate::backend::step::{Action, Code, Step};
use crate::limits::{MAX_CODE, MAX_WORK, too_large};
use crate::syntax::{self, Category, Grammar, Tree};
use crate::{backend, isl};
use environment::Environments;
use keiko_source::{Diagnostic, Span, with_large_stack};
use rustc_hash::{FxHashMap, FxHashSet};

/// The syntax tree of one program, and the code that has been planted for it.
///
/// # Panics
///
/// Its methods may panic if they are given a register, label or environment of another machine.
pub struct Machine<'a> {
    grammar: &'a Grammar,
    tree: Tree,
    /// Its steps are those of the templates that are finished.
    code: Code,
    /// The procedure that is being planted, and those that it interrupted.
    unit: Unit,
    outer: Vec<Unit>,
    environments: Environments,
    shared: FxHashMap<String, Reg>,
    /// The memory of each thunk whose code is still to come.
    thunks: FxHashMap<Label, Reg>,
    globals: FxHashSet<i32>,
    /// The instructions of each primitive, by its text and its numbers of arguments and results.
    primitives: FxHashMap<(String, usize, usize), Result<Vec<keiko::Instruction>, Diagnostic>>,
    size: usize,
    work: usize,
    error: Option<Diagnostic>,
}

#[derive(Default)]
struct Unit {
    steps: Vec<Step>,
    /// Failures are planted after the rest, once for each message.
    failures: FxHashMap<u32, Label>,
    /// Where it remembers its value, if it is a thunk.
    memory: Option<Reg>,
}

/// Parses a program, lets `generator` plant the code for it, and finishes that as Keiko.
///
/// `syntax` is the definitions of a specification's syntax section, and `start` is the category
/// of whole programs.
pub fn compile(
    syntax: &[&str],
    start: &str,
    program: &Source,
    generator: impl FnOnce(&mut Machine, Node),
) -> Outcome<Module> {
    with_large_stack(|| {
        let text = Source::new("syntax", format!("Syn\n{}\n", syntax.join("\n")));
        let grammar = isl::parse(&text).and_then(|document| Grammar::new(&document));
        let faulty = |reason: &str| {
            Outcome::failure(Diagnostic::error(
                format!("the generator's syntax is faulty: {reason}"),
                Span::at(0),
            ))
        };
        match grammar
            .as_ref()
            .map(|grammar| (grammar, grammar.category(start)))
        {
            Ok((grammar, Some(category))) => generate(grammar, category, program, generator),
            Ok(_) => faulty(&format!("it has no category `{start}`")),
            Err(error) => faulty(error.message()),
        }
    })
}

pub(crate) fn generate(
    grammar: &Grammar,
    start: Category,
    program: &Source,
    generator: impl FnOnce(&mut Machine, Node),
) -> Outcome<Module> {
    Outcome::from(syntax::parse(grammar, start, program)).and_then(|(tree, root)| {
        let mut machine = Machine {
            grammar,
            tree,
            code: Code {
                global_size: 4,
                ..Code::default()
            },
            unit: Unit::default(),
            outer: Vec::new(),
            environments: Environments::default(),
            shared: FxHashMap::default(),
            thunks: FxHashMap::default(),
            globals: FxHashSet::default(),
            primitives: FxHashMap::default(),
            size: 0,
            work: 0,
            error: None,
        };
        generator(&mut machine, root);
        Outcome::from(machine.finish()).and_then(backend::assemble)
    })
}

impl<'a> Machine<'a> {
    /// The alternative that a phrase is, as the syntax spells it with one space between tokens.
    /// It is empty for a token, and for everything once the program has proved too large.
    pub fn form(&mut self, node: Node) -> &'a str {
        self.form_number(node)
            .map_or("", |form| &self.grammar.forms[form].text)
    }

    pub(crate) fn form_number(&mut self, node: Node) -> Option<usize> {
        self.spend(node);
        self.tree.form(node).filter(|_| !self.has_failed())
    }

    /// The phrases and tokens that a phrase is made of, without its keywords and symbols.
    pub fn parts<const N: usize>(&self, node: Node) -> [Node; N] {
        std::array::from_fn(|index| self.part(node, index))
    }

    pub(crate) fn part(&self, node: Node, index: usize) -> Node {
        self.tree
            .parts(node)
            .get(index)
            .copied()
            .unwrap_or(Node::NONE)
    }

    /// The value of a numeral or a character. Identifiers have the same value if they are the same.
    pub fn value(&self, token: Node) -> i32 {
        self.tree.value(token)
    }

    /// An identifier that the specification itself mentions.
    pub fn name(&mut self, text: &str) -> Node {
        self.tree.add_name(text)
    }

    /// The key for a component of the environment.
    pub fn selector(&mut self, name: &str) -> Node {
        self.tree.add_selector(name)
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    pub(crate) fn refuse(&mut self, limit: &str, node: Node) {
        let span = self.tree.span(node);
        self.error
            .get_or_insert_with(|| too_large("the code for this program", limit, span));
    }

    /// Makes sure that no code comes of a generator that stopped early.
    pub(crate) fn abandon(&mut self) {
        self.error.get_or_insert_with(|| {
            Diagnostic::error(
                "the derived generator is faulty, and could not finish",
                Span::at(0),
            )
        });
    }

    /// Counts one step of the generator's work on a phrase.
    pub(crate) fn spend(&mut self, node: Node) {
        self.work += 1;
        if self.work > MAX_WORK || self.size > MAX_CODE {
            self.refuse(
                &format!("{MAX_CODE} operations, planted in {MAX_WORK} steps"),
                node,
            );
        }
    }

    fn plant(&mut self, step: Step) {
        self.size += 1;
        self.unit.steps.push(step);
    }

    /// Ends the current procedure, and gives its steps.
    fn close_unit(&mut self) -> Vec<Step> {
        let Unit {
            mut steps,
            failures,
            ..
        } = std::mem::replace(&mut self.unit, self.outer.pop().unwrap_or_default());
        let mut failures: Vec<(u32, Label)> = failures.into_iter().collect();
        failures.sort_unstable();
        steps.extend(failures.into_iter().flat_map(|(text, label)| {
            [
                Action::Place(label).alone(),
                Action::Fail(text, None).alone(),
            ]
        }));
        steps
    }

    fn finish(mut self) -> Result<Code, Diagnostic> {
        self.stop();
        let misuse = |what: &str| {
            Err(Diagnostic::error(
                format!("the generator {what}"),
                Span::at(0),
            ))
        };
        let is_closed = self.outer.is_empty();
        let main = self.close_unit();
        self.code.steps.splice(0..0, main);
        self.resolve_look_ups();
        let (positions, steps) = (self.code.positions(), &self.code.steps);
        let is_unplaced = |label: Label| positions[label.index()] == steps.len();
        match self.error {
            Some(error) => Err(error),
            None if !is_closed => misuse("entered a template and did not leave it"),
            None if steps
                .iter()
                .any(|step| step.closures().chain(step.target()).any(is_unplaced)) =>
            {
                misuse("used a label that it never fixed")
            }
            None => Ok(self.code),
        }
    }
}
