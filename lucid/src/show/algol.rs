//! The object program in the paper's dialect of ALGOL.
//!
//! The paper copies a nested block's code to each place that needs it. Here it is written once,
//! before the block that encloses it, and each place names it with its arguments.

use super::{qualified, term};
use crate::compile::{Compiled, CompiledBlock, Defining, Goal, Instruction, Operand, Qualified};
use crate::equations::{Index, OUTERMOST, Reference, StreamId};

pub(crate) fn algol(compiled: &Compiled<'_>) -> String {
    let blocks = compiled.blocks.iter().map(|block| {
        Writer {
            compiled,
            text: String::new(),
        }
        .block(block)
    });
    blocks.collect::<Vec<_>>().join("\n")
}

struct Writer<'w> {
    compiled: &'w Compiled<'w>,
    text: String,
}

impl<'w> Writer<'w> {
    fn block(mut self, block: &CompiledBlock) -> String {
        let name = &self.compiled.analysis.equations[block.id].name;
        if block.id == OUTERMOST {
            self.line(0, "begin");
        } else {
            let parameters = self.compiled.parameters(block.id).iter();
            let parameters: Vec<String> = parameters
                .map(|&stream| format!("*{}", self.name(stream)))
                .collect();
            self.line(0, &format!("block {name}({}) begin", parameters.join(", ")));
        }

        let (result, others) = block.goals.split_last().expect("a block has a result");
        for goal in others {
            let name = self.name(goal.stream);
            self.line(1, &format!("procedure {name} begin"));
            self.line(2, &format!("{name}.done ← true;"));
            self.goal(goal);
        }
        self.line(1, "begin");
        for goal in others {
            self.line(2, &format!("{}.done ← false;", self.name(goal.stream)));
        }
        self.goal(result);

        if block.id == OUTERMOST {
            self.line(1, "output[0] ← result.0;");
            self.line(1, "print(output[0]);");
        } else {
            self.line(1, &format!("*{name} ← result.0;"));
        }
        self.line(0, "end;");
        self.text
    }

    /// All that follows a goal's `begin`.
    fn goal(&mut self, goal: &Goal) {
        let has_loop = !goal.code.repeated.is_empty();
        if has_loop {
            self.line(2, "t ← 0;");
        }
        for &instruction in &goal.code.prelude {
            self.line(2, &self.instruction(goal, instruction));
        }
        if has_loop {
            self.line(2, "repeat forever begin");
            for &instruction in &goal.code.repeated {
                self.line(3, &self.instruction(goal, instruction));
            }
            self.line(2, "end;");
        }
        self.line(1, if has_loop { "L: end;" } else { "end;" });
    }

    fn instruction(&self, goal: &Goal, instruction: Instruction) -> String {
        match instruction {
            Instruction::Compute(name) => self.compute(name),
            Instruction::Exit { test, value } => {
                let (test, value) = (self.qualified(test), self.qualified(value));
                format!(
                    "if {test} then begin {}.0 ← {value}; goto L; end;",
                    self.name(goal.stream)
                )
            }
            Instruction::Tick => "t ← t+1;".to_owned(),
            Instruction::Shift { to, from } => {
                format!("{} ← {};", self.qualified(to), self.qualified(from))
            }
        }
    }

    fn compute(&self, name: Qualified) -> String {
        let (analysis, stream) = (self.compiled.analysis, self.name(name.stream));
        let value = match (analysis.defining(name), name.index) {
            (Defining::Goal, _) => return format!("if not {stream}.done then {stream};"),
            (Defining::Read, Index::At(i)) => format!("read({i})"),
            (Defining::Read, Index::Ahead(0)) => "read(t)".to_owned(),
            (Defining::Read, Index::Ahead(i)) => format!("read(t+{i})"),
            (Defining::Term(defining, index), _) => {
                let block = analysis.equations[name.stream].block;
                term(
                    defining,
                    &|used: &Reference| match analysis.operand(block, used, index) {
                        Operand::Local(operand) => self.qualified(operand),
                        Operand::Global(global) => format!("*{}", self.name(global)),
                    },
                )
            }
            (Defining::Block(inner), index) => {
                let argument = |&parameter| self.qualified(analysis.qualify(parameter, index));
                let arguments: Vec<String> = self
                    .compiled
                    .parameters(inner)
                    .iter()
                    .map(argument)
                    .collect();
                format!("{stream}({})", arguments.join(", "))
            }
        };
        format!("{} ← {value};", self.qualified(name))
    }

    fn name(&self, stream: StreamId) -> &'w str {
        &self.compiled.analysis.equations[stream].name
    }

    fn qualified(&self, name: Qualified) -> String {
        qualified(&self.compiled.analysis.equations, name)
    }

    fn line(&mut self, depth: usize, line: &str) {
        self.text += &format!("{}{line}\n", "  ".repeat(depth));
    }
}
