//! Functions: their code, the variables that they capture, and calls of them.

use keiko_ir::{
    Call, Expr, FunctionId, LocalId, LoopId, Place, Stmt, StmtKind, Type, UnaryOperator, Variable,
};
use keiko_source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::closures::give;
use super::{Binding, Home, Lowering, MAX_CAPTURES};
use crate::ast::{self, Definition, Infix, Kind, NOT};

/// The most arguments in one call. A function with more parameters returns one that takes the rest.
const MAX_ARITY: usize = 60;
const AGAIN: LoopId = LoopId(0);

/// A function whose body is being compiled.
pub(super) struct Frame {
    pub(super) code: FunctionId,
    closure: LocalId,
    parameters: Vec<LocalId>,
    /// The variables of enclosing functions that the body has used so far, and their positions.
    captured: Vec<LocalId>,
    positions: FxHashMap<LocalId, usize>,
    /// Where a tail call keeps its arguments until all are known.
    next_arguments: Vec<LocalId>,
}

impl Lowering<'_> {
    /// Compiles the function `e`, and adds the `statements` that make its closure.
    pub(super) fn function(
        &mut self,
        e: &ast::Expr<'_>,
        definition: Option<&Definition<'_>>,
        statements: &mut Vec<Stmt>,
    ) -> Binding {
        let (mut names, mut body) = (Vec::new(), e);
        while let Kind::Fun(fun) = &body.kind
            && names.len() < MAX_ARITY
        {
            names.push(fun.parameter.text);
            body = fun.body.bare();
        }
        let name = definition.map_or("fun", |definition| definition.name.text);
        let line = self.source.line_of(e.span);
        let (code, mut parameters) = self.runtime.declare(name, &names, line);
        let closure = parameters.remove(0);

        let outside = self.scope.mark();
        if definition.is_some_and(|definition| definition.is_recursive) {
            self.scope.bind(
                name,
                Binding {
                    home: Home::Local(closure),
                    code: Some(code),
                },
            );
        }
        for (name, &parameter) in names.iter().zip(&parameters) {
            self.scope.bind(
                name,
                Binding {
                    home: Home::Local(parameter),
                    code: None,
                },
            );
        }
        self.frames.push(Frame {
            code,
            closure,
            parameters,
            captured: Vec::new(),
            positions: FxHashMap::default(),
            next_arguments: Vec::new(),
        });
        let mut body = self.tail(body);
        let frame = self.frames.pop().expect("the frame was pushed above");
        self.scope.restore(outside);

        if !frame.next_arguments.is_empty() {
            body = vec![Stmt::new(StmtKind::Loop(AGAIN, body), 0)];
        }
        self.runtime.program[code].body = body;
        Binding {
            home: self.close(frame, e.span, statements),
            code: Some(code),
        }
    }

    /// Makes the closure of a finished function. Fetching what it captures may make the enclosing
    /// function capture that in turn.
    fn close(&mut self, frame: Frame, span: Span, statements: &mut Vec<Stmt>) -> Home {
        self.captures += frame.captured.len();
        if self.captures > MAX_CAPTURES {
            self.refusal.get_or_insert_with(|| {
                Diagnostic::error(
                    "the functions in this program capture too many variables",
                    span,
                )
                .label(format!(
                    "the limit is {MAX_CAPTURES} for all of them together"
                ))
            });
        }
        if frame.captured.is_empty() || self.refusal.is_some() {
            return Home::Static(self.runtime.static_closure(frame.code));
        }
        let captured = frame
            .captured
            .iter()
            .map(|&local| self.fetch(Home::Local(local)))
            .collect();
        let (owner, function) = (self.current(), &self.runtime.program[frame.code]);
        let variable = Variable::new(
            format!("{}_closure", function.name),
            Type::Pointer,
            function.line,
        );
        let local = self.runtime.program.add_local(owner, variable);
        statements.extend(self.runtime.new_closure(local, frame.code, captured));
        Home::Local(local)
    }

    /// The value of a variable, which the current function captures if it belongs to another.
    pub(super) fn fetch(&mut self, home: Home) -> Expr {
        match (home, self.frames.last_mut()) {
            (Home::Global(global), _) => self.runtime.program.load(Place::Global(global)),
            (Home::Static(global), _) => Expr::address(Place::Global(global)),
            (Home::Local(local), Some(frame)) if local.function() != frame.code => {
                let position = *frame.positions.entry(local).or_insert_with(|| {
                    frame.captured.push(local);
                    frame.captured.len() - 1
                });
                self.runtime
                    .captured(self.runtime.load(frame.closure), position)
            }
            (Home::Local(local), _) => self.runtime.load(local),
        }
    }

    /// `not` as a value, made when it is first needed.
    pub(super) fn not(&mut self) -> Binding {
        *self.not.get_or_insert_with(|| {
            let (code, parameters) = self.runtime.declare(NOT, &["b"], 0);
            let b = self.runtime.load(parameters[1]).cast(Type::Bool);
            self.runtime.program[code].body = vec![give(Expr::unary(UnaryOperator::Not, b), 0)];
            Binding {
                home: Home::Static(self.runtime.static_closure(code)),
                code: Some(code),
            }
        })
    }

    /// `f a₁ … aₙ`. As in OCaml, the arguments are evaluated from the right, and then `f`.
    pub(super) fn application(&mut self, e: &ast::Expr<'_>) -> Expr {
        let (function, arguments) = e.spine();
        if let (Kind::Var(NOT), None, [operand]) =
            (&function.kind, self.scope.lookup(NOT), &arguments[..])
        {
            return Expr::unary(UnaryOperator::Not, self.test(operand));
        }
        let mut arguments: Vec<Expr> = arguments
            .iter()
            .map(|argument| self.word(argument))
            .collect();
        let mut result = self.value(function);
        if let Some(code) = self.binding(function).and_then(|binding| binding.code)
            && let arity = self.runtime.program[code].parameters().len() - 1
            && arity <= arguments.len()
        {
            let passed =
                std::iter::once(result.cast(Type::Pointer)).chain(arguments.drain(..arity));
            result = Expr::call(Call::direct(code, passed.collect()), Type::Int64);
        }
        while !arguments.is_empty() {
            let passed = arguments.drain(..arguments.len().min(MAX_ARITY));
            result = self.runtime.apply(result, passed.collect());
        }
        result
    }

    /// Statements that return the value of `e` from the current function.
    fn tail(&mut self, e: &ast::Expr<'_>) -> Vec<Stmt> {
        let (outside, mut statements) = (self.scope.mark(), Vec::new());
        let e = self.definitions(e, &mut statements);
        let line = self.source.line_of(e.span);
        match &e.kind {
            Kind::If(parts) => {
                let (test, then) = (self.test(parts.test), self.tail(parts.then));
                statements.push(Stmt::if_else(test, then, self.tail(parts.otherwise), line));
            }
            Kind::Binary(binary) if matches!(binary.operator, Infix::And | Infix::Or) => {
                let (test, rest) = (self.test(binary.left), self.tail(binary.right));
                let settled = |truth| vec![give(Expr::int64(truth), line)];
                statements.push(match binary.operator {
                    Infix::And => Stmt::if_else(test, rest, settled(0), line),
                    _ => Stmt::if_else(test, settled(1), rest, line),
                });
            }
            _ => match self.arguments_of_self_call(e) {
                Some(arguments) => statements.extend(self.jump(&arguments, line)),
                None => statements.push(give(self.value(e), line)),
            },
        }
        self.scope.restore(outside);
        statements
    }

    fn arguments_of_self_call<'e>(
        &mut self,
        e: &'e ast::Expr<'e>,
    ) -> Option<Vec<&'e ast::Expr<'e>>> {
        let (function, arguments) = e.spine();
        let (binding, frame) = (self.binding(function)?, self.frames.last()?);
        let is_self = binding.home == Home::Local(frame.closure);
        (is_self && arguments.len() == frame.parameters.len()).then_some(arguments)
    }

    /// Gives the parameters new values, and starts the function again.
    fn jump(&mut self, arguments: &[&ast::Expr<'_>], line: u32) -> Vec<Stmt> {
        let values: Vec<Expr> = arguments
            .iter()
            .map(|argument| self.word(argument))
            .collect();
        let frame = self
            .frames
            .last_mut()
            .expect("a tail call is inside a function");
        for &parameter in &frame.parameters[frame.next_arguments.len()..] {
            let name = format!("next_{}", self.runtime.program[parameter].name);
            let variable = Variable::new(name, Type::Int64, line);
            frame
                .next_arguments
                .push(self.runtime.program.add_local(frame.code, variable));
        }

        let (mut evaluate, mut assign) = (Vec::new(), Vec::new());
        let targets = frame.parameters.iter().zip(&frame.next_arguments);
        for ((&parameter, &next), value) in targets.zip(values).rev() {
            if value != self.runtime.load(parameter) {
                evaluate.push(Stmt::assign(Place::Local(next), value, line));
                assign.push(Stmt::assign(
                    Place::Local(parameter),
                    self.runtime.load(next),
                    line,
                ));
            }
        }
        evaluate.extend(assign);
        evaluate.push(Stmt::new(StmtKind::Continue(AGAIN), line));
        evaluate
    }
}
