//! Definite assignment: finds the scalars that may be read before they are set.
//!
//! Each body is walked once, forwards, with the set of its own variables that every path has
//! assigned. Going round a loop again can only add to that set, so there is no fixed point to find.

mod calls;
mod flow;
mod path;

use keiko_source::{Diagnostic, Span};

use crate::Dialect;
use crate::ast::{Binary, Unary};
use crate::builtin::Builtin;
use crate::constant::evaluate;
use crate::typed::{
    Arm, Call, Callee, Expr, ExprKind, Guarded, ProcedureId, Program, Stmt, StmtKind, Storage,
    VariableId,
};
use crate::types::Type;
use calls::CallGraph;
use flow::{Flow, Trail, Turn};

/// The first place where a variable may be read before it is set.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnsetRead {
    /// The variable's name.
    pub name: String,
    /// The warning. Its span is the read, and its labels show a path that leads there.
    pub warning: Diagnostic,
}

pub(crate) fn unset_reads(program: &Program<'_>) -> Vec<UnsetRead> {
    let mut counts = vec![0; program.procedures.len()];
    let slots = program.variables.iter().map(|variable| {
        let starts_unset = matches!(variable.storage, Storage::Global | Storage::Local);
        (starts_unset && variable.ty.is_scalar()).then(|| {
            counts[variable.owner] += 1;
            counts[variable.owner] - 1
        })
    });
    let mut analysis = Analysis {
        program,
        slots: slots.collect(),
        calls: CallGraph::new(program),
        current: 0,
        trail: Trail::default(),
        innermost_loop: None,
        found: Vec::new(),
    };
    for (id, procedure) in program.procedures.iter().enumerate() {
        if counts[id] > 0 {
            analysis.current = id;
            let start = analysis.trail.start(counts[id]);
            analysis.sequence(&procedure.body, start);
        }
    }
    analysis.found.sort_by_key(|read| read.warning.span());
    analysis.found
}

struct Analysis<'p> {
    program: &'p Program<'p>,
    /// Each variable's number among those of its owner, while it is being watched.
    slots: Vec<Option<usize>>,
    calls: CallGraph<'p>,
    current: ProcedureId,
    trail: Trail,
    /// The nearest `loop`, and what is set at all of its exits so far.
    innermost_loop: Option<(Span, Flow)>,
    found: Vec<UnsetRead>,
}

