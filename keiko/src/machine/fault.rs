//! How a run ends, and the wording of run-time errors.

use std::{fmt, io};

use crate::code::meaning::Type;
use crate::layout::STACK;
use crate::{Name, Place, Program};

/// With this many callers or more, a report shows only [`CALLERS_KEPT`] at each end.
const MANY_CALLERS: usize = 20;
const CALLERS_KEPT: usize = 5;

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// `MAIN` returned, which gives 0, or the program called `lib.exit`.
    Exit(u8),
    /// A run-time error.
    Fault(Fault),
}

impl Ending {
    /// The status that a process would give.
    pub fn status(&self) -> u8 {
        match self {
            Ending::Exit(status) => *status,
            Ending::Fault(fault) => fault.status,
        }
    }

    /// The run-time error, if there was one.
    pub fn fault(&self) -> Option<&Fault> {
        match self {
            Ending::Exit(_) => None,
            Ending::Fault(fault) => Some(fault),
        }
    }
}

/// What went wrong. It is displayed in the course's words, where the course has any.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// `ERROR`, with a code that has no variant of its own.
    Code(i32),
    /// `EASSERT`, with the word that it took.
    Assertion(i32),
    /// `BOUND` failed.
    ArrayBound,
    /// `QBOUND` failed.
    VectorBound {
        /// The index.
        index: i64,
        /// The length.
        length: u32,
    },
    /// `NCHECK` failed.
    NullPointer,
    /// An integer divisor was zero.
    DivisionByZero,
    /// The stack is full.
    StackOverflow,
    /// More was popped than the whole stack holds.
    StackUnderflow,
    /// Nothing lies at this address, or too little.
    BadAddress(u32),
    /// This word was called, but is not the address of a procedure.
    NotAProcedure(u32),
    /// A procedure returned after its saved `bp` or return address had been changed.
    FrameHeadOverwritten,
    /// Control reached `END`.
    NoReturn,
    /// The heap is full.
    OutOfMemory,
    /// The limit on steps was reached.
    StepLimit,
    /// The limit on output was reached.
    OutputLimit,
    /// The console could not be read or written.
    Console(io::ErrorKind),
    /// A library routine, `PACK` or the program itself gave up, in these words and with this status.
    Failed(Box<str>, u8),
}

impl Cause {
    /// The code of `E_GLOB`.
    pub(crate) const LOCAL_PROCEDURE: Cause = Cause::Code(12);

    #[inline]
    pub(crate) fn zero_divisor(ty: Type) -> Cause {
        match ty {
            Type::Int | Type::Long => Cause::DivisionByZero,
            Type::Float | Type::Double => Cause::Code(10),
        }
    }

    pub(super) fn from_code(code: i32) -> Cause {
        match code {
            7 => Cause::ArrayBound,
            8 => Cause::NullPointer,
            9 => Cause::DivisionByZero,
            11 => Cause::StackOverflow,
            _ => Cause::Code(code),
        }
    }

    #[cold]
    pub(super) fn failed(message: impl Into<Box<str>>, status: u8) -> Cause {
        Cause::Failed(message.into(), status)
    }

