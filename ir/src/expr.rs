//! Expressions, which give values, and places, which hold them.

use crate::{Call, Comparison, FunctionId, GlobalId, LocalId, Operator, Stmt, StringId, Type};
use serde::{Deserialize, Serialize};

/// An expression, with the type of its value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Expr {
    /// What it computes.
    pub kind: ExprKind,
    /// Never [`Type::Byte`] or an aggregate.
    pub ty: Type,
}

/// The forms of expression.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ExprKind {
    /// An integer that fits the type, a boolean as 0 or 1, or the null pointer as 0.
    Constant(i64),
    /// The address of a string.
    String(StringId),
    /// The address of a top-level function.
    Function(FunctionId),
    /// A function with its static link, of type [`Type::Procedure`].
    Procedure(FunctionId),
    /// A function with its static link in one `Int32`, as Keiko's `PACK` makes it. The function's
    /// parameters and result are all `Int32`.
    Packed(FunctionId),
    /// The value in a place.
    Load(Place),
    /// The address of a place.
    Address(Place),
    /// An operator and its operand.
    Unary(UnaryOperator, Box<Expr>),
    /// Arithmetic on two integers of the expression's type.
    Binary {
        /// Division by zero is the run-time error `DIV or MOD by zero`.
        operator: Operator,
        /// Evaluated first.
        left: Box<Expr>,
        /// Evaluated second.
        right: Box<Expr>,
        /// The line that the error names.
        line: u32,
    },
    /// A signed comparison of two values of one type. Pointers have no reliable order, except that
    /// null is the least.
    Compare(Comparison, Box<Expr>, Box<Expr>),
    /// A combination of two booleans.
    Logical(Connective, Box<Expr>, Box<Expr>),
    /// A condition, the value if it holds, and the value if not.
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    /// The operand as a value of the expression's type. Among `Bool`, `Int32` and `Int64`, widening
    /// keeps the value, `Int32` takes the low bits and `Bool` tests for non-zero. A `Pointer` can
    /// be cast to `Int64` and back.
    Cast(Box<Expr>),
    /// A pointer, and the line to name in the run-time error if it is null.
    NonNull(Box<Expr>, u32),
    /// The result of a call.
    Call(Box<Call>),
    /// The address of a new block of this type, distinct from every other even if it is empty.
    New(Type),
    /// A new vector, which is a block that knows its length: the element type (no aggregate) and
    /// the `Int64` length. A negative length is a run-time error.
    NewVector(Type, Box<Expr>),
    /// The `Int64` length of a vector.
    Length(Box<Expr>),
    /// Statements, which do not jump out of it, and then a value.
    Block(Vec<Stmt>, Box<Expr>),
}

/// An operator whose result has the type of its one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum UnaryOperator {
    /// Integer negation, which wraps.
    Negate,
    /// The integer with every bit flipped.
    BitNot,
    /// Boolean negation.
    Not,
}

/// A way to combine two booleans.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Connective {
    /// Both hold. Both are always evaluated.
    And,
    /// Either holds. Both are always evaluated.
    Or,
    /// Both hold. The second is evaluated only if the first holds.
    AndThen,
    /// Either holds. The second is evaluated only if the first fails.
    OrElse,
}

/// Somewhere in memory.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Place {
    /// A global variable.
    Global(GlobalId),
    /// A variable of this function, or of one that it is nested in.
    Local(LocalId),
    /// What a pointer points to. Wrap the pointer in [`Expr::non_null`] if it may be null.
    Deref {
        /// The address.
        pointer: Box<Expr>,
        /// The type of what is there.
        ty: Type,
    },
    /// A field of a record.
    Field {
        /// The record.
        record: Box<Place>,
        /// The field's position, from 0.
        index: usize,
        /// The field's type.
        ty: Type,
    },
    /// An element of an array. A bad index is the run-time error `array bound error`.
    Element {
        /// The array, which is found first.
        array: Box<Place>,
        /// An `Int32`.
        index: Box<Expr>,
        /// The element's type.
        ty: Type,
        /// The line that the error names.
        line: u32,
    },
    /// An element of a vector. A bad index is the run-time error `Out of bounds index`.
    Slot {
        /// A pointer that is not null, evaluated first.
        vector: Box<Expr>,
        /// An `Int64`.
        index: Box<Expr>,
        /// The element type with which the vector was made.
        ty: Type,
        /// The line that the error names.
        line: u32,
    },
}

/// Each constructor makes the [`ExprKind`] of the same name, and works out its type.
impl Expr {
    /// A constant of any type.
    pub fn constant(value: i64, ty: Type) -> Self {
        Self {
            kind: ExprKind::Constant(value),
            ty,
        }
    }

    /// A 32-bit constant.
    pub fn int32(value: i32) -> Self {
        Self::constant(value.into(), Type::Int32)
    }

