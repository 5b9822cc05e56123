//! Each procedure's basic blocks, and the edges between them.

use crate::Subject;
use keiko::{Flow, LinkedProcedure, Opcode, Program};
use serde::Serialize;
use std::collections::BTreeSet;

#[derive(Serialize)]
pub(super) struct Graph {
    name: String,
    /// The first is the entry.
    blocks: Vec<BasicBlock>,
}

#[derive(Serialize)]
struct BasicBlock {
    /// Its first and last lines in the listing.
    lines: [u32; 2],
    /// Each successor's index, and when it is taken.
    edges: Vec<(usize, &'static str)>,
}

pub(super) fn graphs(subject: &Subject<'_>) -> Vec<Graph> {
    let procedures = subject.program.procedures().iter().enumerate();
    let has_text = |(_, procedure): &(usize, &LinkedProcedure)| {
        subject
            .program
            .place(procedure.positions().start)
            .keiko_line
            .is_some()
    };
    let graph = |(index, procedure)| Graph {
        name: subject.name_of(index).to_owned(),
        blocks: blocks(subject.program, procedure),
    };
    procedures.filter(has_text).map(graph).collect()
}

/// The blocks that the entry leads to.
fn blocks(program: &Program, procedure: &LinkedProcedure) -> Vec<BasicBlock> {
    let flow = |position| program.instruction(position).map(|it| it.opcode().flow());
    let goes_on = |position| {
        flow(position) == Some(Flow::Next) && program.successors(position).next().is_some()
    };
    let entry = procedure.positions().start;
    let (mut leaders, mut pending) = (BTreeSet::from([entry]), vec![entry]);
    let mut seen = BTreeSet::new();
    while let Some(mut position) = pending.pop() {
        while seen.insert(position) && goes_on(position) {
            position += 1;
        }
        if !goes_on(position) {
            pending.extend(
                program
                    .successors(position)
                    .filter(|&next| leaders.insert(next)),
            );
        }
    }
    let leaders: Vec<u32> = leaders.into_iter().collect();
    let line = |position| program.place(position).keiko_line.unwrap_or(0);
    let block = |&first: &u32| {
        let ends_block = |&at: &u32| !goes_on(at) || leaders.binary_search(&(at + 1)).is_ok();
        let last = (first..).find(ends_block).unwrap_or(first);
        let mut targets = BTreeSet::new();
        let successors = program
            .successors(last)
            .enumerate()
            .filter(|&(_, next)| targets.insert(next));
        let edges = successors.map(|(index, next)| {
            let when = match (flow(last), index) {
                (Some(Flow::Branch), 0) => "no",
                (Some(Flow::Branch), _) => "yes",
                (Some(Flow::Table), 0) => "else",
                _ => "",
            };
            (leaders.partition_point(|&leader| leader < next), when)
        });
        BasicBlock {
            lines: [line(first), line(last + table_length(program, last))],
            edges: edges.collect(),
        }
    };
    leaders.iter().map(block).collect()
}

/// How many entries follow the instruction at a position.
fn table_length(program: &Program, position: u32) -> u32 {
    let table = program.instruction(position);
    let table = table.filter(|it| matches!(it.opcode(), Opcode::Jcase | Opcode::Casejump));
    table.and_then(|it| it.int()).unwrap_or(0) as u32
}
