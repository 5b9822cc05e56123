//! Pass 1: each equation gets all its parameters, and names its steps in the order they happen.
//!
//! It evaluates the right-hand side with the parameters unknown. What can be done now, such as
//! applying an abstraction or taking a tuple apart, is done; the rest is written down as
//! statements. The order of evaluation is the one that `crate::evaluate` follows.

mod blocks;
mod primitives;
mod reduce;

use super::{Refusable, Rule, termination};
use crate::domain::Domain;
use crate::middle::{Atom, Block, Case, Generator, Op, Procedure, Routine, Sort, Statement, Var};
use crate::term::{self, Definition, Function, Local, Semantics, Term};
use keiko_source::{Diagnostic, Span};
use std::rc::Rc;

/// What is known of a term's value.
#[derive(Clone)]
enum Value<'a> {
    Atom(Atom),
    Tuple(Vec<Value<'a>>),
    /// A function or an answer that has not been looked into yet.
    Code(&'a Term, Scope<'a>),
    /// A variable that may hold a thunk.
    Unforced(Var),
}

/// The value of something that never delivers one.
const NOTHING: Value = Value::Tuple(Vec::new());

#[derive(Clone, Default)]
struct Scope<'a>(Option<Rc<(Local, Value<'a>, Scope<'a>)>>);

impl<'a> Scope<'a> {
    fn with(&self, local: Local, value: Value<'a>) -> Self {
        Self(Some(Rc::new((local, value, self.clone()))))
    }

    fn get(&self, local: Local) -> Option<&Value<'a>> {
        let bindings = std::iter::successors(self.0.as_deref(), |(.., outer)| outer.0.as_deref());
        bindings
            .filter(|binding| binding.0 == local)
            .map(|binding| &binding.1)
            .next()
    }
}

/// Something that holds from here to the end of the block.
enum Fact {
    /// A member of a sum is in one of these summands.
    Within(Var, Vec<Domain>),
    /// A truth value says whether a member of a sum is in these summands, or in those.
    Tests(Var, Var, [Vec<Domain>; 2]),
    Constant(Var, bool),
    /// A thunk, and its value.
    Forced(Var, Var),
}

struct Normaliser<'a> {
    semantics: &'a Semantics,
    /// The number of each function's procedure, if it has one.
    procedures: &'a [Option<usize>],
    case: Case,
    block: Block,
    facts: Vec<Fact>,
    /// The phrase to blame for a run-time error.
    node: Atom,
    reductions: usize,
    depth: usize,
}

/// Whether a function recurs while code is generated. Any other is unfolded or runs at run time.
fn has_procedure(function: &Function, semantics: &Semantics) -> bool {
    matches!(function.definition, Definition::Valuator(_))
        || function.is_recursive && semantics.domains.is_static(function.domain)
}

pub(super) fn run(generator: &mut Generator, semantics: &Semantics) -> Refusable {
    let mut numbers = 1..;
    let number = |function| {
        has_procedure(function, semantics)
            .then(|| numbers.next())
            .flatten()
    };
    let procedures: Vec<Option<usize>> = semantics.functions.iter().map(number).collect();
    let mut normaliser = Normaliser {
        semantics,
        procedures: &procedures,
        case: empty_case(Span::at(0)),
        block: Block::new(),
        facts: Vec::new(),
        node: Atom::NoNode,
        reductions: 0,
        depth: 0,
    };
    normaliser.define_routines()?;
    let cases = vec![normaliser.equation(&semantics.main)?];
    generator.push(Procedure {
        name: "start".to_owned(),
        result: Domain::ANSWER,
        returns: Vec::new(),
        cases,
    });
    for function in semantics
        .functions
        .iter()
        .filter(|each| has_procedure(each, semantics))
    {
        let cases = match &function.definition {
            Definition::Valuator(cases) => cases
                .iter()
                .map(|case| normaliser.equation(case))
                .collect::<Refusable<_>>()?,
            Definition::Auxiliary(body, sugar) => {
                vec![normaliser.finish(body, &Scope::default(), sugar, function.span)?]
            }
        };
        let (_, result) = semantics.domains.uncurry(function.domain);
        let sorts = semantics
            .domains
            .results(result)
            .into_iter()
            .map(|each| Sort::of(each, &semantics.domains));
        let returns = sorts.filter(|sort| sort.is_static()).collect();
        generator.push(Procedure {
            name: function.name.clone(),
            result,
            returns,
            cases,
        });
    }
    termination::check(generator)
}

fn empty_case(span: Span) -> Case {
    let (parameters, parts, variables) = (Vec::new(), Vec::new(), Vec::new());
    Case {
        form: None,
        parameters,
        parts,
        variables,
        body: Block::new(),
        fired: Vec::new(),
        span,
    }
}

impl<'a> Normaliser<'a> {
    /// A function that recurs at run time is compiled once, at the start of the program.
    fn define_routines(&mut self) -> Refusable {
        let semantics = self.semantics;
        for function in semantics
            .functions
            .iter()
            .filter(|each| each.is_recursive && !has_procedure(each, semantics))
        {
            let (Definition::Auxiliary(body, _), true) = (
                &function.definition,
                semantics.domains.is_code(function.domain),
            ) else {
                return Err(Diagnostic::error(
                    format!("`{}` is defined in terms of itself", function.name),
                    function.span,
                )
                .note("only a function can be recursive"));
            };
            let shared = self.shared(function);
            let code = self.abstraction(body, &Scope::default())?;
            self.case.variables[code.0].name = function.name.clone();
            self.block.push(Statement::machine(
                Routine::Load,
                vec![Atom::Var(shared), Atom::Var(code)],
                function.span,
            ));
        }
        Ok(())
    }

