//! What is known at a point of a body, and a record of the ways to get there.

use std::rc::Rc;

use keiko_source::Span;

/// A set of a body's variables, one bit each.
type Bits = Rc<[u64]>;

/// What is known at a point: nothing at all, if control cannot reach it.
#[derive(Clone)]
pub(super) struct Flow(Option<Reached>);

#[derive(Clone)]
struct Reached {
    /// The variables that every path here has set. Branches share it until one of them adds to it.
    set: Bits,
    /// The latest event on the [`Trail`].
    event: usize,
}

impl Flow {
    pub(super) const UNREACHABLE: Flow = Flow(None);

    /// Where no path leads, it is true of every variable that all paths set it.
    pub(super) fn has_set(&self, slot: usize) -> bool {
        (self.0.as_ref()).is_none_or(|here| here.set[slot / 64] >> (slot % 64) & 1 == 1)
    }

    pub(super) fn unless(self, is_impossible: bool) -> Flow {
        Flow(self.0.filter(|_| !is_impossible))
    }

    pub(super) fn event(&self) -> usize {
        self.0.as_ref().map_or(0, |here| here.event)
    }

    /// Counts the variables in `more` as set, with no event to say where.
    pub(super) fn assume(mut self, more: &[u64]) -> Flow {
        if let Some(here) = &mut self.0 {
            let words = Rc::make_mut(&mut here.set).iter_mut().zip(more);
            words.for_each(|(mine, more)| *mine |= more);
        }
        self
    }
}

/// A choice of way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Turn {
    True,
    False,
    Arm,
    NoArm,
    EmptyRange,
    Exit,
}

/// Something that happens on the way through a body. Numbers name the events just before it.
pub(super) enum Event {
    Start,
    Set {
        after: usize,
        slot: usize,
        at: Span,
    },
    Turn {
        after: usize,
        turn: Turn,
        at: Span,
        /// The part of the program whose running the turn decides.
        over: Span,
    },
    Join(usize, usize),
}

/// The body's flow graph without its back edges, from which a warning takes its path.
#[derive(Default)]
pub(super) struct Trail {
    pub(super) events: Vec<Event>,
}

impl Trail {
    /// Begins a body that has this many variables.
    pub(super) fn start(&mut self, variables: usize) -> Flow {
        self.events.clear();
        self.record(vec![0; variables.div_ceil(64)].into(), Event::Start)
    }

    fn record(&mut self, set: Bits, event: Event) -> Flow {
        self.events.push(event);
        let event = self.events.len() - 1;
        Flow(Some(Reached { set, event }))
    }

    pub(super) fn set(&mut self, flow: Flow, slot: usize, at: Span) -> Flow {
        let is_news = !flow.has_set(slot);
        match flow.0 {
            Some(Reached {
                mut set,
                event: after,
            }) if is_news => {
                Rc::make_mut(&mut set)[slot / 64] |= 1 << (slot % 64);
                self.record(set, Event::Set { after, slot, at })
            }
            _ => flow,
        }
    }

    pub(super) fn turn(&mut self, flow: Flow, turn: Turn, at: Span, over: Span) -> Flow {
        let Some(Reached { set, event: after }) = flow.0 else {
            return Flow::UNREACHABLE;
        };
        let event = Event::Turn {
            after,
            turn,
            at,
            over,
        };
        self.record(set, event)
    }

    /// Where two ways meet, a variable is set if both have set it.
    pub(super) fn join(&mut self, one: Flow, other: Flow) -> Flow {
        let (mut one, other) = match (one.0, other.0) {
            (Some(one), Some(other)) => (one, other),
            (one, other) => return Flow(one.or(other)),
        };
        if !Rc::ptr_eq(&one.set, &other.set) {
            let words = Rc::make_mut(&mut one.set).iter_mut().zip(&*other.set);
            words.for_each(|(mine, theirs)| *mine &= theirs);
        }
        self.record(one.set, Event::Join(one.event, other.event))
    }
}
