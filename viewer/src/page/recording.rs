//! A run, as what each step changes in the picture.
//!
//! The picture is made of boxes: frames, the globals and heap blocks. A box is a form, which lists
//! its rows, and a base address. Values are already text, so the page needs no machine of its own.

use crate::state::Role;
use serde::Serialize;
use std::collections::HashMap;
use std::hash::Hash;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Recording {
    /// How many steps came before the first that is recorded.
    pub(super) skipped: u64,
    /// The first is the state at the start.
    pub(super) steps: Vec<Step>,
    pub(super) ending: String,
    pub(super) is_fault: bool,
    pub(super) is_cut: bool,
    /// Addresses are written as distances from this one, to keep them short.
    #[serde(skip)]
    pub(super) origin: u32,
    pub(super) forms: Table<Form>,
    /// Each value's text, and the address that it leads to, if any.
    pub(super) values: Table<(String, Option<i32>)>,
    /// The form of the globals, whose base is 0.
    pub(super) globals: usize,
}

/// The next instruction's line in the listing, the number of frames, the top of the stack, pairs
/// of an address and its new value, and anything rarer.
#[derive(Serialize)]
pub(super) struct Step(
    pub(super) u32,
    pub(super) usize,
    pub(super) i32,
    pub(super) Vec<i32>,
    #[serde(skip_serializing_if = "Option::is_none")] pub(super) Option<Box<Events>>,
);

#[derive(Default, PartialEq, Serialize)]
pub(super) struct Events {
    /// The depth, form and base of a frame, where its stack starts and where its parameters end.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) frames: Vec<(usize, usize, i32, i32, i32)>,
    /// The number, form and base of a block.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) blocks: Vec<(usize, usize, i32)>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub(super) output: String,
}

/// A title, and each row's offset, name and role.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub(super) struct Form(pub(super) String, pub(super) Vec<(i32, String, Role)>);

/// Things that are written once and referred to by number.
#[derive(Serialize)]
#[serde(transparent)]
pub(super) struct Table<T> {
    entries: Vec<T>,
    #[serde(skip)]
    numbers: HashMap<T, usize>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            numbers: HashMap::new(),
        }
    }
}

impl<T: Clone + Eq + Hash> Table<T> {
    pub(super) fn number(&mut self, entry: T) -> usize {
        *self.numbers.entry(entry).or_insert_with_key(|entry| {
            self.entries.push(entry.clone());
            self.entries.len() - 1
        })
    }
}
