//! Running forwards and backwards until there is a reason to stop.

use super::command::Stride;
use super::{Debugger, MAX_STEPS_PER_COMMAND, show};
use crate::timeline::{Before, Timeline};
use keiko::Ending;

/// How far back to look first. Each further search goes this many times as far.
const FIRST_SEARCH: u64 = 1 << 12;
const SEARCH_GROWTH: u64 = 16;
const MAX_TRAIL: usize = 1_000;

impl Debugger<'_> {
    /// A test for the ends of steps of this kind, counted from here.
    fn step_end(&self, stride: Stride) -> impl FnMut(&Timeline<'_>, Before) -> bool + use<> {
        // In plain Keiko every line is an instruction.
        let by_instruction = stride.by_instruction || self.timeline.subject.layout.is_none();
        let depth = self.timeline.machine.depth();
        move |timeline, before| {
            (by_instruction || timeline.has_reached_a_line(before))
                && !(stride.over_calls && timeline.machine.depth() > depth)
        }
    }

    pub(super) fn step(&mut self, stride: Stride, mut count: u64) -> Result<String, String> {
        if count == 0 {
            return Ok(show::position(self.timeline.state()));
        }
        let mut is_step_end = self.step_end(stride);
        let mut outermost = self.timeline.machine.depth();
        let mut trail = self.trail.clone();
        trail.push_back(self.timeline.now());
        let report = self.forwards(|timeline, before| {
            // Once this procedure has returned, its caller's calls are to be stepped over too.
            outermost = outermost.min(timeline.machine.depth());
            let is_in_call = stride.over_calls && timeline.machine.depth() > outermost;
            if !is_in_call && is_step_end(timeline, before) {
                count -= 1;
                trail.push_back(timeline.now());
                trail.drain(..trail.len().saturating_sub(MAX_TRAIL));
            }
            count == 0
        })?;
        trail.pop_back_if(|step| *step == self.timeline.now());
        (self.stride, self.trail) = (stride, trail);
        Ok(report)
    }

    pub(super) fn finish(&mut self) -> Result<String, String> {
        let depth = self.timeline.machine.depth().saturating_sub(self.frame);
        self.forwards(|timeline, _| timeline.machine.depth() < depth)
    }

    pub(super) fn restart(&mut self) -> Result<String, String> {
        self.timeline.seek(0);
        let mut report = self.arrive();
        report += &self.stops.hits(&self.timeline, None, &[]);
        if report.is_empty() && !self.timeline.has_ended() {
            return self.forwards(|_, _| false);
        }
        Ok(report + &show::position(self.timeline.state()))
    }

    /// Runs until the goal is met, a breakpoint or watchpoint is hit, or the program ends.
    pub(super) fn forwards(
        &mut self,
        mut goal: impl FnMut(&Timeline<'_>, Before) -> bool,
    ) -> Result<String, String> {
        if self.timeline.has_ended() {
            return Err("the program has ended; `back` goes back, and `run` starts again".into());
        }
        (self.frame, self.stride) = (0, Stride::default());
        self.trail.clear();
        let is_watching = self.stops.is_watching();
        let limit = self.timeline.now() + MAX_STEPS_PER_COMMAND;
        let reason = loop {
            let (before, mut reason) = self.advance(is_watching);
            if is_watching {
                reason += &self.stops.expire(self.timeline.machine.depth());
            }
            if self.timeline.has_ended() || !reason.is_empty() || goal(&self.timeline, before) {
                break reason;
            }
            if self.timeline.now() >= limit {
                break format!(
                    "Paused after {MAX_STEPS_PER_COMMAND} instructions; `continue` goes on\n"
                );
            }
        };
        let mut report = self.timeline.take_output();
        if !report.is_empty() && !report.ends_with('\n') {
            report.push('\n');
        }
        if !is_watching && matches!(self.timeline.machine.ending(), Some(Ending::Fault(_))) {
            self.redo_failed_instruction();
        }
        Ok(report + &reason + &show::position(self.timeline.state()))
    }

    /// Runs one instruction, and gives any reason to stop after it.
    fn advance(&mut self, is_watching: bool) -> (Before, String) {
        let (before, written) = match is_watching {
            true => self.timeline.advance_with_care(),
            false => (self.timeline.advance(), Vec::new()),
        };
        if self.timeline.has_ended() {
            return (before, String::new());
        }
        (
            before,
            self.stops.hits(&self.timeline, Some(before), &written),
        )
    }

    /// The quick way of stepping leaves the operands of a failed instruction popped.
    fn redo_failed_instruction(&mut self) {
        self.timeline.seek(self.timeline.now().saturating_sub(1));
        while !self.timeline.has_ended() {
            self.timeline.advance_with_care();
        }
        self.timeline.take_output();
    }

    pub(super) fn back(&mut self, mut count: u64) -> Result<String, String> {
        if self.timeline.now() == 0 {
            return Err("this is the start of the run".into());
        }
        // From an error, the first step back is to just before the instruction that failed.
        let has_failed = matches!(self.timeline.machine.ending(), Some(Ending::Fault(_)));
        if has_failed || self.timeline.has_ended() && self.trail.is_empty() {
            let before_the_end = self.timeline.now() - 1;
            self.trail.pop_back_if(|step| *step == before_the_end);
            self.trail.push_back(before_the_end);
        }
        let retraced = self.trail.len().min(count as usize);
        if retraced > 0 {
            self.timeline.seek(self.trail[self.trail.len() - retraced]);
            count -= retraced as u64;
        }
        let mut is_step_end = self.step_end(self.stride);
        let (step, _) = self.latest(count, |this| {
            let before = this.timeline.advance();
            is_step_end(&this.timeline, before).then(String::new)
        });
        self.timeline.seek(step);
        Ok(self.arrive() + &show::position(self.timeline.state()))
    }

    pub(super) fn reverse_continue(&mut self) -> String {
        let is_watching = self.stops.is_watching();
        let (step, reason) = self.latest(1, |this| {
            Some(this.advance(is_watching).1).filter(|it| !it.is_empty())
        });
        self.timeline.seek(step);
        reason + &self.arrive() + &show::position(self.timeline.state())
    }

    /// The `count`th last earlier step that `advance` remarks on, and the remark; or else step 0.
    fn latest(
        &mut self,
        mut count: u64,
        mut advance: impl FnMut(&mut Self) -> Option<String>,
    ) -> (u64, String) {
        if count == 0 {
            return (self.timeline.now(), String::new());
        }
        let (mut end, mut length) = (self.timeline.now().saturating_sub(1), FIRST_SEARCH);
        while end > 0 {
            let start = end.saturating_sub(length);
            let mut search = |this: &mut Self, wanted: u64| {
                this.timeline.seek(start);
                this.stops.refresh(this.timeline.state());
                let remarks = (start + 1..=end).filter_map(|step| Some((step, advance(this)?)));
                remarks
                    .take(wanted as usize)
                    .fold((0, (0, String::new())), |(seen, _), last| (seen + 1, last))
            };
            match search(self, u64::MAX) {
                (_, last @ (1.., _)) if count == 1 => return last,
                (seen, _) if seen >= count => return search(self, seen - count + 1).1,
                (seen, _) => count -= seen,
            }
            (end, length) = (start, length.saturating_mul(SEARCH_GROWTH));
        }
        (0, String::new())
    }

    /// Settles down after a jump in time.
    fn arrive(&mut self) -> String {
        self.frame = 0;
        self.trail.retain(|&step| step < self.timeline.now());
        self.timeline.take_output();
        self.stops.refresh(self.timeline.state());
        self.stops.expire(self.timeline.machine.depth())
    }
}
