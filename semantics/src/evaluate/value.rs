//! The members of semantic domains, as the evaluator holds them.

use crate::domain::Domain;
use crate::syntax::Node;
use crate::term::Term;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

#[derive(Clone)]
pub(super) enum Value<'a> {
    /// A number, truth value, character or atom, or the number of a quotation or a location.
    Word(i32),
    Node(Node),
    /// The one state, whose contents the evaluator keeps.
    State,
    Tuple(List<'a>),
    /// A member of a summand, which is the head of the list.
    Member(Domain, List<'a>),
    Environment(List<'a>),
    /// The environment that this fixed point will turn out to be.
    Unknown(usize),
    /// A function or an answer.
    Code(&'a Term, Scope<'a>),
    /// The head of the list is `Code` until the value is first needed, and the value after that.
    Suspension(List<'a>),
}

/// Pairs of a key and a value. Everything that the evaluator shares is made of these.
#[derive(Clone, Default)]
pub(super) struct List<'a>(Option<Rc<Link<'a>>>);

pub(super) struct Link<'a> {
    pub key: i32,
    pub value: RefCell<Value<'a>>,
    rest: List<'a>,
    /// How many links there are now.
    census: &'a Cell<usize>,
}

#[derive(Clone)]
pub(super) struct Scope<'a> {
    pub variables: List<'a>,
    /// The phrase to blame for a run-time error.
    pub node: Node,
}

impl<'a> List<'a> {
    pub(super) fn with(&self, key: i32, value: Value<'a>, census: &'a Cell<usize>) -> Self {
        census.set(census.get() + 1);
        Self(Some(Rc::new(Link {
            key,
            value: RefCell::new(value),
            rest: self.clone(),
            census,
        })))
    }

    pub(super) fn links(&self) -> impl Iterator<Item = &Link<'a>> {
        std::iter::successors(self.0.as_deref(), |link| link.rest.0.as_deref())
    }

    pub(super) fn get(&self, key: i32) -> Option<Value<'a>> {
        self.links()
            .find(|link| link.key == key)
            .map(|link| link.value.borrow().clone())
    }
}

impl Value<'_> {
    pub(super) fn word(&self) -> i32 {
        match self {
            &Self::Word(word) => word,
            _ => 0,
        }
    }

    pub(super) fn node(&self) -> Node {
        match self {
            &Self::Node(node) => node,
            _ => Node::NONE,
        }
    }
}

impl Drop for Link<'_> {
    fn drop(&mut self) {
        self.census.set(self.census.get() - 1);
    }
}

/// Frees without recursion, since a chain of continuations can be millions long.
impl Drop for List<'_> {
    fn drop(&mut self) {
        let (mut next, mut waiting) = (self.0.take(), Vec::new());
        while let Some(shared) = next.take().or_else(|| waiting.pop()) {
            let Some(mut link) = Rc::into_inner(shared) else {
                continue;
            };
            next = link.rest.0.take();
            if let Value::Tuple(list)
            | Value::Member(_, list)
            | Value::Environment(list)
            | Value::Suspension(list)
            | Value::Code(
                _,
                Scope {
                    variables: list, ..
                },
            ) = link.value.get_mut()
            {
                waiting.extend(list.0.take().filter(|inner| Rc::strong_count(inner) == 1));
            }
        }
    }
}
