//! Pass 4: a continuation is split into a label, and destinations for the values that it takes.
//!
//! Every other function is a template: it is called, and it returns.

use super::labels::{self, Signatures};
use super::{Refusable, Rule, cases};
use crate::domain::Domain;
use crate::middle::{
    Atom, Block, Case, Generator, Lambda, Op, Role, Routine, Sort, Statement, Var, atoms,
};
use crate::term::Semantics;
use keiko_source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

pub(super) fn run(generator: &mut Generator, semantics: &Semantics) -> Refusable {
    for case in cases(generator) {
        case.rewrite_blocks(&mut |case, block| make_returns(case, block, semantics));
    }
    let signatures = labels::signatures(generator, semantics);
    for (index, procedure) in generator.iter_mut().enumerate() {
        for case in &mut procedure.cases {
            let is_label = labels::in_case(case, index, &signatures, semantics);
            let body = std::mem::take(&mut case.body);
            let mut splitter = Splitter {
                case,
                semantics,
                signatures: &signatures,
                is_label,
                destinations: FxHashMap::default(),
            };
            splitter.parameters(&body)?;
            splitter.case.body = splitter.block(body)?;
        }
    }
    Ok(())
}

/// A variable for each value that a function takes.
fn receivers(case: &mut Case, function: Domain, semantics: &Semantics) -> Vec<Var> {
    let fresh = |domain| {
        case.fresh(
            semantics.letter(domain),
            domain,
            Sort::of(domain, &semantics.domains),
        )
    };
    semantics
        .domains
        .arguments(function)
        .into_iter()
        .map(fresh)
        .collect()
}

fn abstraction(name: Var, parameters: Vec<Var>, body: Statement) -> Statement {
    let lambda = Lambda {
        role: Role::Function,
        parameters,
        gives: Vec::new(),
        destinations: Vec::new(),
    };
    Statement::new(Op::Lambda(lambda), Vec::new(), body.span)
        .giving(vec![name])
        .around(vec![vec![body]])
}

fn resume(continuation: Atom, values: &[Var], span: Span) -> Statement {
    Statement {
        ends: true,
        ..Statement::new(
            Op::Apply,
            [vec![continuation], atoms(values)].concat(),
            span,
        )
    }
}

/// Puts templates in direct style. Within one, its continuation gives its results; at a call,
/// the continuation is applied to them.
fn make_returns(case: &mut Case, block: Block, semantics: &Semantics) -> Block {
    let mut rewritten = Block::new();
    for mut statement in block {
        let function = match statement.op {
            Op::Lambda(_) => statement.results.first().copied(),
            Op::Apply => statement.var(0),
            _ => None,
        };
        let Some(continuation) = function.and_then(|var| {
            semantics
                .domains
                .return_continuation(case.variable(var).domain)
        }) else {
            rewritten.push(statement);
            continue;
        };
        case.fire(Rule::Return);
        let (values, span) = (receivers(case, continuation, semantics), statement.span);
        if let Op::Lambda(lambda) = &mut statement.op {
            lambda.gives = semantics.domains.arguments(continuation);
            let give = Statement::new(Op::Give, atoms(&values), span);
            statement.blocks[0].splice(
                0..0,
                lambda
                    .parameters
                    .pop()
                    .map(|exit| abstraction(exit, values, give)),
            );
            rewritten.push(statement);
        } else {
            let after = statement
                .operands
                .pop()
                .map(|continuation| resume(continuation, &values, span));
            rewritten.push(Statement {
                ends: false,
                ..statement.giving(values)
            });
            rewritten.extend(after);
        }
    }
    rewritten
}

struct Splitter<'a> {
    case: &'a mut Case,
    semantics: &'a Semantics,
    signatures: &'a Signatures,
    is_label: Vec<bool>,
    destinations: FxHashMap<Var, Vec<Var>>,
}

