//! The domain checker: from a specification as written to checked [`Semantics`].

mod application;
mod coerce;
mod declarations;
mod equations;
mod expressions;
mod library;
mod operators;
mod recursion;
mod start;

use crate::domain::{Domain, Domains};
use crate::given::Given;
use crate::isl::ast::Document;
use crate::syntax::Grammar;
use crate::term::{Kind, Local, LocalInfo, Semantics, Term};
use declarations::Declarations;
use keiko_source::{Diagnostic, Outcome, Span};

type Checked<T> = Result<T, Diagnostic>;

/// What the context of an expression knows of its domain.
#[derive(Clone)]
enum Want {
    Domain(Domain),
    /// It will be applied to these, of which there may be none.
    AppliedTo(Vec<Domain>),
}

const ANYTHING: Want = Want::AppliedTo(Vec::new());

struct Checker<'a> {
    grammar: &'a Grammar,
    declared: Declarations<'a>,
    domains: Domains,
    /// The name, domain and place of each function that has a signature.
    signatures: Vec<(&'a str, Domain, Span)>,
    given: Vec<Given>,
    locals: Vec<LocalInfo>,
    /// Innermost last. Syntax variables are named with their brackets.
    scope: Vec<(String, Local)>,
}

pub(crate) fn check(document: &Document) -> Outcome<Semantics> {
    Outcome::from(Grammar::new(document)).and_then(|grammar| {
        let mut domains = Domains::new();
        Outcome::from(Declarations::new(document, &grammar, &mut domains)).and_then(|declared| {
            let checker = Checker {
                grammar: &grammar,
                declared,
                domains,
                signatures: Vec::new(),
                given: Vec::new(),
                locals: Vec::new(),
                scope: Vec::new(),
            };
            checker.semantics(document)
        })
    })
}

impl<'a> Checker<'a> {
    fn semantics(mut self, document: &'a Document) -> Outcome<Semantics> {
        let mut functions = match self.functions(document) {
            Ok(functions) => functions,
            Err(diagnostics) => {
                return Outcome {
                    value: None,
                    diagnostics,
                };
            }
        };
        recursion::mark(&mut functions);
        Outcome::from(self.main(document, &functions)).map(|(start, main)| Semantics {
            grammar: self.grammar.clone(),
            is_lazy: !self.declared.has(Domain::STATE) && !self.declared.has(Domain::ANSWER),
            store_is_tagged: self
                .declared
                .store
                .is_some_and(|(_, stored)| self.domains.is_sum(stored)),
            templates: self.declared.templates,
            letters: self.declared.letters,
            domains: self.domains,
            functions,
            locals: self.locals,
            main,
            start,
            given: self.given,
        })
    }

    fn new_local(&mut self, name: &str, domain: Domain) -> Local {
        self.locals.push(LocalInfo {
            name: name.to_owned(),
            domain,
            uses: 0,
        });
        Local(self.locals.len() as u32 - 1)
    }

    fn variable(&mut self, local: Local, span: Span) -> Term {
        let info = &mut self.locals[local.0 as usize];
        info.uses += 1;
        Term::new(Kind::Variable(local), info.domain, span)
    }

    fn lambda(&mut self, parameter: Local, body: Term, span: Span) -> Term {
        let domain = self
            .domains
            .function(&[self.locals[parameter.0 as usize].domain], body.domain);
        Term::new(Kind::Lambda(parameter, body), domain, span)
    }

    /// `Lam x1 ... xn. body`, for a body that is built from the variables.
    fn abstraction(
        &mut self,
        parameters: &[Domain],
        span: Span,
        body: impl FnOnce(&mut Self, Vec<Term>) -> Checked<Term>,
    ) -> Checked<Term> {
        let locals: Vec<Local> = parameters
            .iter()
            .map(|&domain| self.new_local("", domain))
            .collect();
        let variables = locals
            .iter()
            .map(|&local| self.variable(local, span))
            .collect();
        let body = body(self, variables)?;
        Ok(locals
            .into_iter()
            .rev()
            .fold(body, |body, local| self.lambda(local, body, span)))
    }

    /// Applies a function to an argument that is already in the right domain.
    fn apply(&self, function: Term, argument: Term) -> Term {
        let domain = self
            .domains
            .as_function(function.domain)
            .map_or(Domain::BOTTOM, |(_, result)| result);
        let span = function.span.to(argument.span);
        let (head, mut arguments) = match *function.kind {
            Kind::Apply(head, arguments) => (head, arguments),
            _ => (function, Vec::new()),
        };
        arguments.push(argument);
        Term::new(Kind::Apply(head, arguments), domain, span)
    }

    /// `(Lam local. body) value`
    fn bind(&mut self, local: Local, value: Term, body: Term) -> Term {
        let span = body.span;
        let function = self.lambda(local, body, span);
        self.apply(function, value)
    }

    fn show(&self, domain: Domain) -> String {
        self.domains.show(domain)
    }
}