/// Each method takes what is known before a phrase, and gives what is known after it.
impl Analysis<'_> {
    fn slot(&self, id: VariableId) -> Option<usize> {
        self.slots[id].filter(|_| self.program.variables[id].owner == self.current)
    }

    fn read(&mut self, id: VariableId, at: Span, flow: Flow) -> Flow {
        if let Some(slot) = self.slot(id)
            && !flow.has_set(slot)
        {
            self.slots[id] = None;
            let name = self.program.variables[id].name.text.to_owned();
            let warning = self.warning(id, slot, at, &flow);
            self.found.push(UnsetRead { name, warning });
        }
        flow
    }

    fn set(&mut self, id: VariableId, at: Span, flow: Flow) -> Flow {
        match self.slot(id) {
            Some(slot) => self.trail.set(flow, slot, at),
            None => flow,
        }
    }

    fn sequence(&mut self, body: &[Stmt<'_>], flow: Flow) -> Flow {
        (body.iter()).fold(flow, |flow, each| self.statement(each, flow))
    }

    fn statement(&mut self, statement: &Stmt<'_>, flow: Flow) -> Flow {
        let whole = statement.span;
        match &statement.kind {
            StmtKind::Assign(target, value) => {
                let flow = self.value(value, flow);
                let flow = self.place(target, flow);
                self.store(target, flow)
            }
            StmtKind::Call(call) => self.call(call, whole, flow),
            StmtKind::Print(e) => self.value(e, flow),
            StmtKind::Newline => flow,
            StmtKind::Return(e) => {
                if let Some(e) = e {
                    self.value(e, flow);
                }
                Flow::UNREACHABLE
            }
            StmtKind::If(arms, rest) => {
                let (after_arms, none_holds) = self.arms(arms, whole, flow);
                let after_rest = self.sequence(rest, none_holds);
                self.trail.join(after_arms, after_rest)
            }
            StmtKind::While(arms) => {
                let (_, none_holds) = self.arms(arms, whole, flow);
                let always_holds = |arm: &Guarded<'_>| literal(arm.test) == Some(true);
                none_holds.unless(arms.iter().any(always_holds))
            }
            StmtKind::Repeat(Guarded { test, body }) => {
                let flow = self.sequence(body, flow);
                (self.condition(test, flow).0).unless(literal(test) == Some(false))
            }
            StmtKind::Loop(body) => {
                let outer = self.innermost_loop.replace((whole, Flow::UNREACHABLE));
                self.sequence(body, flow);
                let this_loop = std::mem::replace(&mut self.innermost_loop, outer);
                this_loop.map_or(Flow::UNREACHABLE, |(_, exits)| exits)
            }
            StmtKind::Exit => {
                if let Some((the_loop, exits)) = self.innermost_loop.take() {
                    let flow = self.trail.turn(flow, Turn::Exit, whole, the_loop);
                    self.innermost_loop = Some((the_loop, self.trail.join(exits, flow)));
                }
                Flow::UNREACHABLE
            }
            StmtKind::For {
                counter,
                from,
                to,
                body,
            } => {
                let flow = self.value(from, flow);
                let flow = self.store(counter, flow);
                let flow = self.value(to, flow);
                let after_body = self.sequence(body, flow.clone());
                match (evaluate(from), evaluate(to)) {
                    (Ok(first), Ok(last)) if first <= last => after_body,
                    _ => (self.trail).turn(flow, Turn::EmptyRange, from.span.to(to.span), whole),
                }
            }
            StmtKind::Case(selector, arms, rest) => self.case(selector, arms, rest, whole, flow),
            StmtKind::Local(_, body) => self.sequence(body, flow),
        }
    }

    /// What is known after the body of some arm, and what is known if no test holds.
    fn arms(&mut self, arms: &[Guarded<'_>], whole: Span, mut flow: Flow) -> (Flow, Flow) {
        let mut after = Flow::UNREACHABLE;
        for arm in arms {
            let (holds, fails) = self.branch(arm.test, whole, flow);
            let end = self.sequence(&arm.body, holds);
            (after, flow) = (self.trail.join(after, end), fails);
        }
        (after, flow)
    }

    fn case(
        &mut self,
        selector: &Expr<'_>,
        arms: &[Arm<'_>],
        rest: &[Stmt<'_>],
        whole: Span,
        flow: Flow,
    ) -> Flow {
        let flow = self.value(selector, flow);
        let mut after = Flow::UNREACHABLE;
        for arm in arms {
            let chosen = (self.trail).turn(flow.clone(), Turn::Arm, arm.labels_span, whole);
            let end = self.sequence(&arm.body, chosen);
            after = self.trail.join(after, end);
        }
        let labels: usize = arms.iter().map(|arm| arm.labels.len()).sum();
        let flow = flow.unless(selector.ty == Type::Boolean && labels == 2);
        let unmatched = self.trail.turn(flow, Turn::NoArm, selector.span, whole);
        let end = self.sequence(rest, unmatched);
        self.trail.join(after, end)
    }

    /// The two ways out of a test that steers the `whole` construct.
    fn branch(&mut self, test: &Expr<'_>, whole: Span, flow: Flow) -> (Flow, Flow) {
        let (holds, fails) = self.condition(test, flow);
        (
            self.trail.turn(holds, Turn::True, test.span, whole),
            self.trail.turn(fails, Turn::False, test.span, whole),
        )
    }

    /// What is known if `e` is true, and if it is false. They differ when `and` or `or` may skip
    /// a call.
    fn condition(&mut self, e: &Expr<'_>, flow: Flow) -> (Flow, Flow) {
        match e.kind {
            ExprKind::Unary(Unary::Not, operand) => {
                let (holds, fails) = self.condition(operand, flow);
                (fails, holds)
            }
            ExprKind::Binary(Binary::And, left, right) => {
                let (go_on, stop) = self.condition(left, flow);
                let stop = self.trail.turn(stop, Turn::False, left.span, right.span);
                let (holds, fails) = self.condition(right, go_on);
                (holds, self.trail.join(fails, stop))
            }
            ExprKind::Binary(Binary::Or, left, right) => {
                let (stop, go_on) = self.condition(left, flow);
                let stop = self.trail.turn(stop, Turn::True, left.span, right.span);
                let (holds, fails) = self.condition(right, go_on);
                (self.trail.join(holds, stop), fails)
            }
            ExprKind::If(test, then, otherwise) => {
                let (holds, fails) = self.branch(test, e.span, flow);
                let (one, other) = (
                    self.condition(then, holds),
                    self.condition(otherwise, fails),
                );
                let holds = self.trail.join(one.0, other.0);
                (holds, self.trail.join(one.1, other.1))
            }
            _ => {
                let flow = self.value(e, flow);
                (flow.clone(), flow)
            }
        }
    }

    fn value(&mut self, e: &Expr<'_>, flow: Flow) -> Flow {
        match e.kind {
            ExprKind::Variable(id) => self.read(id, e.span, flow),
            ExprKind::Call(ref call) => self.call(call, e.span, flow),
            ExprKind::Unary(_, operand) => self.value(operand, flow),
            ExprKind::Binary(Binary::And | Binary::Or, ..)
                if self.program.dialect == Dialect::Pico =>
            {
                let (holds, fails) = self.condition(e, flow);
                self.trail.join(holds, fails)
            }
            ExprKind::Binary(_, left, right) => {
                let flow = self.value(left, flow);
                self.value(right, flow)
            }
            ExprKind::If(test, then, otherwise) => {
                let (holds, fails) = self.branch(test, e.span, flow);
                let (one, other) = (self.value(then, holds), self.value(otherwise, fails));
                self.trail.join(one, other)
            }
            _ => self.place(e, flow),
        }
    }

    /// Finding a place reads its subscripts and pointers, but not the place itself.
    fn place(&mut self, e: &Expr<'_>, flow: Flow) -> Flow {
        match e.kind {
            ExprKind::Index(array, index) => {
                let flow = self.place(array, flow);
                self.value(index, flow)
            }
            ExprKind::Field(record, _) => self.place(record, flow),
            ExprKind::Deref(pointer) => self.value(pointer, flow),
            _ => flow,
        }
    }

    fn store(&mut self, target: &Expr<'_>, flow: Flow) -> Flow {
        match target.kind {
            ExprKind::Variable(id) => self.set(id, target.span, flow),
            _ => flow,
        }
    }

    /// A call counts as setting whatever it may set, so that no warning rests on a guess.
    fn call(&mut self, call: &Call<'_>, at: Span, mut flow: Flow) -> Flow {
        let count = call.arguments.len();
        let is_operator = matches!(call.callee, Callee::Builtin(Builtin::Bits(_)));
        for turn in 0..count {
            let argument = call.arguments[if is_operator { turn } else { count - 1 - turn }];
            flow = match argument.is_var {
                true => self.place(argument.value, flow),
                false => self.value(argument.value, flow),
            };
        }
        if let Callee::Variable(id, span) = call.callee {
            flow = self.read(id, span, flow);
        }
        for argument in call.arguments.iter().filter(|argument| argument.is_var) {
            flow = self.store(argument.value, flow);
        }
        let flow = self.side_effects(call.callee, at, flow);
        flow.unless(matches!(call.callee, Callee::Builtin(Builtin::Exit)))
    }
}

fn literal(test: &Expr<'_>) -> Option<bool> {
    match test.kind {
        ExprKind::Constant(value) => Some(value != 0),
        _ => None,
    }
}
