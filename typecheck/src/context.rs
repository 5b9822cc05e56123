//! Abbreviating contexts, so that a derivation grows in step with its program.
//!
//! Written in full, every judgment would repeat every declaration. Instead a context that is too
//! long to repeat gets a name, defined once as an earlier context and a few more bindings.

use rustc_hash::FxHashMap;

use crate::derivation::Context;
use crate::notation::{clip, subscript};
use crate::scope::{Mark, Scope, Written};

/// The most characters of bindings that a judgment spells out.
const LONGEST_LIST: usize = 26;
/// A definition is closed once it is this long, and the next one builds on it.
const FULL_DEFINITION: usize = 48;
const EMPTY: &str = "·";

/// The contexts that one derivation has named.
#[derive(Debug, Default)]
pub(crate) struct Contexts {
    pub(crate) defined: Vec<Context>,
    by_definition: FxHashMap<(&'static str, String), usize>,
    last_number: FxHashMap<&'static str, usize>,
}

impl Contexts {
    /// How a judgment writes `scope` as it was at `mark`.
    pub(crate) fn write<T>(
        &mut self,
        scope: &Scope<T>,
        mark: Mark,
        describe: impl Fn(&str, &T) -> String,
    ) -> String {
        let bindings = &scope.bindings[..mark.0.min(scope.bindings.len())];
        let last = bindings.last();
        if let Some(Written::Name(text) | Written::List(text)) = last.and_then(|b| b.written.get())
        {
            return text.clone();
        }

        let (named, mut text) = self.longest_named_prefix(scope, bindings.len());
        let mut is_name = true;
        for binding in &bindings[named..] {
            if !text.is_empty() {
                text.push_str(", ");
            }
            text.push_str(&clip(describe(&binding.name, &binding.value)));
            is_name = text.chars().count() > FULL_DEFINITION;
            if is_name {
                text = self.name(scope.symbol, text, false);
                binding.written.get_or_init(|| Written::Name(text.clone()));
            }
        }

        match last {
            _ if text.is_empty() => return EMPTY.to_owned(),
            Some(last) if !is_name && text.chars().count() > LONGEST_LIST => {
                text = self.name(scope.symbol, text, false);
                last.written.get_or_init(|| Written::Name(text.clone()));
            }
            Some(last) if !is_name => {
                last.written.get_or_init(|| Written::List(text.clone()));
            }
            _ => {}
        }
        text
    }

    /// How many of the first `count` bindings an existing name stands for, and that name.
    fn longest_named_prefix<T>(&mut self, scope: &Scope<T>, count: usize) -> (usize, String) {
        for length in (0..=count).rev() {
            if let Some((built_in, description)) = scope.built_in
                && built_in == length
            {
                return (
                    length,
                    self.name(scope.symbol, description.to_owned(), true),
                );
            }
            if let Some(binding) = scope.bindings[..length].last()
                && let Some(Written::Name(name)) = binding.written.get()
            {
                return (length, name.clone());
            }
        }
        (0, String::new())
    }

    fn name(&mut self, symbol: &'static str, definition: String, built_in: bool) -> String {
        let key = (symbol, definition.clone());
        let index = *self.by_definition.entry(key).or_insert_with(|| {
            let last_number = self.last_number.entry(symbol).or_default();
            *last_number += usize::from(!built_in);
            let number = if built_in { 0 } else { *last_number };
            let name = format!("{symbol}{}", subscript(number));
            self.defined.push(Context { name, definition });
            self.defined.len() - 1
        });
        self.defined[index].name.clone()
    }
}
