//! Turning each procedure's instructions into [`Op`]s.

use keiko_source::{closest, counted};
use rustc_hash::FxHashMap;

use super::symbols::Symbols;
use super::{Errors, MAX_CANDIDATES, quoted};
use crate::code::meaning::Meaning;
use crate::machine::phrases;
use crate::parse::hints::usage;
use crate::program::{Op, Origin};
use crate::{
    Definition, Instruction, Label, LinkedProcedure, Module, Opcode, Operand, Problem, Procedure,
};

#[derive(Default)]
pub(super) struct Assembly {
    pub(super) code: Vec<Op>,
    pub(super) origins: Vec<Origin>,
    pub(super) procedures: Vec<LinkedProcedure>,
}

pub(super) fn assemble(modules: &[Module], symbols: &mut Symbols, errors: &mut Errors) -> Assembly {
    let mut assembly = Assembly::default();
    for (module, text) in modules.iter().enumerate() {
        for (definition, text) in text.definitions.iter().enumerate() {
            if let Definition::Procedure(text) = text {
                let labels = FxHashMap::default();
                Assembler {
                    module,
                    text,
                    labels,
                    symbols,
                    errors,
                }
                .procedure(definition, &mut assembly);
            }
        }
    }
    phrases::mark(&mut assembly.code);
    assembly
}

struct Assembler<'a> {
    module: usize,
    text: &'a Procedure,
    labels: FxHashMap<Label, u32>,
    symbols: &'a mut Symbols,
    errors: &'a mut Errors,
}

/// The instructions of a procedure, each with its index among the items and its line.
fn numbered(text: &Procedure) -> impl Iterator<Item = (u32, u32, &Instruction)> {
    (0..)
        .zip(&text.items)
        .filter_map(|(index, item)| Some((index, item.line, item.instruction()?)))
}

