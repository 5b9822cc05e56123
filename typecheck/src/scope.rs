//! Typing contexts: what each name means at the point being checked.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use keiko_source::limits::MAX_DIAGNOSTICS;
use rustc_hash::FxHashMap;

/// A context `Γ` that maps names to `T`. Later bindings hide earlier ones.
///
/// It is a stack: take a [`Mark`] on entering a block and [`restore`](Self::restore) it on
/// leaving. Binding and looking up take constant time.
///
/// ```
/// let mut scope = keiko_typecheck::Scope::new("Γ");
/// scope.bind("x", "int");
/// let outside = scope.mark();
/// scope.bind("x", "bool");
/// assert_eq!(scope.lookup("x"), Some(&"bool"));
/// scope.restore(outside);
/// assert_eq!(scope.lookup("x"), Some(&"int"));
/// ```
#[derive(Debug)]
pub struct Scope<T> {
    pub(crate) symbol: &'static str,
    pub(crate) bindings: Vec<Binding<T>>,
    /// How many bindings are built in, and what derivations call them.
    pub(crate) built_in: Option<(usize, &'static str)>,
    innermost: FxHashMap<Arc<str>, usize>,
    searches: AtomicUsize,
}

#[derive(Debug)]
pub(crate) struct Binding<T> {
    pub(crate) name: Arc<str>,
    pub(crate) value: T,
    /// How a derivation writes the context that ends with this binding, once it has done so.
    pub(crate) written: OnceLock<Written>,
    hides: Option<usize>,
}

/// A context as it stands in a judgment.
#[derive(Debug)]
pub(crate) enum Written {
    /// A name such as `Γ₃`, which the derivation defines.
    Name(String),
    /// A list short enough to repeat.
    List(String),
}

/// A [`Scope`] as it was at some moment.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Mark(pub(crate) usize);

impl<T> Scope<T> {
    /// An empty context, which derivations abbreviate as `symbol` with a subscript.
    pub fn new(symbol: &'static str) -> Self {
        Self {
            symbol,
            bindings: Vec::new(),
            built_in: None,
            innermost: FxHashMap::default(),
            searches: AtomicUsize::new(0),
        }
    }

    /// Declares that everything bound so far comes with the language. Derivations then write
    /// `Γ₀` and explain it by `description`, instead of listing those bindings.
    pub fn seal(&mut self, description: &'static str) {
        self.built_in = Some((self.bindings.len(), description));
    }

    /// Extends the context with `name`, hiding any earlier binding of it.
    pub fn bind(&mut self, name: &str, value: T) {
        let name = Arc::<str>::from(name);
        let hides = self.innermost.insert(name.clone(), self.bindings.len());
        self.bindings.push(Binding {
            name,
            value,
            written: OnceLock::new(),
            hides,
        });
    }

    /// The innermost binding of `name`.
    pub fn lookup(&self, name: &str) -> Option<&T> {
        self.lookup_since(Mark(0), name)
    }

    /// The innermost binding of `name`, to fill in something that was unknown when it was bound.
    pub fn lookup_mut(&mut self, name: &str) -> Option<&mut T> {
        let index = *self.innermost.get(name)?;
        Some(&mut self.bindings[index].value)
    }

    /// The innermost binding of `name` if it was made after `mark`: the test for a name declared
    /// twice in one block.
    pub fn lookup_since(&self, mark: Mark, name: &str) -> Option<&T> {
        let index = *self.innermost.get(name)?;
        (index >= mark.0).then(|| &self.bindings[index].value)
    }

    /// The context as it is now.
    pub fn mark(&self) -> Mark {
        Mark(self.bindings.len())
    }

    /// Forgets every binding made after `mark`.
    pub fn restore(&mut self, mark: Mark) {
        let keep = mark.0.min(self.bindings.len());
        for binding in self.bindings.drain(keep..).rev() {
            match binding.hides {
                Some(index) => self.innermost.insert(binding.name, index),
                None => self.innermost.remove(&binding.name),
            };
        }
    }

    /// The bindings that are not hidden, innermost first.
    pub fn visible(&self) -> impl Iterator<Item = (&str, &T)> {
        let bindings = self.bindings.iter().enumerate().rev();
        bindings
            .filter(|(index, binding)| self.innermost.get(&binding.name) == Some(index))
            .map(|(_, binding)| (&*binding.name, &binding.value))
    }

    /// A visible name that `unknown` is probably a misspelling of.
    ///
    /// Each search reads every name, so searching stops once there have been more errors than
    /// anyone is shown.
    pub fn suggest(&self, unknown: &str) -> Option<&str> {
        if self.searches.fetch_add(1, Ordering::Relaxed) >= MAX_DIAGNOSTICS {
            return None;
        }
        keiko_source::closest(unknown, self.visible().map(|(name, _)| name))
    }
}
