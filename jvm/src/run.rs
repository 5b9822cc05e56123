//! The operational semantics: one arm of [`Configuration::step`] for each rule.

use std::collections::BTreeMap;
use std::fmt;

use crate::ast::Instruction::*;
use crate::ast::{Program, Type};
use crate::stacks::write_conses;

/// The most values that the stack holds: 16 MiB of them.
pub const MAX_STACK: usize = 1 << 20;

/// What the stack and the variables hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// An integer.
    Int(i64),
    /// An object, numbered in order of creation.
    Ref(u64),
}

impl Value {
    /// The type of the value.
    pub fn type_of(self) -> Type {
        match self {
            Self::Int(_) => Type::Int,
            Self::Ref(_) => Type::Ref,
        }
    }
}

/// Why a step could not be taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// No rule applies. This never happens to a verified program.
    Stuck,
    /// A sum does not fit in 64 bits.
    Overflow,
    /// The stack would pass [`MAX_STACK`].
    StackFull,
}

/// A configuration `⟨i, σ, ρ⟩`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Configuration {
    /// The instruction to execute next.
    pub point: usize,
    /// The stack, with its top last.
    pub stack: Vec<Value>,
    /// The value of each variable.
    pub variables: BTreeMap<u32, Value>,
    objects: u64,
}

impl Configuration {
    /// Point 0, an empty stack, 0 in each `int` variable and a different object in each `ref`.
    pub fn start(program: &Program) -> Self {
        let mut start = Self {
            point: 0,
            stack: Vec::new(),
            variables: BTreeMap::new(),
            objects: 0,
        };
        for (&m, declared) in &program.variables {
            let value = match declared {
                Type::Int => Value::Int(0),
                Type::Ref => start.fresh_object(),
            };
            start.variables.insert(m, value);
        }
        start
    }

    /// Whether the program has run to its end.
    pub fn has_halted(&self, program: &Program) -> bool {
        self.point == program.code.len()
    }

    fn fresh_object(&mut self) -> Value {
        self.objects += 1;
        Value::Ref(self.objects - 1)
    }

    /// Executes one instruction.
    ///
    /// # Errors
    /// If it cannot be executed, or the program has halted. The point, the stack and the
    /// variables are then unchanged.
    pub fn step(&mut self, program: &Program) -> Result<(), Fault> {
        use Value::{Int, Ref};
        let instruction = *program.code.get(self.point).ok_or(Fault::Stuck)?;
        let next = self.point + 1;
        let load = |m, wanted| {
            self.variables
                .get(&m)
                .copied()
                .filter(|value| value.type_of() == wanted)
        };
        let (pops, push, point) = match (instruction, self.stack.as_slice()) {
            (Bipush(k), _) => (0, Some(Int(k)), next),
            (Iload(m), _) => (0, Some(load(m, Type::Int).ok_or(Fault::Stuck)?), next),
            (Aload(m), _) => (0, Some(load(m, Type::Ref).ok_or(Fault::Stuck)?), next),
            (Istore(m), &[.., value @ Int(_)]) | (Astore(m), &[.., value @ Ref(_)]) => {
                self.variables.insert(m, value);
                (1, None, next)
            }
            (Iadd, &[.., Int(k1), Int(k0)]) => (
                2,
                Some(Int(k0.checked_add(k1).ok_or(Fault::Overflow)?)),
                next,
            ),
            (New, _) => (0, Some(self.fresh_object()), next),
            (Ifeq(j), &[.., Int(k)]) => (1, None, if k == 0 { j } else { next }),
            (IfAcmpeq(j), &[.., Ref(l1), Ref(l0)]) => (2, None, if l0 == l1 { j } else { next }),
            _ => return Err(Fault::Stuck),
        };
        if pops == 0 && self.stack.len() >= MAX_STACK {
            return Err(Fault::StackFull);
        }
        self.stack.truncate(self.stack.len() - pops);
        self.stack.extend(push);
        self.point = point;
        Ok(())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(k) => write!(f, "{k}"),
            Self::Ref(l) => write!(f, "@{l}"),
        }
    }
}

impl fmt::Display for Configuration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}, ", self.point)?;
        write_conses(f, self.stack.iter().rev(), self.stack.len())?;
        f.write_str("[], {")?;
        for (place, (m, value)) in self.variables.iter().enumerate() {
            write!(f, "{}{m} = {value}", if place == 0 { "" } else { ", " })?;
        }
        f.write_str("}>")
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stuck => f.write_str("stuck: no rule applies"),
            Self::Overflow => f.write_str("the sum passes the limit of 64 bits"),
            Self::StackFull => write!(f, "stack overflow: the limit is {MAX_STACK} values"),
        }
    }
}

impl std::error::Error for Fault {}
