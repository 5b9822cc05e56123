//! A checked specification: lambda terms in which every injection is explicit and every part
//! knows its domain. The evaluator runs these, and the passes turn them into a code generator.

use crate::domain::{Domain, Domains};
use crate::given::Given;
use crate::passes::Rule;
use crate::syntax::{Category, Grammar};
use keiko_arithmetic::{Comparison, Operator};
use keiko_source::Span;

pub(crate) struct Semantics {
    pub grammar: Grammar,
    pub domains: Domains,
    pub functions: Vec<Function>,
    pub locals: Vec<LocalInfo>,
    /// Takes a whole program to its answer.
    pub main: Case,
    pub start: Category,
    /// With neither states nor answers nothing fixes an order, so an argument is evaluated only
    /// if it is needed.
    pub is_lazy: bool,
    /// The domains of interest `TEM` and `THU`.
    pub templates: Vec<Domain>,
    /// The letter that conventionally ranges over each domain.
    pub letters: Vec<(Domain, String)>,
    /// The primitives that are given in Keiko.
    pub given: Vec<Given>,
    /// Whether the store holds members of a sum.
    pub store_is_tagged: bool,
}

pub(crate) struct Function {
    pub name: String,
    pub domain: Domain,
    pub definition: Definition,
    /// Whether it is an auxiliary function whose unfolding would come back to it.
    pub is_recursive: bool,
    /// The text of its first equation, or of its signature if it has none.
    pub written: Span,
    pub span: Span,
}

pub(crate) enum Definition {
    /// Defined by cases on its first argument, which is syntax.
    Valuator(Vec<Case>),
    Auxiliary(Term, Vec<Rule>),
}

pub(crate) struct Case {
    /// `None` matches every phrase.
    pub form: Option<usize>,
    pub whole: Local,
    pub parts: Vec<Local>,
    pub body: Term,
    pub sugar: Vec<Rule>,
    pub span: Span,
}

/// The case of a valuator that applies to a form.
pub(crate) fn case_for(cases: &[Case], form: Option<usize>) -> Option<&Case> {
    cases
        .iter()
        .find(|case| case.form.is_none() || case.form == form)
}

/// A bound variable. No two binders share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Local(pub u32);

pub(crate) struct LocalInfo {
    pub name: String,
    pub domain: Domain,
    pub uses: usize,
}

pub(crate) struct Term {
    pub kind: Box<Kind>,
    pub domain: Domain,
    pub span: Span,
}

pub(crate) enum Kind {
    Variable(Local),
    Function(usize),
    Literal(Literal),
    Lambda(Local, Term),
    Apply(Term, Vec<Term>),
    If(Term, Term, Term),
    Fix(Term),
    Strict(Term),
    Primitive(Primitive, Vec<Term>),
}

pub(crate) enum Literal {
    Int(i32),
    Bool(bool),
    Quotation(String),
    /// The one member of a singleton domain.
    Atom,
    Identifier(String),
    /// A component of the environment, used as a key beside identifiers.
    Selector(String),
}

/// An operation with all its operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Primitive {
    Tuple,
    Select(usize),
    /// From `INT` to `N`, or from `BOO` to `T`.
    Lift,
    /// From the operand's domain into a sum.
    Inject,
    /// From a sum to a summand or to a smaller sum: the domain of the term.
    Project,
    Test(Domain),
    Arithmetic(Operator),
    Compare(Comparison),
    /// Table and key, where the table is an environment or a state.
    Consult,
    /// Table, value and key.
    Update,
    EmptyEnvironment,
    InitialState,
    /// The value of a numeral, string or character token.
    Token,
    /// Value and state.
    Print,
    /// A value, and the answer that follows it.
    Output,
    New,
    Stop,
    Wrong,
    Given(usize),
}

impl Term {
    pub(crate) fn new(kind: Kind, domain: Domain, span: Span) -> Self {
        Self {
            kind: Box::new(kind),
            domain,
            span,
        }
    }

    pub(crate) fn primitive(
        primitive: Primitive,
        operands: Vec<Term>,
        domain: Domain,
        span: Span,
    ) -> Self {
        Self::new(Kind::Primitive(primitive, operands), domain, span)
    }

    /// Whether it only fetches a value from a tuple, a sum or the state. A look-up does not
    /// count, because the environment may be a fixed point that is still being made.
    pub(crate) fn is_access(&self) -> bool {
        let mut term = self;
        while let Kind::Primitive(Primitive::Select(_) | Primitive::Project, operands) = &*term.kind
        {
            term = &operands[0];
        }
        match &*term.kind {
            Kind::Primitive(Primitive::Consult, operands) => operands[0].domain == Domain::STATE,
            _ => !std::ptr::eq(term, self),
        }
    }

    /// Visits it and everything inside it.
    pub(crate) fn visit(&self, action: &mut impl FnMut(&Term)) {
        action(self);
        let inside: Vec<&Term> = match &*self.kind {
            Kind::Variable(_) | Kind::Function(_) | Kind::Literal(_) => Vec::new(),
            Kind::Lambda(_, body) | Kind::Fix(body) | Kind::Strict(body) => vec![body],
            Kind::Apply(head, arguments) => std::iter::once(head).chain(arguments).collect(),
            Kind::If(test, yes, no) => vec![test, yes, no],
            Kind::Primitive(_, operands) => operands.iter().collect(),
        };
        inside.into_iter().for_each(|term| term.visit(action));
    }
}

/// How an argument is passed. The evaluator and the generator must agree on it.
#[derive(PartialEq, Eq)]
pub(crate) enum Passing {
    Evaluated,
    /// Code, which does nothing until it is applied or taken as the answer.
    Delayed,
    /// Data that is evaluated if it is needed.
    Suspended,
}

impl Semantics {
    pub(crate) fn local(&self, local: Local) -> &LocalInfo {
        &self.locals[local.0 as usize]
    }

    /// A name for a variable in a domain.
    pub(crate) fn letter(&self, domain: Domain) -> &str {
        let conventional = self.letters.iter().find(|&&(each, _)| each == domain);
        conventional
            .map(|(_, letter)| letter.as_str())
            .unwrap_or(match domain {
                Domain::INT | Domain::NUMBER => "n",
                Domain::BOO | Domain::TRUTH => "t",
                Domain::ENVIRONMENT => "p",
                Domain::STATE => "s",
                _ if self.domains.as_category(domain).is_some() => "key",
                _ if self.domains.is_continuation(domain) => "k",
                _ if self.domains.is_code(domain) => "f",
                _ => "v",
            })
    }

    pub(crate) fn passing(&self, argument: &Term) -> Passing {
        if self.domains.is_code(argument.domain) && !argument.is_access() {
            Passing::Delayed
        } else if self.is_lazy && self.domains.is_data(argument.domain) {
            Passing::Suspended
        } else {
            Passing::Evaluated
        }
    }

    /// How a primitive takes an operand: only an environment can hold a suspension.
    pub(crate) fn passing_to(&self, primitive: Primitive, operand: &Term) -> Passing {
        match self.passing(operand) {
            Passing::Suspended if primitive != Primitive::Update => Passing::Evaluated,
            passing => passing,
        }
    }
}