    fn status(&self) -> u8 {
        match self {
            Cause::VectorBound { .. } => 1,
            Cause::Failed(_, status) => *status,
            _ => 2,
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Cause::Code(1) => "dynamic type error in cast",
            Cause::Code(2) => "dynamic type error in record assignment",
            Cause::Code(3) => "no matching label in CASE statement",
            Cause::Code(4) => "no matching type guard in WITH statement",
            Cause::Code(6) => "function failed to return a result",
            Cause::Code(10) => "division by zero",
            Cause::Code(12) => "assignment of local procedure",
            Cause::Code(_) => "the impossible has happened",
            Cause::Assertion(value) => return write!(f, "assertion failed ({value})"),
            Cause::ArrayBound => "array bound error",
            Cause::VectorBound { index, length } => {
                return write!(f, "Out of bounds index {index} for array length {length}");
            }
            Cause::NullPointer => "null pointer error",
            Cause::DivisionByZero => "DIV or MOD by zero",
            Cause::StackOverflow => "stack overflow",
            Cause::StackUnderflow => "stack underflow",
            Cause::BadAddress(0) => "null pointer error",
            Cause::BadAddress(address) if (*address as i32) < STACK as i32 / 256 => {
                return write!(f, "invalid address {}", *address as i32);
            }
            Cause::BadAddress(address) => return write!(f, "invalid address {address:#x}"),
            Cause::NotAProcedure(word) => {
                return write!(f, "call of a non-procedure ({})", *word as i32);
            }
            Cause::FrameHeadOverwritten => "return through an overwritten frame head",
            Cause::NoReturn => "control reached END without RETURN",
            Cause::OutOfMemory => "out of memory",
            Cause::StepLimit => "step limit reached",
            Cause::OutputLimit => "output limit reached",
            Cause::Console(kind) => return write!(f, "input or output failed ({kind})"),
            Cause::Failed(message, _) => message,
        })
    }
}

/// A run-time error, with the calls that led to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    cause: Cause,
    line: Option<i32>,
    module: Name,
    status: u8,
    chain: Vec<Place>,
    omitted: usize,
}

impl Fault {
    /// `chain` is the position at fault, and then that of each call, innermost first.
    pub(crate) fn new(program: &Program, cause: Cause, chain: &[u32], status: Option<u8>) -> Fault {
        let omitted = match chain.len() - 1 {
            callers @ MANY_CALLERS.. => callers - 2 * CALLERS_KEPT,
            _ => 0,
        };
        let (inner, outer) = chain.split_at(chain.len().min(1 + CALLERS_KEPT));
        let kept = inner.iter().chain(&outer[omitted..]);
        Fault {
            line: program
                .op(chain[0])
                .checked_line()
                .filter(|_| cause != Cause::StepLimit),
            module: program.modules[program.procedure_at(chain[0]).module]
                .name
                .clone(),
            status: status.unwrap_or(cause.status()),
            chain: kept.map(|&position| program.place(position)).collect(),
            omitted,
            cause,
        }
    }

    /// What went wrong.
    pub fn cause(&self) -> &Cause {
        &self.cause
    }

    /// The cause with the line that the failing check names: `array bound error on line 4`.
    pub fn message(&self) -> String {
        match self.line {
            Some(line) => format!("{} on line {line}", self.cause),
            None => self.cause.to_string(),
        }
    }

    /// The instruction at fault.
    pub fn place(&self) -> &Place {
        &self.chain[0]
    }

    /// The calls in progress, innermost first. Of 20 or more, only five at each end are kept.
    pub fn callers(&self) -> &[Place] {
        &self.chain[1..]
    }

    /// The report in the course's form, with whatever `locate` says of each place after it.
    /// The displayed form gives the lines; `|_| None` gives just what `ppx` prints.
    pub fn report(&self, locate: impl Fn(&Place) -> Option<String>) -> String {
        let mut report = format!(
            "Runtime error: {} in module {}\n",
            self.message(),
            self.module
        );
        for (index, place) in self.chain.iter().enumerate() {
            if index == 1 + CALLERS_KEPT && self.omitted > 0 {
                report += &format!("   ... {} intervening frames omitted ...\n", self.omitted);
            }
            let opening = if index == 0 {
                "In procedure"
            } else {
                "   called from"
            };
            let location = locate(place).map_or_else(String::new, |text| format!(" at {text}"));
            report += &format!("{opening} {}{location}\n", place.procedure);
        }
        report
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let report = self.report(|place| match (place.source_line, place.keiko_line) {
            (Some(source), Some(keiko)) => Some(format!("line {source} (Keiko line {keiko})")),
            (Some(source), None) => Some(format!("line {source}")),
            (None, keiko) => keiko.map(|keiko| format!("Keiko line {keiko}")),
        });
        f.write_str(report.trim_end())
    }
}

impl std::error::Error for Fault {}
