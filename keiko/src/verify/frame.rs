//! A procedure's use of its own frame.

use keiko_source::counted;

use super::Verifier;
use crate::code::meaning::{Meaning, Mode, Width};
use crate::layout::{HEAD, SAVED_LINK};
use crate::{LinkedProcedure, Opcode, Problem, Program};

/// A load or a store at a fixed offset from `bp`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FrameAccess {
    pub(crate) offset: i32,
    pub(crate) width: Width,
    pub(crate) stores: bool,
    /// The position of the load or store, which may come after a `LOCAL` and some additions.
    #[cfg_attr(
        not(feature = "jit"),
        expect(dead_code, reason = "only the JIT needs it")
    )]
    pub(crate) position: u32,
}

/// The access to the frame that starts at a position, such as `LDLW -4` or `LOCAL -4; LOADW`.
pub(crate) fn frame_access(program: &Program, position: u32) -> Option<FrameAccess> {
    let op = program.op(position);
    let (offset, width, stores) = match op.meaning() {
        Meaning::Load(Mode::Local, width) => (op.n, width, false),
        Meaning::Store(Mode::Local, width) => (op.n, width, true),
        Meaning::Increase(_) => (op.n, Width::Word, true),
        Meaning::Load(Mode::Enclosing, _) | Meaning::Store(Mode::Enclosing, _) => {
            (SAVED_LINK, Width::Word, false)
        }
        Meaning::SaveLink => (SAVED_LINK, Width::Word, true),
        Meaning::Address(Mode::Local, _) => return access_through_address(program, position),
        _ => return None,
    };
    Some(FrameAccess {
        offset,
        width,
        stores,
        position,
    })
}

fn access_through_address(program: &Program, local: u32) -> Option<FrameAccess> {
    let (offset, position) = local_address(program, local);
    let op = program.op(position);
    let (width, stores) = match op.meaning() {
        Meaning::Load(Mode::Pointer | Mode::Field, width) => (width, false),
        Meaning::Store(Mode::Pointer | Mode::Field, width) => (width, true),
        _ => return None,
    };
    let offset = offset.wrapping_add(op.n);
    (!op.is_target).then_some(FrameAccess {
        offset,
        width,
        stores,
        position,
    })
}

/// The offset that a `LOCAL` comes to once the constants after it are added, and the next position.
pub(crate) fn local_address(program: &Program, local: u32) -> (i32, u32) {
    let (mut offset, mut next) = (program.op(local).n, local + 1);
    let adds = |position: u32| {
        let op = program.op(position);
        !op.is_target && matches!(op.opcode, Opcode::Offset | Opcode::Plusa | Opcode::Plus)
    };
    loop {
        let op = program.op(next);
        next += match op.opcode {
            _ if op.is_target => return (offset, next),
            Opcode::Adjust => 1,
            Opcode::Const if adds(next + 1) => 2,
            _ => return (offset, next),
        };
        offset = offset.wrapping_add(op.n);
    }
}

impl Verifier<'_> {
    /// Gives the number of words that the procedure uses above its frame head, and where.
    pub(super) fn check_frame(
        &mut self,
        procedure: &LinkedProcedure,
        is_entry: bool,
    ) -> Option<(u32, u32)> {
        let mut uses = None;
        for position in procedure.positions() {
            let Some(access) =
                frame_access(self.program, position).filter(|_| self.is_reached(position))
            else {
                continue;
            };
            let start = i64::from(access.offset);
            let end = start + i64::from(access.width.bytes());
            if start < -i64::from(procedure.frame_size) {
                self.error(|this| this.below_frame(procedure, position, access.offset));
            } else if start >= HEAD.into() {
                let words = ((end - i64::from(HEAD)) as u32).div_ceil(4);
                if is_entry && words > 1 {
                    self.error(|this| {
                        this.problem(position, "access outside the frame")
                            .label(format!(
                                "offset {start} is a parameter's, and `MAIN` has none"
                            ))
                    });
                } else if uses.is_none_or(|(most, _)| words > most) {
                    uses = Some((words, position));
                }
            } else if end > 0 && access.stores {
                self.error(|this| this.in_head(position, "this overwrites the frame head"));
            } else if end > 0 {
                self.warn(|this| this.in_head(position, "this reads the frame head"));
            }
        }
        uses
    }

    fn below_frame(&self, procedure: &LinkedProcedure, position: u32, offset: i32) -> Problem {
        let size = counted(procedure.frame_size as usize, "byte");
        let needed = offset.unsigned_abs().next_multiple_of(4);
        self.problem(position, "access outside the frame")
            .label(format!("offset {offset} is below the locals"))
            .also(
                self.program.text_of(procedure).line,
                format!("this declares {size} of locals"),
            )
            .help(format!("the frame size must be at least {needed}"))
    }

    fn in_head(&self, position: u32, message: &str) -> Problem {
        self.problem(position, message)
            .label("offsets 0 to 11 hold the caller's `bp`, the return address and the procedure")
            .help("locals have negative offsets, the static link is at 12, and parameters start at 16")
    }
}
