//! Random programs that pass the verifier, and between them use every instruction.

use std::fmt::Write;

use fastrand::Rng;

use crate::code::meaning::{Meaning, Mode, Width};
use crate::{Opcode, OperandKind};

const WORDS: [i32; 14] = [
    0,
    1,
    -1,
    2,
    3,
    7,
    -8,
    31,
    32,
    255,
    1009,
    -40000,
    i32::MAX,
    i32::MIN,
];
const LONGS: [i64; 8] = [0, 1, -1, 4, 63, 1 << 40, i64::MAX, i64::MIN];
const REALS: [&str; 10] = [
    "0.0",
    "-0.0",
    "1.5",
    "-2.75",
    "2147483648.0",
    "-2147483649.0",
    "9.3e18",
    "1e300",
    "inf",
    "NaN",
];

/// A saved link, then an array whose address is taken, then scalars, then the loops' counters.
const ARRAY: i32 = -36;
const SCALARS: [(i32, Width); 6] = [
    (-40, Width::Word),
    (-44, Width::Word),
    (-52, Width::Pair),
    (-60, Width::Pair),
    (-62, Width::Short),
    (-63, Width::Byte),
];
const COUNTERS: i32 = -68;

/// A procedure takes a link to 32 bytes, a count that bounds recursion, and then more words.
#[derive(Clone, Copy)]
struct Signature {
    more_words: u32,
    result: u32,
}

struct Generator {
    rng: Rng,
    text: String,
    signatures: Vec<Signature>,
    procedure: usize,
    /// Without one, nothing of the frame is exposed.
    has_array: bool,
    height: u32,
    labels: u32,
}

pub(super) fn program(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let signatures = (0..rng.usize(2..5))
        .map(|_| Signature {
            more_words: rng.u32(0..4),
            result: rng.u32(0..3),
        })
        .collect();
    let exposes = rng.bool();
    let mut generator = Generator {
        rng,
        text: String::new(),
        signatures,
        procedure: 0,
        has_array: false,
        height: 0,
        labels: 0,
    };
    generator.text += "GLOVAR g 64\nGLOVAR heap 4\nFUNC MAIN 0\nCONST 32\nCONST 0\nGLOBAL lib.new\nPCALLW 1\nSTGW heap\n";
    for procedure in 0..generator.signatures.len() {
        generator.call(procedure, "CONST 2");
        generator.settle(0);
    }
    generator.text += "RETURN\nEND\n";
    for procedure in 0..generator.signatures.len() {
        generator.has_array = exposes && generator.rng.bool();
        generator.procedure(procedure);
    }
    generator.text
}

