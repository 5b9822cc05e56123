//! The primitives that every specification may use.

use super::declarations::syntax_domain;
use super::{Checked, Checker, Want};
use crate::domain::{Domain, Shape};
use crate::syntax::Category;
use crate::term::{Kind, Literal, Primitive, Term};
use keiko_arithmetic::Operator;
use keiko_source::{Diagnostic, Span};

pub(super) const NAMES: [&str; 19] = [
    "TRUE",
    "FALSE",
    "Number",
    "Text",
    "Character",
    "Times",
    "Div",
    "Mod",
    "Empty",
    "Is",
    "New",
    "Print",
    "Output",
    "Stop",
    "Wrong",
    "Fix",
    "Strict",
    "Cond",
    "Scond",
];

impl Checker<'_> {
    pub(super) fn library(&mut self, name: &str, span: Span, want: &Want) -> Checked<Term> {
        let (first, rest) = self.split(want);
        let constant = |primitive, domain| Ok(Term::primitive(primitive, Vec::new(), domain, span));
        let needs = match name {
            "Is" | "Print" => &[("STA", Domain::STATE)][..],
            "New" => &[("STA", Domain::STATE), ("LOC", Domain::LOCATION)],
            "Empty" => &[("ENV", Domain::ENVIRONMENT)],
            "Output" | "Stop" => &[("ANS", Domain::ANSWER)],
            _ => &[],
        };
        if let Some((role, _)) = needs
            .iter()
            .find(|&&(_, domain)| !self.declared.has(domain))
        {
            return Err(Diagnostic::error(
                format!("`{name}` needs the domain of interest `{role}`"),
                span,
            )
            .help(format!(
                "say which domain it is, as in `{role} = {}.`",
                if *role == "ENV" { "U" } else { &role[..1] }
            )));
        }
        match name {
            "TRUE" | "FALSE" => Ok(Term::new(
                Kind::Literal(Literal::Bool(name == "TRUE")),
                Domain::BOO,
                span,
            )),
            "Number" => self.token_value(Category::NUMERAL, Domain::INT, span),
            "Text" => self.token_value(Category::STRING, Domain::QUOTATION, span),
            "Character" => self.token_value(Category::CHARACTER, Domain::CHARACTER, span),
            "Times" | "Div" | "Mod" => {
                let operator = match name {
                    "Times" => Operator::Times,
                    "Div" => Operator::Div,
                    _ => Operator::Mod,
                };
                let is_known =
                    first == Some(Domain::INT) && self.split(&rest).0 == Some(Domain::INT);
                let operand = if is_known {
                    Domain::INT
                } else {
                    Domain::NUMBER
                };
                self.abstraction(&[operand; 2], span, |checker, operands| {
                    checker.arithmetic(operator, operands, span)
                })
            }
            "Empty" => constant(Primitive::EmptyEnvironment, Domain::ENVIRONMENT),
            "Is" => self.abstraction(&[Domain::STATE], span, |_, mut state| Ok(state.remove(0))),
            "New" => {
                let result = self
                    .domains
                    .intern(Shape::Product(vec![Domain::LOCATION, Domain::STATE]));
                self.operation(Primitive::New, &[Domain::STATE], result, span)
            }
            "Print" => self.operation(
                Primitive::Print,
                &[Domain::ANY, Domain::STATE],
                Domain::STATE,
                span,
            ),
            "Output" => self.operation(
                Primitive::Output,
                &[Domain::ANY, Domain::ANSWER],
                Domain::ANSWER,
                span,
            ),
            "Stop"
                if matches!(want, Want::Domain(Domain::ANSWER))
                    || !self.declared.has(Domain::STATE) =>
            {
                constant(Primitive::Stop, Domain::ANSWER)
            }
            "Stop" => self.operation(Primitive::Stop, &[Domain::STATE], Domain::ANSWER, span),
            "Wrong" => constant(Primitive::Wrong, Domain::BOTTOM),
            _ => Err(Diagnostic::error(
                format!("`{name}` must be applied to its argument here"),
                span,
            )),
        }
    }

    /// A primitive as a curried function.
    fn operation(
        &mut self,
        primitive: Primitive,
        parameters: &[Domain],
        result: Domain,
        span: Span,
    ) -> Checked<Term> {
        self.abstraction(parameters, span, |_, operands| {
            Ok(Term::primitive(primitive, operands, result, span))
        })
    }

    fn token_value(&mut self, category: Category, result: Domain, span: Span) -> Checked<Term> {
        let token = syntax_domain(self.grammar, category, &mut self.domains);
        self.operation(Primitive::Token, &[token], result, span)
    }
}
