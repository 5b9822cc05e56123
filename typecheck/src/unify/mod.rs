//! Types with unknowns, and the unification that solves for them.
//!
//! Types form a graph in which a solved variable points at its solution, so a substitution takes
//! effect everywhere at once. Every walk visits a shared node once and keeps its own stack: a type
//! may be exponentially larger, and far deeper, than the program that has it.

mod print;

use keiko_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

pub use print::TypeNames;

/// The most nodes that the types of one program may have.
pub const MAX_TYPE_NODES: usize = 1_000_000;
/// The most visits to those nodes that inference may make.
pub const MAX_TYPE_VISITS: usize = 20_000_000;

/// A type that belongs to a [`Unifier`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type(usize);

/// A type in which some variables stand for any type: `∀'a. 'a -> 'a`.
#[derive(Debug, Clone)]
pub struct Scheme {
    quantified: Vec<Type>,
    body: Type,
}

impl Scheme {
    /// The variables that each use may choose afresh.
    pub fn quantified(&self) -> &[Type] {
        &self.quantified
    }

    /// The type under the quantifier.
    pub fn body(&self) -> Type {
        self.body
    }
}

impl From<Type> for Scheme {
    fn from(body: Type) -> Self {
        Self {
            quantified: Vec::new(),
            body,
        }
    }
}

/// Why two types cannot be made equal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Clash {
    /// These parts, of the first and of the second type, have different constructors.
    Different(Type, Type),
    /// The variable would have to equal this type, which contains it.
    Occurs(Type, Type),
    /// The types have passed [`MAX_TYPE_NODES`] or [`MAX_TYPE_VISITS`].
    TooLarge,
}

#[derive(Debug, Clone)]
enum Term {
    /// Its level is the number of `let` definitions around its outermost use.
    Variable {
        level: usize,
    },
    Solved(Type),
    Constructor {
        name: &'static str,
        arguments: Box<[Type]>,
        origin: Option<Span>,
    },
}

/// A store of types, with Hindley-Milner unification, generalisation and instantiation.
///
/// ```
/// use keiko_typecheck::{Clash, TypeNames, Unifier};
///
/// let mut types = Unifier::default();
/// let (a, b) = (types.variable(), types.variable());
/// let int = types.constructor("int", &[], None);
/// let a_to_b = types.constructor("->", &[a, b], None);
///
/// types.unify(a, int).unwrap();
/// assert_eq!(TypeNames::default().write(&types, a_to_b, 80), "int -> 'a");
/// assert_eq!(types.unify(b, a_to_b), Err(Clash::Occurs(b, a_to_b)));
/// ```
#[derive(Debug, Clone, Default)]
pub struct Unifier {
    terms: Vec<Term>,
    level: usize,
    visits: usize,
    /// What the current unification has overwritten, to put back if it fails.
    trail: Vec<(Type, Term)>,
}

/// What unification has still to do.
enum Task {
    Unify(Type, Type),
    /// Their arguments are now equal, so the two can share a node and never be compared again.
    Merge(Type, Type),
}

impl Unifier {
    /// A fresh type variable.
    pub fn variable(&mut self) -> Type {
        self.add(Term::Variable { level: self.level })
    }

    /// A fresh variable that belongs to the outermost `depth` definitions, so that no definition
    /// inside those can generalise it. A type variable in an annotation is one.
    pub fn outer_variable(&mut self, depth: usize) -> Type {
        let level = depth.min(self.level);
        self.add(Term::Variable { level })
    }

    /// A type such as `int` or `a -> b`, with the phrase that calls for it.
    pub fn constructor(
        &mut self,
        name: &'static str,
        arguments: &[Type],
        origin: impl Into<Option<Span>>,
    ) -> Type {
        self.add(Term::Constructor {
            name,
            arguments: arguments.into(),
            origin: origin.into(),
        })
    }

    /// The constructor and arguments of `ty`, or `None` while it is still a variable.
    pub fn shape(&self, ty: Type) -> Option<(&'static str, &[Type])> {
        match &self.terms[self.resolve(ty).0] {
            Term::Constructor {
                name, arguments, ..
            } => Some((name, arguments)),
            _ => None,
        }
    }

    /// The phrase that gave `ty` its outermost constructor.
    pub fn origin(&self, ty: Type) -> Option<Span> {
        match self.terms[self.resolve(ty).0] {
            Term::Constructor { origin, .. } => origin,
            _ => None,
        }
    }

    /// Whether a limit has been passed. From then on no answer can be trusted, and the checker
    /// must reject the program.
    pub fn is_exhausted(&self) -> bool {
        self.terms.len() > MAX_TYPE_NODES || self.visits > MAX_TYPE_VISITS
    }

    /// Makes two types equal by solving as few variables as possible.
    ///
    /// # Errors
    /// If they cannot be made equal, says why and changes nothing.
    pub fn unify(&mut self, first: Type, second: Type) -> Result<(), Clash> {
        let result = self.solve(first, second);
        while let Some((ty, term)) = self.trail.pop() {
            if result.is_err() {
                self.terms[ty.0] = term;
            }
        }
        result
    }

