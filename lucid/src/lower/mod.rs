//! From the object code to the IR. Each goal and each block is a function, and none is recursive.

pub(crate) mod input;

use keiko_ir::{
    Builtin, Call, Connective, ErrorStyle, Expr, Function, FunctionId, LoopId, Operator, Place,
    Program, Stmt, StmtKind, Type, UnaryOperator, Variable,
};
use keiko_source::Source;
use rustc_hash::FxHashMap;

use crate::ast::{Infix, Prefix};
use crate::compile::{Compiled, CompiledBlock, Defining, Goal, Instruction, Operand, Qualified};
use crate::equations::{self, BlockId, Index, OUTERMOST, StreamId, Term};
use crate::show;
use input::{Retention, increment, number};

pub(crate) fn program(source: &Source, compiled: &Compiled<'_>) -> Program {
    let mut program = Program::new(ErrorStyle::Oxford);
    let reading =
        Retention::of(compiled).map(|retention| input::add_reader(&mut program, retention));
    let (reader, start) = reading.unzip();
    let mut lowering = Lowering {
        source,
        compiled,
        program,
        reader,
        blocks: FxHashMap::default(),
        procedures: FxHashMap::default(),
        globals: FxHashMap::default(),
        function: Program::MAIN,
        locals: FxHashMap::default(),
        time: None,
    };
    compiled
        .blocks
        .iter()
        .for_each(|block| lowering.block(block));
    lowering.program[Program::MAIN].body =
        start.into_iter().chain(lowering.print_output()).collect();
    lowering.program
}

struct Lowering<'l> {
    source: &'l Source,
    compiled: &'l Compiled<'l>,
    program: Program,
    reader: Option<FunctionId>,
    blocks: FxHashMap<BlockId, FunctionId>,
    procedures: FxHashMap<StreamId, Procedure>,
    /// The variables `*G`. One for each stream is enough, as a block waits while an inner one runs.
    globals: FxHashMap<StreamId, Place>,
    /// The function being built, its qualified names, and its `t` if it has needed one.
    function: FunctionId,
    locals: FxHashMap<Qualified, Place>,
    time: Option<Place>,
}

/// A goal other than `result`.
struct Procedure {
    function: FunctionId,
    value: Place,
    has_run: Place,
}

