//! The meanings of literals and primitives.

use super::value::{List, Value};
use super::{Ending, Evaluator};
use crate::domain::Domain;
use crate::syntax::Node;
use crate::term::{Kind, Literal, Primitive, Term};
use crate::wording;
use keiko::Cause;
use keiko_arithmetic::Comparison;

/// The key under which an environment holds the fixed point that it was built on.
pub(super) const BASE: i32 = -1;

impl<'a> Evaluator<'a> {
    pub(super) fn literal(&mut self, literal: &Literal) -> Value<'a> {
        match literal {
            &Literal::Int(value) => Value::Word(value),
            &Literal::Bool(value) => Value::Word(value.into()),
            Literal::Quotation(text) => Value::Word(self.tree.intern(text)),
            Literal::Atom => Value::Word(0),
            Literal::Identifier(text) => Value::Node(self.tree.add_name(text)),
            Literal::Selector(text) => Value::Node(self.tree.add_selector(text)),
        }
    }

    /// Takes a primitive's operands from the stack, where the first is on top.
    pub(super) fn primitive(&mut self, term: &'a Term, node: Node) -> Result<Value<'a>, Ending> {
        let &Kind::Primitive(primitive, ref operands) = &*term.kind else {
            return Ok(Value::State);
        };
        Ok(match primitive {
            Primitive::Tuple => self.tuple(operands.len()),
            Primitive::Select(index) => match self.pop() {
                Value::Tuple(components) => components.get(index as i32).unwrap_or(Value::State),
                other => other,
            },
            Primitive::Lift => self.pop(),
            Primitive::Inject => {
                let value = self.pop();
                Value::Member(operands[0].domain, self.boxed(value))
            }
            Primitive::Project => self.project(term.domain, node)?,
            Primitive::Test(wanted) => {
                let member = self.pop();
                Value::Word(self.is_in(&member, wanted).into())
            }
            Primitive::Arithmetic(operator) => {
                let result = operator.apply(self.pop().word(), self.pop().word());
                Value::Word(
                    result.ok_or_else(|| self.fault(&Cause::DivisionByZero.to_string(), node))?,
                )
            }
            Primitive::Compare(comparison) => Value::Word(self.compare(comparison).into()),
            Primitive::Consult => self.consult(node)?,
            Primitive::Update => self.update(),
            Primitive::EmptyEnvironment => Value::Environment(List::default()),
            Primitive::InitialState => Value::State,
            Primitive::Token => {
                let token = self.pop().node();
                Value::Word(self.tree.value(token))
            }
            Primitive::Print | Primitive::Output => {
                self.print()?;
                self.pop()
            }
            Primitive::New => {
                self.locations = self.locations.checked_add(1).ok_or(Ending::OutOfMemory)?;
                self.arguments.push(Value::Word(self.locations));
                self.tuple(2)
            }
            Primitive::Stop => return Err(Ending::Exit(0)),
            Primitive::Wrong => return Err(self.fault(wording::WRONG, node)),
            Primitive::Given(index) => self.given(index, term.domain)?,
        })
    }

    fn tuple(&mut self, count: usize) -> Value<'a> {
        Value::Tuple((0..count as i32).fold(List::default(), |list, index| {
            list.with(index, self.pop(), self.census)
        }))
    }

    fn is_in(&self, member: &Value, wanted: Domain) -> bool {
        matches!(member, Value::Member(summand, _) if *summand == wanted || self.semantics.domains.summands(wanted).contains(summand))
    }

    fn project(&mut self, wanted: Domain, node: Node) -> Result<Value<'a>, Ending> {
        match self.pop() {
            Value::Member(summand, value) if summand == wanted => {
                Ok(value.get(0).unwrap_or(Value::State))
            }
            member if self.is_in(&member, wanted) => Ok(member),
            _ => Err(self.fault(&wording::not_in(&self.semantics.domains.show(wanted)), node)),
        }
    }

    /// The word that stands for a key or a basic value.
    fn word(&self, value: &Value) -> i32 {
        match value {
            &Value::Node(node) => self.tree.value(node),
            Value::Member(_, inner) => inner.get(0).map_or(0, |each| each.word()),
            other => other.word(),
        }
    }

    fn compare(&mut self, comparison: Comparison) -> bool {
        match (self.pop(), self.pop()) {
            (Value::Member(left, _), Value::Member(right, _)) if left != right => {
                comparison == Comparison::NotEqual
            }
            (left, right) => comparison.holds(self.word(&left), self.word(&right)),
        }
    }

    fn consult(&mut self, node: Node) -> Result<Value<'a>, Ending> {
        let (table, key) = (self.pop(), self.pop());
        let number = self.word(&key);
        let Value::Environment(mut bindings) = table else {
            let initial = (!self.semantics.store_is_tagged).then_some(Value::Word(0));
            return self
                .store
                .get(&number)
                .cloned()
                .or(initial)
                .ok_or_else(|| self.fault(wording::UNASSIGNED, node));
        };
        // A fixed point may be its own base, so the search gives up after one round.
        for _ in 0..=self.fixed_points.len() {
            if let Some(value) = bindings.get(number) {
                return Ok(value);
            }
            let Some(Value::Unknown(base)) = bindings.get(BASE) else {
                break;
            };
            bindings = self.fixed_points[base]
                .clone()
                .ok_or_else(|| self.fault(wording::CIRCULAR, Node::NONE))?;
        }
        let (message, blamed) = self.tree.unbound(key.node(), node);
        Err(self.fault(&message, blamed))
    }

    fn update(&mut self) -> Value<'a> {
        let (table, value, key) = (self.pop(), self.pop(), self.pop());
        let key = self.word(&key);
        if let Value::Environment(bindings) = table {
            return Value::Environment(bindings.with(key, value, self.census));
        }
        self.store.insert(key, value);
        Value::State
    }

    fn print(&mut self) -> Result<(), Ending> {
        let member = self.pop();
        let word = self.word(&member);
        let mut line = match member {
            Value::Member(Domain::NUMBER, _) => word.to_string().into_bytes(),
            Value::Member(Domain::TRUTH, _) => (word != 0).to_string().into_bytes(),
            Value::Member(Domain::QUOTATION, _) => self
                .tree
                .text(word)
                .bytes()
                .take_while(|&byte| byte != 0)
                .collect(),
            Value::Member(Domain::CHARACTER, _) => vec![word as u8],
            Value::Member(summand, _) => {
                wording::opaque(&self.semantics.domains.show(summand)).into_bytes()
            }
            _ => Vec::new(),
        };
        line.push(b'\n');
        self.console
            .write(&line)
            .map_err(|error| Ending::Console(error.kind()))
    }

    fn given(&mut self, index: usize, result: Domain) -> Result<Value<'a>, Ending> {
        let given = &self.semantics.given[index];
        let arguments: Vec<i32> = (0..given.inputs()).map(|_| self.pop().word()).collect();
        let word = given.run(&arguments, self.console).map_err(|ending| {
            match ending.fault().map(|fault| (fault, fault.cause())) {
                Some((_, &Cause::Console(kind))) => Ending::Console(kind),
                Some((fault, _)) => Ending::Fault(fault.message()),
                None => Ending::Exit(ending.status()),
            }
        })?;
        if result == Domain::STATE {
            return Ok(self.pop());
        }
        if self.semantics.domains.components(result).is_none() {
            return Ok(Value::Word(word));
        }
        self.arguments.push(Value::Word(word));
        Ok(self.tuple(2))
    }
}
