//! Which of a body's variables a call may set, directly or through further calls.

use keiko_source::Span;

use super::Analysis;
use super::flow::Flow;
use crate::typed::{Callee, ProcedureId, Program, VariableId};

/// How much searching one program is worth. After that, every call is taken to set each variable
/// that any other procedure sets, which can only hide a warning.
const SEARCH_STEPS: usize = 2_000_000;

pub(super) struct CallGraph<'p> {
    program: &'p Program<'p>,
    /// For each procedure, those of its variables that another one writes.
    shared: Vec<Vec<VariableId>>,
    /// The current body's shared variables as bits, once searching has stopped.
    shared_bits: Option<(ProcedureId, Vec<u64>)>,
    /// The procedures that a call through a variable may reach.
    values: Vec<ProcedureId>,
    /// The number of the search that last reached each procedure.
    reached: Vec<usize>,
    searches: usize,
    steps: usize,
}

impl<'p> CallGraph<'p> {
    pub(super) fn new(program: &'p Program<'p>) -> Self {
        let procedures = &program.procedures;
        let mut shared = vec![Vec::new(); procedures.len()];
        let mut is_listed = vec![false; program.variables.len()];
        for &id in procedures.iter().flat_map(|it| &it.effects.outer_writes) {
            if !std::mem::replace(&mut is_listed[id], true) {
                shared[program.variables[id].owner].push(id);
            }
        }
        let values = (0..procedures.len()).filter(|&id| procedures[id].effects.is_a_value);
        CallGraph {
            program,
            shared,
            shared_bits: None,
            values: values.collect(),
            reached: vec![0; procedures.len()],
            searches: 0,
            steps: 0,
        }
    }

    /// The outer variables that a call may write. Without a `callee`, it is a call of a variable.
    fn writes(&mut self, callee: Option<ProcedureId>) -> Vec<VariableId> {
        self.searches += 1;
        let (mut writes, mut to_visit) = (Vec::new(), Vec::from_iter(callee));
        let (mut is_indirect, mut values) = (callee.is_none(), &self.values[..]);
        loop {
            if is_indirect {
                to_visit.extend(std::mem::take(&mut values));
            }
            let Some(id) = to_visit.pop() else {
                self.steps += writes.len();
                return writes;
            };
            self.steps += 1;
            if std::mem::replace(&mut self.reached[id], self.searches) != self.searches {
                let effects = &self.program.procedures[id].effects;
                writes.extend(&effects.outer_writes);
                to_visit.extend(&effects.callees);
                is_indirect |= effects.calls_a_variable;
            }
        }
    }
}

impl Analysis<'_> {
    pub(super) fn side_effects(&mut self, callee: Callee, at: Span, flow: Flow) -> Flow {
        let callee = match callee {
            Callee::Declared(id) => Some(id),
            Callee::Variable(..) => None,
            Callee::Builtin(_) | Callee::Invalid => return flow,
        };
        if self.calls.steps > SEARCH_STEPS {
            return flow.assume(self.shared_bits());
        }
        let shared = &self.calls.shared[self.current];
        let is_unset = |&id: &VariableId| self.slots[id].is_some_and(|slot| !flow.has_set(slot));
        let first_unset = shared.iter().position(is_unset);
        self.calls.steps += first_unset.unwrap_or(shared.len());
        let writes = first_unset.map(|_| self.calls.writes(callee));
        (writes.into_iter().flatten()).fold(flow, |flow, id| self.set(id, at, flow))
    }

    fn shared_bits(&mut self) -> &[u64] {
        let (current, calls) = (self.current, &mut self.calls);
        calls.shared_bits.take_if(|(owner, _)| *owner != current);
        let (_, bits) = calls.shared_bits.get_or_insert_with(|| {
            let mut bits = Vec::new();
            let shared = calls.shared[current].iter();
            for slot in shared.filter_map(|&id| self.slots[id]) {
                bits.resize(bits.len().max(slot / 64 + 1), 0);
                bits[slot / 64] |= 1 << (slot % 64);
            }
            (current, bits)
        });
        bits
    }
}
