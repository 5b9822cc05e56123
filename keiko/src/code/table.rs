//! The one table of instructions: name, operands and meaning.
//!
//! The parser, the printer, the verifier and the JIT all work from it. An instruction's stack
//! effect and control flow follow from its meaning.

use keiko_arithmetic::{Comparison::*, Operator::*};

use super::meaning::{LogicOp::*, Meaning, Meaning::*, Mode::*, Type::*, UnaryOp::*, Width::*};
use super::opcode::OperandKind::{self, *};

macro_rules! instructions {
    ($($variant:ident $name:literal [$($operand:expr),*] $meaning:expr;)*) => {
        /// What an instruction does: one variant for each mnemonic.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Opcode {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Opcode {
            /// Every opcode, in order, so that `opcode as usize` is its index here.
            pub const ALL: &[Opcode] = &[$(Opcode::$variant),*];

            /// The opcode with this mnemonic, which must be in upper case.
            pub fn from_name(name: &str) -> Option<Opcode> {
                match name {
                    $($name => Some(Opcode::$variant),)*
                    _ => None,
                }
            }
        }

        pub(super) static TABLE: &[Row] = &[
            $(Row { name: $name, operands: &[$($operand),*], meaning: $meaning },)*
        ];
    };
}

pub(super) struct Row {
    pub(super) name: &'static str,
    pub(super) operands: &'static [OperandKind],
    pub(super) meaning: Meaning,
}

