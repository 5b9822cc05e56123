//! Symbol tables. Declaring makes a new table and leaves the old one as it was.

use super::{Machine, Node, Reg};
use crate::backend::step::{Action, Step};
use crate::wording;
use keiko_source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

/// An environment: what each identifier and selector stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Env {
    /// The root of a binary trie of declarations.
    root: Option<u32>,
    /// The forward environment that they were added to, if any.
    base: Option<u32>,
}

impl Env {
    /// The environment that binds nothing.
    pub const EMPTY: Self = Self {
        root: None,
        base: None,
    };
}

#[derive(Clone, Copy, Default)]
struct Branch {
    value: Option<Reg>,
    children: [Option<u32>; 2],
}

#[derive(Default)]
pub(super) struct Environments {
    branches: Vec<Branch>,
    /// What each forward environment has been bound to.
    forwards: Vec<Option<Env>>,
    /// Look-ups in environments that were not bound at the time, by their result's first word.
    deferred: FxHashMap<u32, (Env, Node, Node)>,
}

impl Environments {
    /// A key is a path, read from its lowest bit until only its leading one is left.
    fn insert(&mut self, root: Option<u32>, key: u32, value: Reg) -> u32 {
        let mut branch = root.map_or_else(Branch::default, |index| self.branches[index as usize]);
        if key == 1 {
            branch.value = Some(value);
        } else {
            let side = (key & 1) as usize;
            branch.children[side] = Some(self.insert(branch.children[side], key >> 1, value));
        }
        self.branches.push(branch);
        self.branches.len() as u32 - 1
    }

    fn get(&self, root: Option<u32>, key: u32) -> Option<Reg> {
        let branch = self.branches[root? as usize];
        if key == 1 {
            branch.value
        } else {
            self.get(branch.children[(key & 1) as usize], key >> 1)
        }
    }

    /// Sees through a forward environment that has been bound and has had nothing added.
    fn settled(&self, env: Env) -> Env {
        env.base
            .filter(|_| env.root.is_none())
            .and_then(|base| self.forwards[base as usize])
            .unwrap_or(env)
    }
}

impl Machine<'_> {
    fn key(&self, node: Node) -> u32 {
        self.tree.value(node).unsigned_abs() + 1
    }

    /// An environment in which `key` stands for `value`.
    pub fn declare(&mut self, env: Env, key: Node, value: Reg) -> Env {
        let (env, key) = (self.environments.settled(env), self.key(key));
        self.size += 1;
        Env {
            root: Some(self.environments.insert(env.root, key, value)),
            ..env
        }
    }

    /// What `key` stands for. If it is not bound, the program fails when it gets here, and
    /// compiling gives a warning. `node` is the phrase that wants it.
    pub fn look_up(&mut self, env: Env, key: Node, node: Node) -> Reg {
        if let Some(value) = self.find(env, key) {
            return value;
        }
        let result = self.register();
        let outputs = Reg::variables(&[result]);
        self.environments
            .deferred
            .insert(outputs[0].0, (env, key, node));
        self.plant(Action::Move.on(Vec::new(), outputs));
        result.perhaps_suspended()
    }

    fn find(&mut self, mut env: Env, key: Node) -> Option<Reg> {
        // A fixed point may be its own base, so the search gives up after one round.
        for _ in 0..=self.environments.forwards.len() {
            self.spend(key);
            if let Some(value) = self.environments.get(env.root, self.key(key)) {
                return Some(value);
            }
            env = self.environments.forwards[env.base.filter(|_| !self.has_failed())? as usize]?;
        }
        None
    }

    /// An environment that can be used now, and is bound later.
    pub fn forward_environment(&mut self) -> Env {
        self.environments.forwards.push(None);
        Env {
            root: None,
            base: Some(self.environments.forwards.len() as u32 - 1),
        }
    }

    /// Says what a forward environment is.
    pub fn bind_environment(&mut self, forward: Env, env: Env) {
        let env = self.environments.settled(env);
        if forward
            .base
            .and_then(|base| self.environments.forwards[base as usize].replace(env))
            .is_some_and(|earlier| earlier != env)
        {
            self.error.get_or_insert_with(|| {
                Diagnostic::error(
                    "a continuation is given two different environments",
                    Span::at(0),
                )
            });
        }
    }

    /// Fills in the look-ups that had to wait.
    pub(super) fn resolve_look_ups(&mut self) {
        let mut steps = std::mem::take(&mut self.code.steps);
        for step in steps
            .iter_mut()
            .filter(|step| step.action == Action::Move && step.inputs.is_empty())
        {
            if let Some(&(env, key, node)) = step
                .outputs
                .first()
                .and_then(|var| self.environments.deferred.get(&var.0))
            {
                match self.find(env, key) {
                    Some(value) => step.inputs = Reg::words(&[value]),
                    None => *step = self.unbound(key, node),
                }
            }
        }
        self.code.steps = steps;
    }

    fn unbound(&mut self, key: Node, node: Node) -> Step {
        let (message, blamed) = self.tree.unbound(key, node);
        let text = self
            .code
            .texts
            .number(&wording::on_line(&message, self.tree.line(blamed)));
        Action::Fail(text, Some(self.tree.span(blamed))).alone()
    }
}