impl Lowering<'_> {
    fn block(&mut self, block: &CompiledBlock) {
        let (result, others) = block.goals.split_last().expect("a block has a result");
        let mut body = Vec::new();
        for goal in others {
            let has_run = self.procedure(goal);
            body.push(Stmt::assign(has_run, Expr::boolean(false), 0));
        }
        let (name, line) = (
            &self.compiled.analysis.equations[block.id].name,
            self.line(result.stream),
        );
        self.begin(Function::new(
            name,
            Vec::new(),
            Some(self.type_of(result.stream)),
            line,
        ));
        body.extend(self.code(result, &|value| {
            vec![Stmt::new(StmtKind::Return(Some(value)), line)]
        }));
        self.program[self.function].body = body;
        self.blocks.insert(block.id, self.function);
    }

    /// Makes a goal's procedure, and gives the variable that says whether it has run.
    fn procedure(&mut self, goal: &Goal) -> Place {
        let (name, line) = (
            &self.compiled.analysis.equations[goal.stream].name,
            self.line(goal.stream),
        );
        let value = Variable::new(format!("{name}.0"), self.type_of(goal.stream), line);
        let has_run = Variable::new(format!("{name}.done"), Type::Bool, line);
        let [value, has_run] =
            [value, has_run].map(|variable| Place::Global(self.program.add_global(variable)));

        self.begin(Function::new(name, Vec::new(), None, line));
        let finish = |found| {
            vec![
                Stmt::assign(value.clone(), found, line),
                Stmt::new(StmtKind::Return(None), line),
            ]
        };
        let mut body = vec![Stmt::assign(has_run.clone(), Expr::boolean(true), line)];
        body.extend(self.code(goal, &finish));
        self.program[self.function].body = body;
        self.procedures.insert(
            goal.stream,
            Procedure {
                function: self.function,
                value,
                has_run: has_run.clone(),
            },
        );
        has_run
    }

    fn begin(&mut self, function: Function) {
        self.function = self.program.add_function(function);
        (self.locals, self.time) = (FxHashMap::default(), None);
    }

    /// A goal's code, where `finish` delivers its value.
    fn code(&mut self, goal: &Goal, finish: &dyn Fn(Expr) -> Vec<Stmt>) -> Vec<Stmt> {
        let [mut body, repeated] = [&goal.code.prelude, &goal.code.repeated].map(|instructions| {
            instructions
                .iter()
                .flat_map(|&instruction| self.instruction(instruction, finish))
                .collect::<Vec<_>>()
        });
        if goal.code.repeated.is_empty() {
            body.extend(finish(self.value(Qualified {
                stream: goal.stream,
                index: Index::At(0),
            })));
        } else {
            body.push(Stmt::new(StmtKind::Loop(LoopId(0), repeated), 0));
        }
        body
    }

    fn instruction(
        &mut self,
        instruction: Instruction,
        finish: &dyn Fn(Expr) -> Vec<Stmt>,
    ) -> Vec<Stmt> {
        match instruction {
            Instruction::Compute(name) => self.compute(name),
            Instruction::Exit { test, value } => {
                let line = self.line(test.stream);
                vec![Stmt::if_else(
                    self.value(test),
                    finish(self.value(value)),
                    Vec::new(),
                    line,
                )]
            }
            // Only reading looks at `t`.
            Instruction::Tick => self
                .time
                .iter()
                .map(|time| increment(&self.program, time))
                .collect(),
            Instruction::Shift { to, from } => {
                vec![Stmt::assign(self.place(to), self.value(from), 0)]
            }
        }
    }

    fn compute(&mut self, name: Qualified) -> Vec<Stmt> {
        let (analysis, line) = (self.compiled.analysis, self.line(name.stream));
        let mut statements = Vec::new();
        let value = match analysis.defining(name) {
            Defining::Term(term, index) => {
                self.term(term, analysis.equations[name.stream].block, index)
            }
            Defining::Read => self.read(name.index),
            Defining::Goal => {
                let Procedure {
                    function, has_run, ..
                } = &self.procedures[&name.stream];
                let is_due = Expr::unary(UnaryOperator::Not, self.program.load(has_run.clone()));
                let call = Stmt::call(Call::direct(*function, Vec::new()), line);
                return vec![Stmt::if_else(is_due, vec![call], Vec::new(), line)];
            }
            Defining::Block(inner) => {
                for &parameter in self.compiled.parameters(inner) {
                    let argument = self.value(analysis.qualify(parameter, name.index));
                    statements.push(Stmt::assign(self.global(parameter), argument, line));
                }
                Expr::call(
                    Call::direct(self.blocks[&inner], Vec::new()),
                    self.type_of(name.stream),
                )
            }
        };
        statements.push(Stmt::assign(self.place(name), value, line));
        statements
    }

    fn read(&mut self, index: Index) -> Expr {
        let mut position = number(index.number());
        if let Index::Ahead(_) = index {
            let new = || {
                Place::Local(
                    self.program
                        .add_local(self.function, Variable::new("t", Type::Int64, 0)),
                )
            };
            let time = self.time.get_or_insert_with(new).clone();
            position = Expr::binary(Operator::Plus, self.program.load(time), position, 0);
        }
        let reader = self.reader.expect("a program that reads has a reader");
        Expr::call(Call::direct(reader, vec![position]), Type::Int64)
    }

    fn term(&mut self, term: &Term, block: BlockId, index: Index) -> Expr {
        let mut part = |term| self.term(term, block, index);
        match term {
            &Term::Number(number) => Expr::int64(number),
            &Term::Truth(truth) => Expr::boolean(truth),
            Term::Unary(Prefix::Plus, operand) => part(operand),
            Term::Unary(Prefix::Minus, operand) => {
                Expr::unary(UnaryOperator::Negate, part(operand))
            }
            Term::Unary(Prefix::Not, operand) => Expr::unary(UnaryOperator::Not, part(operand)),
            Term::If(parts) => Expr::if_else(part(&parts[0]), part(&parts[1]), part(&parts[2])),
            Term::Binary(operator, at, operands) => {
                let [left, right] = operands.each_ref().map(part);
                match *operator {
                    Infix::Arithmetic(operator) => self.program.truncated(
                        self.function,
                        operator,
                        left,
                        right,
                        self.source.line_of(*at),
                    ),
                    Infix::Relation(comparison) => Expr::compare(comparison, left, right),
                    Infix::And => Expr::logical(Connective::And, left, right),
                    Infix::Or => Expr::logical(Connective::Or, left, right),
                }
            }
            Term::Name(used) => {
                let place = match self.compiled.analysis.operand(block, used, index) {
                    Operand::Local(name) => self.place(name),
                    Operand::Global(stream) => self.global(stream),
                };
                self.program.load(place)
            }
            Term::Unbound => unreachable!("every name in an accepted program is bound"),
        }
    }

    fn value(&mut self, name: Qualified) -> Expr {
        let place = self.place(name);
        self.program.load(place)
    }

    fn place(&mut self, name: Qualified) -> Place {
        if let Some(procedure) = self.procedures.get(&name.stream) {
            return procedure.value.clone();
        }
        let (ty, line) = (self.type_of(name.stream), self.line(name.stream));
        let new = || {
            let text = show::qualified(&self.compiled.analysis.equations, name);
            Place::Local(
                self.program
                    .add_local(self.function, Variable::new(text, ty, line)),
            )
        };
        self.locals.entry(name).or_insert_with(new).clone()
    }

    fn global(&mut self, stream: StreamId) -> Place {
        let (ty, line) = (self.type_of(stream), self.line(stream));
        let text = format!("*{}", self.compiled.analysis.equations[stream].name);
        let new = || Place::Global(self.program.add_global(Variable::new(text, ty, line)));
        self.globals.entry(stream).or_insert_with(new).clone()
    }

    fn print_output(&mut self) -> Vec<Stmt> {
        let result = self.compiled.analysis.result_of(OUTERMOST);
        let line = self.line(result);
        let output = Expr::call(
            Call::direct(self.blocks[&OUTERMOST], Vec::new()),
            self.type_of(result),
        );
        let print = if output.ty == Type::Bool {
            let [yes, no] =
                ["true", "false"].map(|word| Expr::string(self.program.add_string(word)));
            Call::builtin(
                Builtin::PrintString,
                vec![Expr::if_else(output, yes, no), Expr::int32(-1)],
            )
        } else {
            Call::builtin(Builtin::PrintInt64, vec![output])
        };
        vec![
            Stmt::call(print, line),
            Stmt::call(Call::builtin(Builtin::Newline, Vec::new()), line),
        ]
    }

    fn type_of(&self, stream: StreamId) -> Type {
        match self.compiled.analysis.type_of(stream) {
            equations::Type::Integer => Type::Int64,
            equations::Type::Boolean => Type::Bool,
        }
    }

    fn line(&self, stream: StreamId) -> u32 {
        self.source
            .line_of(self.compiled.analysis.equations[stream].span)
    }
}
