//! A debugger that takes one line of command and gives its reply.

mod command;
mod motion;
mod paths;
mod show;
mod stops;

use crate::Subject;
use crate::timeline::Timeline;
use command::{Command, Stride};
use keiko::{Console, Settings};
use std::collections::VecDeque;
use stops::Stops;

/// A command pauses after this many instructions, so that an endless loop can be looked at.
const MAX_STEPS_PER_COMMAND: u64 = 100_000_000;

const MAX_PROLOGUE: u64 = 1_000_000;

/// A run that can be stepped through, forwards and back, by commands with gdb's names.
pub struct Debugger<'a> {
    timeline: Timeline<'a>,
    stops: Stops,
    /// The frame in which names are looked up, counting from the innermost.
    frame: usize,
    /// The kind of step last taken, which is the kind that `back` takes beyond the trail.
    stride: Stride,
    /// Where the latest steps started, for `back` to retrace.
    trail: VecDeque<u64>,
    has_quit: bool,
}

impl<'a> Debugger<'a> {
    /// Stands before the first line. The program reads from `input`, and what it writes
    /// becomes part of the replies.
    pub fn new(subject: &'a Subject<'a>, settings: &Settings, input: &'a mut dyn Console) -> Self {
        let mut timeline = Timeline::new(subject, settings, input);
        // A front end may start the program with code that has no line.
        while !timeline.has_ended()
            && subject.line(timeline.machine.position()) == 0
            && timeline.now() < MAX_PROLOGUE
        {
            timeline.advance();
        }
        Self {
            timeline,
            stops: Stops::default(),
            frame: 0,
            stride: Stride::default(),
            trail: VecDeque::new(),
            has_quit: false,
        }
    }

    /// The source line, the next instruction and the evaluation stack.
    pub fn position(&self) -> String {
        show::position(self.timeline.state())
    }

    /// Whether `quit` has been given.
    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    /// Carries out a command, and gives the lines of its reply. `help` lists the commands.
    ///
    /// # Errors
    /// A sentence that says why the command cannot be carried out. Nothing has changed.
    pub fn obey(&mut self, line: &str) -> Result<String, String> {
        let state = self.timeline.state();
        let position = state
            .machine
            .frames()
            .nth(self.frame)
            .map_or(0, |frame| frame.position);
        match Command::parse(line.trim())? {
            Command::Step(stride, count) => self.step(stride, count),
            Command::Back(count) => self.back(count),
            Command::Finish => self.finish(),
            Command::Continue => self.forwards(|_, _| false),
            Command::ReverseContinue => Ok(self.reverse_continue()),
            Command::Run => self.restart(),
            Command::Break(place) => self.stops.add_breakpoint(state.subject, place),
            Command::Watch(path) => {
                self.stops
                    .add_watchpoint(state, path, paths::resolve(state, self.frame, path)?)
            }
            Command::Delete(number) => self.stops.delete(number),
            Command::Print(path) => {
                let cell = paths::resolve(state, self.frame, path)?;
                Ok(format!("{path} = {}\n", show::value(state, cell)))
            }
            Command::Backtrace => Ok(show::backtrace(state)),
            Command::Frame(None) => self.choose_frame(Some(self.frame)),
            Command::Frame(Some(number)) => self.choose_frame(number.try_into().ok()),
            Command::Up => self.choose_frame(Some(self.frame + 1)),
            Command::Down => self.choose_frame(self.frame.checked_sub(1)),
            Command::Info(topic) => self.info(topic),
            Command::List => Ok(show::source_around(state, position)),
            Command::Disassemble => Ok(show::code_around(state, position)),
            Command::Help => Ok(command::help()),
            Command::Quit => {
                self.has_quit = true;
                Ok(String::new())
            }
        }
    }

    fn choose_frame(&mut self, number: Option<usize>) -> Result<String, String> {
        let exists = |&number: &usize| number < self.timeline.machine.depth();
        self.frame = number.filter(exists).ok_or("there is no such frame")?;
        Ok(show::frame(self.timeline.state(), self.frame))
    }

    fn info(&self, topic: &str) -> Result<String, String> {
        let state = self.timeline.state();
        let is = |name: &str| name.starts_with(topic);
        let reply = if is("locals") || is("args") || is("frame") {
            show::frame(state, self.frame)
        } else if is("globals") {
            show::globals(state)
        } else if is("heap") {
            show::heap(state)
        } else if is("breakpoints") || is("watchpoints") {
            self.stops.list()
        } else {
            return Err("`info` lists locals, globals, heap or breakpoints".into());
        };
        Ok(if reply.is_empty() {
            "There are none.\n".to_owned()
        } else {
            reply
        })
    }
}
