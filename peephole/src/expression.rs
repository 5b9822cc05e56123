//! Guards and computed operands.

use keiko::Operand;
use keiko_arithmetic::{Comparison, Operator};

/// An operand or a guard as written in a rule. A variable is a place in the rule's list of them.
#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Literal(Operand),
    Variable(usize),
    Log2(Box<Expression>),
    Binary(Binary, Box<[Expression; 2]>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Binary {
    Arithmetic(Operator),
    Compare(Comparison),
    And,
    Or,
}

/// An operand as expressions see it: every integer has 64 bits, so that sums of words do not wrap.
pub(crate) fn widened(operand: &Operand) -> Operand {
    match operand {
        Operand::Int(word) => Operand::Long((*word).into()),
        other => other.clone(),
    }
}

impl Expression {
    pub(crate) fn number(value: i64) -> Self {
        Self::Literal(Operand::Long(value))
    }

    pub(crate) fn binary(operator: Binary, left: Self, right: Self) -> Self {
        Self::Binary(operator, Box::new([left, right]))
    }

    /// The value, unless that needs a division by zero, or arithmetic on what is not a number.
    pub(crate) fn value(&self, bindings: &[Operand]) -> Option<Operand> {
        let number = match self {
            Self::Literal(operand) => return Some(operand.clone()),
            Self::Variable(place) => return bindings.get(*place).cloned(),
            Self::Log2(operand) => {
                let power = u64::try_from(operand.integer(bindings)?).ok()?;
                power
                    .is_power_of_two()
                    .then(|| power.trailing_zeros())?
                    .into()
            }
            Self::Binary(operator, operands) => {
                let [left, right] = &**operands;
                match *operator {
                    Binary::Arithmetic(operator) => {
                        operator.apply(left.integer(bindings)?, right.integer(bindings)?)?
                    }
                    Binary::Compare(how) => {
                        compare(how, left.value(bindings)?, right.value(bindings)?)?.into()
                    }
                    Binary::And => {
                        (left.integer(bindings)? != 0 && right.integer(bindings)? != 0).into()
                    }
                    Binary::Or => {
                        (left.integer(bindings)? != 0 || right.integer(bindings)? != 0).into()
                    }
                }
            }
        };
        Some(Operand::Long(number))
    }

    pub(crate) fn integer(&self, bindings: &[Operand]) -> Option<i64> {
        match self.value(bindings)? {
            Operand::Long(number) => Some(number),
            _ => None,
        }
    }

    /// Adds the numbers and symbols written in this expression to `found`.
    pub(crate) fn literals<'a>(&'a self, found: &mut Vec<&'a Operand>) {
        match self {
            Self::Literal(operand) => found.push(operand),
            Self::Variable(_) => {}
            Self::Log2(operand) => operand.literals(found),
            Self::Binary(_, operands) => operands.iter().for_each(|it| it.literals(found)),
        }
    }
}

/// Two labels, or two symbols, can only be tested for having the same name.
fn compare(how: Comparison, left: Operand, right: Operand) -> Option<bool> {
    match (&left, &right, how) {
        (Operand::Long(a), Operand::Long(b), _) => Some(how.holds(a, b)),
        (Operand::Label(_), Operand::Label(_), _) | (Operand::Symbol(_), Operand::Symbol(_), _) => {
            match how {
                Comparison::Equal => Some(left == right),
                Comparison::NotEqual => Some(left != right),
                _ => None,
            }
        }
        _ => None,
    }
}
