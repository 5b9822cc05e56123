//! Finds the functions that can be labels: those that never have to return to their caller.
//!
//! A function that gives an answer is one by its domain. Any other is one if it is only ever
//! called as the last step of the block that names it, like the `c` of `Fix (Lam c s. ...)`.

use crate::domain::Domain;
use crate::middle::{Block, Case, Generator, Op, Role, Var};
use crate::term::Semantics;
use rustc_hash::FxHashMap;

/// For each procedure, whether each of its parameters is a label.
pub(super) type Signatures = Vec<Vec<bool>>;

pub(super) fn signatures(generator: &Generator, semantics: &Semantics) -> Signatures {
    let mut signatures: Signatures = generator
        .iter()
        .map(|procedure| {
            let case = &procedure.cases[0];
            let is_candidate = |&var: &Var| {
                let domain = case.variable(var).domain;
                let is_like_procedure = semantics.domains.uncurry(domain).1 == procedure.result;
                semantics.domains.is_continuation(domain)
                    || is_like_procedure && may_be_label(domain, semantics)
            };
            case.parameters.iter().map(is_candidate).collect()
        })
        .collect();
    loop {
        let before = signatures.clone();
        for (index, procedure) in generator.iter().enumerate() {
            for case in &procedure.cases {
                let labels = in_case(case, index, &signatures, semantics);
                signatures[index] = case.parameters.iter().map(|var| labels[var.0]).collect();
            }
        }
        if signatures == before {
            return signatures;
        }
    }
}

/// Whether each variable of a case is a label.
pub(super) fn in_case(
    case: &Case,
    procedure: usize,
    signatures: &Signatures,
    semantics: &Semantics,
) -> Vec<bool> {
    let mut search = Search {
        case,
        signatures,
        semantics,
        homes: FxHashMap::default(),
        refuted: vec![false; case.variables.len()],
        contexts: 0,
    };
    loop {
        let before = search.refuted.clone();
        let parameters = case.parameters.iter().zip(&signatures[procedure]);
        search.homes = parameters
            .filter(|(_, is_label)| **is_label)
            .map(|(&var, _)| (var, 0))
            .collect();
        search.block(&case.body, 0);
        if search.refuted == before {
            return (0..before.len())
                .map(|index| !before[index] && search.homes.contains_key(&Var(index)))
                .collect();
        }
    }
}

fn may_be_label(domain: Domain, semantics: &Semantics) -> bool {
    let domains = &semantics.domains;
    let (_, result) = domains.uncurry(domain);
    let is_template = semantics.is_lazy || semantics.templates.contains(&domain);
    domains.is_code(domain)
        && result != Domain::ANSWER
        && !domains.is_static(result)
        && !is_template
}

/// A context is a block together with all the blocks that are last steps of it.
struct Search<'a> {
    case: &'a Case,
    signatures: &'a Signatures,
    semantics: &'a Semantics,
    /// The context in which each candidate was named.
    homes: FxHashMap<Var, usize>,
    refuted: Vec<bool>,
    contexts: usize,
}

impl Search<'_> {
    fn never_returns(&self, var: Var) -> bool {
        self.semantics
            .domains
            .is_continuation(self.case.variable(var).domain)
    }

    fn block(&mut self, block: &Block, context: usize) {
        for (position, statement) in block.iter().enumerate() {
            let is_last = position + 1 == block.len();
            for (index, operand) in statement.operands.iter().enumerate() {
                let is_jump = match statement.op {
                    Op::Apply => index == 0,
                    Op::Call(callee) => self.signatures[callee][index],
                    _ => false,
                };
                for var in std::iter::once(operand)
                    .chain(operand.members())
                    .filter_map(|atom| atom.as_var())
                {
                    let is_at_home = self.homes.get(&var) == Some(&context);
                    self.refuted[var.0] |=
                        !(self.never_returns(var) || is_jump && is_last && is_at_home);
                }
            }
            let mut continues_context = is_last;
            if let Op::Lambda(lambda) = &statement.op {
                let name = statement.results[0];
                let is_candidate = lambda.role == Role::Function
                    && may_be_label(self.case.variable(name).domain, self.semantics);
                if is_candidate || self.never_returns(name) {
                    self.homes.insert(name, context);
                }
                continues_context = is_candidate && !self.refuted[name.0];
            }
            self.contexts += 1;
            let inner = if continues_context {
                context
            } else {
                self.contexts
            };
            statement
                .blocks
                .iter()
                .for_each(|each| self.block(each, inner));
        }
    }
}
