//! A peephole optimiser for Keiko whose rules are text, and a checker that tests such rules.
//!
//! [`optimise`] applies the built-in rules. [`Rules`] reads and applies your own, and
//! [`Rule::check`] looks for a state in which the two sides of one differ.
//!
//! ```
//! use keiko::{Module, Opcode, Procedure};
//! use keiko_peephole::Rules;
//! use keiko_source::Source;
//!
//! let text = "halve: CONST 2; DIV => CONST 1; ASR";
//! let rules = Rules::parse(&Source::new("my.rules", text)).value.expect("it is well formed");
//!
//! let mut half = Procedure::new("_half", 0);
//! half.push(Opcode::Ldlw.with(16));
//! half.push(Opcode::Const.with(2));
//! half.push(Opcode::Div);
//! half.push(Opcode::Returnw);
//! let mut module = Module::new("Main");
//! module.push(half);
//!
//! let rewrites = rules.explain(&mut module)?;
//! assert_eq!(rewrites[0].to_string(), text);
//! assert!(module.to_string().contains("ASR"));
//! # Ok::<(), keiko_peephole::Cycle>(())
//! ```

mod body;
mod check;
mod driver;
mod expression;
mod log;
mod parse;
mod rewriter;
mod rule;
mod rules;
mod tidy;

pub use check::Tested;
pub use driver::optimise;
pub use log::Rewrite;
pub use rewriter::Cycle;
pub use rule::Rule;
pub use rules::{BUILTIN_RULES, Rules};