impl Generator {
    fn emit(&mut self, lines: &str) {
        for line in lines.split("; ") {
            let mut words = line.split(' ');
            let opcode = Opcode::from_name(words.next().unwrap()).unwrap();
            let effect = opcode.effect(
                words
                    .next()
                    .and_then(|count| count.parse().ok())
                    .unwrap_or(0),
            );
            self.height = self.height + effect.pushes - effect.pops;
            writeln!(self.text, "{line}").unwrap();
        }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn rarely(&mut self) -> bool {
        self.rng.u8(..60) == 0
    }

    fn label(&mut self) -> String {
        self.labels += 1;
        format!("L{}", self.labels)
    }

    fn procedure(&mut self, index: usize) {
        (self.procedure, self.height) = (index, 0);
        let frame = if self.rarely() { 3000 } else { 76 };
        writeln!(self.text, "FUNC p{index} {frame}").unwrap();
        let is_short = self.rng.u8(..3) == 0;
        if self.has_array && self.rng.u8(..3) == 0 {
            self.emit("LOCAL 12; CONST 32; FLEXCOPY");
        }
        for _ in 0..if is_short { 2 } else { self.rng.u8(4..14) } {
            self.action(if is_short { 2 } else { 0 });
        }
        self.settle(0);
        let result = self.signatures[index].result;
        self.value(result.max(1));
        let ending = match (result, self.rng.u8(..4)) {
            (2, 0) => self.pick(&["RESULTQ; RETURN", "RESULTD; RETURN"]),
            (2, _) => self.pick(&["RETURNQ", "RETURND", "RETURN"]),
            (_, 0) => self.pick(&["RESULTW; RETURN", "RESULTF; RETURN"]),
            _ => self.pick(&["RETURNW", "RETURNF", "RETURN"]),
        };
        self.emit(ending);
        self.text += "END\n";
    }

    /// Prints words, or pushes some, until the stack has this height.
    fn settle(&mut self, height: u32) {
        while self.height > height {
            self.emit("CONST 0; GLOBAL lib.print; PCALL 1");
        }
        while self.height < height {
            self.value(1);
        }
    }

    fn value(&mut self, slots: u32) {
        let signature = self.signatures[self.procedure];
        let line = match (slots, self.rng.u8(..7)) {
            (1, 0) => format!("FCONST {}", self.pick(&REALS)),
            (1, 1) => format!("LDLW {}", self.pick(&[-40, -44, COUNTERS])),
            (1, 2) => format!("LDGW {}", self.pick(&["g", "heap"])),
            (1, 3) if signature.more_words > 0 => "LDLW 20".to_owned(),
            (1, _) => format!("CONST {}", self.pick(&WORDS)),
            (_, 0 | 1) => format!("DCONST {}", self.pick(&REALS)),
            (_, 2) => "LDLQ -52".to_owned(),
            (_, 3) if signature.more_words > 2 => "LDLQ 24".to_owned(),
            _ => format!("QCONST {}", self.pick(&LONGS)),
        };
        self.emit(&line);
    }

    /// Pushes so many slots, in pairs or not.
    fn values(&mut self, mut slots: u32) {
        while slots > 0 {
            let size = if slots >= 2 && self.rng.u8(..3) > 0 {
                2
            } else {
                1
            };
            self.value(size);
            slots -= size;
        }
    }

    /// Pushes the address of 32 bytes, or once in a while of who knows what.
    fn pointer(&mut self) {
        let line = match self.rng.u8(..4) {
            _ if self.rarely() && self.rng.u8(..4) == 0 => self.pick(&[
                "CONST 0",
                "CONST -4",
                "LDLW 12; ADJUST -60",
                "LDGW heap; ADJUST 20",
            ]),
            0 => "LDGW heap",
            1 => "LDLW 12",
            _ if self.has_array => &format!("LOCAL {ARRAY}"),
            _ => "GLOBAL g",
        };
        self.emit(line);
    }

    fn index(&mut self) {
        self.value(1);
        let masked = self.pick(&[
            "CONST 3; BITAND",
            "CONST 3; MOD",
            "CONST 1; BITAND; CONST 2; BOUND 5; INC",
        ]);
        self.emit(masked);
    }

    fn call(&mut self, callee: usize, count: &str) {
        let Signature { more_words, result } = self.signatures[callee];
        for _ in 0..more_words {
            let word = self.pick(&WORDS);
            self.emit(&format!("CONST {word}"));
        }
        self.emit(count);
        if count == "CONST 2" {
            self.emit("GLOBAL g")
        } else {
            self.pointer()
        }
        self.emit(&format!("GLOBAL p{callee}"));
        if self.rng.u8(..4) == 0 {
            self.emit("CONST 0; SWAP; PACK; UNPACK; SWAP; POP 1");
        }
        let call = match result * u32::from(self.rng.u8(..8) > 0) {
            0 => self.pick(&["PCALL", "CALL"]),
            1 => self.pick(&["PCALLW", "CALLW", "CALLF"]),
            _ => self.pick(&["CALLQ", "CALLD"]),
        };
        self.emit(&format!(
            "{call} {}",
            more_words + 2 - u32::from(call.starts_with('P'))
        ));
    }

    fn actions(&mut self, nesting: u32) {
        let height = self.height;
        for _ in 0..self.rng.u8(1..4) {
            self.action(nesting + 1);
        }
        self.settle(height);
    }

    fn action(&mut self, nesting: u32) {
        match self.rng.u8(..10) {
            0 if nesting < 2 => {
                let (again, counter, turns) = (
                    self.label(),
                    COUNTERS - 4 * nesting as i32,
                    self.rng.u8(1..6),
                );
                self.emit(&format!("CONST {turns}; STLW {counter}; LABEL {again}"));
                self.actions(nesting);
                self.emit(&format!("DECL {counter}; LDLW {counter}; JGTZ {again}"));
            }
            1 => {
                let (done, height, callee) = (
                    self.label(),
                    self.height,
                    self.rng.usize(..self.signatures.len()),
                );
                self.emit(&format!("LDLW 16; JLEQZ {done}"));
                self.call(callee, "LDLW 16; DEC");
                self.settle(height);
                self.emit(&format!("LABEL {done}"));
            }
            _ => {
                let opcode = self.pick(Opcode::ALL);
                self.instruction(opcode, nesting);
            }
        }
        self.settle(self.height.min(5));
    }

    fn instruction(&mut self, opcode: Opcode, nesting: u32) {
        let pops = opcode.effect(0).pops;
        match opcode.meaning() {
            Meaning::Load(mode, width) | Meaning::Address(mode, width) => {
                self.access(opcode, mode, width)
            }
            Meaning::Store(mode, width) => {
                self.value(width.slots());
                self.access(opcode, mode, width);
            }
            Meaning::Increase(_) => self.emit(&format!("{opcode} -44")),
            Meaning::FixCopy => {
                self.pointer();
                self.pointer();
                self.emit("CONST 13; FIXCOPY");
            }
            Meaning::Dup | Meaning::Pop => {
                let count = self.rng.u32(..3);
                self.values(count + 1);
                self.emit(&format!("{opcode} {count}"));
            }
            Meaning::Unary(..)
            | Meaning::Binary(..)
            | Meaning::Logic(_)
            | Meaning::Compare(..)
            | Meaning::Order(..)
            | Meaning::Convert(..)
            | Meaning::Swap(_) => {
                let reused = if self.rng.bool() {
                    self.height.min(pops / 2)
                } else {
                    0
                };
                self.values(pops - reused);
                if matches!(
                    opcode,
                    Opcode::Div | Opcode::Mod | Opcode::Qdiv | Opcode::Qmod
                ) && self.rng.bool()
                {
                    self.emit(if pops == 2 {
                        "CONST 1; BITOR"
                    } else {
                        "QCONST 1; QBITOR"
                    });
                }
                self.emit(opcode.name());
            }
            Meaning::Bound(_) | Meaning::NotNull | Meaning::NotZero(_) | Meaning::NoLink => {
                if self.rng.u8(..4) == 0 {
                    self.values(pops);
                } else {
                    self.emit(match pops {
                        _ if opcode == Opcode::Gcheck => "CONST 0",
                        1 => "CONST 5",
                        2 => "CONST 1; CONST 2",
                        _ => "QCONST 1; CONST 2",
                    });
                }
                self.emit(&format!("{opcode} 9"));
            }
            Meaning::Error | Meaning::AssertionFailed => {
                let past = self.label();
                self.emit(&format!("LDLW -40; JEQZ {past}"));
                self.emit(if pops == 0 {
                    "ERROR E_CASE 3"
                } else {
                    "CONST 4; EASSERT 3"
                });
                self.emit(&format!("LABEL {past}"));
            }
            Meaning::JumpTable | Meaning::JumpSearch => {
                let (first, second) = (self.label(), self.label());
                self.value(1);
                self.emit(&match opcode {
                    Opcode::Jcase => {
                        format!("JCASE 3; CASEL {second}; CASEL {first}; CASEL {second}")
                    }
                    _ => format!(
                        "CASEJUMP 3; CASEARM -1 {second}; CASEARM 0 {first}; CASEARM 0 {second}"
                    ),
                });
                self.skippable(&first, nesting);
                self.skippable(&second, nesting);
            }
            Meaning::Mark | Meaning::Nothing if opcode != Opcode::Label => {
                self.emit(&format!("{opcode} 7"))
            }
            Meaning::Mark | Meaning::TableEntry => {}
            _ if opcode.operands() == [OperandKind::Label] => {
                let past = self.label();
                self.values(pops);
                self.emit(&format!("{opcode} {past}"));
                self.skippable(&past, nesting);
            }
            _ => {}
        }
    }

    /// Something that shows whether it ran, and then a label.
    fn skippable(&mut self, label: &str, nesting: u32) {
        self.emit("CONST 0; GLOBAL lib.newline; PCALL 0");
        if nesting < 2 && self.rng.bool() {
            self.actions(nesting);
        }
        self.emit(&format!("LABEL {label}"));
    }

    fn access(&mut self, opcode: Opcode, mode: Mode, width: Width) {
        let operand = match mode {
            Mode::Local if opcode == Opcode::Local => {
                return self.emit("LOCAL -48; CONST 4; OFFSET; LOADW");
            }
            Mode::Local => {
                let (offset, usual) = self.pick(&SCALARS);
                let fitting = SCALARS.iter().find(|(_, it)| *it == width).unwrap().0;
                format!(
                    " {}",
                    if usual == width || self.rarely() {
                        offset
                    } else {
                        fitting
                    }
                )
            }
            Mode::Global => " g".to_owned(),
            Mode::Enclosing => {
                self.pointer();
                let pass = self.pick(&["STATLINK", "LINK"]);
                self.emit(&format!("{pass}; SAVELINK"));
                " 8".to_owned()
            }
            Mode::Pointer | Mode::Field | Mode::Element => {
                self.pointer();
                if mode == Mode::Element {
                    self.index();
                }
                if mode == Mode::Field {
                    format!(" {}", self.rng.u8(..24))
                } else {
                    String::new()
                }
            }
        };
        self.emit(&format!("{opcode}{operand}"));
    }
}

#[test]
fn generated_programs_verify_and_use_every_instruction() {
    let mut unused = Opcode::ALL.to_vec();
    for seed in 0..400 {
        let program = super::linked(&program(seed));
        assert_eq!(program.problems(), [], "seed {seed}");
        for instruction in program.modules()[0]
            .procedures()
            .flat_map(|it| it.instructions())
        {
            unused.retain(|&opcode| opcode != instruction.opcode());
        }
    }
    assert_eq!(unused, []);
}