    fn shared(&mut self, function: &Function) -> Var {
        self.compute(
            Routine::Shared,
            vec![Atom::Text(function.name.clone())],
            function.domain,
            function.span,
        )
    }

    fn equation(&mut self, equation: &'a term::Case) -> Refusable<Case> {
        let mut scope = Scope::default();
        let mut vars = Vec::new();
        for &local in std::iter::once(&equation.whole).chain(&equation.parts) {
            let info = self.semantics.local(local);
            let var = self.case.fresh(&info.name, info.domain, Sort::Node);
            scope = scope.with(local, Value::Atom(Atom::Var(var)));
            vars.push(var);
        }
        self.case.form = equation.form;
        self.case.parts = vars.split_off(1);
        self.node = Atom::Var(vars[0]);
        self.case.parameters = vars;
        self.case.fire(Rule::Cases);
        self.finish(&equation.body, &scope, &equation.sugar, equation.span)
    }

    /// Applies a right-hand side to the rest of its parameters, and starts on a new case.
    fn finish(
        &mut self,
        body: &'a Term,
        scope: &Scope<'a>,
        sugar: &[Rule],
        span: Span,
    ) -> Refusable<Case> {
        let (parameters, arguments, result) = self.parameters(body.domain);
        self.case.parameters.extend(parameters);
        self.case.fired.extend(sugar);
        let opening = std::mem::take(&mut self.block);
        let block = self.body(span, |this| this.run(body, scope, arguments, result))?;
        self.node = Atom::NoNode;
        let case = std::mem::replace(&mut self.case, empty_case(span));
        Ok(Case {
            body: [opening, block].concat(),
            span,
            ..case
        })
    }

    /// Variables for all the parameters of a function, the same as a stack of arguments, and the
    /// domain of the result.
    fn parameters(&mut self, function: Domain) -> (Vec<Var>, Vec<Value<'a>>, Domain) {
        let (domains, result) = self.semantics.domains.uncurry(function);
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        for domain in domains {
            let vars = self.variables(domain);
            arguments.push(match vars[..] {
                [var] => self.perhaps_suspended(var),
                _ => self.assemble(domain, &mut vars.iter().copied().map(Atom::Var)),
            });
            parameters.extend(vars);
        }
        arguments.reverse();
        (parameters, arguments, result)
    }

    fn perhaps_suspended(&self, var: Var) -> Value<'a> {
        if self.semantics.is_lazy
            && self
                .semantics
                .domains
                .is_data(self.case.variable(var).domain)
        {
            Value::Unforced(var)
        } else {
            Value::Atom(Atom::Var(var))
        }
    }

    fn fresh(&mut self, domain: Domain) -> Var {
        self.case.fresh(
            self.semantics.letter(domain),
            domain,
            Sort::of(domain, &self.semantics.domains),
        )
    }

    /// A variable for each component of a domain.
    fn variables(&mut self, domain: Domain) -> Vec<Var> {
        self.semantics
            .domains
            .flatten(domain)
            .into_iter()
            .map(|each| self.fresh(each))
            .collect()
    }

    /// A value of a domain, from its components in order.
    fn assemble(&self, domain: Domain, components: &mut impl Iterator<Item = Atom>) -> Value<'a> {
        match self.semantics.domains.components(domain) {
            Some(domains) => Value::Tuple(
                domains
                    .iter()
                    .map(|&each| self.assemble(each, components))
                    .collect(),
            ),
            None => components.next().map_or(NOTHING, Value::Atom),
        }
    }

    /// The components of some values, with a name for each function among them.
    fn components(&mut self, values: impl IntoIterator<Item = Value<'a>>) -> Refusable<Vec<Atom>> {
        let mut atoms = Vec::new();
        for value in values {
            match value {
                Value::Atom(atom) => atoms.push(atom),
                Value::Unforced(var) => atoms.push(Atom::Var(var)),
                Value::Tuple(parts) => atoms.extend(self.components(parts)?),
                Value::Code(term, scope) => atoms.push(Atom::Var(self.abstraction(term, &scope)?)),
            }
        }
        Ok(atoms)
    }

    /// Writes down a step whose outcome is in `result`.
    fn emit(&mut self, op: Op, operands: Vec<Atom>, result: Domain, span: Span) -> Value<'a> {
        let statement = Statement::new(op, operands, span);
        if result == Domain::ANSWER {
            self.block.push(Statement {
                ends: true,
                ..statement
            });
            return NOTHING;
        }
        let results = self.variables(result);
        let value = self.assemble(result, &mut results.iter().copied().map(Atom::Var));
        self.block.push(statement.giving(results));
        value
    }

    /// Writes down a step with one result.
    fn name(&mut self, op: Op, operands: Vec<Atom>, result: Domain, span: Span) -> Var {
        let var = self.fresh(result);
        self.block
            .push(Statement::new(op, operands, span).giving(vec![var]));
        var
    }

    fn compute(
        &mut self,
        routine: Routine,
        operands: Vec<Atom>,
        result: Domain,
        span: Span,
    ) -> Var {
        self.name(Op::Machine(routine), operands, result, span)
    }

    fn fail(&mut self, message: &str, span: Span) -> Value<'a> {
        self.emit(
            Op::Machine(Routine::Fail),
            vec![Atom::Text(message.to_owned()), self.node.clone()],
            Domain::ANSWER,
            span,
        )
    }
}
