//! Sets of atoms, kept as binary decision diagrams.
//!
//! An atom gives a truth value to every test. There are 2^n of them, so they are never listed.

use std::cell::Cell;
use std::rc::Rc;

use biodivine_lib_bdd::{Bdd, BddPointer, BddVariable, BddVariableSet, op_function};
use rustc_hash::FxHashMap;

use crate::ast::{Program, Test};
use crate::budget::{Budget, MAX_TESTS, TooHard};

/// What starting an operation on two diagrams costs, however small they are.
const OPERATION_COST: usize = 16;

/// A formula can be exponentially longer than its diagram, so its text is cut near here.
const MAX_FORMULA_LENGTH: usize = 400;

/// A set of atoms. Equal sets have equal numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Guard(usize);

impl Guard {
    pub(crate) const FALSE: Self = Self(0);
    pub(crate) const TRUE: Self = Self(1);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Connective {
    And,
    Or,
    AndNot,
}

impl Connective {
    /// The result, if what is known of the operands settles it.
    fn decide(self, left: Option<bool>, right: Option<bool>) -> Option<bool> {
        match self {
            Self::And => op_function::and(left, right),
            Self::Or => op_function::or(left, right),
            Self::AndNot => op_function::and_not(left, right),
        }
    }
}

/// Every guard met in one comparison.
pub(crate) struct Guards<'a> {
    pub(crate) budget: Budget,
    names: Vec<&'a str>,
    variables: FxHashMap<&'a str, BddVariable>,
    universe: BddVariableSet,
    diagrams: Vec<Rc<Bdd>>,
    numbers: FxHashMap<Rc<Bdd>, Guard>,
    results: FxHashMap<(Connective, Guard, Guard), Guard>,
}

impl<'a> Guards<'a> {
    /// Orders the tests as they first appear, which keeps related ones together.
    pub(crate) fn over(tests: impl Iterator<Item = &'a str>) -> Result<Self, TooHard> {
        let mut names = Vec::new();
        let mut variables = FxHashMap::default();
        for name in tests {
            if !variables.contains_key(name) {
                if names.len() == MAX_TESTS {
                    return Err(TooHard::Tests);
                }
                variables.insert(name, BddVariable::from_index(names.len()));
                names.push(name);
            }
        }
        let mut guards = Self {
            budget: Budget::new(),
            universe: BddVariableSet::new_anonymous(names.len() as u16),
            names,
            variables,
            diagrams: Vec::new(),
            numbers: FxHashMap::default(),
            results: FxHashMap::default(),
        };
        guards.number(guards.universe.mk_false());
        guards.number(guards.universe.mk_true());
        Ok(guards)
    }

    fn number(&mut self, diagram: Bdd) -> Guard {
        *self
            .numbers
            .entry(Rc::new(diagram))
            .or_insert_with_key(|diagram| {
                self.diagrams.push(Rc::clone(diagram));
                Guard(self.diagrams.len() - 1)
            })
    }

    /// The meaning of each of a program's tests.
    pub(crate) fn of_tests(&mut self, program: &Program) -> Result<Vec<Guard>, TooHard> {
        let mut meanings: Vec<Guard> = Vec::with_capacity(program.tests.len());
        for test in &program.tests {
            let each =
                |parts: &[usize]| parts.iter().map(|&part| meanings[part]).collect::<Vec<_>>();
            let meaning = match test {
                Test::Constant(true) => Guard::TRUE,
                Test::Constant(false) => Guard::FALSE,
                Test::Name(name) => {
                    self.number(self.universe.mk_var(self.variables[name.as_str()]))
                }
                Test::Not(part) => {
                    self.combine(Connective::AndNot, Guard::TRUE, meanings[*part])?
                }
                Test::All(parts) => self.combine_all(Connective::And, &each(parts))?,
                Test::Any(parts) => self.combine_all(Connective::Or, &each(parts))?,
            };
            meanings.push(meaning);
        }
        Ok(meanings)
    }

    pub(crate) fn combine(
        &mut self,
        how: Connective,
        left: Guard,
        right: Guard,
    ) -> Result<Guard, TooHard> {
        self.budget.spend(1)?;
        if let Some(&known) = self.results.get(&(how, left, right)) {
            return Ok(known);
        }
        // The size of the result does not bound the work, so count the visits, and cut every
        // branch short once there have been too many.
        let visits = Cell::new(OPERATION_COST);
        let allowed = self.budget.left();
        let diagram = Bdd::binary_op(&self.diagrams[left.0], &self.diagrams[right.0], |a, b| {
            visits.set(visits.get() + 1);
            if visits.get() > allowed {
                Some(false)
            } else {
                how.decide(a, b)
            }
        });
        self.budget.spend(visits.get())?;
        let result = self.number(diagram);
        self.results.insert((how, left, right), result);
        Ok(result)
    }

    /// Joins guards by `And` or `Or`, in halves, since one by one would take quadratic time.
    pub(crate) fn combine_all(
        &mut self,
        how: Connective,
        guards: &[Guard],
    ) -> Result<Guard, TooHard> {
        match guards {
            [] if how == Connective::And => Ok(Guard::TRUE),
            [] => Ok(Guard::FALSE),
            [only] => Ok(*only),
            _ => {
                let (front, back) = guards.split_at(guards.len() / 2);
                let front = self.combine_all(how, front)?;
                let back = self.combine_all(how, back)?;
                self.combine(how, front, back)
            }
        }
    }

    pub(crate) fn names(&self) -> &[&'a str] {
        &self.names
    }

    /// One atom of a guard that is not empty: a value for each of [`Self::names`].
    pub(crate) fn atom(&mut self, guard: Guard) -> Result<Vec<bool>, TooHard> {
        self.budget.spend(self.names.len())?;
        let atom = self.diagrams[guard.0].first_valuation();
        Ok(atom.map(|atom| atom.into_vector()).unwrap_or_default())
    }

    /// The guard written as a test.
    pub(crate) fn formula(&self, guard: Guard) -> String {
        let diagram = &self.diagrams[guard.0];
        let mut text = String::new();
        self.write_formula(diagram, diagram.root_pointer(), false, &mut text);
        text
    }

    fn write_formula(&self, diagram: &Bdd, node: BddPointer, under_and: bool, text: &mut String) {
        if let Some(value) = node.as_bool() {
            return text.push_str(if value { "true" } else { "false" });
        }
        if text.len() > MAX_FORMULA_LENGTH {
            return text.push_str("...");
        }
        let name = self.names[diagram.var_of(node).to_index()];
        let mut branches = vec![
            ("", diagram.high_link_of(node)),
            ("not ", diagram.low_link_of(node)),
        ];
        branches.retain(|(_, rest)| !rest.is_zero());
        branches.sort_by_key(|(_, rest)| !rest.is_one());
        let bracketed = under_and && branches.len() == 2;
        text.push_str(if bracketed { "(" } else { "" });
        for (place, &(sign, rest)) in branches.iter().enumerate() {
            if place == 1 {
                text.push_str(" or ");
                if branches[0].1.is_one() {
                    // `b or not b and c` is `b or c`.
                    self.write_formula(diagram, rest, false, text);
                    continue;
                }
            }
            text.extend([sign, name]);
            if !rest.is_one() {
                text.push_str(" and ");
                self.write_formula(diagram, rest, true, text);
            }
        }
        text.push_str(if bracketed { ")" } else { "" });
    }
}