impl Assembler<'_> {
    fn procedure(mut self, definition: usize, assembly: &mut Assembly) {
        let start = assembly.code.len() as u32;
        self.place_labels(start);
        self.check_tables();
        let sets_result = |i: &Instruction| matches!(i.opcode().meaning(), Meaning::SetResult(_));
        let result_is_set_aside = self.text.instructions().any(sets_result);

        let mut source_line = 0;
        for (item, line, instruction) in numbered(self.text) {
            let mut op = self.op(instruction, line);
            match op.opcode {
                Opcode::Line => source_line = op.n.max(0) as u32,
                Opcode::Return => op.n = result_is_set_aside.into(),
                _ => {}
            }
            if !op.opcode.is_mark() {
                assembly.code.push(op);
                assembly.origins.push(Origin { item, source_line });
            }
        }
        let end = assembly.code.len() as u32;
        assembly.code.push(Op::new(Op::END));
        assembly.origins.push(Origin {
            item: self.text.items.len() as u32,
            source_line,
        });
        for position in start..end {
            let op = assembly.code[position as usize];
            if op.opcode.operands().contains(&crate::OperandKind::Label) {
                assembly.code[op.m as usize].is_target = true;
            }
        }
        assembly.procedures.push(LinkedProcedure {
            name: self.text.name.clone(),
            module: self.module,
            definition,
            start,
            end,
            frame_size: self
                .text
                .frame_size
                .min(i32::MAX as u32 - 3)
                .next_multiple_of(4),
            labels: self.labels,
            greatest_depth: 0,
        });
    }

    fn error(&self, line: u32, message: String) -> Problem {
        Problem::error(self.module, line, message).within(&self.text.name)
    }

    fn place_labels(&mut self, mut position: u32) {
        for (_, line, instruction) in numbered(self.text) {
            if let (Opcode::Label, Some(label)) = (instruction.opcode(), instruction.label())
                && self.labels.insert(label.clone(), position).is_some()
            {
                let error = self.error(line, format!("multiply defined label {}", quoted(label)));
                self.errors.add(|| {
                    let first = numbered(self.text).find(|(_, _, other)| *other == instruction);
                    let error = error.about(label).label("placed again here");
                    error.also(first.map_or(line, |(_, line, _)| line), "first placed here")
                });
            }
            position += u32::from(!instruction.opcode().is_mark());
        }
    }

    /// A `JCASE` or `CASEJUMP` must be followed by just its entries, with no way in among them.
    fn check_tables(&mut self) {
        let is_entry = |opcode: Opcode| opcode.meaning() == Meaning::TableEntry;
        let mut rest = numbered(self.text)
            .filter(|(_, _, i)| !matches!(i.opcode(), Opcode::Line | Opcode::Stkmap))
            .peekable();
        while let Some((_, line, instruction)) = rest.next() {
            let opcode = instruction.opcode();
            let entry = match opcode {
                Opcode::Jcase => Opcode::Casel,
                Opcode::Casejump => Opcode::Casearm,
                _ if is_entry(opcode) => {
                    while rest.next_if(|(_, _, i)| is_entry(i.opcode())).is_some() {}
                    let error = self.error(line, format!("`{opcode}` is outside any table"));
                    let hint =
                        "`CASEL` entries follow `JCASE n`, and `CASEARM` entries `CASEJUMP n`";
                    self.errors.add(|| error.help(hint));
                    continue;
                }
                _ => continue,
            };
            let found =
                std::iter::from_fn(|| rest.next_if(|(_, _, i)| i.opcode() == entry)).count();
            let wanted = instruction.int().unwrap_or(0) as usize;
            if found != wanted {
                let error = self.error(line, "this table has the wrong length".to_owned());
                let wanted = counted(wanted, &format!("`{entry}` line"));
                self.errors
                    .add(|| error.label(format!("expected {wanted} next, found {found}")));
            }
        }
    }

    fn op(&mut self, instruction: &Instruction, line: u32) -> Op {
        let opcode = instruction.opcode();
        let mut op = Op::new(opcode);
        if !instruction.is_well_formed() {
            let error = self.error(
                line,
                format!("{} has the wrong operands", quoted(instruction)),
            );
            self.errors
                .add(|| error.label(format!("expected `{}`", usage(opcode))));
            return op;
        }
        for (index, operand) in instruction.operands().iter().enumerate() {
            let halves = |bits: u64| (bits as i32, (bits >> 32) as u32);
            match *operand {
                Operand::Label(ref label) => op.m = self.target(label, line),
                Operand::Real(bits) if opcode == Opcode::Fconst => {
                    op.n = (f64::from_bits(bits) as f32).to_bits() as i32;
                }
                Operand::Real(bits) => (op.n, op.m) = halves(bits),
                Operand::Long(value) => (op.n, op.m) = halves(value as u64),
                Operand::Int(value) if index == 1 => op.m = value as u32,
                _ => op.n = self.symbols.value(operand, self.module, line, self.errors) as i32,
            }
        }
        op
    }

    fn target(&mut self, label: &Label, line: u32) -> u32 {
        if let Some(&position) = self.labels.get(label) {
            return position;
        }
        let error = self.error(line, format!("undefined label {}", quoted(label)));
        self.errors.add(|| {
            let text = label.to_string();
            let error = error
                .about(&text)
                .label("no `LABEL` in this procedure places it");
            let placed: Vec<String> = self
                .labels
                .keys()
                .take(MAX_CANDIDATES)
                .map(Label::to_string)
                .collect();
            match closest(&text, placed.iter().map(String::as_str)) {
                // Numbered labels are all alike, so a near one is no likelier to be right.
                Some(near)
                    if !text.ends_with(|c: char| c.is_ascii_digit())
                        || near.eq_ignore_ascii_case(&text) =>
                {
                    error.help(format!("did you mean `{near}`?"))
                }
                _ => error,
            }
        });
        0
    }
}
