//! The height of the stack at each point.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use keiko_source::counted;
use rustc_hash::FxHashSet;

use super::Verifier;
use crate::code::meaning::Meaning;
use crate::program::Op;
use crate::{LinkedProcedure, Opcode, Problem};

/// How many runs of consecutive lines are shown of a path.
const RUNS_SHOWN: usize = 5;

fn words(count: u32) -> String {
    counted(count as usize, "word")
}

impl Verifier<'_> {
    /// Visits each instruction that control can reach, once, and gives the greatest height.
    /// A path is abandoned at its first error, so that one mistake is reported once.
    pub(super) fn infer_heights(&mut self, procedure: &LinkedProcedure) -> u32 {
        let program = self.program;
        let mut greatest = 0;
        let mut disputed = FxHashSet::default();
        // Taking the earliest first makes the first path to each point the one a reader would take.
        let mut pending = BinaryHeap::from([Reverse((procedure.start, 0))]);
        self.heights[procedure.start as usize] = Some(0);
        while let Some(Reverse((position, before))) = pending.pop() {
            let Some(after) = self.height_after(position, before) else {
                continue;
            };
            greatest = greatest.max(after);
            for next in program.successors(position) {
                match self.heights[next as usize] {
                    None => {
                        self.heights[next as usize] = Some(after);
                        self.came_from[next as usize] = position;
                        pending.push(Reverse((next, after)));
                    }
                    Some(known) if known != after && disputed.insert(next) => {
                        self.error(|this| this.uneven_join(next, known, position, after));
                    }
                    Some(_) => {}
                }
            }
        }
        greatest
    }

    fn height_after(&mut self, position: u32, before: u32) -> Option<u32> {
        let op = self.program.op(position);
        let effect = op.effect();
        if op.opcode == Op::END {
            self.error(|this| {
                this.problem(position, "control reaches `END`")
                    .label("`END` does not return")
                    .help("put `RETURN` before it")
            });
        } else if before < effect.pops {
            self.error(|this| this.underflow(position, before));
        } else if op.opcode == Opcode::Flexcopy && before > effect.pops {
            self.error(|this| {
                this.problem(position, "`FLEXCOPY` would bury part of the stack")
                    .label(format!(
                        "expected just its 2 operands, found {}",
                        words(before)
                    ))
            });
        } else {
            return Some(before - effect.pops + effect.pushes);
        }
        None
    }

    fn underflow(&self, position: u32, height: u32) -> Problem {
        let op = self.program.op(position);
        let needed = words(op.effect().pops);
        let problem = self.problem(position, "stack underflow").label(format!(
            "`{}` needs {needed}, but the stack holds {height}",
            op.opcode
        ));
        match op.meaning() {
            Meaning::Call(1, _) => {
                problem.help("push the arguments, then a static link, then the procedure's address")
            }
            Meaning::Return(_) => problem.help("a procedure with no result ends with `RETURN`"),
            _ => problem,
        }
    }

    fn uneven_join(&self, join: u32, first: u32, from: u32, second: u32) -> Problem {
        let procedure = self.program.procedure_at(join);
        let text = self.program.text_of(procedure);
        let above = &text.items[..self.program.origins[join as usize].item as usize];
        let is_label = |item: &&crate::Item| {
            item.instruction()
                .is_some_and(|i| i.opcode() == Opcode::Label)
        };
        let line = above
            .iter()
            .rev()
            .find(is_label)
            .map_or(0, |label| label.line);
        let mut problem = Problem::error(
            procedure.module,
            line,
            "paths join with different stack heights",
        )
        .within(&procedure.name)
        .label(format!(
            "one arrives with {}, another with {second}",
            words(first)
        ));
        let first_from = (join != procedure.start).then(|| self.came_from[join as usize]);
        for (from, height) in [(first_from, first), (Some(from), second)] {
            let height = words(height);
            problem = match from {
                None => problem.also(text.line, "the procedure starts with an empty stack"),
                Some(from) => problem
                    .also(
                        self.program.keiko_line(from),
                        format!("{height} after this"),
                    )
                    .note(format!(
                        "the path with {height} runs through lines {}",
                        self.path_to(from)
                    )),
            };
        }
        problem
    }

    /// The first path found to a position, such as `5-9, 14-15`.
    fn path_to(&self, mut position: u32) -> String {
        let start = self.program.procedure_at(position).start;
        let mut runs = Vec::new();
        loop {
            let last = position;
            while position != start && self.came_from[position as usize] + 1 == position {
                position -= 1;
            }
            let [first, last] = [position, last].map(|end| self.program.keiko_line(end));
            runs.push(if first == last {
                first.to_string()
            } else {
                format!("{first}-{last}")
            });
            if position == start {
                break;
            } else if runs.len() == RUNS_SHOWN {
                runs.push("...".to_owned());
                break;
            }
            position = self.came_from[position as usize];
        }
        runs.reverse();
        runs.join(", ")
    }

    /// The fewest words that the procedure returns with, and where. `None` if it never returns.
    pub(super) fn least_result(&self, procedure: &LinkedProcedure) -> Option<(u32, u32)> {
        let result_at = |position: u32| {
            let (op, height) = (self.program.op(position), self.heights[position as usize]?);
            match op.meaning() {
                Meaning::Return(_) if op.n == 1 => Some((2, position)),
                Meaning::Return(_) if height >= op.effect().pops => Some((height, position)),
                _ => None,
            }
        };
        procedure.positions().filter_map(result_at).min()
    }
}
