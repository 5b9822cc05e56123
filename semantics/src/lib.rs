//! Keiko code generators derived from denotational semantics, after Martin Raskovsky's thesis
//! *A Correspondence Between Denotational Semantics and Code Generation* (Essex, 1982).
//!
//! A [`Specification`] gives a language's syntax and its semantic equations. Nine passes rewrite
//! the equations into a code generator, which can be run, shown pass by pass, or printed as Rust.
//!
//! ```
//! use keiko::{Buffers, Settings};
//! use keiko_semantics::Specification;
//! use keiko_source::Source;
//!
//! let text = "
//!     Syn
//!     e : Exp.  n : Num.
//!     e ::= n | e1 + e2
//!     Left +
//!     Sem
//!     E : [Exp -> N].
//!     E[|n|] = Number[|n|].
//!     E[|e1 + e2|] = E[|e1|] + E[|e2|].";
//! let sums = Specification::new(&Source::new("sums.isl", text)).into_result().unwrap();
//! let program = Source::new("answer", "40 + 2");
//!
//! let module = sums.compile(&program).into_result().unwrap();
//! let mut compiled = Buffers::default();
//! keiko::run(&keiko::link([module]).unwrap(), &Settings::default(), &mut compiled);
//! assert_eq!(compiled.output(), b"42\n");
//!
//! let mut interpreted = Buffers::default();
//! sums.interpret(&program, &mut interpreted, None).into_result().unwrap();
//! assert_eq!(interpreted.output(), b"42\n");
//! ```

mod backend;
mod check;
mod domain;
mod evaluate;
mod execute;
mod given;
mod isl;
pub mod limits;
pub mod machine;
mod middle;
mod passes;
mod print;
mod syntax;
mod term;
mod wording;

pub use evaluate::Ending;

use keiko::{Console, Module};
use keiko_source::{Outcome, Source, with_large_stack};
use middle::Generator;
use term::Semantics;

/// A language whose equations have been checked, and the code generator derived from them.
pub struct Specification {
    source: Source,
    semantics: Semantics,
    generator: Generator,
}

impl Specification {
    /// Reads and checks a specification. It is refused, with the reason, if the method cannot
    /// compile it.
    pub fn new(source: &Source) -> Outcome<Self> {
        with_large_stack(|| {
            let checked =
                Outcome::from(isl::parse(source)).and_then(|document| check::check(&document));
            checked.and_then(|semantics| {
                let derived = passes::derive(&semantics, |_, _| {});
                derived
                    .map(|generator| Self {
                        source: source.clone(),
                        semantics,
                        generator,
                    })
                    .into()
            })
        })
    }

    /// Compiles a program with the derived generator.
    pub fn compile(&self, program: &Source) -> Outcome<Module> {
        let Semantics { grammar, start, .. } = &self.semantics;
        with_large_stack(|| {
            machine::generate(grammar, *start, program, |machine, root| {
                execute::run(&self.generator, machine, root)
            })
        })
    }

    /// Runs a program by evaluating the equations, for at most `max_steps` reductions.
    pub fn interpret(
        &self,
        program: &Source,
        console: &mut dyn Console,
        max_steps: Option<u64>,
    ) -> Outcome<Ending> {
        with_large_stack(|| {
            let parsed = syntax::parse(&self.semantics.grammar, self.semantics.start, program);
            parsed
                .map(|(tree, root)| evaluate::run(&self.semantics, tree, root, console, max_steps))
                .into()
        })
    }

    /// The names of the valuators and the auxiliary functions.
    pub fn functions(&self) -> impl Iterator<Item = &str> {
        self.semantics
            .functions
            .iter()
            .map(|function| function.name.as_str())
    }

    /// The equations, and then each that a pass changed, with the rules that fired. `only` is the
    /// name of the one function to show.
    pub fn snapshots(&self, only: Option<&str>) -> String {
        with_large_stack(|| {
            print::snapshot::all(&self.semantics, &self.source, |name| {
                only.is_none_or(|wanted| wanted == name)
            })
        })
    }

    /// The generator as a Rust program, which uses only [`machine`].
    pub fn to_rust(&self) -> String {
        with_large_stack(|| print::rust::program(&self.generator, &self.semantics))
    }
}

impl std::fmt::Debug for Specification {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Specification")
            .field("source", &self.source.name())
            .finish_non_exhaustive()
    }
}
