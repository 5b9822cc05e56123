//! Variables, abstractions, applications and fixed points.

use super::{Fact, NOTHING, Normaliser, Scope, Value};
use crate::domain::Domain;
use crate::limits::{MAX_REDUCTION_DEPTH, MAX_REDUCTIONS, too_large};
use crate::middle::{Atom, Lambda, Op, Role, Routine, Statement, Var, ends};
use crate::passes::{Refusable, Rule};
use crate::term::{Definition, Kind, Local, Passing, Term};
use keiko_source::{Diagnostic, Span};

/// The arguments that a term is applied to, the first on top.
pub(super) type Arguments<'a> = Vec<Value<'a>>;

impl<'a> Normaliser<'a> {
    /// The value, in `result`, of a term applied to all its arguments.
    pub(super) fn run(
        &mut self,
        term: &'a Term,
        scope: &Scope<'a>,
        arguments: Arguments<'a>,
        result: Domain,
    ) -> Refusable<Value<'a>> {
        if ends(&self.block) {
            return Ok(NOTHING);
        }
        self.reductions += 1;
        self.depth += 1;
        if self.reductions > MAX_REDUCTIONS || self.depth > MAX_REDUCTION_DEPTH {
            let limit = format!("{MAX_REDUCTIONS} steps in all, {MAX_REDUCTION_DEPTH} deep");
            return Err(too_large(
                "this specification, once its functions are unfolded,",
                &limit,
                term.span,
            ));
        }
        let value = self.reduce(term, scope, arguments, result);
        self.depth -= 1;
        value
    }

    fn reduce(
        &mut self,
        term: &'a Term,
        scope: &Scope<'a>,
        mut arguments: Arguments<'a>,
        result: Domain,
    ) -> Refusable<Value<'a>> {
        let span = term.span;
        match &*term.kind {
            &Kind::Variable(local) => self.enter(
                scope.get(local).cloned().unwrap_or(NOTHING),
                arguments,
                result,
                span,
            ),
            &Kind::Function(index) => self.function(index, arguments, result, span),
            Kind::Literal(literal) => Ok(Value::Atom(self.literal(literal, term))),
            &Kind::Lambda(local, ref body) => self.beta(local, body, scope, arguments, result),
            Kind::Apply(head, operands) => {
                let values = operands
                    .iter()
                    .map(|each| self.argument(each, scope, self.semantics.passing(each)));
                arguments.extend(values.collect::<Refusable<Vec<_>>>()?.into_iter().rev());
                // A call is blamed on the whole application, not on the function's name.
                match *head.kind {
                    Kind::Function(index) if !ends(&self.block) => {
                        self.function(index, arguments, result, span)
                    }
                    _ => self.run(head, scope, arguments, result),
                }
            }
            Kind::If(test, yes, no) => self.conditional(test, [yes, no], scope, arguments, result),
            Kind::Fix(function) => self.fix(term, function, scope, arguments, result),
            Kind::Strict(function) => {
                if let Some(&Value::Unforced(thunk)) = arguments.last() {
                    self.case.fire(Rule::Strict);
                    arguments.pop();
                    arguments.push(self.force(thunk, span));
                }
                self.run(function, scope, arguments, result)
            }
            Kind::Primitive(..) => {
                let value = self.primitive(term, scope)?;
                self.enter(value, arguments, result, span)
            }
        }
    }

    pub(super) fn argument(
        &mut self,
        term: &'a Term,
        scope: &Scope<'a>,
        passing: Passing,
    ) -> Refusable<Value<'a>> {
        match (passing, &*term.kind) {
            (Passing::Delayed | Passing::Suspended, &Kind::Variable(local)) => {
                Ok(scope.get(local).cloned().unwrap_or(NOTHING))
            }
            (Passing::Delayed, _) => Ok(Value::Code(term, scope.clone())),
            (Passing::Suspended, _) => self
                .thunk(term, |this, _| {
                    this.run(term, scope, Vec::new(), term.domain)
                })
                .map(Value::Unforced),
            (Passing::Evaluated, _) if self.semantics.domains.is_code(term.domain) => {
                self.primitive(term, scope)
            }
            (Passing::Evaluated, _) => self.run(term, scope, Vec::new(), term.domain),
        }
    }

    /// Uses a value: applies a function, follows an answer, or forces a thunk.
    fn enter(
        &mut self,
        value: Value<'a>,
        arguments: Arguments<'a>,
        result: Domain,
        span: Span,
    ) -> Refusable<Value<'a>> {
        match value {
            _ if ends(&self.block) => Ok(NOTHING),
            Value::Code(term, scope) => self.run(term, &scope, arguments, result),
            Value::Unforced(thunk) => Ok(self.force(thunk, span)),
            Value::Atom(Atom::Var(function))
                if self
                    .semantics
                    .domains
                    .is_code(self.case.variable(function).domain) =>
            {
                self.call(
                    Op::Apply,
                    vec![Atom::Var(function)],
                    arguments,
                    result,
                    span,
                )
            }
            value => Ok(value),
        }
    }

    fn call(
        &mut self,
        op: Op,
        mut operands: Vec<Atom>,
        arguments: Arguments<'a>,
        result: Domain,
        span: Span,
    ) -> Refusable<Value<'a>> {
        self.group(result, span, |this| {
            operands.extend(this.components(arguments.into_iter().rev())?);
            Ok(this.emit(op, operands, result, span))
        })
    }

    fn function(
        &mut self,
        index: usize,
        arguments: Arguments<'a>,
        result: Domain,
        span: Span,
    ) -> Refusable<Value<'a>> {
        let function = &self.semantics.functions[index];
        match (self.procedures[index], &function.definition) {
            (Some(procedure), _) => {
                self.call(Op::Call(procedure), Vec::new(), arguments, result, span)
            }
            (None, Definition::Auxiliary(body, sugar)) if !function.is_recursive => {
                self.case.fire(Rule::Unfold);
                self.case.fired.extend(sugar);
                self.run(body, &Scope::default(), arguments, result)
            }
            (None, _) => {
                let routine = self.shared(function);
                self.call(Op::Apply, vec![Atom::Var(routine)], arguments, result, span)
            }
        }
    }

    fn beta(
        &mut self,
        local: Local,
        body: &'a Term,
        scope: &Scope<'a>,
        mut arguments: Arguments<'a>,
        result: Domain,
    ) -> Refusable<Value<'a>> {
        let (info, argument) = (
            self.semantics.local(local),
            arguments.pop().unwrap_or(NOTHING),
        );
        self.case.fire(Rule::Beta);
        if info.uses > 1 && self.is_shareable(&argument) {
            return self.group(result, body.span, |this| {
                let shared = this.share(argument)?;
                this.run(body, &scope.with(local, shared), arguments, result)
            });
        }
        self.run(body, &scope.with(local, argument), arguments, result)
    }

    /// Whether it is code that can be planted once for several uses. Code that takes compile-time
    /// values or mentions a state has to be copied to each.
    pub(super) fn is_shareable(&self, value: &Value<'a>) -> bool {
        let Value::Code(term, scope) = value else {
            return false;
        };
        let domains = &self.semantics.domains;
        let mut mentions_state = false;
        term.visit(&mut |inner| {
            if let Kind::Variable(local) = *inner.kind {
                mentions_state |= scope.get(local).is_some()
                    && domains.flatten(inner.domain).contains(&Domain::STATE);
            }
        });
        !mentions_state && !domains.is_static(term.domain)
    }

    pub(super) fn share(&mut self, value: Value<'a>) -> Refusable<Value<'a>> {
        match &value {
            Value::Code(term, scope) if self.is_shareable(&value) => {
                self.case.fire(Rule::Share);
                Ok(Value::Atom(Atom::Var(self.abstraction(term, scope)?)))
            }
            _ => Ok(value),
        }
    }

    /// Writes down a function with all its parameters, and names it.
    pub(super) fn abstraction(&mut self, term: &'a Term, scope: &Scope<'a>) -> Refusable<Var> {
        let name = self.fresh(term.domain);
        let (parameters, mut arguments, result) = self.parameters(term.domain);
        let mut code = term;
        if let Kind::Fix(function) = &*term.kind {
            arguments.push(Value::Atom(Atom::Var(name)));
            code = function;
        }
        self.case.fire(Rule::Eta);
        self.lambda(
            name,
            Role::Function,
            parameters,
            result,
            term.span,
            |this| this.run(code, scope, arguments, result),
        )?;
        Ok(name)
    }

    fn thunk(
        &mut self,
        term: &Term,
        body: impl FnOnce(&mut Self, Var) -> Refusable<Value<'a>>,
    ) -> Refusable<Var> {
        let name = self.fresh(term.domain);
        self.case.fire(Rule::Suspend);
        self.lambda(
            name,
            Role::Thunk,
            Vec::new(),
            term.domain,
            term.span,
            |this| body(this, name),
        )?;
        Ok(name)
    }

    fn lambda(
        &mut self,
        name: Var,
        role: Role,
        parameters: Vec<Var>,
        result: Domain,
        span: Span,
        body: impl FnOnce(&mut Self) -> Refusable<Value<'a>>,
    ) -> Refusable {
        if ends(&self.block) {
            return Ok(());
        }
        let block = self.body(span, body)?;
        let lambda = Lambda {
            role,
            parameters,
            gives: self.semantics.domains.results(result),
            destinations: Vec::new(),
        };
        self.block.push(
            Statement::new(Op::Lambda(lambda), Vec::new(), span)
                .giving(vec![name])
                .around(vec![block]),
        );
        Ok(())
    }

    fn force(&mut self, thunk: Var, span: Span) -> Value<'a> {
        let known = self.facts.iter().rev().find_map(|fact| match *fact {
            Fact::Forced(each, value) if each == thunk => Some(value),
            _ => None,
        });
        let value = known.unwrap_or_else(|| {
            let value = self.compute(
                Routine::Force,
                vec![Atom::Var(thunk)],
                self.case.variable(thunk).domain,
                span,
            );
            self.facts.push(Fact::Forced(thunk, value));
            value
        });
        Value::Atom(Atom::Var(value))
    }

    fn fix(
        &mut self,
        term: &'a Term,
        function: &'a Term,
        scope: &Scope<'a>,
        arguments: Arguments<'a>,
        result: Domain,
    ) -> Refusable<Value<'a>> {
        let (domain, span) = (term.domain, term.span);
        if self.semantics.domains.is_code(domain) {
            return self.group(result, span, |this| {
                let name = this.abstraction(term, scope)?;
                this.enter(Value::Atom(Atom::Var(name)), arguments, result, span)
            });
        }
        if domain == Domain::ENVIRONMENT {
            let unknown = Atom::Var(self.name(Op::Unknown, Vec::new(), domain, span));
            let value = self.run(function, scope, vec![Value::Atom(unknown.clone())], domain)?;
            if let Value::Atom(known) = &value {
                self.block.push(Statement::new(
                    Op::Send,
                    vec![Atom::List(vec![unknown]), Atom::List(vec![known.clone()])],
                    span,
                ));
            }
            return Ok(value);
        }
        if self.semantics.passing(term) != Passing::Suspended {
            return Err(Diagnostic::error(
                format!(
                    "a fixed point in {} cannot be compiled",
                    self.semantics.domains.show(domain)
                ),
                span,
            )
            .note("the value would be needed in order to compute itself")
            .help("take the fixed point of a function, a continuation or an environment"));
        }
        let thunk = self.thunk(term, |this, name| {
            this.run(function, scope, vec![Value::Unforced(name)], domain)
        })?;
        Ok(self.force(thunk, span))
    }
}
