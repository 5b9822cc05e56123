//! Programs as parsed, with `if` and `while` already spelt out in KAT.

/// A while-program or a KAT term, ready for [`compare`](crate::compare).
#[derive(Clone, Debug, Default)]
pub struct Program {
    // Parts come before the whole in both lists, so no pass over them needs recursion.
    pub(crate) tests: Vec<Test>,
    pub(crate) terms: Vec<Term>,
    pub(crate) root: usize,
}

/// A Boolean formula. The numbers are places in [`Program::tests`].
#[derive(Clone, Debug)]
pub(crate) enum Test {
    Constant(bool),
    Name(String),
    Not(usize),
    All(Vec<usize>),
    Any(Vec<usize>),
}

/// A term. The numbers are places in [`Program::terms`], except that of an assertion.
#[derive(Clone, Debug)]
pub(crate) enum Term {
    Assert(usize),
    Action(String),
    Choice(Vec<usize>),
    Sequence(Vec<usize>),
    Star(usize),
}

impl Program {
    pub(crate) fn add_test(&mut self, test: Test) -> usize {
        self.tests.push(test);
        self.tests.len() - 1
    }

    pub(crate) fn add(&mut self, term: Term) -> usize {
        self.terms.push(term);
        self.terms.len() - 1
    }

    /// `skip` is `[true]` and `fail` is `[false]`.
    pub(crate) fn constant(&mut self, value: bool) -> usize {
        let test = self.add_test(Test::Constant(value));
        self.add(Term::Assert(test))
    }

    /// `if b then p else q` is `[b];p + [not b];q`.
    pub(crate) fn conditional(&mut self, test: usize, then: usize, otherwise: usize) -> usize {
        let (holds, fails) = self.outcomes(test);
        let then = self.add(Term::Sequence(vec![holds, then]));
        let otherwise = self.add(Term::Sequence(vec![fails, otherwise]));
        self.add(Term::Choice(vec![then, otherwise]))
    }

    /// `while b do p` is `([b];p)*;[not b]`.
    pub(crate) fn while_loop(&mut self, test: usize, body: usize) -> usize {
        let (holds, fails) = self.outcomes(test);
        let round = self.add(Term::Sequence(vec![holds, body]));
        let rounds = self.add(Term::Star(round));
        self.add(Term::Sequence(vec![rounds, fails]))
    }

    fn outcomes(&mut self, test: usize) -> (usize, usize) {
        let negated = self.add_test(Test::Not(test));
        (
            self.add(Term::Assert(test)),
            self.add(Term::Assert(negated)),
        )
    }

    /// The names of the tests, in order of appearance and with repeats.
    pub(crate) fn test_names(&self) -> impl Iterator<Item = &str> {
        self.tests.iter().filter_map(|test| match test {
            Test::Name(name) => Some(name.as_str()),
            _ => None,
        })
    }

    /// The names that are an action in this program and a test in `other`.
    ///
    /// Actions and tests are unrelated even when they share a name, so such a name is usually a
    /// test that lacks its square brackets.
    pub fn actions_named_like_tests<'a>(&'a self, other: &Program) -> Vec<&'a str> {
        let mut tests: rustc_hash::FxHashSet<&str> = other.test_names().collect();
        let actions = self.terms.iter().filter_map(|term| match term {
            Term::Action(name) => Some(name.as_str()),
            _ => None,
        });
        actions.filter(|name| tests.remove(name)).collect()
    }
}
