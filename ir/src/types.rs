//! Types, as far as a back end needs them.

use serde::{Deserialize, Serialize};

/// The type of a value or of a place in memory.
///
/// Pointers do not say what they point to: [`Place::Deref`](crate::Place::Deref) does. So
/// recursive types need no forward declaration, and subtyping needs no casts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Type {
    /// False or true. In comparisons and casts they are 0 and 1.
    Bool,
    /// Eight bits of memory, never a value: a load gives an `Int32` from 0 to 255, and a store
    /// takes an `Int32` and keeps its low bits.
    Byte,
    /// A signed 32-bit integer.
    Int32,
    /// A signed 64-bit integer.
    Int64,
    /// The address of a variable, a block, a string, a vector or a top-level function; or null.
    Pointer,
    /// A function with its static link. It is only ever a parameter.
    Procedure,
    /// An array or a record. It is a place, never a value.
    Aggregate(AggregateId),
}

impl Type {
    /// The type of the values that a place of this type gives and takes.
    pub fn loaded(self) -> Self {
        if self == Self::Byte {
            Self::Int32
        } else {
            self
        }
    }
}

/// Names an [`Aggregate`] of a program. Its components always have smaller numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct AggregateId(pub(crate) u32);

/// A type with components that lie side by side in memory.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Aggregate {
    /// Elements numbered from 0.
    Array {
        /// The type of each.
        element: Type,
        /// How many there are.
        length: u32,
    },
    /// Named fields. Two records that start with the same field types lay those fields out alike.
    Record {
        /// The name in the source.
        name: String,
        /// The fields, in order.
        fields: Vec<Field>,
    },
}

/// A field of a record.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Field {
    /// The name in the source.
    pub name: String,
    /// Its type.
    pub ty: Type,
}
