//! The constructs that a generated program may be allowed to use.

use std::fmt;
use std::str::FromStr;

use crate::Dialect;

/// A construct that [`generate_with`](crate::generate_with) may use.
///
/// With no features, a program has integer variables, arithmetic, assignment and output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Feature {
    /// Comparisons, `and`, `or` and `not` as values. In conditions they need no feature.
    TruthValues,
    /// `if`, with or without `else`.
    If,
    /// `elsif` in an `if` statement.
    Elsif,
    /// `if` as an expression.
    IfExpressions,
    /// `while` with one guard.
    While,
    /// `while` with several guards.
    GuardedWhile,
    /// `repeat`.
    Repeat,
    /// `loop`, and `exit` inside an `if`.
    Loop,
    /// `for`.
    For,
    /// `case`, with lists of labels.
    Case,
    /// `local` blocks.
    LocalBlocks,
    /// Arrays.
    Arrays,
    /// Records.
    Records,
    /// Pointers to records.
    Pointers,
    /// Characters and strings.
    Characters,
    /// Named constants.
    Constants,
    /// `lsl`, `bitand` and the other functions on bits.
    Bits,
    /// Procedures and functions, some of them recursive under an `if`.
    Procedures,
    /// Procedures inside procedures.
    Nesting,
    /// `var` parameters.
    VarParameters,
    /// Procedures as parameters and, in lab3, in variables.
    ProcedureParameters,
    /// Functions that print or assign to outer variables, so that order of evaluation shows.
    SideEffects,
    /// Divisors, subscripts and pointers that may stop the program with a run-time error.
    Errors,
    /// Variables that may be read before they are set.
    UnsetVariables,
}

const NAMES: [(Feature, &str); 24] = [
    (Feature::TruthValues, "truth-values"),
    (Feature::If, "if"),
    (Feature::Elsif, "elsif"),
    (Feature::IfExpressions, "if-expressions"),
    (Feature::While, "while"),
    (Feature::GuardedWhile, "guarded-while"),
    (Feature::Repeat, "repeat"),
    (Feature::Loop, "loop"),
    (Feature::For, "for"),
    (Feature::Case, "case"),
    (Feature::LocalBlocks, "local-blocks"),
    (Feature::Arrays, "arrays"),
    (Feature::Records, "records"),
    (Feature::Pointers, "pointers"),
    (Feature::Characters, "characters"),
    (Feature::Constants, "constants"),
    (Feature::Bits, "bits"),
    (Feature::Procedures, "procedures"),
    (Feature::Nesting, "nesting"),
    (Feature::VarParameters, "var-parameters"),
    (Feature::ProcedureParameters, "procedure-parameters"),
    (Feature::SideEffects, "side-effects"),
    (Feature::Errors, "errors"),
    (Feature::UnsetVariables, "unset-variables"),
];

impl Feature {
    /// Every feature.
    pub fn all() -> impl Iterator<Item = Feature> {
        NAMES.into_iter().map(|(feature, _)| feature)
    }

    /// Whether a dialect has this construct. The generator ignores one that it has not.
    pub fn is_in(self, dialect: Dialect) -> bool {
        use Feature::*;
        match self {
            Records | Pointers | Characters | Constants | Bits | VarParameters => {
                dialect == Dialect::Pico
            }
            Arrays => dialect.is_typed(),
            LocalBlocks => dialect != Dialect::Lab1,
            Procedures | Nesting | ProcedureParameters | SideEffects => {
                matches!(dialect, Dialect::Lab3 | Dialect::Pico)
            }
            _ => true,
        }
    }
}

impl fmt::Display for Feature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = NAMES.iter().find(|(feature, _)| feature == self);
        f.write_str(named.map_or("", |(_, name)| name))
    }
}

impl FromStr for Feature {
    type Err = String;

    fn from_str(text: &str) -> Result<Feature, String> {
        match NAMES.iter().find(|(_, name)| *name == text) {
            Some((feature, _)) => Ok(*feature),
            None => {
                let known = NAMES.map(|(_, name)| name).join(", ");
                Err(format!("no feature is called `{text}`; there are {known}"))
            }
        }
    }
}
