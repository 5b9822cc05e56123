//! One rule, and matching it against code.

use keiko::{Instruction, Opcode, Operand, OperandKind};
use keiko_source::Span;

use crate::expression::{Expression, widened};

/// A rewrite rule: `name: pattern => replacement if guard`.
#[derive(Clone, Debug)]
pub struct Rule {
    pub(crate) name: String,
    pub(crate) span: Span,
    /// In the order in which the pattern binds them.
    pub(crate) variables: Vec<Variable>,
    pub(crate) pattern: Vec<Template>,
    pub(crate) replacement: Vec<Template>,
    pub(crate) guard: Option<Expression>,
}

/// A variable, with the instruction and the kind of operand where it first stands.
#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) opcode: Opcode,
    pub(crate) kind: OperandKind,
}

/// An instruction whose operands are expressions.
#[derive(Clone, Debug)]
pub(crate) struct Template {
    pub(crate) opcode: Opcode,
    pub(crate) operands: Vec<Expression>,
}

impl Rule {
    /// The name before the colon.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where the rule stands in its file.
    pub fn span(&self) -> Span {
        self.span
    }

    /// What replaces the start of `code`, if the rule applies there.
    pub(crate) fn rewrite<'a>(
        &self,
        code: impl Iterator<Item = &'a Instruction> + Clone,
    ) -> Option<Vec<Instruction>> {
        let (mut bindings, mut rest) = (Vec::new(), code.clone());
        for template in &self.pattern {
            template.bind(rest.next()?, &mut bindings)?;
        }
        if let Some(guard) = &self.guard
            && guard.integer(&bindings)? == 0
        {
            return None;
        }
        let filled = self.replacement.iter().map(|it| it.fill(&bindings));
        let new: Vec<_> = filled
            .map(|it| it.filter(fits_linker))
            .collect::<Option<_>>()?;
        let old = code.take(self.pattern.len());
        (has_whole_tables(old) && has_whole_tables(new.iter())).then_some(new)
    }

    /// The numbers and symbols written in the rule.
    pub(crate) fn literals(&self) -> Vec<&Operand> {
        let templates = self.pattern.iter().chain(&self.replacement);
        let mut found = Vec::new();
        for expression in templates.flat_map(|it| &it.operands).chain(&self.guard) {
            expression.literals(&mut found);
        }
        found
    }
}

impl Template {
    /// Matches one instruction, and adds the values of new variables to `bindings`.
    fn bind(&self, instruction: &Instruction, bindings: &mut Vec<Operand>) -> Option<()> {
        if instruction.opcode() != self.opcode || !instruction.is_well_formed() {
            return None;
        }
        for ((wanted, found), &kind) in self
            .operands
            .iter()
            .zip(instruction.operands())
            .zip(self.opcode.operands())
        {
            match wanted {
                Expression::Variable(place) if *place == bindings.len() => {
                    bindings.push(widened(found))
                }
                _ if narrowed(wanted.value(bindings)?, kind) == *found => {}
                _ => return None,
            }
        }
        Some(())
    }

    /// The instruction, if its operands can be computed and are of the right kinds.
    pub(crate) fn fill(&self, bindings: &[Operand]) -> Option<Instruction> {
        let operands = self.operands.iter().zip(self.opcode.operands());
        let operands =
            operands.map(|(operand, &kind)| Some(narrowed(operand.value(bindings)?, kind)));
        Instruction::new(self.opcode, &operands.collect::<Option<Vec<_>>>()?)
    }
}

/// A computed number as an operand: like the machine, a word keeps the low 32 bits.
fn narrowed(value: Operand, kind: OperandKind) -> Operand {
    match (value, kind) {
        (Operand::Long(number), OperandKind::LongNumber) => Operand::Long(number),
        (Operand::Long(number), OperandKind::Real) => Operand::from(number as f64),
        (Operand::Long(number), _) => Operand::Int(number as i32),
        (other, _) => other,
    }
}

/// Whether the Oxford linker has room for the operands, so that what linked before still does.
pub(crate) fn fits_linker(instruction: &Instruction) -> bool {
    let greatest_count = match instruction.opcode() {
        Opcode::Dup => 2,
        Opcode::Pcall | Opcode::Pcallw => 126,
        _ => 127,
    };
    let mut operands = instruction
        .operands()
        .iter()
        .zip(instruction.opcode().operands());
    operands.all(|operand| match operand {
        (&Operand::Int(number), OperandKind::Number) => i16::try_from(number).is_ok(),
        (&Operand::Int(count), OperandKind::Count) => count <= greatest_count,
        _ => true,
    })
}

/// Whether each `JCASE` or `CASEJUMP` has all its entries, and there are no others.
fn has_whole_tables<'a>(mut code: impl Iterator<Item = &'a Instruction>) -> bool {
    while let Some(instruction) = code.next() {
        let entry = match instruction.opcode() {
            Opcode::Jcase => Opcode::Casel,
            Opcode::Casejump => Opcode::Casearm,
            Opcode::Casel | Opcode::Casearm => return false,
            _ => continue,
        };
        let is_entry = |_| code.next().is_some_and(|next| next.opcode() == entry);
        if !(0..instruction.int().unwrap_or(0)).all(is_entry) {
            return false;
        }
    }
    true
}
