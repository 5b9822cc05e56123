//! Random programs, for property tests and for marking.

use std::fmt::Write;

use fastrand::Rng;
use keiko_source::Source;

use crate::ast::Instruction::{self, *};

const MAX_NESTING: u32 = 3;
const INT_VARIABLES: std::ops::Range<u32> = 0..2;
const REF_VARIABLES: std::ops::Range<u32> = 2..4;
/// Each level of loop has a flag of its own, from this variable on.
const FIRST_FLAG: u32 = 4;

/// A well-typed, terminating program of about `size` instructions, the same for the same seed.
///
/// It has loops, and branches that meet with stacks of different depths and types.
pub fn generate(seed: u64, size: usize) -> String {
    text(&Generator::code(&mut Rng::with_seed(seed), size))
}

/// A program like those of [`generate`], with one instruction changed so that it is ill typed.
pub fn generate_ill_typed(seed: u64, size: usize) -> String {
    let mut rng = Rng::with_seed(seed);
    let code = Generator::code(&mut rng, size.max(1));
    // This ends, because any of these but the loads is wrong as the first instruction.
    loop {
        let mut changed = code.clone();
        let place = rng.usize(..code.len());
        let wrong = [
            Iadd,
            Istore(0),
            Astore(2),
            Bipush(1),
            New,
            Iload(2),
            Astore(0),
            IfAcmpeq(place + 1),
        ];
        changed[place] = wrong[rng.usize(..wrong.len())];
        let program = text(&changed);
        if crate::check(&Source::new("generated.jvm", &program)).has_errors() {
            return program;
        }
    }
}

fn text(code: &[Instruction]) -> String {
    let flags = code.iter().filter_map(|instruction| match instruction {
        Istore(m) => Some(m + 1),
        _ => None,
    });
    let mut text = String::new();
    for m in 0..flags.fold(FIRST_FLAG, u32::max) {
        let _ = writeln!(
            text,
            "var {m}: {}",
            if REF_VARIABLES.contains(&m) {
                "ref"
            } else {
                "int"
            }
        );
    }
    for instruction in code {
        let _ = writeln!(text, "{instruction}");
    }
    text
}

/// What is known of one place on the stack.
#[derive(Clone, Copy, PartialEq)]
enum Slot {
    /// Every sum has a literal as one operand, so that none can overflow.
    Literal,
    Int,
    Ref,
}

struct Generator<'a> {
    rng: &'a mut Rng,
    code: Vec<Instruction>,
    /// The known top of the stack, top last.
    known: Vec<Slot>,
}

impl Generator<'_> {
    fn code(rng: &mut Rng, size: usize) -> Vec<Instruction> {
        let mut generator = Generator {
            rng,
            code: Vec::new(),
            known: Vec::new(),
        };
        generator.block(size, 0);
        generator.code
    }

    fn emit(&mut self, instruction: Instruction, pops: usize, push: Option<Slot>) {
        self.code.push(instruction);
        self.known.truncate(self.known.len() - pops);
        self.known.extend(push);
    }

    fn block(&mut self, size: usize, nesting: u32) {
        let end = self.code.len().saturating_add(size);
        while self.code.len() < end {
            let inner = self.rng.usize(1..=(end - self.code.len()).min(8));
            match self.rng.u32(..12) {
                0 | 1 if nesting < MAX_NESTING => self.branch(inner, nesting),
                2 if nesting < MAX_NESTING => self.twice(inner, nesting),
                3..=6 => self.consume(),
                _ => self.produce(),
            }
        }
    }

    fn produce(&mut self) {
        let (instruction, slot) = match self.rng.u32(..5) {
            0 | 1 => (Bipush(self.rng.i64(0..4)), Slot::Literal),
            2 => (Iload(self.rng.u32(INT_VARIABLES)), Slot::Int),
            3 => (Aload(self.rng.u32(REF_VARIABLES)), Slot::Ref),
            _ => (New, Slot::Ref),
        };
        self.emit(instruction, 0, Some(slot));
    }

    fn consume(&mut self) {
        use Slot::{Int, Literal, Ref};
        let (int_variable, ref_variable) =
            (self.rng.u32(INT_VARIABLES), self.rng.u32(REF_VARIABLES));
        match self.known[..] {
            [.., Literal, Literal | Int] | [.., Int, Literal] => self.emit(Iadd, 2, Some(Int)),
            [.., Literal | Int] => self.emit(Istore(int_variable), 1, None),
            [.., Ref] => self.emit(Astore(ref_variable), 1, None),
            [] => self.produce(),
        }
    }

    /// A block that may be jumped over.
    fn branch(&mut self, size: usize, nesting: u32) {
        self.produce();
        let jump: fn(usize) -> Instruction = if self.known.pop() == Some(Slot::Ref) {
            self.code.push(Aload(self.rng.u32(REF_VARIABLES)));
            IfAcmpeq
        } else {
            Ifeq
        };
        let (place, skipped) = (self.code.len(), self.known.clone());
        self.code.push(jump(0));
        self.block(size, nesting + 1);
        self.code[place] = jump(self.code.len());

        let pairs = skipped.iter().rev().zip(self.known.iter().rev());
        let common = pairs.map_while(|(&one, &other)| match (one, other) {
            _ if one == other => Some(one),
            (Slot::Ref, _) | (_, Slot::Ref) => None,
            _ => Some(Slot::Int),
        });
        self.known = common.collect();
        self.known.reverse();
    }

    /// A loop that goes round twice, and may leave values behind each time.
    fn twice(&mut self, size: usize, nesting: u32) {
        let flag = FIRST_FLAG + nesting;
        self.code.extend([Bipush(0), Istore(flag)]);
        let top = self.code.len();
        self.known.clear();
        self.block(size, nesting + 1);
        self.code
            .extend([Iload(flag), Bipush(1), Istore(flag), Ifeq(top)]);
    }
}