    fn solve(&mut self, first: Type, second: Type) -> Result<(), Clash> {
        let mut tasks = vec![Task::Unify(first, second)];
        while let Some(task) = tasks.pop() {
            let (Task::Unify(left, right) | Task::Merge(left, right)) = task;
            let (left, right) = (self.visit(left), self.visit(right));
            match (task, &self.terms[left.0], &self.terms[right.0]) {
                _ if self.is_exhausted() => return Err(Clash::TooLarge),
                _ if left == right => {}
                (Task::Merge(..), ..) => self.overwrite(left, Term::Solved(right)),
                (_, &Term::Variable { level }, _) => self.bind(left, level, right)?,
                (_, _, &Term::Variable { level }) => self.bind(right, level, left)?,
                (
                    _,
                    Term::Constructor {
                        name, arguments, ..
                    },
                    Term::Constructor {
                        name: other_name,
                        arguments: others,
                        ..
                    },
                ) if name == other_name && arguments.len() == others.len() => {
                    if !arguments.is_empty() {
                        tasks.push(Task::Merge(left, right));
                    }
                    let pairs = arguments.iter().zip(others).rev();
                    tasks.extend(pairs.map(|(&left, &right)| Task::Unify(left, right)));
                }
                _ => return Err(Clash::Different(left, right)),
            }
        }
        Ok(())
    }

    /// Solves `variable`, after the occurs check. Whatever is in the solution now appears wherever
    /// the variable did, so it may be generalised no sooner.
    fn bind(&mut self, variable: Type, level: usize, solution: Type) -> Result<(), Clash> {
        for part in self.parts(solution) {
            match self.terms[part.0] {
                _ if part == variable => return Err(Clash::Occurs(variable, solution)),
                Term::Variable { level: own } if own > level => {
                    self.overwrite(part, Term::Variable { level });
                }
                _ => {}
            }
        }
        if self.is_exhausted() {
            return Err(Clash::TooLarge);
        }
        self.overwrite(variable, Term::Solved(solution));
        Ok(())
    }

    /// Starts on the right side of a `let`. End it with [`generalise`](Self::generalise).
    pub fn begin_definition(&mut self) {
        self.level += 1;
    }

    /// Ends a definition of type `body`, quantifying `FV(body) − FV(Γ)`. Those are the variables
    /// made since the definition began and not since unified with an older one.
    pub fn generalise(&mut self, body: Type) -> Scheme {
        self.level = self.level.saturating_sub(1);
        let mut quantified = self.parts(body);
        quantified
            .retain(|v| matches!(self.terms[v.0], Term::Variable { level } if level > self.level));
        Scheme { quantified, body }
    }

    /// The body of `scheme`, with a fresh variable for each quantified one.
    pub fn instantiate(&mut self, scheme: &Scheme) -> Type {
        self.instance(scheme).0
    }

    /// Like [`instantiate`](Self::instantiate), and also gives the fresh variables, in the order
    /// of [`Scheme::quantified`].
    pub fn instance(&mut self, scheme: &Scheme) -> (Type, Vec<Type>) {
        if scheme.quantified.is_empty() || self.is_exhausted() {
            return (scheme.body, Vec::new());
        }
        let fresh: Vec<Type> = scheme.quantified.iter().map(|_| self.variable()).collect();
        let mut copies: FxHashMap<Type, Type> =
            std::iter::zip(scheme.quantified.clone(), fresh.clone()).collect();
        for part in self.parts(scheme.body) {
            let Term::Constructor {
                name,
                arguments,
                origin,
            } = &self.terms[part.0]
            else {
                continue;
            };
            let copy_of = |&argument: &Type| copies.get(&self.resolve(argument)).copied();
            if arguments.iter().any(|argument| copy_of(argument).is_some()) {
                let arguments = arguments.iter().map(|a| copy_of(a).unwrap_or(*a)).collect();
                let copy = self.add(Term::Constructor {
                    name,
                    arguments,
                    origin: *origin,
                });
                copies.insert(part, copy);
            }
        }
        let body = copies.get(&self.resolve(scheme.body));
        (body.copied().unwrap_or(scheme.body), fresh)
    }

    /// Each distinct part of `whole`, from left to right and after its own parts.
    fn parts(&mut self, whole: Type) -> Vec<Type> {
        let (mut parts, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = vec![(whole, false)];
        while let Some((ty, expanded)) = pending.pop().filter(|_| !self.is_exhausted()) {
            let ty = self.visit(ty);
            if expanded {
                parts.push(ty);
            } else if seen.insert(ty) {
                pending.push((ty, true));
                if let Term::Constructor { arguments, .. } = &self.terms[ty.0] {
                    pending.extend(arguments.iter().rev().map(|&argument| (argument, false)));
                }
            }
        }
        parts
    }

    /// `ty` and the solutions that it leads to in turn.
    fn chain(&self, ty: Type) -> impl Iterator<Item = Type> {
        std::iter::successors(Some(ty), |ty| match self.terms[ty.0] {
            Term::Solved(solution) => Some(solution),
            _ => None,
        })
    }

    /// What `ty` has been solved to. Variables that have been unified resolve to the same one.
    pub fn resolve(&self, ty: Type) -> Type {
        self.chain(ty).last().unwrap_or(ty)
    }

    /// Resolves `ty`, and counts the work.
    fn visit(&mut self, ty: Type) -> Type {
        let (links, end) = self.chain(ty).enumerate().last().unwrap_or((0, ty));
        self.visits += 1 + links;
        end
    }

    fn add(&mut self, term: Term) -> Type {
        self.terms.push(term);
        Type(self.terms.len() - 1)
    }

    fn overwrite(&mut self, ty: Type, term: Term) {
        let old = std::mem::replace(&mut self.terms[ty.0], term);
        self.trail.push((ty, old));
    }
}
