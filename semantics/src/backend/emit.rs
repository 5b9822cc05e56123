//! Writes out each step as Keiko.
//!
//! A closure is a block on the heap: a word that says where its code is, and then the variables
//! that the code needs. The word is a procedure's address, or else an index into a jump table.

use super::places::Places;
use super::runtime::{Data, call};
use super::step::{Action, Code, Label, Step, Var, Word};
use crate::wording;
use keiko::{Instruction, Module, Opcode, Operand, Procedure};
use keiko_arithmetic::{Comparison, Operator};
use rustc_hash::FxHashMap;

/// The offset of the static link, which is the closure that was called.
const LINK: i32 = 12;

struct Emitter<'a> {
    code: &'a Code,
    places: &'a Places,
    data: Data<'a>,
    /// The procedure being written, and its number.
    procedure: Procedure,
    owner: usize,
    /// The first word of each entry's closure.
    addresses: FxHashMap<Label, Operand>,
    /// Labels are numbered afresh, in the order of the listing.
    labels: FxHashMap<Label, keiko::Label>,
    table: Vec<Label>,
    needs_table: bool,
}

pub(super) fn module(code: &Code, places: &Places) -> Module {
    let mut emitter = Emitter {
        code,
        places,
        data: Data::new(code),
        procedure: Procedure::new("MAIN", places.frame_sizes[0]),
        owner: 0,
        addresses: FxHashMap::default(),
        labels: FxHashMap::default(),
        table: Vec::new(),
        needs_table: false,
    };
    emitter.name_labels();
    let mut module = Module::new("Main");
    for (position, step) in code.steps.iter().enumerate() {
        if step.starts_template() {
            emitter.owner += 1;
            let next = Procedure::new(
                template_name(emitter.owner),
                places.frame_sizes[emitter.owner],
            );
            module.push(std::mem::replace(&mut emitter.procedure, next));
        }
        emitter.step(step, position);
    }
    emitter.jump_table();
    module.push(emitter.procedure);
    emitter.data.finish(&mut module);
    module
}

fn template_name(number: usize) -> String {
    format!("template.{number}")
}

