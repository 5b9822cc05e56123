//! Statements.

use crate::{Call, Expr, Place};
use serde::{Deserialize, Serialize};

/// A statement, with the source line that it comes from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stmt {
    /// What it does.
    pub kind: StmtKind,
    /// The line, from 1; or 0 for code that a front end made up.
    pub line: u32,
}

/// The forms of statement.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum StmtKind {
    /// Stores a value.
    Assign {
        /// Where it goes.
        target: Place,
        /// The value.
        value: Expr,
        /// Which of the two is worked out first.
        order: Order,
    },
    /// Copies as much as the target holds from an aggregate at least as large.
    Copy {
        /// Found first.
        target: Place,
        /// Found second.
        source: Place,
    },
    /// Sets a place of any type to zero.
    Clear(Place),
    /// Calls something that has no result.
    Call(Call),
    /// Evaluates an expression for its effects.
    Discard(Expr),
    /// Runs the first arm whose test holds, or else the last statements.
    If(Vec<Arm>, Vec<Stmt>),
    /// Runs the first arm whose test holds, again and again until none does.
    While(Vec<Arm>),
    /// Runs the arm's body and then its test, until the test holds.
    Repeat(Arm),
    /// Runs statements again and again.
    Loop(LoopId, Vec<Stmt>),
    /// Leaves the nearest enclosing [`Loop`](Self::Loop) with this id.
    Break(LoopId),
    /// Starts the next round of the nearest enclosing [`Loop`](Self::Loop) with this id.
    Continue(LoopId),
    /// Runs the first arm that lists the value of an `Int32`, or else the last statements.
    Case(Expr, Vec<CaseArm>, Vec<Stmt>),
    /// Leaves the function, with a value exactly if it has a result.
    Return(Option<Expr>),
    /// Stops with a run-time error that has this message.
    Fail(String),
}

/// Which side of an assignment is worked out first. Calls and run-time errors can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Order {
    /// The value, then the place, as in muPascal.
    ValueFirst,
    /// The place with its checks, then the value, as in Oat.
    TargetFirst,
}

/// A boolean test and the statements that it controls.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Arm {
    /// The test.
    pub test: Expr,
    /// The source line of the test.
    pub line: u32,
    /// The statements.
    pub body: Vec<Stmt>,
}

/// An arm of a [`Case`](StmtKind::Case).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CaseArm {
    /// The values that choose it.
    pub labels: Vec<i32>,
    /// The statements.
    pub body: Vec<Stmt>,
}

/// A number by which a front end tells nested loops apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct LoopId(pub u32);

impl Stmt {
    /// Any statement.
    pub fn new(kind: StmtKind, line: u32) -> Self {
        Self { kind, line }
    }

    /// An assignment that works out its value first.
    pub fn assign(target: Place, value: Expr, line: u32) -> Self {
        Self::new(
            StmtKind::Assign {
                target,
                value,
                order: Order::ValueFirst,
            },
            line,
        )
    }

    /// A call with no result.
    pub fn call(call: Call, line: u32) -> Self {
        Self::new(StmtKind::Call(call), line)
    }

    /// A choice of two.
    pub fn if_else(test: Expr, then: Vec<Self>, otherwise: Vec<Self>, line: u32) -> Self {
        Self::new(
            StmtKind::If(
                vec![Arm {
                    test,
                    line,
                    body: then,
                }],
                otherwise,
            ),
            line,
        )
    }

    /// A loop with one test.
    pub fn while_loop(test: Expr, body: Vec<Self>, line: u32) -> Self {
        Self::new(StmtKind::While(vec![Arm { test, line, body }]), line)
    }
}
