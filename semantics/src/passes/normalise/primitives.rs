//! Literals and primitives, which are carried through to the generator.

use super::{Fact, NOTHING, Normaliser, Scope, Value};
use crate::domain::Domain;
use crate::middle::{Atom, Op, Routine, Sort, Statement, Var, ends};
use crate::passes::{Refusable, Rule};
use crate::term::{Kind, Literal, Primitive, Term};
use crate::wording;
use keiko_arithmetic::Comparison;
use keiko_source::Span;

impl<'a> Normaliser<'a> {
    pub(super) fn literal(&mut self, literal: &Literal, term: &Term) -> Atom {
        let (routine, operand) = match literal {
            &Literal::Int(value) => return Atom::Int(value),
            &Literal::Bool(value) => return Atom::Bool(value),
            Literal::Quotation(text) => (Routine::Text, Atom::Text(text.clone())),
            Literal::Atom => (Routine::Number, Atom::Int(0)),
            Literal::Identifier(text) => (Routine::Name, Atom::Text(text.clone())),
            Literal::Selector(text) => (Routine::Selector, Atom::Text(text.clone())),
        };
        Atom::Var(self.compute(routine, vec![operand], term.domain, term.span))
    }

    /// The value of a primitive, which is not applied or forced yet.
    pub(super) fn primitive(&mut self, term: &'a Term, scope: &Scope<'a>) -> Refusable<Value<'a>> {
        let &Kind::Primitive(primitive, ref operands) = &*term.kind else {
            return Ok(NOTHING);
        };
        let values = operands
            .iter()
            .map(|each| self.argument(each, scope, self.semantics.passing_to(primitive, each)));
        let mut values: Vec<Value> = values.collect::<Refusable<_>>()?;
        if ends(&self.block) {
            return Ok(NOTHING);
        }
        match primitive {
            Primitive::Tuple => values
                .into_iter()
                .map(|each| self.share(each))
                .collect::<Refusable<_>>()
                .map(Value::Tuple),
            Primitive::Select(index) => Ok(match values.pop() {
                Some(Value::Tuple(components)) => {
                    components.into_iter().nth(index).unwrap_or(NOTHING)
                }
                _ => NOTHING,
            }),
            Primitive::Output => {
                let rest = values.pop().unwrap_or(NOTHING);
                let printed = self.components(values)?;
                self.block
                    .push(Statement::machine(Routine::Print, printed, term.span));
                Ok(rest)
            }
            _ => {
                let atoms = self.components(values)?;
                Ok(self.operation(primitive, atoms, operands, term))
            }
        }
    }

    fn operation(
        &mut self,
        primitive: Primitive,
        mut atoms: Vec<Atom>,
        operands: &[Term],
        term: &Term,
    ) -> Value<'a> {
        let (domain, span, domains) = (term.domain, term.span, &self.semantics.domains);
        let is_static = domains.is_static(domain);
        let member = atoms.first().and_then(Atom::as_var);
        let op = match (primitive, member) {
            (Primitive::Lift, _) if domain == Domain::NUMBER => Op::Machine(Routine::Number),
            (Primitive::Lift, _) => {
                return Value::Atom(Atom::Var(self.truth(atoms.remove(0), span)));
            }
            (Primitive::Inject, _) => {
                return Value::Atom(Atom::Var(self.inject(
                    atoms,
                    operands[0].domain,
                    domain,
                    span,
                )));
            }
            (Primitive::Project, Some(member)) => return self.project(member, domain, span),
            (Primitive::Test(wanted), Some(member)) => {
                return Value::Atom(Atom::Var(self.test(member, wanted, span)));
            }
            (Primitive::Arithmetic(operator), _) if is_static => Op::Calculate(operator),
            (Primitive::Arithmetic(operator), _) => {
                atoms.insert(0, Atom::Operator(operator));
                atoms.push(self.node.clone());
                Op::Machine(Routine::Arithmetic)
            }
            (Primitive::Compare(comparison), _) => {
                return self.compare(comparison, atoms, operands[0].domain, term);
            }
            (Primitive::Consult, _) => {
                atoms.push(self.node.clone());
                let var = self.name(Op::Consult, atoms, domain, span);
                return self.perhaps_suspended(var);
            }
            (Primitive::Update, _) => Op::Update,
            (Primitive::EmptyEnvironment, _) => return Value::Atom(Atom::EmptyEnvironment),
            (Primitive::InitialState, _) => Op::InitialState,
            (Primitive::Token, _) if domain == Domain::QUOTATION => Op::Machine(Routine::String),
            (Primitive::Token, _) if is_static => Op::Machine(Routine::Value),
            (Primitive::Token, _) => {
                atoms = vec![Atom::Var(self.compute(
                    Routine::Value,
                    atoms,
                    Domain::INT,
                    span,
                ))];
                Op::Machine(Routine::Number)
            }
            (Primitive::Print, _) => Op::Machine(Routine::Print),
            (Primitive::New, _) => Op::Machine(Routine::NewLocation),
            (Primitive::Stop, _) => Op::Machine(Routine::Stop),
            (Primitive::Given(index), _) => {
                let given = &self.semantics.given[index];
                let state = atoms.split_off(given.inputs());
                atoms = [
                    vec![Atom::Text(given.text().to_owned()), Atom::List(atoms)],
                    state,
                ]
                .concat();
                Op::Machine(Routine::Keiko)
            }
            _ => return self.fail(wording::WRONG, span),
        };
        self.emit(op, atoms, domain, span)
    }

    fn truth(&mut self, known: Atom, span: Span) -> Var {
        let outcome = self.outcome(&known);
        let var = self.compute(Routine::Truth, vec![known], Domain::TRUTH, span);
        self.facts
            .extend(outcome.map(|outcome| Fact::Constant(var, outcome)));
        var
    }

    fn inject(&mut self, mut atoms: Vec<Atom>, summand: Domain, sum: Domain, span: Span) -> Var {
        if self.semantics.domains.components(summand).is_some() {
            atoms = vec![Atom::Var(self.compute(
                Routine::Pack,
                vec![Atom::List(atoms)],
                sum,
                span,
            ))];
        }
        atoms.push(Atom::Text(self.semantics.domains.show(summand)));
        let member = self.compute(Routine::Inject, atoms, sum, span);
        self.facts.push(Fact::Within(member, vec![summand]));
        member
    }

    /// Tests for whichever is fewer: the summands that are wanted, or the others.
    fn test(&mut self, member: Var, wanted: Domain, span: Span) -> Var {
        let domains = &self.semantics.domains;
        let known = self.facts.iter().rev().find_map(|fact| match fact {
            Fact::Within(var, summands) if *var == member => Some(summands.clone()),
            _ => None,
        });
        let possible = known.unwrap_or_else(|| domains.summands(self.case.variable(member).domain));
        let wanted = domains.summands(wanted);
        let (inside, outside): (Vec<Domain>, Vec<Domain>) =
            possible.into_iter().partition(|each| wanted.contains(each));
        if inside.is_empty() || outside.is_empty() {
            return self.truth(Atom::Bool(outside.is_empty()), span);
        }
        let is_negated = outside.len() < inside.len();
        let tags = if is_negated { &outside } else { &inside }
            .iter()
            .map(|&each| Atom::Text(domains.show(each)));
        let mut test = self.compute(
            Routine::IsIn,
            vec![Atom::Var(member), Atom::List(tags.collect())],
            Domain::TRUTH,
            span,
        );
        if is_negated {
            test = self.compute(Routine::Not, vec![Atom::Var(test)], Domain::TRUTH, span);
        }
        self.facts
            .push(Fact::Tests(test, member, [inside, outside]));
        test
    }

    fn project(&mut self, member: Var, wanted: Domain, span: Span) -> Value<'a> {
        let domains = &self.semantics.domains;
        let (test, message) = (
            Atom::Var(self.test(member, wanted, span)),
            wording::not_in(&domains.show(wanted)),
        );
        match self.outcome(&test) {
            Some(true) => self.case.fire(Rule::Known),
            Some(false) => return self.fail(&message, span),
            None => {
                let failure = Statement::machine(
                    Routine::Fail,
                    vec![Atom::Text(message), self.node.clone()],
                    span,
                );
                self.guard(test, true, vec![failure], span);
            }
        }
        let operands = vec![Atom::Var(member)];
        match domains.components(wanted) {
            _ if domains.is_sum(wanted) => Value::Atom(Atom::Var(member)),
            Some(_) => self.emit(Op::Machine(Routine::Unpack), operands, wanted, span),
            None => Value::Atom(Atom::Var(self.compute(
                Routine::Project,
                operands,
                wanted,
                span,
            ))),
        }
    }

    fn compare(
        &mut self,
        comparison: Comparison,
        mut atoms: Vec<Atom>,
        operand: Domain,
        term: &Term,
    ) -> Value<'a> {
        let (domain, span) = (term.domain, term.span);
        if Sort::of(operand, &self.semantics.domains) == Sort::Node {
            atoms = atoms
                .into_iter()
                .map(|node| Atom::Var(self.compute(Routine::Value, vec![node], Domain::INT, span)))
                .collect();
        }
        if domain == Domain::BOO {
            return self.emit(Op::Decide(comparison), atoms, domain, span);
        }
        if !self.semantics.domains.is_sum(operand) {
            atoms.insert(0, Atom::Comparison(comparison));
            return self.emit(Op::Machine(Routine::Compare), atoms, domain, span);
        }
        let same = Atom::Var(self.compute(Routine::Same, atoms, domain, span));
        match comparison {
            Comparison::Equal => Value::Atom(same),
            _ => self.emit(Op::Machine(Routine::Not), vec![same], domain, span),
        }
    }
}
