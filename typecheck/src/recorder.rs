//! What a checker calls as it applies its rules.

use std::cell::RefCell;

use keiko_source::{Diagnostic, Source, Span};

use crate::context::Contexts;
use crate::derivation::{Derivation, Node, Status};
use crate::notation::clip;
use crate::rule::Rule;
use crate::scope::{Mark, Scope};

/// The most judgments that one derivation may hold.
const MAX_JUDGMENTS: usize = 1_000_000;

/// Follows a checker from rule to rule, collecting its errors and, if asked, its derivation.
///
/// A rule's function calls [`begin`](Self::begin), checks the premises, and calls
/// [`conclude`](Self::conclude). Whatever is concluded in between becomes a premise. Text is
/// always passed as a closure, which runs only if a derivation is wanted.
///
/// Every method takes `&self`, so those closures may borrow the whole checker.
#[derive(Debug, Default)]
pub struct Recorder {
    recording: bool,
    state: RefCell<State>,
    contexts: RefCell<Contexts>,
}

#[derive(Debug, Default)]
struct State {
    /// The rules being applied, innermost last.
    open: Vec<OpenRule>,
    nodes: Vec<Node>,
    /// The nodes that are waiting for a conclusion.
    premises: Vec<usize>,
    diagnostics: Vec<Diagnostic>,
    too_large: bool,
}

#[derive(Debug)]
struct OpenRule {
    rule: &'static Rule,
    span: Option<Span>,
    first_node: usize,
    first_premise: usize,
}

/// A rule that has been begun and is yet to be concluded.
#[derive(Debug)]
#[must_use = "pass the step to `Recorder::conclude`"]
pub struct Step {
    depth: usize,
}

impl Recorder {
    /// A recorder that builds a derivation if `recording`, and otherwise only collects errors.
    pub fn new(recording: bool) -> Self {
        Self {
            recording,
            ..Self::default()
        }
    }

    /// Whether a derivation is being built.
    pub fn is_recording(&self) -> bool {
        self.recording && !self.state.borrow().too_large
    }

    /// Starts to apply `rule` to the phrase at `span`. Pass `None` for a judgment that is not
    /// about a phrase, such as subtyping.
    pub fn begin(&self, rule: &'static Rule, span: impl Into<Option<Span>>) -> Step {
        let state = &mut *self.state.borrow_mut();
        let (first_node, first_premise) = (state.nodes.len(), state.premises.len());
        state.open.push(OpenRule {
            rule,
            span: span.into(),
            first_node,
            first_premise,
        });
        Step {
            depth: state.open.len() - 1,
        }
    }

    /// Draws the line under the premises of `step` and writes `judgment` below it.
    ///
    /// An inner step that an early return left open is concluded by its rule's own conclusion.
    pub fn conclude(&self, step: Step, judgment: impl FnOnce() -> String) {
        let judgment = self.is_recording().then(judgment);
        let state = &mut *self.state.borrow_mut();
        state.close_down_to(step.depth + 1, self.recording);
        if state.open.len() > step.depth {
            state.close(judgment);
        }
    }

    /// Forgets `step` and its premises: an attempt that is no part of the derivation.
    pub fn abandon(&self, step: Step) {
        let state = &mut *self.state.borrow_mut();
        if let Some(open) = state.open.get(step.depth) {
            state.nodes.truncate(open.first_node);
            state.premises.truncate(open.first_premise);
            state.open.truncate(step.depth);
        }
    }

    /// Applies a rule that has no premises.
    pub fn axiom(
        &self,
        rule: &'static Rule,
        span: impl Into<Option<Span>>,
        judgment: impl FnOnce() -> String,
    ) {
        self.conclude(self.begin(rule, span), judgment);
    }

    /// Notes a side condition such as `x : int ∈ Γ`, marked as failing unless it `holds`, and
    /// returns `holds`. It reports no error: follow a failure with [`error`](Self::error), here or
    /// in an enclosing rule.
    pub fn side(&self, holds: bool, condition: impl FnOnce() -> String) -> bool {
        if self.is_recording() {
            let status = if holds { Status::Holds } else { Status::Fails };
            let node = Node::side_condition(clip(condition()), status);
            self.state.borrow_mut().add(node);
        }
        holds
    }

    /// A side condition that is premise number `premise` of the current rule, and an error
    /// unless it `holds`.
    pub fn require(
        &self,
        premise: usize,
        holds: bool,
        condition: impl FnOnce() -> String,
        error: impl FnOnce() -> Diagnostic,
    ) -> bool {
        if !self.side(holds, condition) {
            self.error(premise, error());
        }
        holds
    }

