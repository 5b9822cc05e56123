//! The domains of applications, including those of `Fix` and `Strict`.

use super::{ANYTHING, Checked, Checker, Want};
use crate::domain::Domain;
use crate::isl::ast::{Expr, ExprKind, Name, Pattern};
use crate::term::{Kind, Term};
use keiko_source::{Diagnostic, Span};

impl Checker<'_> {
    pub(super) fn application(&mut self, expr: &Expr, want: &Want) -> Checked<Term> {
        let (mut head, mut arguments) = (expr, Vec::new());
        while let ExprKind::Apply(function, argument) = &*head.kind {
            arguments.insert(0, argument);
            head = function;
        }
        let special = head.as_name().filter(|&name| !self.is_defined(name));
        let (mut term, rest) = match (special, arguments.as_slice()) {
            (Some("Fix"), [function, rest @ ..]) => (
                self.fix(
                    function,
                    &if rest.is_empty() {
                        want.clone()
                    } else {
                        ANYTHING
                    },
                )?,
                rest,
            ),
            (Some("Strict"), [function, rest @ ..]) => {
                let strict = |term: Term| Term {
                    domain: term.domain,
                    span: term.span,
                    kind: Box::new(Kind::Strict(term)),
                };
                return self.open_application(function, rest, want, strict);
            }
            (Some("Print" | "Output"), [value, rest @ ..]) => {
                let value = self.infer(value)?;
                let function = self.elaborate(head, &Want::AppliedTo(vec![value.domain]))?;
                (self.pass(function, value)?, rest)
            }
            _ if special == Some("Times")
                || matches!(*head.kind, ExprKind::Lambda(..) | ExprKind::If(..)) =>
            {
                return self.open_application(head, &arguments, want, |term| term);
            }
            _ => (self.infer(head)?, arguments.as_slice()),
        };
        for argument in rest {
            term = match self.domains.as_function(term.domain) {
                Some((wanted, _)) => {
                    let argument = self.check(argument, wanted)?;
                    self.apply(term, argument)
                }
                None if term.domain == Domain::ENVIRONMENT => self.look_up(term, argument)?,
                None => {
                    let argument = self.infer(argument)?;
                    self.pass(term, argument)?
                }
            };
        }
        Ok(term)
    }

    /// An application whose function, such as an abstraction, learns its domain from its arguments.
    fn open_application(
        &mut self,
        head: &Expr,
        arguments: &[&Expr],
        want: &Want,
        wrap: impl FnOnce(Term) -> Term,
    ) -> Checked<Term> {
        let mut terms = Vec::new();
        let mut receiver = Some(head);
        for argument in arguments {
            let (declared, inner) = match receiver.map(|each| &*each.kind) {
                Some(ExprKind::Lambda(Pattern::Single(binder), body)) => {
                    (self.declared_domain(binder)?, Some(body))
                }
                _ => (None, None),
            };
            terms.push(self.fit(argument, &declared.map_or(ANYTHING, Want::Domain))?);
            receiver = inner;
        }
        let given: Vec<Domain> = terms.iter().map(|term| term.domain).collect();
        let want = match want {
            &Want::Domain(result) => Want::Domain(self.domains.function(&given, result)),
            Want::AppliedTo(later) => Want::AppliedTo([given.as_slice(), later].concat()),
        };
        let function = wrap(self.elaborate(head, &want)?);
        terms
            .into_iter()
            .try_fold(function, |function, argument| self.pass(function, argument))
    }

    /// Applies a term to an argument that has been elaborated.
    pub(super) fn pass(&mut self, function: Term, argument: Term) -> Checked<Term> {
        match self.domains.as_function(function.domain) {
            Some((wanted, _)) => {
                let argument = self.coerce(argument, wanted)?;
                Ok(self.apply(function, argument))
            }
            None if function.domain == Domain::BOTTOM => Ok(self.apply(function, argument)),
            None if [Domain::STATE, Domain::ENVIRONMENT].contains(&function.domain) => {
                self.consult(function, argument)
            }
            None => {
                let found = self.show(function.domain);
                let error =
                    Diagnostic::error(format!("expected a function, found {found}"), function.span)
                        .label(format!("this is in {found}"))
                        .also(argument.span, "so it cannot take this argument");
                let summand = self
                    .domains
                    .summands(function.domain)
                    .into_iter()
                    .find(|&each| self.domains.as_function(each).is_some());
                Err(summand.into_iter().fold(error, |error, each| {
                    error.help(format!("project it with `|{}`", self.show(each)))
                }))
            }
        }
    }

    fn fix(&mut self, function: &Expr, want: &Want) -> Checked<Term> {
        let declared = match &*function.kind {
            ExprKind::Lambda(Pattern::Single(binder), _) => self.declared_domain(binder)?,
            ExprKind::Lambda(Pattern::Tuple(_, span), _) => return Err(fix_of_tuple(*span)),
            _ => None,
        };
        let domain = match want {
            &Want::Domain(domain) if !self.domains.is_sum(domain) || declared.is_none() => {
                Some(domain)
            }
            _ => declared,
        };
        let function = match domain {
            Some(domain) => {
                let endofunction = self.domains.function(&[domain], domain);
                self.check(function, endofunction)?
            }
            None => match &*function.kind {
                ExprKind::Lambda(Pattern::Single(binder), _) => {
                    return Err(fix_of_unknown(&binder.name));
                }
                _ => self.infer(function)?,
            },
        };
        let span = function.span;
        let domain = self
            .domains
            .as_function(function.domain)
            .map_or(function.domain, |(argument, _)| argument);
        if self.domains.components(domain).is_some() {
            return Err(fix_of_tuple(span));
        }
        let endofunction = self.domains.function(&[domain], domain);
        Ok(Term::new(
            Kind::Fix(self.coerce(function, endofunction)?),
            domain,
            span,
        ))
    }
}

fn fix_of_unknown(name: &Name) -> Diagnostic {
    let text = &name.text;
    Diagnostic::error(format!("the domain of `{text}` is not known"), name.span).help(format!(
        "give the domain of the fixed point, as in `{text}:[N -> C]`"
    ))
}

fn fix_of_tuple(span: Span) -> Diagnostic {
    Diagnostic::error("the fixed point of a tuple cannot be compiled", span).help(
        "nest one `Fix` in another, or take the fixed point of an environment that holds the parts",
    )
}