instructions! {
    // Marks, which the linker consumes.
    Label     "LABEL"     [Label]          Mark;
    Line      "LINE"      [Number]         Mark;
    Stkmap    "STKMAP"    [Value]          Mark;

    // Constants and addresses.
    Const     "CONST"     [Value]          Constant(Int);
    Global    "GLOBAL"    [Value]          Constant(Int);
    Qconst    "QCONST"    [LongNumber]     Constant(Long);
    Fconst    "FCONST"    [Real]           Constant(Float);
    Dconst    "DCONST"    [Real]           Constant(Double);
    Local     "LOCAL"     [Number]         Address(Local, Byte);
    Adjust    "ADJUST"    [Number]         Address(Field, Byte);
    Offset    "OFFSET"    []               Address(Element, Byte);
    Plusa     "PLUSA"     []               Address(Element, Byte);
    Indexc    "INDEXC"    []               Address(Element, Byte);
    Indexs    "INDEXS"    []               Address(Element, Short);
    Indexw    "INDEXW"    []               Address(Element, Word);
    Indexd    "INDEXD"    []               Address(Element, Pair);

    // Loads.
    Loadw     "LOADW"     []               Load(Pointer, Word);
    Loadc     "LOADC"     []               Load(Pointer, Byte);
    Loads     "LOADS"     []               Load(Pointer, Short);
    Loadf     "LOADF"     []               Load(Pointer, Word);
    Loadd     "LOADD"     []               Load(Pointer, Pair);
    Loadq     "LOADQ"     []               Load(Pointer, Pair);
    Ldlw      "LDLW"      [Number]         Load(Local, Word);
    Ldlc      "LDLC"      [Number]         Load(Local, Byte);
    Ldls      "LDLS"      [Number]         Load(Local, Short);
    Ldlf      "LDLF"      [Number]         Load(Local, Word);
    Ldld      "LDLD"      [Number]         Load(Local, Pair);
    Ldlq      "LDLQ"      [Number]         Load(Local, Pair);
    Ldgw      "LDGW"      [Value]          Load(Global, Word);
    Ldgc      "LDGC"      [Value]          Load(Global, Byte);
    Ldgs      "LDGS"      [Value]          Load(Global, Short);
    Ldgf      "LDGF"      [Value]          Load(Global, Word);
    Ldgd      "LDGD"      [Value]          Load(Global, Pair);
    Ldgq      "LDGQ"      [Value]          Load(Global, Pair);
    Ldnw      "LDNW"      [Number]         Load(Field, Word);
    Ldnc      "LDNC"      [Number]         Load(Field, Byte);
    Ldns      "LDNS"      [Number]         Load(Field, Short);
    Ldnf      "LDNF"      [Number]         Load(Field, Word);
    Ldnd      "LDND"      [Number]         Load(Field, Pair);
    Ldnq      "LDNQ"      [Number]         Load(Field, Pair);
    Ldiw      "LDIW"      []               Load(Element, Word);
    Ldic      "LDIC"      []               Load(Element, Byte);
    Ldis      "LDIS"      []               Load(Element, Short);
    Ldif      "LDIF"      []               Load(Element, Word);
    Ldid      "LDID"      []               Load(Element, Pair);
    Ldiq      "LDIQ"      []               Load(Element, Pair);
    Ldew      "LDEW"      [Number]         Load(Enclosing, Word);

    // Stores, which find the value beneath the address.
    Storew    "STOREW"    []               Store(Pointer, Word);
    Storec    "STOREC"    []               Store(Pointer, Byte);
    Stores    "STORES"    []               Store(Pointer, Short);
    Storef    "STOREF"    []               Store(Pointer, Word);
    Stored    "STORED"    []               Store(Pointer, Pair);
    Storeq    "STOREQ"    []               Store(Pointer, Pair);
    Stlw      "STLW"      [Number]         Store(Local, Word);
    Stlc      "STLC"      [Number]         Store(Local, Byte);
    Stls      "STLS"      [Number]         Store(Local, Short);
    Stlf      "STLF"      [Number]         Store(Local, Word);
    Stld      "STLD"      [Number]         Store(Local, Pair);
    Stlq      "STLQ"      [Number]         Store(Local, Pair);
    Stgw      "STGW"      [Value]          Store(Global, Word);
    Stgc      "STGC"      [Value]          Store(Global, Byte);
    Stgs      "STGS"      [Value]          Store(Global, Short);
    Stgf      "STGF"      [Value]          Store(Global, Word);
    Stgd      "STGD"      [Value]          Store(Global, Pair);
    Stgq      "STGQ"      [Value]          Store(Global, Pair);
    Stnw      "STNW"      [Number]         Store(Field, Word);
    Stnc      "STNC"      [Number]         Store(Field, Byte);
    Stns      "STNS"      [Number]         Store(Field, Short);
    Stnf      "STNF"      [Number]         Store(Field, Word);
    Stnd      "STND"      [Number]         Store(Field, Pair);
    Stnq      "STNQ"      [Number]         Store(Field, Pair);
    Stiw      "STIW"      []               Store(Element, Word);
    Stic      "STIC"      []               Store(Element, Byte);
    Stis      "STIS"      []               Store(Element, Short);
    Stif      "STIF"      []               Store(Element, Word);
    Stid      "STID"      []               Store(Element, Pair);
    Stiq      "STIQ"      []               Store(Element, Pair);
    Stew      "STEW"      [Number]         Store(Enclosing, Word);
    Incl      "INCL"      [Number]         Increase(1);
    Decl      "DECL"      [Number]         Increase(-1);
    Fixcopy   "FIXCOPY"   []               FixCopy;
    Flexcopy  "FLEXCOPY"  []               FlexCopy;

    // The stack. QSWAP is an extension.
    Dup       "DUP"       [Count]          Dup;
    Swap      "SWAP"      []               Swap(1);
    Qswap     "QSWAP"     []               Swap(2);
    Pop       "POP"       [Count]          Pop;

    // Words.
    Plus      "PLUS"      []               Binary(Int, Plus);
    Minus     "MINUS"     []               Binary(Int, Minus);
    Times     "TIMES"     []               Binary(Int, Times);
    Div       "DIV"       []               Binary(Int, Div);
    Mod       "MOD"       []               Binary(Int, Mod);
    And       "AND"       []               Logic(And);
    Or        "OR"        []               Logic(Or);
    Bitand    "BITAND"    []               Binary(Int, BitAnd);
    Bitor     "BITOR"     []               Binary(Int, BitOr);
    Bitxor    "BITXOR"    []               Binary(Int, BitXor);
    Bitsub    "BITSUB"    []               Logic(BitClear);
    Lsl       "LSL"       []               Binary(Int, ShiftLeft);
    Lsr       "LSR"       []               Binary(Int, ShiftRightLogical);
    Asr       "ASR"       []               Binary(Int, ShiftRightArithmetic);
    Ror       "ROR"       []               Logic(Rotate);
    Uminus    "UMINUS"    []               Unary(Int, Negate);
    Inc       "INC"       []               Unary(Int, Increment);
    Dec       "DEC"       []               Unary(Int, Decrement);
    Not       "NOT"       []               Unary(Int, Not);
    Bitnot    "BITNOT"    []               Unary(Int, BitNot);
    Bit       "BIT"       []               Unary(Int, PowerOfTwo);
    Eq        "EQ"        []               Compare(Int, Equal);
    Neq       "NEQ"       []               Compare(Int, NotEqual);
    Lt        "LT"        []               Compare(Int, Less);
    Leq       "LEQ"       []               Compare(Int, LessOrEqual);
    Gt        "GT"        []               Compare(Int, Greater);
    Geq       "GEQ"       []               Compare(Int, GreaterOrEqual);
    Jeq       "JEQ"       [Label]          JumpIf(Int, Equal);
    Jneq      "JNEQ"      [Label]          JumpIf(Int, NotEqual);
    Jlt       "JLT"       [Label]          JumpIf(Int, Less);
    Jleq      "JLEQ"      [Label]          JumpIf(Int, LessOrEqual);
    Jgt       "JGT"       [Label]          JumpIf(Int, Greater);
    Jgeq      "JGEQ"      [Label]          JumpIf(Int, GreaterOrEqual);

    // 64-bit integers. The shifts and bit operations are extensions.
    Qplus     "QPLUS"     []               Binary(Long, Plus);
    Qminus    "QMINUS"    []               Binary(Long, Minus);
    Qtimes    "QTIMES"    []               Binary(Long, Times);
    Qdiv      "QDIV"      []               Binary(Long, Div);
    Qmod      "QMOD"      []               Binary(Long, Mod);
    Qbitand   "QBITAND"   []               Binary(Long, BitAnd);
    Qbitor    "QBITOR"    []               Binary(Long, BitOr);
    Qbitxor   "QBITXOR"   []               Binary(Long, BitXor);
    Qlsl      "QLSL"      []               Binary(Long, ShiftLeft);
    Qlsr      "QLSR"      []               Binary(Long, ShiftRightLogical);
    Qasr      "QASR"      []               Binary(Long, ShiftRightArithmetic);
    Quminus   "QUMINUS"   []               Unary(Long, Negate);
    Qinc      "QINC"      []               Unary(Long, Increment);
    Qdec      "QDEC"      []               Unary(Long, Decrement);
    Qbitnot   "QBITNOT"   []               Unary(Long, BitNot);
    Qeq       "QEQ"       []               Compare(Long, Equal);
    Qneq      "QNEQ"      []               Compare(Long, NotEqual);
    Qlt       "QLT"       []               Compare(Long, Less);
    Qleq      "QLEQ"      []               Compare(Long, LessOrEqual);
    Qgt       "QGT"       []               Compare(Long, Greater);
    Qgeq      "QGEQ"      []               Compare(Long, GreaterOrEqual);
    Qcmp      "QCMP"      []               Order(Long, 0);
    Qjeq      "QJEQ"      [Label]          JumpIf(Long, Equal);
    Qjneq     "QJNEQ"     [Label]          JumpIf(Long, NotEqual);
    Qjlt      "QJLT"      [Label]          JumpIf(Long, Less);
    Qjleq     "QJLEQ"     [Label]          JumpIf(Long, LessOrEqual);
    Qjgt      "QJGT"      [Label]          JumpIf(Long, Greater);
    Qjgeq     "QJGEQ"     [Label]          JumpIf(Long, GreaterOrEqual);

    // Single-precision reals.
    Fplus     "FPLUS"     []               Binary(Float, Plus);
    Fminus    "FMINUS"    []               Binary(Float, Minus);
    Ftimes    "FTIMES"    []               Binary(Float, Times);
    Fdiv      "FDIV"      []               Binary(Float, Div);
    Fuminus   "FUMINUS"   []               Unary(Float, Negate);
    Feq       "FEQ"       []               Compare(Float, Equal);
    Fneq      "FNEQ"      []               Compare(Float, NotEqual);
    Flt       "FLT"       []               Compare(Float, Less);
    Fleq      "FLEQ"      []               Compare(Float, LessOrEqual);
    Fgt       "FGT"       []               Compare(Float, Greater);
    Fgeq      "FGEQ"      []               Compare(Float, GreaterOrEqual);
    Fcmpl     "FCMPL"     []               Order(Float, -1);
    Fcmpg     "FCMPG"     []               Order(Float, 1);
    Fcmp      "FCMP"      []               Order(Float, 0);
    Fjeq      "FJEQ"      [Label]          JumpIf(Float, Equal);
    Fjneq     "FJNEQ"     [Label]          JumpIf(Float, NotEqual);
    Fjlt      "FJLT"      [Label]          JumpIf(Float, Less);
    Fjleq     "FJLEQ"     [Label]          JumpIf(Float, LessOrEqual);
    Fjgt      "FJGT"      [Label]          JumpIf(Float, Greater);
    Fjgeq     "FJGEQ"     [Label]          JumpIf(Float, GreaterOrEqual);
    Fjnlt     "FJNLT"     [Label]          JumpUnless(Float, Less);
    Fjnleq    "FJNLEQ"    [Label]          JumpUnless(Float, LessOrEqual);
    Fjngt     "FJNGT"     [Label]          JumpUnless(Float, Greater);
    Fjngeq    "FJNGEQ"    [Label]          JumpUnless(Float, GreaterOrEqual);

    // Double-precision reals.
    Dplus     "DPLUS"     []               Binary(Double, Plus);
    Dminus    "DMINUS"    []               Binary(Double, Minus);
    Dtimes    "DTIMES"    []               Binary(Double, Times);
    Ddiv      "DDIV"      []               Binary(Double, Div);
    Duminus   "DUMINUS"   []               Unary(Double, Negate);
    Deq       "DEQ"       []               Compare(Double, Equal);
    Dneq      "DNEQ"      []               Compare(Double, NotEqual);
    Dlt       "DLT"       []               Compare(Double, Less);
    Dleq      "DLEQ"      []               Compare(Double, LessOrEqual);
    Dgt       "DGT"       []               Compare(Double, Greater);
    Dgeq      "DGEQ"      []               Compare(Double, GreaterOrEqual);
    Dcmpl     "DCMPL"     []               Order(Double, -1);
    Dcmpg     "DCMPG"     []               Order(Double, 1);
    Dcmp      "DCMP"      []               Order(Double, 0);
    Djeq      "DJEQ"      [Label]          JumpIf(Double, Equal);
    Djneq     "DJNEQ"     [Label]          JumpIf(Double, NotEqual);
    Djlt      "DJLT"      [Label]          JumpIf(Double, Less);
    Djleq     "DJLEQ"     [Label]          JumpIf(Double, LessOrEqual);
    Djgt      "DJGT"      [Label]          JumpIf(Double, Greater);
    Djgeq     "DJGEQ"     [Label]          JumpIf(Double, GreaterOrEqual);
    Djnlt     "DJNLT"     [Label]          JumpUnless(Double, Less);
    Djnleq    "DJNLEQ"    [Label]          JumpUnless(Double, LessOrEqual);
    Djngt     "DJNGT"     [Label]          JumpUnless(Double, Greater);
    Djngeq    "DJNGEQ"    [Label]          JumpUnless(Double, GreaterOrEqual);

    // Conversions.
    Convnf    "CONVNF"    []               Convert(Int, Float);
    Convnd    "CONVND"    []               Convert(Int, Double);
    Convfn    "CONVFN"    []               Convert(Float, Int);
    Convdn    "CONVDN"    []               Convert(Double, Int);
    Convfd    "CONVFD"    []               Convert(Float, Double);
    Convdf    "CONVDF"    []               Convert(Double, Float);
    Convnq    "CONVNQ"    []               Convert(Int, Long);
    Convqn    "CONVQN"    []               Convert(Long, Int);
    Convqd    "CONVQD"    []               Convert(Long, Double);
    Convdq    "CONVDQ"    []               Convert(Double, Long);
    Convnc    "CONVNC"    []               Unary(Int, LowByte);
    Convns    "CONVNS"    []               Unary(Int, LowShort);
    Alignc    "ALIGNC"    []               Unary(Int, Identity);
    Aligns    "ALIGNS"    []               Unary(Int, Identity);

    // Other jumps.
    Jump      "JUMP"      [Label]          Jump;
    Jeqz      "JEQZ"      [Label]          JumpIfSign(Equal);
    Jneqz     "JNEQZ"     [Label]          JumpIfSign(NotEqual);
    Jltz      "JLTZ"      [Label]          JumpIfSign(Less);
    Jleqz     "JLEQZ"     [Label]          JumpIfSign(LessOrEqual);
    Jgtz      "JGTZ"      [Label]          JumpIfSign(Greater);
    Jgeqz     "JGEQZ"     [Label]          JumpIfSign(GreaterOrEqual);
    Jumpt     "JUMPT"     [Label]          JumpIfSign(NotEqual);
    Jumpf     "JUMPF"     [Label]          JumpIfSign(Equal);
    Testgeq   "TESTGEQ"   [Label]          TestAtLeast;
    Jrange    "JRANGE"    [Label]          JumpInRange;
    Jcase     "JCASE"     [Count]          JumpTable;
    Casel     "CASEL"     [Label]          TableEntry;
    Casejump  "CASEJUMP"  [Count]          JumpSearch;
    Casearm   "CASEARM"   [Number, Label]  TableEntry;

    // Checks. Each number is a source line. QBOUND is an extension.
    Bound     "BOUND"     [Number]         Bound(Int);
    Qbound    "QBOUND"    [Number]         Bound(Long);
    Ncheck    "NCHECK"    [Number]         NotNull;
    Zcheck    "ZCHECK"    [Number]         NotZero(Int);
    Qzcheck   "QZCHECK"   [Number]         NotZero(Long);
    Fzcheck   "FZCHECK"   [Number]         NotZero(Float);
    Dzcheck   "DZCHECK"   [Number]         NotZero(Double);
    Gcheck    "GCHECK"    [Number]         NoLink;
    Error     "ERROR"     [Value, Number]  Error;
    Eassert   "EASSERT"   [Number]         AssertionFailed;

    // Procedures. A call has so many words for the static link, and so many for the result.
    Pcall     "PCALL"     [Count]          Call(1, 0);
    Pcallw    "PCALLW"    [Count]          Call(1, 1);
    Call      "CALL"      [Count]          Call(0, 0);
    Callw     "CALLW"     [Count]          Call(0, 1);
    Callf     "CALLF"     [Count]          Call(0, 1);
    Calld     "CALLD"     [Count]          Call(0, 2);
    Callq     "CALLQ"     [Count]          Call(0, 2);
    Return    "RETURN"    []               Return(0);
    Returnw   "RETURNW"   []               Return(1);
    Returnf   "RETURNF"   []               Return(1);
    Returnd   "RETURND"   []               Return(2);
    Returnq   "RETURNQ"   []               Return(2);
    Resultw   "RESULTW"   []               SetResult(1);
    Resultf   "RESULTF"   []               SetResult(1);
    Resultd   "RESULTD"   []               SetResult(2);
    Resultq   "RESULTQ"   []               SetResult(2);
    Statlink  "STATLINK"  []               PassLink;
    Link      "LINK"      []               PassLink;
    Savelink  "SAVELINK"  []               SaveLink;
    Pack      "PACK"      []               Pack;
    Unpack    "UNPACK"    []               Unpack;

    // Hooks for a profiler and a debugger.
    Lnum      "LNUM"      [Number]         Nothing;
    Break     "BREAK"     [Number]         Nothing;
}
