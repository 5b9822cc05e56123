//! Finding where functions would be compared.
//!
//! As in OCaml, `=` and `<` take any type, but comparing functions is a run-time error. Compiled
//! values carry no tags, so the places are found from the types instead: a comparison at a function
//! type, or a use of a polymorphic name that chooses a function type for a variable it compares.

use std::collections::BTreeSet;

use keiko_source::Span;
use keiko_typecheck::{Type, Unifier};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Comparisons {
    /// Each comparison, with the type of its operands.
    compared: Vec<(Span, Type)>,
    /// For each quantified variable, the uses of its scheme and the type that each chose.
    choices: FxHashMap<Type, Vec<(Span, Type)>>,
}

impl Comparisons {
    pub(super) fn compared(&mut self, operator: Span, ty: Type) {
        self.compared.push((operator, ty));
    }

    pub(super) fn instantiated(&mut self, name: Span, quantified: &[Type], chosen: &[Type]) {
        for (&variable, &choice) in quantified.iter().zip(chosen) {
            self.choices
                .entry(variable)
                .or_default()
                .push((name, choice));
        }
    }

    /// The operators and names at which a compared type turned out to be a function's.
    pub(super) fn of_functions(mut self, types: &Unifier) -> BTreeSet<Span> {
        let mut places = BTreeSet::new();
        while let Some((span, ty)) = self.compared.pop() {
            match types.shape(ty) {
                Some((_, [_, _])) => _ = places.insert(span),
                Some(_) => {}
                None => self
                    .compared
                    .extend(self.choices.remove(&types.resolve(ty)).unwrap_or_default()),
            }
        }
        places
    }
}
