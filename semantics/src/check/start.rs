//! The meaning of a whole program: the starting valuator, given whatever else it takes.

use super::coerce::lifted;
use super::{Checked, Checker};
use crate::domain::Domain;
use crate::isl::ast::Document;
use crate::syntax::Category;
use crate::term::{Case, Definition, Function, Kind, Primitive, Term};
use keiko_source::{Diagnostic, Span};
use std::cmp::Reverse;

impl Checker<'_> {
    pub(super) fn main(
        &mut self,
        document: &Document,
        functions: &[Function],
    ) -> Checked<(Category, Case)> {
        let is_chosen = |function: &Function| {
            document
                .start
                .as_ref()
                .is_none_or(|name| name.text == function.name)
        };
        let candidates = functions
            .iter()
            .enumerate()
            .filter_map(|(index, function)| {
                let (phrase, _) = self.domains.as_function(function.domain)?;
                let is_valuator = matches!(function.definition, Definition::Valuator(_));
                Some((index, phrase, self.domains.as_category(phrase)?))
                    .filter(|_| is_valuator && is_chosen(function))
            });
        // A whole program can contain more kinds of phrase than any part of it can.
        let chosen = candidates.min_by_key(|&(.., category)| Reverse(self.grammar.reach(category)));
        let (index, phrase, category) = chosen.ok_or_else(|| match &document.start {
            Some(name) => {
                Diagnostic::error(format!("`{}` is not a valuator", name.text), name.span)
            }
            None => Diagnostic::error("this specification has no valuator", Span::at(0)).help(
                "give the meaning of programs, as in `E : [Exp -> N].` and `E[|n|] = Number[|n|].`",
            ),
        })?;
        let span = document
            .start
            .as_ref()
            .map_or(functions[index].span, |name| name.span);
        let whole = self.new_local("node", phrase);
        let program = self.variable(whole, span);
        let mut meaning = self.apply(
            Term::new(Kind::Function(index), functions[index].domain, span),
            program,
        );
        while let Some((argument, _)) = self.domains.as_function(meaning.domain) {
            let argument = self.initial(argument, span)?;
            meaning = self.apply(meaning, argument);
        }
        let body = self.answer(meaning, span)?;
        Ok((
            category,
            Case {
                form: None,
                whole,
                parts: Vec::new(),
                body,
                sugar: Vec::new(),
                span,
            },
        ))
    }

    /// The empty environment, the initial state, or a continuation that prints what it is given.
    fn initial(&mut self, domain: Domain, span: Span) -> Checked<Term> {
        let constant = |primitive| Ok(Term::primitive(primitive, Vec::new(), domain, span));
        let (parameters, result) = self.domains.uncurry(domain);
        let can_finish = result == Domain::ANSWER
            || result == Domain::STATE && parameters.last() == Some(&Domain::STATE);
        match domain {
            Domain::ENVIRONMENT => constant(Primitive::EmptyEnvironment),
            Domain::STATE => constant(Primitive::InitialState),
            _ if can_finish => self.abstraction(&parameters, span, |checker, mut values| {
                if result == Domain::ANSWER {
                    return checker.output(values, span);
                }
                let state = values.remove(values.len() - 1);
                checker
                    .printable(values)?
                    .into_iter()
                    .try_fold(state, |state, value| {
                        Ok(Term::primitive(
                            Primitive::Print,
                            vec![value, state],
                            Domain::STATE,
                            span,
                        ))
                    })
            }),
            _ => Err(Diagnostic::error(
                format!(
                    "a program cannot start without a member of {}",
                    self.show(domain)
                ),
                span,
            )
            .note("the starting valuator may take an environment, continuations and a state")
            .help("write a valuator for whole programs, and name it with `Start P.`")),
        }
    }

    /// Prints the values in a result, and stops.
    fn answer(&mut self, result: Term, span: Span) -> Checked<Term> {
        if result.domain == Domain::ANSWER {
            return Ok(result);
        }
        let local = self.new_local("", result.domain);
        let values = match self.domains.components(result.domain).map(<[Domain]>::len) {
            Some(count) => (0..count)
                .map(|index| self.component(local, index, span))
                .collect(),
            None => vec![self.variable(local, span)],
        };
        let body = self.output(values, span)?;
        Ok(self.bind(local, result, body))
    }

    fn output(&mut self, values: Vec<Term>, span: Span) -> Checked<Term> {
        let stop = Term::primitive(Primitive::Stop, Vec::new(), Domain::ANSWER, span);
        let print = |rest, value| {
            Term::primitive(Primitive::Output, vec![value, rest], Domain::ANSWER, span)
        };
        Ok(self.printable(values)?.into_iter().rev().fold(stop, print))
    }

    fn printable(&mut self, mut values: Vec<Term>) -> Checked<Vec<Term>> {
        values.retain(|value| self.domains.is_storable(lifted(value.domain)));
        values
            .into_iter()
            .map(|value| self.coerce(value, Domain::ANY))
            .collect()
    }
}
