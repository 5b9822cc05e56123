//! Evaluates the equations themselves, as lambda terms. It shares nothing with the passes but the
//! checked terms, so it can judge the code that they generate.
//!
//! Arguments are evaluated from left to right and pushed, and then the function takes them. Its
//! stacks are its own, so a program may recur as deeply as the limits allow.

mod primitives;
mod value;

use crate::domain::Domain;
use crate::limits::MAX_CELLS;
use crate::syntax::{Node, Tree};
use crate::term::{Case, Definition, Kind, Local, Passing, Semantics, Term, case_for};
use crate::wording;
use keiko::{Cause, Console};
use rustc_hash::FxHashMap;
use std::cell::Cell;
use value::{List, Scope, Value};

/// How the evaluation of a program ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// It gave its answer, or a primitive stopped it with this status.
    Exit(u8),
    /// It went wrong, for the same reason as the compiled program gives.
    Fault(String),
    /// It took as many steps as it was allowed.
    OutOfSteps,
    /// It needed more than [`MAX_CELLS`] values at once.
    OutOfMemory,
    /// Its output could not be written.
    Console(std::io::ErrorKind),
}

impl Ending {
    /// The exit status, which is 2 for every error.
    pub fn status(&self) -> u8 {
        match self {
            Self::Exit(status) => *status,
            _ => wording::STATUS,
        }
    }

    /// What went wrong, if anything did.
    pub fn message(&self) -> Option<String> {
        Some(match self {
            Self::Exit(_) => return None,
            Self::Fault(message) => message.clone(),
            Self::OutOfSteps => Cause::StepLimit.to_string(),
            Self::OutOfMemory => Cause::OutOfMemory.to_string(),
            Self::Console(kind) => Cause::Console(*kind).to_string(),
        })
    }
}

/// What to do next.
enum Task<'a> {
    /// Apply a term to the arguments on the stack.
    Run(&'a Term, Scope<'a>),
    /// Hand a value to the frame on top.
    Give(Value<'a>),
}

/// Something that is waiting for a value.
enum Frame<'a> {
    /// An application or a primitive, with so many of its operands on the stack.
    Operands {
        term: &'a Term,
        scope: Scope<'a>,
        done: usize,
        is_used: bool,
    },
    Choose(&'a Term, &'a Term, Scope<'a>),
    /// The function under `Strict`.
    Pass(&'a Term, Scope<'a>),
    Remember(List<'a>),
    /// The number of an unknown environment.
    Tie(usize),
}

struct Evaluator<'a> {
    semantics: &'a Semantics,
    tree: Tree,
    console: &'a mut dyn Console,
    census: &'a Cell<usize>,
    arguments: Vec<Value<'a>>,
    frames: Vec<Frame<'a>>,
    /// The checks on a specification make sure that one state is enough.
    store: FxHashMap<i32, Value<'a>>,
    locations: i32,
    fixed_points: Vec<Option<List<'a>>>,
}

type Next<'a> = Result<Task<'a>, Ending>;

pub(crate) fn run(
    semantics: &Semantics,
    tree: Tree,
    program: Node,
    console: &mut dyn Console,
    max_steps: Option<u64>,
) -> Ending {
    let census = Cell::new(0);
    let mut evaluator = Evaluator {
        semantics,
        tree,
        console,
        census: &census,
        arguments: Vec::new(),
        frames: Vec::new(),
        store: FxHashMap::default(),
        locations: 0,
        fixed_points: Vec::new(),
    };
    let mut task = evaluator.case(&semantics.main, program);
    for _ in 0..max_steps.unwrap_or(u64::MAX) {
        let next = match task {
            _ if evaluator.cells() > MAX_CELLS => Err(Ending::OutOfMemory),
            Task::Run(term, scope) => evaluator.run(term, scope),
            Task::Give(value) => evaluator.give(value),
        };
        match next {
            Ok(next) => task = next,
            Err(ending) => return ending,
        }
    }
    Ending::OutOfSteps
}

impl<'a> Evaluator<'a> {
    fn cells(&self) -> usize {
        self.census.get()
            + self.arguments.len()
            + self.frames.len()
            + self.store.len()
            + self.fixed_points.len()
    }

    fn fault(&self, message: &str, node: Node) -> Ending {
        Ending::Fault(wording::on_line(message, self.tree.line(node)))
    }

