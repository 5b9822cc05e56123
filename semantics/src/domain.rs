//! Semantic domains. Equal domains have the same number; recursion passes through sums.

use crate::syntax::Category;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Domain(usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    /// One of the constants of [`Domain`].
    Basic(&'static str),
    Singleton(String),
    Syntax(Category),
    /// The number of a list of summands, which can be filled in after the sum is in use.
    Sum(usize),
    Function(Domain, Domain),
    Product(Vec<Domain>),
}

const BASIC: [&str; 12] = [
    "INT",
    "BOO",
    "N",
    "T",
    "Q",
    "H",
    "LOC",
    "STA",
    "ENV",
    "ANS",
    "any domain",
    "a value",
];

impl Domain {
    /// Integers that are known while code is generated.
    pub(crate) const INT: Self = Self(0);
    /// Truth values that are known while code is generated.
    pub(crate) const BOO: Self = Self(1);
    pub(crate) const NUMBER: Self = Self(2);
    pub(crate) const TRUTH: Self = Self(3);
    pub(crate) const QUOTATION: Self = Self(4);
    pub(crate) const CHARACTER: Self = Self(5);
    pub(crate) const LOCATION: Self = Self(6);
    pub(crate) const STATE: Self = Self(7);
    pub(crate) const ENVIRONMENT: Self = Self(8);
    pub(crate) const ANSWER: Self = Self(9);
    /// The domain of `Wrong`, which fits anywhere.
    pub(crate) const BOTTOM: Self = Self(10);
    /// The sum of everything, which printing takes.
    pub(crate) const ANY: Self = Self(11);

    /// The domains that every specification has, under these names.
    pub(crate) fn built_in(name: &str) -> Option<Self> {
        BASIC[..=Self::CHARACTER.0]
            .iter()
            .position(|&each| each == name)
            .map(Self)
    }
}

pub(crate) struct Domains {
    shapes: Vec<Shape>,
    numbers: FxHashMap<Shape, Domain>,
    names: FxHashMap<Domain, String>,
    sums: Vec<Vec<Domain>>,
}

impl Domains {
    pub(crate) fn new() -> Self {
        let shapes = BASIC.map(Shape::Basic).to_vec();
        let built_in = BASIC[..=Domain::CHARACTER.0].iter().enumerate();
        let names = built_in
            .map(|(index, &name)| (Domain(index), name.to_owned()))
            .collect();
        Self {
            shapes,
            numbers: FxHashMap::default(),
            names,
            sums: Vec::new(),
        }
    }

    pub(crate) fn intern(&mut self, shape: Shape) -> Domain {
        *self.numbers.entry(shape).or_insert_with_key(|shape| {
            self.shapes.push(shape.clone());
            Domain(self.shapes.len() - 1)
        })
    }

    /// `[arguments -> result]`, curried.
    pub(crate) fn function(&mut self, arguments: &[Domain], result: Domain) -> Domain {
        arguments.iter().rev().fold(result, |rest, &argument| {
            self.intern(Shape::Function(argument, rest))
        })
    }

    pub(crate) fn new_sum(&mut self) -> Domain {
        self.sums.push(Vec::new());
        self.intern(Shape::Sum(self.sums.len() - 1))
    }

    pub(crate) fn fill_sum(&mut self, sum: Domain, summands: Vec<Domain>) {
        if let Shape::Sum(index) = self.shapes[sum.0] {
            self.sums[index] = summands;
        }
    }

    /// Names a domain for messages, unless it has a name.
    pub(crate) fn christen(&mut self, domain: Domain, name: &str) {
        self.names.entry(domain).or_insert_with(|| name.to_owned());
    }

    pub(crate) fn shape(&self, domain: Domain) -> &Shape {
        &self.shapes[domain.0]
    }

    pub(crate) fn as_function(&self, domain: Domain) -> Option<(Domain, Domain)> {
        match self.shape(domain) {
            &Shape::Function(argument, result) => Some((argument, result)),
            _ => None,
        }
    }

    pub(crate) fn as_category(&self, domain: Domain) -> Option<Category> {
        match self.shape(domain) {
            &Shape::Syntax(category) => Some(category),
            _ => None,
        }
    }

    pub(crate) fn components(&self, domain: Domain) -> Option<&[Domain]> {
        match self.shape(domain) {
            Shape::Product(components) => Some(components),
            _ => None,
        }
    }

    pub(crate) fn is_sum(&self, domain: Domain) -> bool {
        domain == Domain::ANY || matches!(self.shape(domain), Shape::Sum(_))
    }

    /// The summands of a sum; any other domain is its own only summand.
    pub(crate) fn summands(&self, domain: Domain) -> Vec<Domain> {
        match self.shape(domain) {
            &Shape::Sum(index) => self.sums[index].clone(),
            _ => vec![domain],
        }
    }

    /// Every argument of a curried function, and what it finally gives.
    pub(crate) fn uncurry(&self, mut domain: Domain) -> (Vec<Domain>, Domain) {
        let mut arguments = Vec::new();
        while let Some((argument, result)) = self.as_function(domain) {
            arguments.push(argument);
            domain = result;
        }
        (arguments, domain)
    }

    /// The components of nested products, in order.
    pub(crate) fn flatten(&self, domain: Domain) -> Vec<Domain> {
        match self.components(domain) {
            Some(components) => components
                .iter()
                .flat_map(|&each| self.flatten(each))
                .collect(),
            None => vec![domain],
        }
    }

    /// The components of a result. An answer has none, since it is never handed back.
    pub(crate) fn results(&self, domain: Domain) -> Vec<Domain> {
        if domain == Domain::ANSWER {
            Vec::new()
        } else {
            self.flatten(domain)
        }
    }

    /// The components of all a function's arguments, apart from the state.
    pub(crate) fn arguments(&self, function: Domain) -> Vec<Domain> {
        let components = self
            .uncurry(function)
            .0
            .into_iter()
            .flat_map(|each| self.flatten(each));
        components.filter(|&each| each != Domain::STATE).collect()
    }

    /// The continuation that a function takes last, if it gives an answer.
    pub(crate) fn return_continuation(&self, function: Domain) -> Option<Domain> {
        let last = self
            .arguments(function)
            .pop()
            .filter(|_| self.uncurry(function).1 == Domain::ANSWER)?;
        (self.is_continuation(last) && !self.is_static(last)).then_some(last)
    }

    /// Whether it gives an answer, and has no continuation of its own to return to.
    pub(crate) fn is_continuation(&self, domain: Domain) -> bool {
        self.uncurry(domain).1 == Domain::ANSWER && self.return_continuation(domain).is_none()
    }

    /// Whether its members are represented by code: functions, and answers still to be computed.
    pub(crate) fn is_code(&self, domain: Domain) -> bool {
        domain == Domain::ANSWER || self.as_function(domain).is_some()
    }

    /// Whether its members exist only while code is generated. That includes a function that
    /// takes or gives such a thing.
    pub(crate) fn is_static(&self, domain: Domain) -> bool {
        match self.shape(domain) {
            Shape::Syntax(_) => true,
            &Shape::Function(argument, result) => {
                self.is_static(argument) || self.is_static(result)
            }
            Shape::Product(components) => components.iter().any(|&each| self.is_static(each)),
            _ => [Domain::INT, Domain::BOO, Domain::ENVIRONMENT].contains(&domain),
        }
    }

    /// Whether a member is one run-time value, which a variable or the store can hold.
    pub(crate) fn is_storable(&self, domain: Domain) -> bool {
        domain != Domain::STATE && self.components(domain).is_none() && !self.is_static(domain)
    }

    /// Whether a member is a run-time value that is not code.
    pub(crate) fn is_data(&self, domain: Domain) -> bool {
        self.is_storable(domain) && !self.is_code(domain)
    }

    /// How many parts it has when written out, counting a sum as one.
    pub(crate) fn size(&self, domain: Domain) -> usize {
        1 + match self.shape(domain) {
            &Shape::Function(argument, result) => self.size(argument) + self.size(result),
            Shape::Product(components) => components.iter().map(|&each| self.size(each)).sum(),
            _ => 0,
        }
    }

    /// Its name, or else its structure. This is also the tag of a summand.
    pub(crate) fn show(&self, domain: Domain) -> String {
        self.show_within(domain, &mut Vec::new())
    }

    fn show_within(&self, domain: Domain, enclosing: &mut Vec<Domain>) -> String {
        let name = self.names.get(&domain);
        let (parts, separator) = match (self.shape(domain), name) {
            (Shape::Singleton(atom), _) => return format!("{{{atom}}}"),
            (_, Some(name)) => return name.clone(),
            (Shape::Basic(name), _) => return (*name).to_owned(),
            (Shape::Syntax(_), _) => return "syntax".to_owned(),
            _ if enclosing.contains(&domain) => return "...".to_owned(),
            (Shape::Sum(_), _) => (self.summands(domain), " + "),
            (Shape::Product(components), _) => (components.clone(), " . "),
            (&Shape::Function(argument, mut result), _) => {
                let mut parts = vec![argument];
                while let Some((next, rest)) = self
                    .as_function(result)
                    .filter(|_| !self.names.contains_key(&result))
                {
                    parts.push(next);
                    result = rest;
                }
                parts.push(result);
                (parts, " -> ")
            }
        };
        enclosing.push(domain);
        let shown: Vec<String> = parts
            .iter()
            .map(|&part| self.show_within(part, enclosing))
            .collect();
        enclosing.pop();
        format!("[{}]", shown.join(separator))
    }
}
