//! The integer arithmetic that Keiko's machine, the constant folder and the rewrite rules share,
//! so that a folded constant is always what the machine would have computed.
//!
//! Addition, subtraction, multiplication and negation wrap, as the standard `wrapping_` methods
//! do. Division rounds towards minus infinity, and shift counts are taken modulo the width.
//!
//! ```
//! use keiko_arithmetic::{Comparison, Integer, Operator};
//!
//! assert_eq!((-7).floor_div(2), Some(-4));
//! assert_eq!(Operator::Mod.apply(-7, 2), Some(1));
//! assert_eq!(Operator::Div.apply(1_i64, 0), None);
//! assert!(Comparison::Less.negated().holds(2, 2));
//! ```

mod comparison;
mod integer;
mod operator;

pub use comparison::Comparison;
pub use integer::Integer;
pub use operator::Operator;