    /// Reports that the judgment just derived is not the one that premise number `premise` asks
    /// for. The derivation marks it and adds what was `needed`, such as `bool`.
    pub fn mismatch(&self, premise: usize, needed: impl FnOnce() -> String, error: Diagnostic) {
        if self.is_recording() {
            let needed = clip(needed());
            if let Some(node) = self.state.borrow_mut().last_premise() {
                node.status = Status::Fails;
                node.needed = Some(needed);
            }
        }
        self.error(premise, error);
    }

    /// Reports that premise number `premise` (from 1) of the current rule fails, and adds the
    /// rule's name and that premise to the `error`. Checking goes on, to find further errors.
    ///
    /// Unless the latest premise already shows a failure, the derivation gains the rule's own
    /// wording of the premise, marked as failing. Number 0 blames the rule as a whole.
    pub fn error(&self, premise: usize, error: Diagnostic) {
        let recording = self.is_recording();
        let state = &mut *self.state.borrow_mut();
        let Some(rule) = state.open.last().map(|open| open.rule) else {
            return state.diagnostics.push(error);
        };
        state.diagnostics.push(rule.blame(premise, error));
        if recording {
            match state.last_premise() {
                Some(node) if node.status != Status::Holds => node.status = Status::Fails,
                _ => {
                    let wording = rule.premise(premise).unwrap_or(rule.conclusion);
                    state.add(Node::side_condition(wording.to_owned(), Status::Fails));
                }
            }
        }
    }

    /// Keeps a diagnostic that belongs to no rule, such as a warning.
    pub fn report(&self, diagnostic: Diagnostic) {
        self.state.borrow_mut().diagnostics.push(diagnostic);
    }

    /// How many diagnostics there have been so far.
    pub fn reported(&self) -> usize {
        self.state.borrow().diagnostics.len()
    }

    /// How a judgment should write `scope`: `·` if it is empty, its bindings if they are few, and
    /// otherwise a name such as `Γ₂`, which the derivation defines once. `describe` writes one
    /// binding, such as `x : int`.
    pub fn context<T>(&self, scope: &Scope<T>, describe: impl Fn(&str, &T) -> String) -> String {
        self.context_at(scope, scope.mark(), describe)
    }

    /// Like [`context`](Self::context), for the scope as it was at `mark`: the left side of a
    /// judgment that extends its context.
    pub fn context_at<T>(
        &self,
        scope: &Scope<T>,
        mark: Mark,
        describe: impl Fn(&str, &T) -> String,
    ) -> String {
        self.contexts.borrow_mut().write(scope, mark, describe)
    }

    /// The derivation, which is empty unless recording, and the diagnostics in the order found.
    pub fn finish(self, source: &Source) -> (Derivation, Vec<Diagnostic>) {
        let mut state = self.state.into_inner();
        state.close_down_to(0, self.recording);
        if state.too_large {
            let message = format!("the derivation has more than {MAX_JUDGMENTS} judgments");
            let help = "derive a smaller program, or check this one without a derivation";
            state
                .diagnostics
                .push(Diagnostic::error(message, Span::at(0)).help(help));
            return (Derivation::default(), state.diagnostics);
        }
        let contexts = self.contexts.into_inner().defined;
        (
            Derivation::new(state.nodes, state.premises, contexts, source),
            state.diagnostics,
        )
    }
}

impl State {
    fn add(&mut self, node: Node) {
        self.too_large |= self.nodes.len() == MAX_JUDGMENTS;
        if !self.too_large {
            self.premises.push(self.nodes.len());
            self.nodes.push(node);
        }
    }

    fn last_premise(&mut self) -> Option<&mut Node> {
        let first = self.open.last()?.first_premise;
        self.nodes.get_mut(*self.premises.get(first..)?.last()?)
    }

    /// Ends the innermost rule, and records it if there is a `judgment`.
    fn close(&mut self, judgment: Option<String>) {
        if let (Some(open), Some(judgment)) = (self.open.pop(), judgment) {
            let premises = self.premises.split_off(open.first_premise);
            let status = Status::of_conclusion(&premises, &self.nodes);
            let leaf = Node::side_condition(clip(judgment), status);
            self.add(Node {
                rule: Some(open.rule),
                span: open.span,
                premises,
                ..leaf
            });
        }
    }

    fn close_down_to(&mut self, depth: usize, recording: bool) {
        while let Some(open) = self.open.get(depth..).and_then(<[_]>::last) {
            self.close(recording.then(|| open.rule.conclusion.to_owned()));
        }
    }
}
