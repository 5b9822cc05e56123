//! Which instruction does each operation, for values of one word and of two.

use keiko::Opcode::{self, *};
use keiko_ir::{Comparison, Operator, Type};

/// The stack slots that a value takes.
pub(crate) fn words_of(ty: Type) -> u32 {
    if matches!(ty, Type::Int64 | Type::Procedure) {
        2
    } else {
        1
    }
}

/// Picks the form for one word or for two.
pub(crate) fn sized(words: u32, [word, pair]: [Opcode; 2]) -> Opcode {
    if words == 1 { word } else { pair }
}

pub(crate) fn arithmetic(operator: Operator) -> [Opcode; 2] {
    match operator {
        Operator::Plus => [Plus, Qplus],
        Operator::Minus => [Minus, Qminus],
        Operator::Times => [Times, Qtimes],
        Operator::Div => [Div, Qdiv],
        Operator::Mod => [Mod, Qmod],
        Operator::BitAnd => [Bitand, Qbitand],
        Operator::BitOr => [Bitor, Qbitor],
        Operator::BitXor => [Bitxor, Qbitxor],
        Operator::ShiftLeft => [Lsl, Qlsl],
        Operator::ShiftRightLogical => [Lsr, Qlsr],
        Operator::ShiftRightArithmetic => [Asr, Qasr],
    }
}

/// The instructions for one comparison.
pub(crate) struct Comparing {
    pub(crate) value: [Opcode; 2],
    pub(crate) jump: [Opcode; 2],
    pub(crate) jump_on_sign: Opcode,
}

pub(crate) fn comparing(comparison: Comparison) -> Comparing {
    let (value, jump, jump_on_sign) = match comparison {
        Comparison::Equal => ([Eq, Qeq], [Jeq, Qjeq], Jeqz),
        Comparison::NotEqual => ([Neq, Qneq], [Jneq, Qjneq], Jneqz),
        Comparison::Less => ([Lt, Qlt], [Jlt, Qjlt], Jltz),
        Comparison::LessOrEqual => ([Leq, Qleq], [Jleq, Qjleq], Jleqz),
        Comparison::Greater => ([Gt, Qgt], [Jgt, Qjgt], Jgtz),
        Comparison::GreaterOrEqual => ([Geq, Qgeq], [Jgeq, Qjgeq], Jgeqz),
    };
    Comparing {
        value,
        jump,
        jump_on_sign,
    }
}

/// The instructions for a load or a store, by where the address comes from.
pub(crate) struct Access {
    pub(crate) on_stack: Opcode,
    pub(crate) local: Opcode,
    pub(crate) global: Opcode,
}

pub(crate) fn load(ty: Type) -> Access {
    access(
        ty,
        [Loadc, Ldlc, Ldgc],
        [Loadw, Ldlw, Ldgw],
        [Loadq, Ldlq, Ldgq],
    )
}

pub(crate) fn store(ty: Type) -> Access {
    access(
        ty,
        [Storec, Stlc, Stgc],
        [Storew, Stlw, Stgw],
        [Storeq, Stlq, Stgq],
    )
}

fn access(ty: Type, byte: [Opcode; 3], word: [Opcode; 3], pair: [Opcode; 3]) -> Access {
    let [on_stack, local, global] = match ty {
        Type::Bool | Type::Byte => byte,
        Type::Int64 => pair,
        _ => word,
    };
    Access {
        on_stack,
        local,
        global,
    }
}
