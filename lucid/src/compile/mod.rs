//! Hoffmann's algorithms. This file is A5.0, made recursive for nested blocks as in section 6.

mod code;
mod lists;
mod names;
mod schedule;
mod sort;

use keiko_source::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::Analysis;
use crate::equations::{BlockId, OUTERMOST, StreamId};
use crate::graph::postorder;
pub(crate) use code::{Code, Instruction};
pub(crate) use lists::Item;
pub(crate) use names::{Defining, Operand, Qualified};
pub(crate) use schedule::Entry;

/// The most names and operators in the object code of one program. Unrolling can make that code
/// quadratic in the size of the source.
const MAX_CODE_SIZE: usize = 500_000;

/// Every stage of a program's compilation.
pub(crate) struct Compiled<'a> {
    pub(crate) analysis: &'a Analysis,
    /// The blocks that are needed, each after those inside it.
    pub(crate) blocks: Vec<CompiledBlock>,
    /// For each nested block, the streams of the enclosing one that its code reads.
    parameters: Vec<Vec<StreamId>>,
}

pub(crate) struct CompiledBlock {
    pub(crate) id: BlockId,
    /// The goal graph, linearised: each goal after those that it calls, and `result` last.
    pub(crate) goals: Vec<Goal>,
}

/// A stream defined by `asa`, or a block's `result`.
pub(crate) struct Goal {
    pub(crate) stream: StreamId,
    pub(crate) lists: Vec<Vec<Item>>,
    pub(crate) sorted: Vec<Vec<Qualified>>,
    pub(crate) schedule: Vec<Entry>,
    pub(crate) code: Code,
    /// Its arcs in the goal graph.
    pub(crate) calls: Vec<StreamId>,
}

impl Compiled<'_> {
    pub(crate) fn parameters(&self, block: BlockId) -> &[StreamId] {
        &self.parameters[block.0]
    }
}

pub(crate) fn compile(analysis: &Analysis) -> Result<Compiled<'_>, Diagnostic> {
    let parameters = vec![Vec::new(); analysis.equations.blocks.len()];
    let mut compiler = Compiler {
        compiled: Compiled {
            analysis,
            blocks: Vec::new(),
            parameters,
        },
        open: Vec::new(),
        begun: FxHashSet::default(),
        passed: FxHashSet::default(),
        size: 0,
    };
    compiler.block(OUTERMOST)?;
    Ok(compiler.compiled)
}

struct Compiler<'a> {
    compiled: Compiled<'a>,
    /// The blocks being compiled, outermost first.
    open: Vec<BlockId>,
    begun: FxHashSet<BlockId>,
    /// What the parameter lists hold so far.
    passed: FxHashSet<(BlockId, StreamId)>,
    size: usize,
}

impl Compiler<'_> {
    /// Compiles the goals that a block's result needs, unless that has been done.
    fn block(&mut self, id: BlockId) -> Result<(), Diagnostic> {
        if !self.begun.insert(id) {
            return Ok(());
        }
        self.open.push(id);
        let mut found = vec![self.compiled.analysis.result_of(id)];
        let (mut goals, mut numbers) = (Vec::new(), FxHashMap::default());
        while let Some(&stream) = found.get(goals.len()) {
            let goal = self.goal(stream)?;
            for &callee in &goal.calls {
                numbers.entry(callee).or_insert_with(|| {
                    found.push(callee);
                    found.len() - 1
                });
            }
            goals.push(goal);
        }
        self.open.pop();

        let callees = |goal: usize| {
            goals[goal]
                .calls
                .iter()
                .map(|callee| numbers[callee])
                .collect()
        };
        let order = postorder(0..1, goals.len(), callees);
        let mut goals: Vec<Option<Goal>> = goals.into_iter().map(Some).collect();
        let goals = order
            .into_iter()
            .filter_map(|goal| goals[goal].take())
            .collect();
        self.compiled.blocks.push(CompiledBlock { id, goals });
        Ok(())
    }

    fn goal(&mut self, stream: StreamId) -> Result<Goal, Diagnostic> {
        let equations = &self.compiled.analysis.equations;
        let lists = self.operand_lists(stream)?;
        let sorted: Vec<Vec<Qualified>> = lists.iter().map(|list| sort::sort(list)).collect();
        let schedule = if equations.is_goal(stream) {
            schedule::of_loop(&sorted)
        } else {
            schedule::straight(&sorted)
        };
        let code = code::generate(
            &equations[stream].definition,
            &schedule,
            &lists[lists.len() - 1],
        );
        let needed = lists.iter().flatten().map(|item| item.name.stream);
        let calls = needed.filter(|&needed| equations.is_goal(needed)).collect();
        Ok(Goal {
            stream,
            lists,
            sorted,
            schedule,
            code,
            calls,
        })
    }

    /// Notes that the code being compiled reads `*global`. It becomes a parameter of the block
    /// just inside the one that defines it.
    fn pass(&mut self, global: StreamId) {
        let equations = &self.compiled.analysis.equations;
        let receiver = self.open[equations[equations[global].block].depth + 1];
        if self.passed.insert((receiver, global)) {
            self.compiled.parameters[receiver.0].push(global);
        }
    }
}
