//! Case statements: a table for dense labels, a list for a few, and a binary search among those.

use super::{Generator, Label};
use keiko::Opcode;
use keiko_ir::{CaseArm, Stmt};

/// The course's linker takes no longer table.
const MAX_TABLE: i64 = 127;
/// Past this many labels, a search beats trying each in turn.
const MAX_LIST: usize = 12;
/// Below this many, a table is not worth its subtraction.
const MIN_TABLE: usize = 4;

impl<'p> Generator<'p, '_> {
    /// The selector is on the stack.
    pub(super) fn case_statement(
        &mut self,
        arms: &'p [CaseArm],
        otherwise: &'p [Stmt],
        done: Label,
    ) {
        let labels: Vec<Label> = arms.iter().map(|_| self.code.new_label()).collect();
        let choices = arms.iter().zip(&labels);
        let choices = choices.flat_map(|(arm, &to)| arm.labels.iter().map(move |&at| (at, to)));
        let mut choices: Vec<(i32, Label)> = choices.collect();
        // The sort is stable, so the first of two equal labels wins.
        choices.sort_by_key(|&(value, _)| value);
        choices.dedup_by_key(|&mut (value, _)| value);

        // With the else part first, the last failed test falls into it.
        self.with_label(None, |this, default| this.dispatch(&choices, default));
        self.block(otherwise, Some(done));
        for (arm, label) in arms.iter().zip(labels) {
            self.code.jump(done);
            self.code.place(label);
            self.block(&arm.body, Some(done));
        }
    }

    /// Pops the selector and goes to its arm. With none, goes to `default` or falls through.
    fn dispatch(&mut self, choices: &[(i32, Label)], default: Label) {
        let (Some(&(low, first)), Some(&(high, _))) = (choices.first(), choices.last()) else {
            return self.code.emit(Opcode::Pop.with(1));
        };
        let span = i64::from(high) - i64::from(low) + 1;
        let is_dense = span <= MAX_TABLE.min(2 * choices.len() as i64);
        // CASEARM keeps only 16 bits of its value.
        let are_short = i16::try_from(low).and(i16::try_from(high)).is_ok();
        if choices.len() == 1 {
            self.code.emit(Opcode::Const.with(low));
            self.code.branch(Opcode::Jeq, first);
        } else if is_dense && choices.len() >= MIN_TABLE {
            self.table(choices, low..=high, default);
        } else if are_short && choices.len() <= MAX_LIST {
            self.code.emit(Opcode::Casejump.with(choices.len() as i32));
            choices
                .iter()
                .for_each(|&(value, arm)| self.code.case_arm(value, arm));
        } else {
            let (below, above) = choices.split_at(choices.len() / 2);
            let upper_half = self.code.new_label();
            self.code.emit(Opcode::Const.with(above[0].0));
            self.code.branch(Opcode::Testgeq, upper_half);
            self.dispatch(below, default);
            self.code.jump(default);
            self.code.place(upper_half);
            self.dispatch(above, default);
        }
    }

    fn table(
        &mut self,
        choices: &[(i32, Label)],
        values: std::ops::RangeInclusive<i32>,
        default: Label,
    ) {
        if *values.start() != 0 {
            self.code.emit(Opcode::Const.with(*values.start()));
            self.code.emit(Opcode::Minus);
        }
        self.code
            .emit(Opcode::Jcase.with(values.end() - values.start() + 1));
        for value in values {
            let choice = choices.binary_search_by_key(&value, |&(value, _)| value);
            self.code.branch(
                Opcode::Casel,
                choice.map_or(default, |index| choices[index].1),
            );
        }
    }
}