impl Emitter<'_> {
    fn name_labels(&mut self) {
        let mut templates = 0;
        for step in &self.code.steps {
            match step.action {
                Action::Entry {
                    label,
                    is_template: true,
                } => {
                    templates += 1;
                    self.addresses
                        .insert(label, template_name(templates).as_str().into());
                    continue;
                }
                Action::Entry { label, .. } => {
                    self.addresses
                        .insert(label, (self.table.len() as i32).into());
                    self.table.push(label);
                }
                _ => {}
            }
            step.label().map(|label| self.label(label));
        }
    }

    fn label(&mut self, label: Label) -> keiko::Label {
        let next = keiko::Label::numbered(self.labels.len() as u32 + 1);
        self.labels.entry(label).or_insert(next).clone()
    }

    fn put(&mut self, instructions: impl IntoIterator<Item = Instruction>) {
        instructions
            .into_iter()
            .for_each(|instruction| self.procedure.push(instruction));
    }

    fn step(&mut self, step: &Step, position: usize) {
        // A constant that the instruction itself takes care of is not pushed.
        let absorbed = match (&step.action, step.inputs.last()) {
            (Action::Branch(..), Some(&Word::Const(constant @ 0)))
            | (Action::Print, Some(&Word::Const(constant))) => Some(constant),
            _ => None,
        };
        self.places.pushes[position][usize::from(absorbed.is_some())..]
            .iter()
            .rev()
            .for_each(|&word| self.push(word));
        match step.action {
            Action::Move => {}
            Action::Arithmetic(operator, line) => {
                self.put(
                    (self.places.is_reversed[position] && !operator.commutes())
                        .then(|| Opcode::Swap.into()),
                );
                self.put(
                    step.may_divide_by_zero()
                        .then(|| Opcode::Zcheck.with(line as i32)),
                );
                self.put([arithmetic(operator).into()]);
            }
            Action::Compare(comparison) => self.put([comparing(comparison)[0].into()]),
            Action::Keiko { ref code, .. } => self.put(code.iter().cloned()),
            Action::Print => {
                let printing = self.data.print(absorbed);
                self.put(printing);
            }
            Action::Place(label) => self.labelled(Opcode::Label, label),
            Action::Jump(label) => self.labelled(Opcode::Jump, label),
            Action::Branch(comparison, label) => self.labelled(
                comparing(comparison)[1 + usize::from(absorbed.is_some())],
                label,
            ),
            Action::Entry { label, is_template } => {
                return self.entry(label, is_template, &step.outputs);
            }
            Action::Goto => {
                self.needs_table = true;
                let passing = (0..step.inputs.len() - 1)
                    .rev()
                    .map(|index| Opcode::Stgw.with(self.data.passing(index)))
                    .collect::<Vec<_>>();
                let closure = self.data.current_closure();
                self.put(
                    [Opcode::Stgw.with(closure)]
                        .into_iter()
                        .chain(passing)
                        .chain([Opcode::Jump.with(table_label())]),
                );
            }
            Action::Call => {
                self.put([Opcode::Dup.with(0), Opcode::Loadw.into()]);
                self.call(step.inputs.len() - 1, step.outputs.len());
            }
            Action::CallKnown(label) => self.call_known(label, step),
            Action::Return => {
                let passing = (1..step.inputs.len())
                    .rev()
                    .map(|index| Opcode::Stgw.with(self.data.passing(index - 1)))
                    .collect::<Vec<_>>();
                self.put(passing);
                self.put([if step.inputs.is_empty() {
                    Opcode::Return
                } else {
                    Opcode::Returnw
                }
                .into()]);
            }
            Action::Fail(text, _) => {
                let message = self.data.text(text);
                self.put([
                    Opcode::Const.with(i32::from(wording::STATUS)),
                    Opcode::Global.with(message),
                ]);
                self.put(call("lib.fail", 2));
            }
            Action::Stop if self.owner == 0 => self.put([Opcode::Return.into()]),
            Action::Stop => self.put(
                [Opcode::Const.with(0)]
                    .into_iter()
                    .chain(call("lib.exit", 1)),
            ),
        }
        step.outputs.iter().rev().for_each(|&var| self.store(var));
    }

    fn labelled(&mut self, opcode: Opcode, label: Label) {
        let instruction = opcode.with(self.label(label));
        self.put([instruction]);
    }

    fn offset(&self, var: Var) -> Option<i32> {
        self.places.offsets.get(&(self.owner, var)).copied()
    }

    fn push(&mut self, word: Word) {
        match word {
            Word::Var(var) => self.put(self.offset(var).map(|offset| Opcode::Ldlw.with(offset))),
            Word::Const(value) => self.put([Opcode::Const.with(value)]),
            Word::Text(text) => {
                let name = self.data.text(text);
                self.put([Opcode::Global.with(name)]);
            }
            Word::Closure(label) => self.closure(label),
        }
    }

    fn store(&mut self, var: Var) {
        if !self.places.is_on_stack[var.index()] {
            self.put([self
                .offset(var)
                .map_or(Opcode::Pop.with(1), |offset| Opcode::Stlw.with(offset))]);
        }
    }

    fn address(&self, entry: Label) -> Operand {
        self.addresses.get(&entry).cloned().unwrap_or(0.into())
    }

    fn closure(&mut self, entry: Label) {
        let (address, captured) = (self.address(entry), &self.places.captured[entry.index()]);
        if captured.is_empty() {
            let constant = self.data.constant_closure(address);
            return self.put([Opcode::Global.with(constant)]);
        }
        let size = 4 + 4 * captured.len() as i32;
        self.put([
            Opcode::Const.with(size),
            Opcode::Const.with(0),
            Opcode::Global.with("lib.new"),
            Opcode::Pcallw.with(1),
        ]);
        let constant = if address.as_int().is_some() {
            Opcode::Const
        } else {
            Opcode::Global
        };
        self.put([
            constant.with(address),
            Opcode::Dup.with(1),
            Opcode::Storew.into(),
        ]);
        self.fill_closure(entry);
    }

    /// Copies variables into the closure whose address is on the stack, and leaves it there.
    fn fill_closure(&mut self, entry: Label) {
        for (&var, offset) in self.places.captured[entry.index()]
            .iter()
            .zip((4..).step_by(4))
        {
            self.push(Word::Var(var));
            self.put([Opcode::Dup.with(1), Opcode::Stnw.with(offset)]);
        }
    }

    fn entry(&mut self, label: Label, is_template: bool, parameters: &[Var]) {
        let closure = if is_template {
            Opcode::Ldlw.with(LINK)
        } else {
            Opcode::Ldgw.with(self.data.current_closure())
        };
        if !is_template {
            self.labelled(Opcode::Label, label);
        }
        for (&var, offset) in self.places.captured[label.index()]
            .iter()
            .zip((4..).step_by(4))
        {
            self.put([closure.clone(), Opcode::Ldnw.with(offset)]);
            self.store(var);
        }
        for (index, &var) in parameters.iter().enumerate() {
            if !is_template && self.offset(var).is_some() {
                let passing = self.data.passing(index);
                self.put([Opcode::Ldgw.with(passing)]);
                self.store(var);
            }
        }
    }

    /// The callee copies its closure at once, so a call by name can use the same block each time.
    fn call_known(&mut self, entry: Label, step: &Step) {
        match self.places.captured[entry.index()].len() {
            0 => self.put([Opcode::Const.with(0)]),
            count => {
                let block = self.data.borrowed_closure(count);
                self.put([Opcode::Global.with(block)]);
                self.fill_closure(entry);
            }
        }
        self.put([Opcode::Global.with(self.address(entry))]);
        self.call(step.inputs.len(), step.outputs.len());
    }

    /// The first word of a result comes back on the stack, and the others in globals.
    fn call(&mut self, arguments: usize, results: usize) {
        self.put([if results == 0 {
            Opcode::Pcall
        } else {
            Opcode::Pcallw
        }
        .with(arguments as i32)]);
        let others: Vec<Instruction> = (1..results)
            .map(|index| Opcode::Ldgw.with(self.data.passing(index - 1)))
            .collect();
        self.put(others);
    }

    /// Keiko has no jump to a computed address, so such jumps share one `JCASE`.
    fn jump_table(&mut self) {
        if !self.needs_table {
            return;
        }
        let closure = self.data.current_closure();
        self.put([
            Opcode::Label.with(table_label()),
            Opcode::Ldgw.with(closure),
            Opcode::Loadw.into(),
            Opcode::Jcase.with(self.table.len() as i32),
        ]);
        std::mem::take(&mut self.table)
            .into_iter()
            .for_each(|label| self.labelled(Opcode::Casel, label));
        self.put([Opcode::Error.with_two("E_CASE", 0)]);
    }
}

