//! The stream semantics of section 2, evaluated on demand from the syntax tree. It shares nothing
//! with the compiler but the parser.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use keiko_arithmetic::Operator;
use keiko_source::Outcome;

use crate::ast::{Assertion, Block, Expr, Infix, Kind, Prefix};

#[derive(Clone, Copy)]
enum Value {
    Integer(i64),
    Boolean(bool),
}
use Value::{Boolean, Integer};

/// One run of a block, during which the enclosing block stands still at some step.
struct Activation<'a> {
    block: &'a Block<'a>,
    outer: Option<(&'a Activation<'a>, usize)>,
    known: RefCell<HashMap<(String, usize), Value>>,
    input: &'a [i64],
    needed: &'a Cell<usize>,
}

/// The program's output, and how much of `input` it depends on.
pub(super) fn evaluate(text: &str, input: &[i64]) -> (String, usize) {
    let outcome = crate::with_tree(&super::source(text), |block| {
        let needed = &Cell::new(0);
        let output = match (Activation {
            block,
            outer: None,
            known: RefCell::default(),
            input,
            needed,
        })
        .name("result", 0)
        {
            Integer(n) => n.to_string(),
            Boolean(b) => b.to_string(),
        };
        Outcome::success((output, needed.get()))
    });
    outcome.value.unwrap()
}

impl Activation<'_> {
    fn name(&self, x: &str, t: usize) -> Value {
        let key = (x.to_owned(), t);
        if let Some(&value) = self.known.borrow().get(&key) {
            return value;
        }
        let value = match (
            self.block
                .assertions
                .iter()
                .find(|each| each.name().text == x),
            self.outer,
        ) {
            (Some(Assertion::Definition(_, e, _)), _) => self.value(e, t),
            (Some(Assertion::Block(block)), _) => Activation {
                block,
                outer: Some((self, t)),
                known: RefCell::default(),
                ..*self
            }
            .name("result", 0),
            (None, Some((outer, frozen))) => outer.name(x, frozen),
            (None, None) => {
                self.needed.set(self.needed.get().max(t + 1));
                Integer(self.input[t])
            }
        };
        self.known.borrow_mut().insert(key, value);
        value
    }

    fn holds(&self, e: &Expr<'_>, t: usize) -> bool {
        matches!(self.value(e, t), Boolean(true))
    }

    fn value(&self, e: &Expr<'_>, t: usize) -> Value {
        match e.kind {
            Kind::Number(n) => Integer(n),
            Kind::Truth(b) => Boolean(b),
            Kind::Name(x) => self.name(x, t),
            Kind::First(a) => self.value(a, 0),
            Kind::Next(a) => self.value(a, t + 1),
            Kind::Fby(a, _) if t == 0 => self.value(a, 0),
            Kind::Fby(_, b) => self.value(b, t - 1),
            // The earlier values of `a` must be defined too.
            Kind::Asa(a, b) => (0..)
                .find_map(|s| Some(self.value(a, s)).filter(|_| self.holds(b, s)))
                .unwrap(),
            Kind::If(a, b, c) => self.value(if self.holds(a, t) { b } else { c }, t),
            Kind::Unary(operator, a) => match (operator, self.value(a, t)) {
                (Prefix::Minus, Integer(n)) => Integer(n.wrapping_neg()),
                (Prefix::Not, Boolean(b)) => Boolean(!b),
                (_, value) => value,
            },
            Kind::Binary(operator, _, a, b) => match (operator, self.value(a, t), self.value(b, t))
            {
                (Infix::Arithmetic(Operator::Div), Integer(a), Integer(b)) => {
                    Integer(a.wrapping_div(b))
                }
                (Infix::Arithmetic(Operator::Mod), Integer(a), Integer(b)) => {
                    Integer(a.wrapping_rem(b))
                }
                (Infix::Arithmetic(operator), Integer(a), Integer(b)) => {
                    Integer(operator.apply(a, b).unwrap())
                }
                (Infix::Relation(relation), Integer(a), Integer(b)) => {
                    Boolean(relation.holds(a, b))
                }
                (Infix::And, Boolean(a), Boolean(b)) => Boolean(a && b),
                (Infix::Or, Boolean(a), Boolean(b)) => Boolean(a || b),
                _ => panic!("an ill-typed program was accepted"),
            },
        }
    }
}
