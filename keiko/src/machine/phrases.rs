//! Runs of instructions that compilers often emit, which the interpreter takes in one stride.
//!
//! Choosing what to do next costs the interpreter more than doing it. A phrase only saves those
//! choices: it runs the same definitions in the same order, so it can be left unread.

use super::processor::{Done, Processor};
use super::watcher::Watcher;
use crate::Opcode::{self, *};
use crate::program::Op;

/// The length of the longest phrase.
pub(super) const LONGEST: usize = 4;

/// The first that matches is taken. Only the last instruction of one may jump or call.
macro_rules! phrases {
    ($($name:ident: $($opcode:ident)+;)*) => {
        #[derive(Clone, Copy, Debug, Default)]
        pub(crate) enum Phrase {
            $($name,)*
            #[default]
            Other,
        }

        impl Phrase {
            fn starting(opcodes: &[Opcode]) -> Phrase {
                match opcodes {
                    $([$($opcode,)+ ..] => Phrase::$name,)*
                    _ => Phrase::Other,
                }
            }
        }

        impl<W: Watcher> Processor<'_, W> {
            #[inline(always)]
            pub(super) fn execute_phrase(&mut self, ops: &[Op; LONGEST]) -> Done {
                let mut rest = ops.iter();
                match ops[0].phrase {
                    $(Phrase::$name => {
                        $(self.execute($opcode, rest.next().expect("no phrase is longer"))?;)+
                        Ok(())
                    })*
                    Phrase::Other => self.execute(ops[0].opcode, &ops[0]),
                }
            }
        }
    };
}

phrases! {
    // Counting.
    StepLocal: Ldlw Const Plus Stlw;
    StepGlobal: Ldgw Const Plus Stgw;
    AddLocals: Ldlw Ldlw Plus Stlw;
    SetLocal: Const Stlw;
    AddToLocal: Plus Stlw;
    AddToGlobal: Plus Stgw;

    // Tests.
    LocalIs: Ldlw Const Jeq;
    LocalIsNot: Ldlw Const Jneq;
    LocalBelow: Ldlw Const Jlt;
    LocalAtMost: Ldlw Const Jleq;
    LocalAbove: Ldlw Const Jgt;
    LocalAtLeast: Ldlw Const Jgeq;
    GlobalIs: Ldgw Const Jeq;
    GlobalIsNot: Ldgw Const Jneq;
    GlobalBelow: Ldgw Const Jlt;
    GlobalAtMost: Ldgw Const Jleq;
    GlobalAbove: Ldgw Const Jgt;
    GlobalAtLeast: Ldgw Const Jgeq;
    LocalIsZero: Ldlw Jeqz;
    LocalIsNotZero: Ldlw Jneqz;

    // Arrays, records and outer variables.
    IndexFixedArray: Const Ldlw Const Bound;
    IndexArrayParameter: Ldlw Ldlw Const Bound;
    IndexByLocal: Ldlw Const Bound;
    IndexByGlobal: Ldgw Const Bound;
    Index: Const Bound;
    Scale: Const Times Plus;
    CheckedField: Ldlw Ncheck Ldnw;
    Field: Ldlw Ldnw;
    SetField: Ldlw Stnw;
    TestElement: Ldic Jneqz;
    PlainLocal: Local Ldnw;
    SetPlainLocal: Local Stnw;
    PlainGlobal: Const Ldnw;
    SetPlainGlobal: Const Stnw;

    // Calls.
    Call: Const Const Pcall;
    CallForResult: Const Const Pcallw;
    CallNested: Ldlw Const Pcall;
    ReturnLocal: Ldlw Return;

    // Arithmetic.
    LocalPlusConstant: Ldlw Const Plus;
    LocalMinusConstant: Ldlw Const Minus;
    LocalPlusLocal: Ldlw Ldlw Plus;
    LocalMinusLocal: Ldlw Ldlw Minus;
    GlobalDivided: Ldgw Const Div;
    GlobalModulo: Ldgw Const Mod;
    PlusConstant: Const Plus;
    MinusConstant: Const Minus;
    TimesConstant: Const Times;
    Divided: Const Div;
    Modulo: Const Mod;
    PlusLocal: Ldlw Plus;

    // Operands.
    LocalThenLocal: Ldlw Ldlw;
    ConstantThenLocal: Const Ldlw;
    ConstantThenGlobal: Const Ldgw;

    // The commonest single instructions, which this spares a second choice.
    OneConst: Const;
    OneLdlw: Ldlw;
    OneStlw: Stlw;
    OneLdgw: Ldgw;
    OneStgw: Stgw;
    OneLdnw: Ldnw;
    OneLdiw: Ldiw;
    OneStiw: Stiw;
    OneStic: Stic;
    OneIncl: Incl;
    OnePlus: Plus;
    OneTimes: Times;
    OneJump: Jump;
    OneJeqz: Jeqz;
    OneReturn: Return;
}

/// Notes the phrase that starts at each instruction.
pub(crate) fn mark(code: &mut [Op]) {
    let mut ahead = [Op::END; LONGEST];
    for op in code.iter_mut().rev() {
        ahead.rotate_right(1);
        // These pairs share their definitions.
        ahead[0] = match op.opcode {
            Global => Const,
            Offset => Plus,
            Loadw => Ldnw,
            Storew => Stnw,
            Returnw => Return,
            opcode => opcode,
        };
        op.phrase = Phrase::starting(&ahead);
    }
}