impl Splitter<'_> {
    fn parameters(&mut self, body: &Block) -> Refusable {
        for var in std::mem::take(&mut self.case.parameters) {
            self.case.parameters.push(var);
            self.check_function(var, body, self.case.span)?;
            if self.is_label[var.0] {
                self.case.fire(Rule::SplitParameter);
                let function = self.case.variable(var).domain;
                let destinations = receivers(self.case, function, self.semantics);
                self.case.parameters.extend(&destinations);
                self.declare(var, destinations);
            }
        }
        Ok(())
    }

    fn declare(&mut self, label: Var, destinations: Vec<Var>) {
        self.case.variables[label.0].sort = Sort::Label;
        if self.case.parameters.contains(&label) {
            for var in &destinations {
                let kind = if self.case.variable(*var).sort == Sort::Register {
                    "reg"
                } else {
                    "env"
                };
                self.case.variables[var.0].name =
                    format!("{}_{kind}", self.case.variable(label).name);
            }
        }
        self.destinations.insert(label, destinations);
    }

    /// The only compile-time value that code can take is an environment, sent once to a label.
    fn check_function(&self, function: Var, scope: &[Statement], span: Span) -> Refusable {
        let (domain, domains) = (self.case.variable(function).domain, &self.semantics.domains);
        if !domains.is_code(domain) || !domains.is_static(domain) {
            return Ok(());
        }
        let is_sendable = |&each: &Domain| each == Domain::ENVIRONMENT || !domains.is_static(each);
        if !self.is_label[function.0] || !domains.arguments(domain).iter().all(is_sendable) {
            return Err(self.not_compilable(function, span));
        }
        if self.mentions(function, scope) > 1 {
            return Err(Diagnostic::error("a continuation that takes an environment is used more than once here", span)
                .note("its code is compiled once, so it cannot be given a different environment on each path")
                .help("choose between run-time values first, then make one environment from them"));
        }
        Ok(())
    }

    /// How many times the generator can meet a variable in one run through a block.
    fn mentions(&self, var: Var, block: &[Statement]) -> usize {
        let count = |statement: &Statement| {
            let inner = statement.blocks.iter().map(|each| self.mentions(var, each));
            let within = if self.case.is_static_choice(statement) {
                inner.max().unwrap_or(0)
            } else {
                inner.sum()
            };
            within
                + statement
                    .operands
                    .iter()
                    .filter(|each| each.as_var() == Some(var))
                    .count()
        };
        block.iter().map(count).sum()
    }

    fn not_compilable(&self, function: Var, span: Span) -> Diagnostic {
        let name = self
            .semantics
            .domains
            .show(self.case.variable(function).domain);
        Diagnostic::error(format!("a function in {name} cannot be passed around here"), span)
            .note("it takes or gives syntax, an environment, `INT` or `BOO`, which the compiled program does not have")
            .help("apply it to those arguments first, or pass it only to auxiliary functions")
    }

    fn block(&mut self, block: Block) -> Refusable<Block> {
        for (index, statement) in block.iter().enumerate() {
            statement
                .results
                .iter()
                .try_for_each(|&var| self.check_function(var, &block[index..], statement.span))?;
        }
        let mut rewritten = Block::new();
        for mut statement in block {
            if let Op::Lambda(lambda) = &mut statement.op {
                self.classify(statement.results[0], lambda);
            }
            for inner in &mut statement.blocks {
                *inner = self.block(std::mem::take(inner))?;
            }
            self.statement(statement, &mut rewritten)?;
        }
        Ok(rewritten)
    }

    fn classify(&mut self, name: Var, lambda: &mut Lambda) {
        if self.is_label[name.0] {
            self.case.fire(Rule::SplitAbstraction);
            lambda.role = Role::Continuation;
            self.declare(name, lambda.parameters.clone());
        } else if lambda.role == Role::Function {
            lambda.role = Role::Template;
        }
    }

    fn statement(&mut self, mut statement: Statement, block: &mut Block) -> Refusable {
        let span = statement.span;
        let target = statement.var(0).filter(|_| statement.op == Op::Apply);
        if let Some((label, destinations)) =
            target.and_then(|var| Some((var, self.destinations.get(&var)?.clone())))
        {
            self.case.fire(Rule::SplitApplication);
            let values = self.value(Atom::List(statement.operands.split_off(1)), block, span)?;
            if !destinations.is_empty() {
                block.push(Statement::new(
                    Op::Send,
                    vec![Atom::List(atoms(&destinations)), values],
                    span,
                ));
            }
            block.push(Statement::new(Op::Continue, vec![Atom::Var(label)], span));
            return Ok(());
        }
        for (index, operand) in std::mem::take(&mut statement.operands)
            .into_iter()
            .enumerate()
        {
            match (&statement.op, operand.as_var()) {
                (&Op::Call(callee), Some(var)) if self.signatures[callee][index] => {
                    let label = self.label(var, block, span);
                    statement.operands.push(Atom::Var(label));
                    statement.operands.extend(atoms(&self.destinations[&label]));
                }
                _ => statement.operands.push(self.value(operand, block, span)?),
            }
        }
        block.push(statement);
        Ok(())
    }

    /// A function where a value is wanted.
    fn value(&mut self, atom: Atom, block: &mut Block, span: Span) -> Refusable<Atom> {
        if let Atom::List(members) = atom {
            return members
                .into_iter()
                .map(|each| self.value(each, block, span))
                .collect::<Refusable<_>>()
                .map(Atom::List);
        }
        let Some((label, destinations)) = atom
            .as_var()
            .and_then(|var| Some((var, self.destinations.get(&var)?)))
        else {
            return Ok(atom);
        };
        let domain = self.case.variable(label).domain;
        if self.semantics.domains.is_static(domain) {
            return Err(self.not_compilable(label, span));
        }
        let operands = vec![atom, Atom::List(atoms(destinations))];
        let value = self.case.fresh(
            &format!("{}_value", self.case.variable(label).name),
            domain,
            Sort::Register,
        );
        self.case.fire(Rule::LabelValue);
        block.push(Statement::machine(Routine::LabelValue, operands, span).giving(vec![value]));
        Ok(Atom::Var(value))
    }

    /// A function where a label is wanted. A run-time value gets a label that applies it.
    fn label(&mut self, function: Var, block: &mut Block, span: Span) -> Var {
        self.case.fire(Rule::SplitArgument);
        if self.destinations.contains_key(&function) {
            return function;
        }
        let domain = self.case.variable(function).domain;
        let (label, values) = (
            self.case.label("relay"),
            receivers(self.case, domain, self.semantics),
        );
        let ends = self.semantics.domains.is_continuation(domain);
        let mut relay = abstraction(
            label,
            values.clone(),
            Statement {
                ends,
                ..resume(Atom::Var(function), &values, span)
            },
        );
        if let Op::Lambda(lambda) = &mut relay.op {
            lambda.role = Role::Continuation;
        }
        block.push(relay);
        self.destinations.insert(label, values);
        label
    }
}