    /// A 64-bit constant.
    pub fn int64(value: i64) -> Self {
        Self::constant(value, Type::Int64)
    }

    /// True or false.
    pub fn boolean(value: bool) -> Self {
        Self::constant(value.into(), Type::Bool)
    }

    /// The null pointer.
    pub fn null() -> Self {
        Self::constant(0, Type::Pointer)
    }

    /// The address of a string.
    pub fn string(string: StringId) -> Self {
        Self {
            kind: ExprKind::String(string),
            ty: Type::Pointer,
        }
    }

    /// The address of a top-level function.
    pub fn function(function: FunctionId) -> Self {
        Self {
            kind: ExprKind::Function(function),
            ty: Type::Pointer,
        }
    }

    /// A function with its static link, to pass as an argument.
    pub fn procedure(function: FunctionId) -> Self {
        Self {
            kind: ExprKind::Procedure(function),
            ty: Type::Procedure,
        }
    }

    /// A function with its static link, as an integer.
    pub fn packed(function: FunctionId) -> Self {
        Self {
            kind: ExprKind::Packed(function),
            ty: Type::Int32,
        }
    }

    /// The address of a place.
    pub fn address(place: Place) -> Self {
        Self {
            kind: ExprKind::Address(place),
            ty: Type::Pointer,
        }
    }

    /// An operator applied to one operand.
    pub fn unary(operator: UnaryOperator, operand: Self) -> Self {
        Self {
            ty: operand.ty,
            kind: ExprKind::Unary(operator, operand.into()),
        }
    }

    /// Arithmetic on two integers.
    pub fn binary(operator: Operator, left: Self, right: Self, line: u32) -> Self {
        let (ty, left, right) = (left.ty, left.into(), right.into());
        Self {
            kind: ExprKind::Binary {
                operator,
                left,
                right,
                line,
            },
            ty,
        }
    }

    /// A comparison.
    pub fn compare(comparison: Comparison, left: Self, right: Self) -> Self {
        Self {
            kind: ExprKind::Compare(comparison, left.into(), right.into()),
            ty: Type::Bool,
        }
    }

    /// A combination of two booleans.
    pub fn logical(connective: Connective, left: Self, right: Self) -> Self {
        Self {
            kind: ExprKind::Logical(connective, left.into(), right.into()),
            ty: Type::Bool,
        }
    }

    /// One of two values.
    pub fn if_else(test: Self, then: Self, otherwise: Self) -> Self {
        Self {
            ty: then.ty,
            kind: ExprKind::If(test.into(), then.into(), otherwise.into()),
        }
    }

    /// This value as one of another type; or itself, if it has that type.
    pub fn cast(self, ty: Type) -> Self {
        if self.ty == ty {
            self
        } else {
            Self {
                kind: ExprKind::Cast(self.into()),
                ty,
            }
        }
    }

    /// This pointer, checked.
    pub fn non_null(self, line: u32) -> Self {
        Self {
            kind: ExprKind::NonNull(self.into(), line),
            ty: Type::Pointer,
        }
    }

    /// The result of a call, which has type `ty`.
    pub fn call(call: Call, ty: Type) -> Self {
        Self {
            kind: ExprKind::Call(call.into()),
            ty,
        }
    }

    /// The address of a new block.
    pub fn new_block(ty: Type) -> Self {
        Self {
            kind: ExprKind::New(ty),
            ty: Type::Pointer,
        }
    }

    /// The address of a new vector.
    pub fn new_vector(element: Type, length: Self) -> Self {
        Self {
            kind: ExprKind::NewVector(element, length.into()),
            ty: Type::Pointer,
        }
    }

    /// The length of this vector.
    pub fn length(self) -> Self {
        Self {
            kind: ExprKind::Length(self.into()),
            ty: Type::Int64,
        }
    }

    /// Statements and then a value.
    pub fn block(statements: Vec<Stmt>, value: Self) -> Self {
        Self {
            ty: value.ty,
            kind: ExprKind::Block(statements, value.into()),
        }
    }
}

/// In each constructor, `ty` is the type of the place that it makes.
impl Place {
    /// What a pointer points to.
    pub fn deref(pointer: Expr, ty: Type) -> Self {
        Self::Deref {
            pointer: pointer.into(),
            ty,
        }
    }

    /// A field of this record.
    pub fn field(self, index: usize, ty: Type) -> Self {
        Self::Field {
            record: self.into(),
            index,
            ty,
        }
    }

    /// An element of this array.
    pub fn element(self, index: Expr, ty: Type, line: u32) -> Self {
        Self::Element {
            array: self.into(),
            index: index.into(),
            ty,
            line,
        }
    }

    /// An element of a vector.
    pub fn slot(vector: Expr, index: Expr, ty: Type, line: u32) -> Self {
        Self::Slot {
            vector: vector.into(),
            index: index.into(),
            ty,
            line,
        }
    }
}