    fn bind(&self, scope: &Scope<'a>, local: Local, value: Value<'a>) -> Scope<'a> {
        Scope {
            variables: scope.variables.with(local.0 as i32, value, self.census),
            node: scope.node,
        }
    }

    fn pop(&mut self) -> Value<'a> {
        self.arguments.pop().unwrap_or(Value::State)
    }

    fn boxed(&self, value: Value<'a>) -> List<'a> {
        List::default().with(0, value, self.census)
    }

    fn case(&self, case: &'a Case, node: Node) -> Task<'a> {
        let outer = self.bind(
            &Scope {
                variables: List::default(),
                node,
            },
            case.whole,
            Value::Node(node),
        );
        let parts = case.parts.iter().zip(self.tree.parts(node));
        Task::Run(
            &case.body,
            parts.fold(outer, |scope, (&local, &part)| {
                self.bind(&scope, local, Value::Node(part))
            }),
        )
    }

    fn run(&mut self, term: &'a Term, scope: Scope<'a>) -> Next<'a> {
        Ok(match &*term.kind {
            &Kind::Variable(local) => self.make_use_of(variable(&scope, local)),
            &Kind::Function(index) => self.function(index, scope.node)?,
            Kind::Literal(literal) => Task::Give(self.literal(literal)),
            &Kind::Lambda(local, ref body) => {
                let argument = self.pop();
                Task::Run(body, self.bind(&scope, local, argument))
            }
            Kind::Apply(..) | Kind::Primitive(..) => self.operands(term, scope, 0, true)?,
            Kind::If(test, yes, no) => {
                self.frames.push(Frame::Choose(yes, no, scope.clone()));
                Task::Run(test, scope)
            }
            Kind::Fix(function) => {
                let itself = self.fixed_point(term, &scope);
                self.arguments.push(itself);
                Task::Run(function, scope)
            }
            Kind::Strict(function) => match self
                .arguments
                .pop_if(|top| matches!(top, Value::Suspension(_)))
            {
                Some(argument) => {
                    self.frames.push(Frame::Pass(function, scope));
                    self.make_use_of(argument)
                }
                None => Task::Run(function, scope),
            },
        })
    }

    fn function(&mut self, index: usize, node: Node) -> Next<'a> {
        let function = &self.semantics.functions[index];
        match &function.definition {
            Definition::Auxiliary(body, _) => {
                // One that recurs is compiled once for every phrase that uses it.
                let node = if function.is_recursive {
                    Node::NONE
                } else {
                    node
                };
                Ok(Task::Run(
                    body,
                    Scope {
                        variables: List::default(),
                        node,
                    },
                ))
            }
            Definition::Valuator(cases) => {
                let phrase = self.pop().node();
                let case = case_for(cases, self.tree.form(phrase))
                    .ok_or_else(|| self.fault(wording::WRONG, node))?;
                Ok(self.case(case, phrase))
            }
        }
    }

    /// What the function under `Fix` is given.
    fn fixed_point(&mut self, term: &'a Term, scope: &Scope<'a>) -> Value<'a> {
        if term.domain != Domain::ENVIRONMENT {
            return self.postponed(term, scope);
        }
        let number = self.fixed_points.len();
        self.fixed_points.push(None);
        self.frames.push(Frame::Tie(number));
        Value::Environment(List::default().with(
            primitives::BASE,
            Value::Unknown(number),
            self.census,
        ))
    }

    fn postponed(&self, term: &'a Term, scope: &Scope<'a>) -> Value<'a> {
        match *term.kind {
            Kind::Variable(local) => variable(scope, local),
            _ if self.semantics.domains.is_code(term.domain) => Value::Code(term, scope.clone()),
            _ => Value::Suspension(self.boxed(Value::Code(term, scope.clone()))),
        }
    }

    /// Applies a function, follows an answer, or forces a suspension.
    fn make_use_of(&mut self, value: Value<'a>) -> Task<'a> {
        match value {
            Value::Code(term, scope) => Task::Run(term, scope),
            Value::Suspension(cell) => match cell.get(0).unwrap_or(Value::State) {
                Value::Code(term, scope) => {
                    self.frames.push(Frame::Remember(cell));
                    Task::Run(term, scope)
                }
                known => Task::Give(known),
            },
            data => Task::Give(data),
        }
    }

    /// Pushes the rest of a term's operands, and then goes on with the term.
    fn operands(
        &mut self,
        term: &'a Term,
        scope: Scope<'a>,
        done: usize,
        is_used: bool,
    ) -> Next<'a> {
        let (Kind::Apply(_, operands) | Kind::Primitive(_, operands)) = &*term.kind else {
            return Ok(Task::Run(term, scope));
        };
        for (index, operand) in operands.iter().enumerate().skip(done) {
            let passing = match *term.kind {
                Kind::Primitive(primitive, _) => self.semantics.passing_to(primitive, operand),
                _ => self.semantics.passing(operand),
            };
            if passing != Passing::Evaluated {
                self.arguments.push(self.postponed(operand, &scope));
                continue;
            }
            self.frames.push(Frame::Operands {
                term,
                scope: scope.clone(),
                done: index + 1,
                is_used,
            });
            return match self.semantics.domains.is_code(operand.domain) {
                true => self.operands(operand, scope, 0, false),
                false => Ok(Task::Run(operand, scope)),
            };
        }
        let first = self.arguments.len() - operands.len();
        self.arguments[first..].reverse();
        if let Kind::Apply(head, _) = &*term.kind {
            return Ok(Task::Run(head, scope));
        }
        let value = self.primitive(term, scope.node)?;
        Ok(if is_used {
            self.make_use_of(value)
        } else {
            Task::Give(value)
        })
    }

    fn give(&mut self, value: Value<'a>) -> Next<'a> {
        Ok(match self.frames.pop().ok_or(Ending::Exit(0))? {
            Frame::Operands {
                term,
                scope,
                done,
                is_used,
            } => {
                self.arguments.push(value);
                self.operands(term, scope, done, is_used)?
            }
            Frame::Choose(yes, no, scope) => {
                Task::Run(if value.word() != 0 { yes } else { no }, scope)
            }
            Frame::Pass(function, scope) => {
                self.arguments.push(value);
                Task::Run(function, scope)
            }
            Frame::Remember(cell) => {
                cell.links()
                    .for_each(|link| drop(link.value.replace(value.clone())));
                Task::Give(value)
            }
            Frame::Tie(number) => {
                if let Value::Environment(bindings) = &value {
                    self.fixed_points[number] = Some(bindings.clone());
                }
                Task::Give(value)
            }
        })
    }
}

fn variable<'a>(scope: &Scope<'a>, local: Local) -> Value<'a> {
    scope.variables.get(local.0 as i32).unwrap_or(Value::State)
}
