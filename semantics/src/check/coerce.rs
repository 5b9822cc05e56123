//! The conversions that a specification may leave out: injections into sums, and the step from
//! a compile-time value to a run-time one.

use super::{Checked, Checker};
use crate::domain::Domain;
use crate::term::{Kind, Local, Primitive, Term};
use keiko_source::Diagnostic;

/// The run-time domain that holds the members of a compile-time one.
pub(super) fn lifted(domain: Domain) -> Domain {
    match domain {
        Domain::INT => Domain::NUMBER,
        Domain::BOO => Domain::TRUTH,
        other => other,
    }
}

impl Checker<'_> {
    pub(super) fn converts(&self, from: Domain, to: Domain) -> bool {
        if from == to || from == Domain::BOTTOM || lifted(from) == to {
            return true;
        }
        if self.domains.is_sum(to) {
            let summands = self.domains.summands(to);
            return match self.domains.is_sum(from) {
                true => {
                    to == Domain::ANY
                        || self
                            .domains
                            .summands(from)
                            .iter()
                            .all(|each| summands.contains(each))
                }
                false => self.summand_for(from, to).is_some(),
            };
        }
        if let (Some((from_argument, from_result)), Some((to_argument, to_result))) =
            (self.domains.as_function(from), self.domains.as_function(to))
        {
            return self.converts(to_argument, from_argument)
                && self.converts(from_result, to_result);
        }
        match (self.domains.components(from), self.domains.components(to)) {
            (Some(from), Some(to)) => {
                from.len() == to.len() && from.iter().zip(to).all(|(&a, &b)| self.converts(a, b))
            }
            _ => false,
        }
    }

    /// The summand of a sum that a domain is injected as.
    fn summand_for(&self, from: Domain, sum: Domain) -> Option<Domain> {
        let from = lifted(from);
        if sum == Domain::ANY {
            return self
                .domains
                .flatten(from)
                .iter()
                .all(|&part| self.domains.is_storable(part))
                .then_some(from);
        }
        let summands = self.domains.summands(sum);
        if summands.contains(&from) {
            return Some(from);
        }
        // Only tuples are searched: comparing function domains through a sum need not end.
        let components = self.domains.components(from)?;
        summands.into_iter().find(|&summand| {
            self.domains.components(summand).is_some_and(|wanted| {
                wanted.len() == components.len()
                    && components
                        .iter()
                        .zip(wanted)
                        .all(|(&a, &b)| a == b || !self.domains.is_code(b) && self.converts(a, b))
            })
        })
    }

    pub(super) fn coerce(&mut self, mut term: Term, to: Domain) -> Checked<Term> {
        let (from, span) = (term.domain, term.span);
        if !self.converts(from, to) {
            return Err(self.mismatch(&term, to));
        }
        if from == to || from == Domain::BOTTOM || self.domains.is_sum(from) {
            term.domain = to;
            return Ok(term);
        }
        if lifted(from) == to {
            return Ok(Term::primitive(Primitive::Lift, vec![term], to, span));
        }
        if let Some(summand) = self
            .summand_for(from, to)
            .filter(|_| self.domains.is_sum(to))
        {
            let member = self.coerce(term, summand)?;
            return Ok(Term::primitive(Primitive::Inject, vec![member], to, span));
        }
        if let (Some((accepted, _)), Some((argument, result))) =
            (self.domains.as_function(from), self.domains.as_function(to))
        {
            return self.abstraction(&[argument], span, |checker, mut variables| {
                let argument = checker.coerce(variables.remove(0), accepted)?;
                let call = checker.apply(term, argument);
                checker.coerce(call, result)
            });
        }
        let wanted = self.domains.components(to).unwrap_or_default().to_vec();
        let tuple = self.new_local("", from);
        let mut components = Vec::new();
        for (index, domain) in wanted.into_iter().enumerate() {
            let component = self.component(tuple, index, span);
            components.push(self.coerce(component, domain)?);
        }
        Ok(self.bind(
            tuple,
            term,
            Term::primitive(Primitive::Tuple, components, to, span),
        ))
    }

    /// One component of a variable that holds a tuple.
    pub(super) fn component(
        &mut self,
        tuple: Local,
        index: usize,
        span: keiko_source::Span,
    ) -> Term {
        let tuple = self.variable(tuple, span);
        let domain = self
            .domains
            .components(tuple.domain)
            .map_or(Domain::BOTTOM, |components| components[index]);
        Term::primitive(Primitive::Select(index), vec![tuple], domain, span)
    }

    fn mismatch(&self, term: &Term, wanted: Domain) -> Diagnostic {
        let (expected, found) = (self.show(wanted), self.show(term.domain));
        let error = Diagnostic::error(format!("expected {expected}, found {found}"), term.span)
            .label(format!("this is in {found}"));
        let (arguments, _) = self.domains.uncurry(term.domain);
        let (wanted_arguments, _) = self.domains.uncurry(wanted);
        let is_table = [Domain::STATE, Domain::ENVIRONMENT].contains(&wanted);
        if self.domains.is_sum(term.domain) && self.converts(wanted, term.domain) {
            error.help(format!("project it with `|{expected}`, after a test `?{expected}` if it may be something else"))
        } else if lifted(wanted) == term.domain {
            error.note(format!(
                "{expected} is known while compiling, and {found} only when the program runs"
            ))
        } else if is_table && matches!(*term.kind, Kind::Lambda(..)) {
            error.help("make a new state or environment by updating one, as in `s[v/l]`")
        } else if arguments.len() > wanted_arguments.len() && !self.domains.is_sum(wanted) {
            error.help(format!(
                "is an argument missing? The next would be in {}",
                self.show(arguments[0])
            ))
        } else {
            error
        }
    }
}
