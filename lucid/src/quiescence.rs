//! Section 2.4: which streams are the same at every step, as far as their text shows.

use crate::equations::{Definition, Equations, Index, StreamId};

/// For each stream that is not quiescent, the `fby` or the input that it owes that to.
pub(crate) struct Quiescence {
    changes_with: Vec<Option<StreamId>>,
}

impl Quiescence {
    /// Change starts at `input` and at each `fby`, and spreads to whatever uses them in the same
    /// block, except under `first` or `asa`.
    pub(crate) fn of(equations: &Equations) -> Self {
        let mut changes_with = vec![None; equations.streams.len()];
        let (mut users, mut pending) = (vec![Vec::new(); equations.streams.len()], Vec::new());
        for stream in equations.ids() {
            let used = match &equations[stream].definition {
                Definition::Input | Definition::Fby(..) => {
                    pending.push((stream, stream));
                    continue;
                }
                Definition::Asa(..) => continue,
                Definition::Formula(term) => term.references(),
                Definition::Block(inner) => equations[*inner].using.clone(),
            };
            for name in used {
                if matches!(name.index, Index::Ahead(_))
                    && equations[name.stream].block == equations[stream].block
                {
                    users[name.stream.0].push(stream);
                }
            }
        }
        while let Some((stream, cause)) = pending.pop() {
            if changes_with[stream.0].is_none() {
                changes_with[stream.0] = Some(cause);
                pending.extend(users[stream.0].iter().map(|&user| (user, cause)));
            }
        }
        Self { changes_with }
    }

    /// A `fby`, or the input, that makes `stream` change. A quiescent stream has none.
    pub(crate) fn changes_with(&self, stream: StreamId) -> Option<StreamId> {
        self.changes_with[stream.0]
    }
}
