//! Type checkers written as named inference rules, with derivations that can be printed.
//!
//! A checker is ordinary recursive code with one function for each [`Rule`]. It keeps its context
//! in a [`Scope`] and tells a [`Recorder`] what it is doing. In return each error names the rule
//! and premise that failed, and a [`Derivation`] can be drawn for a terminal, LaTeX or a browser.
//! A [`Unifier`] serves languages that infer their types.
//!
//! ```
//! use keiko_source::{Diagnostic, Source, Span};
//! use keiko_typecheck::{Recorder, Scope, elide, rules};
//!
//! rules! {
//!     static RULES;
//!     /// A variable has the type that it was declared with.
//!     VAR: ["x : t ∈ Γ"] ------- ("Var") "Γ ⊢ x : t";
//!     /// Only a Boolean can be negated.
//!     NOT: ["Γ ⊢ e : bool"] ------- ("Not") "Γ ⊢ !e : bool";
//! }
//!
//! struct Checker<'s> { source: &'s Source, scope: Scope<&'s str>, proof: Recorder }
//!
//! impl<'s> Checker<'s> {
//!     // The language is e ::= x | !e, so a phrase is its own syntax tree.
//!     fn expression(&self, e: Span) -> Option<&'s str> {
//!         if self.source.slice(e).starts_with('!') { self.not(e) } else { self.var(e) }
//!     }
//!
//!     fn var(&self, e: Span) -> Option<&'s str> {
//!         let step = self.proof.begin(&VAR, e);
//!         let x = self.source.slice(e);
//!         let t = self.scope.lookup(x).copied();
//!         let premise = || format!("{x} : {} ∈ {}", t.unwrap_or("?"), self.context());
//!         self.proof.require(1, t.is_some(), premise, || Diagnostic::error("unknown name", e));
//!         self.proof.conclude(step, || self.judgment(e, t.unwrap_or("?")));
//!         t
//!     }
//!
//!     fn not(&self, e: Span) -> Option<&'s str> {
//!         let step = self.proof.begin(&NOT, e);
//!         let operand = Span::new(e.start() + 1, e.end());
//!         if let Some(t) = self.expression(operand).filter(|&t| t != "bool") {
//!             let error = Diagnostic::error(format!("expected bool, found {t}"), operand);
//!             self.proof.mismatch(1, || "bool".into(), error);
//!         }
//!         self.proof.conclude(step, || self.judgment(e, "bool"));
//!         Some("bool")
//!     }
//!
//!     fn judgment(&self, e: Span, t: &str) -> String {
//!         format!("{} ⊢ {} : {t}", self.context(), elide(self.source.slice(e)))
//!     }
//!
//!     fn context(&self) -> String {
//!         self.proof.context(&self.scope, |x, t| format!("{x} : {t}"))
//!     }
//! }
//!
//! let source = &Source::new("example", "!n");
//! let mut checker = Checker { source, scope: Scope::new("Γ"), proof: Recorder::new(true) };
//! checker.scope.bind("n", "int");
//! checker.expression(Span::new(0, 2));
//! let (derivation, errors) = checker.proof.finish(source);
//!
//! assert_eq!(errors[0].code(), Some("Not"));
//! assert_eq!(format!("\n{derivation}"), "
//!          n : int ∈ n : int
//! ─────────────────────────────────── Var
//! ✗ n : int ⊢ n : int  (needed: bool)
//! ╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌ Not
//!         n : int ⊢ !n : bool
//! ");
//! ```

mod context;
mod derivation;
mod notation;
mod recorder;
mod render;
mod rule;
mod scope;
mod select;
mod unify;

pub use derivation::{Context, Derivation, Node, Status};
pub use notation::elide;
pub use recorder::{Recorder, Step};
pub use render::{HTML_STYLE, rules_to_latex, rules_to_markdown, rules_to_text};
pub use rule::Rule;
pub use scope::{Mark, Scope};
pub use unify::{Clash, MAX_TYPE_NODES, MAX_TYPE_VISITS, Scheme, Type, TypeNames, Unifier};