fn table_label() -> keiko::Label {
    keiko::Label::numbered(0)
}

fn arithmetic(operator: Operator) -> Opcode {
    match operator {
        Operator::Plus => Opcode::Plus,
        Operator::Minus => Opcode::Minus,
        Operator::Times => Opcode::Times,
        Operator::Div => Opcode::Div,
        Operator::Mod => Opcode::Mod,
        Operator::BitAnd => Opcode::Bitand,
        Operator::BitOr => Opcode::Bitor,
        Operator::BitXor => Opcode::Bitxor,
        Operator::ShiftLeft => Opcode::Lsl,
        Operator::ShiftRightLogical => Opcode::Lsr,
        Operator::ShiftRightArithmetic => Opcode::Asr,
    }
}

/// The instructions that give a truth value, that jump, and that jump after comparing with zero.
fn comparing(comparison: Comparison) -> [Opcode; 3] {
    match comparison {
        Comparison::Equal => [Opcode::Eq, Opcode::Jeq, Opcode::Jeqz],
        Comparison::NotEqual => [Opcode::Neq, Opcode::Jneq, Opcode::Jneqz],
        Comparison::Less => [Opcode::Lt, Opcode::Jlt, Opcode::Jltz],
        Comparison::LessOrEqual => [Opcode::Leq, Opcode::Jleq, Opcode::Jleqz],
        Comparison::Greater => [Opcode::Gt, Opcode::Jgt, Opcode::Jgtz],
        Comparison::GreaterOrEqual => [Opcode::Geq, Opcode::Jgeq, Opcode::Jgeqz],
    }
}
