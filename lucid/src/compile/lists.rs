//! Algorithm A4.1, as extended by A5.1 and section 6: the operand lists of a goal.
//!
//! `Lₙ` holds what step `n` needs and no earlier step did. The lists go on until one takes the
//! first value of no `fby`, for every later step is then the same as that one.

use keiko_source::Diagnostic;
use rustc_hash::FxHashSet;

use super::{Compiler, Defining, MAX_CODE_SIZE, Operand, Qualified};
use crate::equations::{Definition, Index, StreamId, Term};

/// A name in an operand list, with the names in its defining term.
pub(crate) struct Item {
    pub(crate) name: Qualified,
    pub(crate) dependencies: Vec<Qualified>,
}

impl Compiler<'_> {
    pub(super) fn operand_lists(&mut self, goal: StreamId) -> Result<Vec<Vec<Item>>, Diagnostic> {
        let equations = &self.compiled.analysis.equations;
        let mut listed = FxHashSet::default();
        let Definition::Asa(value, test) = equations[goal].definition else {
            // A result that is no goal has one value, and needs no loop.
            let result = Qualified {
                stream: goal,
                index: Index::At(0),
            };
            return Ok(vec![self.operand_list(vec![result], &mut listed)?]);
        };

        let starts_fby = |item: &Item| {
            item.name.index == Index::Ahead(0)
                && matches!(equations[item.name.stream].definition, Definition::Fby(..))
        };
        let mut lists: Vec<Vec<Item>> = Vec::new();
        while lists.last().is_none_or(|last| last.iter().any(starts_fby)) {
            let index = Index::Ahead(lists.len());
            let names = [value, test].map(|operand| Qualified {
                stream: operand.stream,
                index,
            });
            lists.push(self.operand_list(names.into(), &mut listed)?);
        }
        Ok(lists)
    }

    /// Extends `names` by all that they depend on and that is not yet `listed`.
    fn operand_list(
        &mut self,
        mut names: Vec<Qualified>,
        listed: &mut FxHashSet<Qualified>,
    ) -> Result<Vec<Item>, Diagnostic> {
        let mut list = Vec::new();
        while let Some(&name) = names.get(list.len()) {
            let dependencies = self.dependencies(name)?;
            names.extend(
                dependencies
                    .iter()
                    .filter(|&&dependency| listed.insert(dependency)),
            );
            list.push(Item { name, dependencies });
        }
        Ok(list)
    }

    fn dependencies(&mut self, name: Qualified) -> Result<Vec<Qualified>, Diagnostic> {
        let analysis = self.compiled.analysis;
        let stream = &analysis.equations[name.stream];
        let mut dependencies = Vec::new();
        self.size += 1;
        match analysis.defining(name) {
            Defining::Read | Defining::Goal => {}
            Defining::Term(term, index) => term.walk(&mut |part| {
                self.size += 1;
                if let Term::Name(used) = part {
                    match analysis.operand(stream.block, used, index) {
                        Operand::Local(operand) => dependencies.push(operand),
                        Operand::Global(global) => self.pass(global),
                    }
                }
            }),
            Defining::Block(inner) => {
                self.block(inner)?;
                let parameters = self.compiled.parameters(inner).iter();
                dependencies
                    .extend(parameters.map(|&parameter| analysis.qualify(parameter, name.index)));
                self.size += dependencies.len();
            }
        }
        if self.size > MAX_CODE_SIZE {
            let error = Diagnostic::error("the code for this program is too large", stream.span);
            let label =
                format!("the limit of {MAX_CODE_SIZE} names and operators was reached here");
            let note =
                "each goal's loop is unrolled once for each `fby` in the longest chain of them";
            return Err(error.label(label).note(note));
        }
        let mut seen = FxHashSet::default();
        dependencies.retain(|&dependency| seen.insert(dependency));
        Ok(dependencies)
    }
}
