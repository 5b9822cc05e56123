//! The typing rules, `Γ ⊢ s : τ1 → τ2`.

use crate::ast::Instruction::{self, *};
use crate::ast::Type::{self, Int, Ref};

keiko_typecheck::rules! {
    /// The rule of each instruction. The variable `a` stands for any stack type.
    pub static RULES;

    /// A constant is an integer.
    BIPUSH: []
            ----------------------------- ("bipush")
            "Γ ⊢ bipush k : a → int :: a";

    /// Only an integer variable can be loaded as an integer.
    ILOAD: ["Γ(m) = int"]
           ---------------------------- ("iload")
           "Γ ⊢ iload m : a → int :: a";

    /// Only an integer can be stored in an integer variable.
    ISTORE: ["Γ(m) = int"]
            ----------------------------- ("istore")
            "Γ ⊢ istore m : int :: a → a";

    /// A sum takes two integers.
    IADD: []
          --------------------------------------- ("iadd")
          "Γ ⊢ iadd : int :: int :: a → int :: a";

    /// A test for zero takes an integer, whether or not it jumps.
    IFEQ: []
          --------------------------- ("ifeq")
          "Γ ⊢ ifeq j : int :: a → a";

    /// A fresh object is a reference.
    NEW: []
         ------------------------ ("new")
         "Γ ⊢ new : a → ref :: a";

    /// Only a reference variable can be loaded as a reference.
    ALOAD: ["Γ(m) = ref"]
           ---------------------------- ("aload")
           "Γ ⊢ aload m : a → ref :: a";

    /// Only a reference can be stored in a reference variable.
    ASTORE: ["Γ(m) = ref"]
            ----------------------------- ("astore")
            "Γ ⊢ astore m : ref :: a → a";

    /// A comparison takes two references, whether or not it jumps.
    IF_ACMPEQ: []
               --------------------------------------- ("if_acmpeq")
               "Γ ⊢ if_acmpeq j : ref :: ref :: a → a";
}

/// `Γ ⊢ s : pops :: a → pushes :: a`, provided that Γ gives `variable` that type.
pub(crate) struct Typing {
    pub(crate) variable: Option<(u32, Type)>,
    /// Top first.
    pub(crate) pops: &'static [Type],
    pub(crate) pushes: Option<Type>,
}

pub(crate) fn typing(instruction: Instruction) -> Typing {
    let rule = |variable, pops, pushes| Typing {
        variable,
        pops,
        pushes,
    };
    match instruction {
        Bipush(_) => rule(None, &[], Some(Int)),
        Iload(m) => rule(Some((m, Int)), &[], Some(Int)),
        Istore(m) => rule(Some((m, Int)), &[Int], None),
        Iadd => rule(None, &[Int, Int], Some(Int)),
        Ifeq(_) => rule(None, &[Int], None),
        New => rule(None, &[], Some(Ref)),
        Aload(m) => rule(Some((m, Ref)), &[], Some(Ref)),
        Astore(m) => rule(Some((m, Ref)), &[Ref], None),
        IfAcmpeq(_) => rule(None, &[Ref, Ref], None),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rules_that_are_printed_are_the_ones_that_are_used() {
        let all = [
            Bipush(0),
            Iload(0),
            Istore(0),
            Iadd,
            Ifeq(0),
            New,
            Aload(0),
            Astore(0),
            IfAcmpeq(0),
        ];
        for (instruction, rule) in all.into_iter().zip(RULES) {
            let Typing {
                variable,
                pops,
                pushes,
            } = typing(instruction);
            let stack = |tops: &[Type]| {
                tops.iter()
                    .rfold("a".to_owned(), |rest, top| format!("{top} :: {rest}"))
            };
            let ty = format!(" : {} → {}", stack(pops), stack(pushes.as_slice()));
            assert!(instruction.to_string().starts_with(rule.name));
            assert!(rule.conclusion.ends_with(&ty), "{}", rule.name);
            let premise = variable.map(|(_, wanted)| format!("Γ(m) = {wanted}"));
            assert_eq!(rule.premises, premise.as_slice());
        }
    }
}
