//! Breakpoints and watchpoints.

use crate::Subject;
use crate::state::{Cell, State};
use crate::timeline::{Before, Timeline};
use keiko::Label;
use keiko_source::{abbreviate, closest};
use std::ops::Range;

/// A change is looked for in only so much of a watched array at once.
const MAX_WATCHED_BYTES: u32 = 1 << 20;

#[derive(Default)]
pub(super) struct Stops {
    stops: Vec<Stop>,
    made: u64,
}

struct Stop {
    number: u64,
    /// As in `Breakpoint 1 at line 4`.
    title: String,
    trigger: Trigger,
}

enum Trigger {
    Line(u32),
    /// The first positions of some procedures.
    Entry(Vec<u32>),
    Label(Vec<u32>),
    Change(Watch),
}

struct Watch {
    cell: Cell,
    addresses: Range<u32>,
    /// The depth of the frame that holds it, or 0.
    depth: usize,
    bytes: Vec<u8>,
    shown: String,
}

impl Watch {
    /// Takes note of the present value, and gives the last one if that was different.
    fn update(&mut self, state: State<'_>) -> Option<String> {
        let bytes = state
            .machine
            .bytes(self.addresses.clone())
            .unwrap_or_default();
        (bytes != self.bytes).then(|| {
            self.bytes = bytes.to_vec();
            std::mem::replace(&mut self.shown, state.show(self.cell))
        })
    }
}

impl Stops {
    pub(super) fn add_breakpoint(
        &mut self,
        subject: &Subject<'_>,
        place: &str,
    ) -> Result<String, String> {
        let unqualified = place.rsplit_once(':').map_or(place, |(_, line)| line);
        let procedures = subject.program.procedures();
        let is_named = |index: &usize| {
            let symbol = procedures[*index].name().as_str();
            [
                subject.name_of(*index),
                symbol,
                symbol.trim_start_matches('_'),
            ]
            .contains(&place)
        };
        let entries = (0..procedures.len())
            .filter(is_named)
            .map(|at| procedures[at].positions().start);
        let entries: Vec<u32> = entries.collect();
        let label = Label::named(unqualified);
        let labels: Vec<u32> = procedures
            .iter()
            .filter_map(|it| it.label(&label))
            .collect();
        // A bare number is a line; the oldest compilers' numeric labels are written `:7`.
        let line = unqualified.parse().ok().filter(|_| !place.starts_with(':'));
        let (trigger, place) = if let Some(line) = line {
            let line = subject
                .line_with_code(line)
                .ok_or(format!("there is no code from line {line} on"))?;
            (Trigger::Line(line), format!("line {line}"))
        } else if !entries.is_empty() {
            (Trigger::Entry(entries), format!("procedure {place}"))
        } else if !labels.is_empty() {
            (Trigger::Label(labels), format!("label {label}"))
        } else {
            let near = closest(
                place,
                (0..procedures.len()).map(|index| subject.name_of(index)),
            );
            let hint = near.map_or(String::new(), |near| format!("; did you mean `{near}`?"));
            return Err(format!(
                "`{}` is no line, label or procedure{hint}",
                abbreviate(place, 40)
            ));
        };
        Ok(self.add("Breakpoint", format!("at {place}"), trigger))
    }

    pub(super) fn add_watchpoint(
        &mut self,
        state: State<'_>,
        name: &str,
        cell: Cell,
    ) -> Result<String, String> {
        let size = state.size_of(cell);
        if size > MAX_WATCHED_BYTES {
            return Err(format!(
                "`{name}` is too large to watch; choose a part of it"
            ));
        }
        let frame = state.frame_holding(cell.address);
        let mut watch = Watch {
            cell,
            addresses: cell.address..cell.address.saturating_add(size),
            depth: frame.map_or(0, |(number, _)| state.machine.depth() - number),
            bytes: Vec::new(),
            shown: String::new(),
        };
        watch.update(state);
        Ok(self.add("Watchpoint", format!("on {name}"), Trigger::Change(watch)))
    }

    fn add(&mut self, kind: &str, place: String, trigger: Trigger) -> String {
        self.made += 1;
        let title = format!("{kind} {} {place}", self.made);
        self.stops.push(Stop {
            number: self.made,
            title: title.clone(),
            trigger,
        });
        title + "\n"
    }

    pub(super) fn delete(&mut self, number: Option<u64>) -> Result<String, String> {
        let doomed = self
            .stops
            .extract_if(.., |stop| number.is_none_or(|number| number == stop.number));
        let report: String = doomed
            .map(|stop| format!("Deleted: {}\n", stop.title))
            .collect();
        Some(report)
            .filter(|it| !it.is_empty())
            .ok_or("there is no such breakpoint or watchpoint".into())
    }

    pub(super) fn list(&self) -> String {
        self.stops
            .iter()
            .map(|stop| format!("{}\n", stop.title))
            .collect()
    }

    pub(super) fn is_watching(&self) -> bool {
        self.stops
            .iter()
            .any(|stop| matches!(stop.trigger, Trigger::Change(_)))
    }

    /// Forgets the watched values, after a jump in time.
    pub(super) fn refresh(&mut self, state: State<'_>) {
        for stop in &mut self.stops {
            if let Trigger::Change(watch) = &mut stop.trigger {
                watch.update(state);
            }
        }
    }

    /// Removes the watchpoints on frames that have gone, and says so.
    pub(super) fn expire(&mut self, depth: usize) -> String {
        let has_gone =
            |stop: &mut Stop| matches!(&stop.trigger, Trigger::Change(it) if it.depth > depth);
        let gone = self.stops.extract_if(.., has_gone);
        gone.map(|stop| format!("{} is deleted, as its frame has gone\n", stop.title))
            .collect()
    }

    /// Why to stop after an instruction that wrote to these addresses, or with `None` at the start.
    pub(super) fn hits(
        &mut self,
        timeline: &Timeline<'_>,
        before: Option<Before>,
        written: &[Range<u32>],
    ) -> String {
        let (position, mut report) = (timeline.machine.position(), String::new());
        for Stop { title, trigger, .. } in &mut self.stops {
            let is_hit = match trigger {
                Trigger::Line(line) => {
                    timeline.subject.line(position) == *line
                        && (timeline.subject.layout.is_none()
                            || before.is_none_or(|before| timeline.has_reached_a_line(before)))
                }
                Trigger::Entry(positions) => {
                    positions.contains(&position)
                        && before.is_none_or(|before| timeline.has_entered_a_procedure(before))
                }
                Trigger::Label(positions) => positions.contains(&position),
                Trigger::Change(watch) => {
                    let overlaps = |it: &Range<u32>| {
                        it.start < watch.addresses.end && watch.addresses.start < it.end
                    };
                    if watch.depth <= timeline.machine.depth()
                        && written.iter().any(overlaps)
                        && let Some(old) = watch.update(timeline.state())
                    {
                        report += &format!("{title}: was {old}, now {}\n", watch.shown);
                    }
                    false
                }
            };
            if is_hit {
                report += &format!("{title}\n");
            }
        }
        report
    }
}
