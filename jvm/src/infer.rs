//! Computes Δ, the most specific stack type at every point.
//!
//! Δ(0) is `empty`. Whenever Δ(i) changes, the type after instruction i is merged into Δ(j) for
//! each j that can follow. A merge only ever forgets, so this comes to rest.

use std::collections::BTreeSet;

use crate::ast::{Program, Type};
use crate::rules::typing;
use crate::stacks::{Stack, Stacks};

/// The work allowed for inferring one program's types. A unit is one place of a stack compared.
pub(crate) const MAX_WORK: usize = 30_000_000;

/// What following one edge costs, beside its merge.
const EDGE_COST: usize = 12;

/// [`MAX_WORK`] ran out at this instruction.
pub(crate) struct OutOfWork(pub(crate) usize);

/// One change to Δ. The changes are kept so that an error can be traced to a path.
#[derive(Clone, Copy)]
struct Change {
    point: usize,
    stack: Stack,
    /// The change at the previous instruction that caused this one.
    cause: Option<usize>,
    /// The change at the same point that this one replaced.
    replaces: Option<usize>,
}

pub(crate) struct Inference<'a> {
    program: &'a Program,
    pub(crate) stacks: Stacks,
    changes: Vec<Change>,
    /// For each point, its latest change.
    latest: Vec<Option<usize>>,
    work_left: usize,
}

impl<'a> Inference<'a> {
    pub(crate) fn solve(program: &'a Program) -> Result<Self, OutOfWork> {
        let mut inference = Self {
            program,
            stacks: Stacks::new(),
            changes: vec![Change {
                point: 0,
                stack: Stack::EMPTY,
                cause: None,
                replaces: None,
            }],
            latest: vec![None; program.code.len() + 1],
            work_left: MAX_WORK,
        };
        inference.latest[0] = Some(0);
        // Taking the lowest point first lets forward jumps arrive before their target goes on.
        let mut changed = BTreeSet::from([0]);
        while let Some(point) = changed.pop_first() {
            let Some(instruction) = program.code.get(point) else {
                continue;
            };
            let after = inference.after(point, inference.at(point));
            for next in [Some(point + 1), instruction.target()]
                .into_iter()
                .flatten()
            {
                if inference.flow(point, next, after)? {
                    changed.insert(next);
                }
            }
        }
        Ok(inference)
    }

    /// Δ(point).
    pub(crate) fn at(&self, point: usize) -> Stack {
        self.latest[point].map_or(Stack::SPOILT, |change| self.changes[change].stack)
    }

    /// The τ such that `Γ ⊢ s : before → τ`, for the instruction s at `point`.
    pub(crate) fn after(&mut self, point: usize, before: Stack) -> Stack {
        let rule = typing(self.program.code[point]);
        let premise = rule
            .variable
            .is_none_or(|(m, wanted)| self.program.variables.get(&m) == Some(&wanted));
        match self.stacks.pop(before, rule.pops.iter().copied()) {
            Some(rest) if premise => rule.pushes.map_or(rest, |top| self.stacks.push(top, rest)),
            _ => Stack::SPOILT,
        }
    }

    /// Makes `arriving ≤ Δ(to)` true, and says whether Δ had to change.
    fn flow(&mut self, from: usize, to: usize, arriving: Stack) -> Result<bool, OutOfWork> {
        let (stack, compared) = match self.latest[to] {
            Some(_) => self.stacks.merge(self.at(to), arriving),
            None => (arriving, 0),
        };
        self.spend(EDGE_COST + compared, from)?;
        if self.latest[to].is_some() && stack == self.at(to) {
            return Ok(false);
        }
        self.changes.push(Change {
            point: to,
            stack,
            cause: self.latest[from],
            replaces: self.latest[to],
        });
        self.latest[to] = Some(self.changes.len() - 1);
        Ok(true)
    }

    fn spend(&mut self, work: usize, point: usize) -> Result<(), OutOfWork> {
        self.work_left = self.work_left.checked_sub(work).ok_or(OutOfWork(point))?;
        Ok(())
    }

    /// A path from the start to an instruction that Δ does not suit, along which the stack really
    /// is wrong. Each point comes with the type of the stack on this path alone.
    pub(crate) fn failing_path(&mut self, point: usize) -> Result<Vec<(usize, Stack)>, OutOfWork> {
        // Walk back with what the stack must begin with (top last). A merged type lacks that only
        // if one of the two that were merged lacks it, so there is always a way to go.
        let pops = |point: usize| typing(self.program.code[point]).pops.iter().rev().copied();
        let mut needed: Option<Vec<Type>> = Some(pops(point).collect());
        let mut points = Vec::new();
        let mut next = self.latest[point];
        while let Some(change) = next.map(|number| self.changes[number]) {
            self.spend(1, point)?;
            if let Some(earlier) = change.replaces {
                self.spend(needed.as_ref().map_or(0, Vec::len), point)?;
                let suits = |needed: &Vec<Type>| {
                    self.stacks
                        .pop(self.changes[earlier].stack, needed.iter().rev().copied())
                        .is_some()
                };
                if !needed.as_ref().is_some_and(suits) {
                    next = Some(earlier);
                    continue;
                }
            }
            points.push(change.point);
            next = change.cause;
            if let (Some(cause), Some(types)) = (next, &mut needed) {
                let rule = typing(self.program.code[self.changes[cause].point]);
                if rule.pushes.is_some() && types.pop() != rule.pushes {
                    // This pushed the wrong value, so any way of getting here will do.
                    needed = None;
                } else {
                    types.extend(rule.pops.iter().rev());
                }
            }
        }
        let mut stack = Stack::EMPTY;
        let mut path = Vec::new();
        for &point in points.iter().rev() {
            path.push((point, stack));
            stack = self.after(point, stack);
        }
        Ok(path)
    }
}
