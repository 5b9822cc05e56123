//! Pass 5: a run-time value is not returned; whoever wants it says where to put it.

use super::{Refusable, Rule};
use crate::domain::Domain;
use crate::middle::{Atom, Block, Case, Generator, Op, Role, Routine, Sort, Statement, Var, atoms};
use crate::term::Semantics;
use keiko_source::Span;

pub(super) fn run(generator: &mut Generator, semantics: &Semantics) -> Refusable {
    for procedure in generator {
        let mut results = semantics.domains.results(procedure.result);
        results.retain(|&domain| domain != Domain::STATE);
        for case in &mut procedure.cases {
            let target = Target::new(case, &results, semantics);
            case.fired
                .extend(target.registers.iter().map(|_| Rule::DestinationParameter));
            case.parameters.extend(&target.registers);
            case.rewrite(|case, body| block(case, body, &target, semantics));
        }
    }
    Ok(())
}

/// Where the results of a block go.
#[derive(Default)]
struct Target {
    registers: Vec<Var>,
    /// The compile-time results, which are still returned.
    statics: Vec<Sort>,
}

impl Target {
    fn new(case: &mut Case, results: &[Domain], semantics: &Semantics) -> Self {
        let mut target = Self::default();
        for &domain in results {
            match Sort::of(domain, &semantics.domains) {
                Sort::Register => target
                    .registers
                    .push(case.fresh("reg", domain, Sort::Register)),
                sort => target.statics.push(sort),
            }
        }
        target
    }
}

fn registers(vars: &[Var], span: Span) -> impl Iterator<Item = Statement> {
    vars.iter()
        .map(move |&var| Statement::machine(Routine::Register, Vec::new(), span).giving(vec![var]))
}

fn load(
    case: &mut Case,
    mut destinations: Vec<Atom>,
    mut values: Vec<Atom>,
    span: Span,
) -> Option<Statement> {
    case.fired.extend(values.iter().map(|_| Rule::Load));
    match values.len() {
        0 => None,
        1 => Some(Statement::machine(
            Routine::Load,
            vec![destinations.remove(0), values.remove(0)],
            span,
        )),
        _ => Some(Statement::machine(
            Routine::LoadAll,
            vec![Atom::List(destinations), Atom::List(values)],
            span,
        )),
    }
}

fn block(case: &mut Case, statements: Block, target: &Target, semantics: &Semantics) -> Block {
    let mut rewritten = Block::new();
    let count = statements.len();
    for (index, mut statement) in statements.into_iter().enumerate() {
        let (span, is_last) = (statement.span, index + 1 == count);
        match statement.op {
            Op::Give => {
                let (statics, values) = statement
                    .operands
                    .into_iter()
                    .partition(|each| case.sort(each).is_static());
                rewritten.extend(load(case, atoms(&target.registers), values, span));
                rewritten.extend(give(statics, span));
            }
            Op::Send => send(case, statement, &mut rewritten),
            Op::Lambda(_) => abstraction(case, statement, target, &mut rewritten, semantics),
            Op::Apply if is_last && !statement.ends => {
                let values: Vec<Var> = target
                    .registers
                    .iter()
                    .map(|&var| case.fresh("result", case.variable(var).domain, Sort::Register))
                    .collect();
                let after = load(case, atoms(&target.registers), atoms(&values), span);
                rewritten.push(statement.giving(values));
                rewritten.extend(after);
            }
            Op::Call(_) | Op::If if is_last && !statement.ends => {
                case.fired
                    .extend(target.registers.iter().map(|_| Rule::DestinationArgument));
                rewritten.push(direct(case, statement, target, semantics));
            }
            Op::Call(_) | Op::If | Op::Group => {
                let (statics, named): (Vec<Var>, Vec<Var>) = statement
                    .results
                    .iter()
                    .partition(|&&var| case.variable(var).sort.is_static());
                case.fired
                    .extend(named.iter().map(|_| Rule::DestinationNamed));
                rewritten.extend(registers(&named, span));
                let inner = Target {
                    registers: named,
                    statics: statics.iter().map(|&var| case.variable(var).sort).collect(),
                };
                statement.results = statics;
                rewritten.push(direct(case, statement, &inner, semantics));
            }
            _ => rewritten.push(statement),
        }
    }
    // The generator goes on even where the program cannot, so it needs something to go on with.
    if let Some(span) = rewritten
        .last()
        .filter(|last| last.ends)
        .map(|last| last.span)
    {
        rewritten.extend(give(
            target
                .statics
                .iter()
                .map(|sort| sort.placeholder())
                .collect(),
            span,
        ));
    }
    rewritten
}

fn give(statics: Vec<Atom>, span: Span) -> Option<Statement> {
    (!statics.is_empty()).then(|| Statement::new(Op::Give, statics, span))
}

/// Tells a call, or each block of a statement, where its results go.
fn direct(
    case: &mut Case,
    mut statement: Statement,
    target: &Target,
    semantics: &Semantics,
) -> Statement {
    if let Op::Call(_) = statement.op {
        statement.operands.extend(atoms(&target.registers));
    }
    for inner in &mut statement.blocks {
        *inner = block(case, std::mem::take(inner), target, semantics);
    }
    statement
}

/// Loads the values that are sent to a continuation. Environments wait for their own pass.
fn send(case: &mut Case, statement: Statement, block: &mut Block) {
    let pairs = statement.operands[0]
        .members()
        .iter()
        .cloned()
        .zip(statement.operands[1].members().iter().cloned());
    let (environments, values): (Vec<_>, Vec<_>) =
        pairs.partition(|(destination, _)| case.sort(destination).is_static());
    for (destination, environment) in environments {
        block.push(Statement::new(
            Op::Send,
            vec![Atom::List(vec![destination]), Atom::List(vec![environment])],
            statement.span,
        ));
    }
    let (destinations, values) = values.into_iter().unzip();
    block.extend(load(case, destinations, values, statement.span));
}

fn abstraction(
    case: &mut Case,
    mut statement: Statement,
    outer: &Target,
    rewritten: &mut Block,
    semantics: &Semantics,
) {
    let (span, body) = (statement.span, statement.blocks.remove(0));
    let Op::Lambda(lambda) = &mut statement.op else {
        return;
    };
    let body = if lambda.role == Role::Continuation {
        for var in std::mem::take(&mut lambda.parameters) {
            case.fire(Rule::DestinationContinuation);
            let op = if case.variable(var).sort.is_static() {
                Op::Unknown
            } else {
                Op::Machine(Routine::Register)
            };
            rewritten.push(Statement::new(op, Vec::new(), span).giving(vec![var]));
        }
        block(
            case,
            body,
            &Target {
                registers: outer.registers.clone(),
                statics: Vec::new(),
            },
            semantics,
        )
    } else {
        case.fire(Rule::DestinationTemplate);
        let target = Target::new(case, &lambda.gives, semantics);
        lambda.destinations = target.registers.clone();
        registers(&target.registers, span)
            .chain(block(case, body, &target, semantics))
            .collect()
    };
    rewritten.push(statement.around(vec![body]));
}
