//! The typing rules, `Γ ⊢ s : τ1 → τ2`.

use crate::ast::Instruction::{self, *};
use crate::ast::Type::{self, Int, Ref};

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
        // ──────────────────────────────
        //  Γ ⊢ bipush k : a → int :: a
        Bipush(_) => rule(None, &[], Some(Int)),

        //          Γ(m) = int
        // ─────────────────────────────
        //  Γ ⊢ iload m : a → int :: a
        Iload(m) => rule(Some((m, Int)), &[], Some(Int)),

        //          Γ(m) = int
        // ──────────────────────────────
        //  Γ ⊢ istore m : int :: a → a
        Istore(m) => rule(Some((m, Int)), &[Int], None),

        // ────────────────────────────────────────
        //  Γ ⊢ iadd : int :: int :: a → int :: a
        Iadd => rule(None, &[Int, Int], Some(Int)),

        // ────────────────────────────
        //  Γ ⊢ ifeq j : int :: a → a
        Ifeq(_) => rule(None, &[Int], None),

        // ─────────────────────────
        //  Γ ⊢ new : a → ref :: a
        New => rule(None, &[], Some(Ref)),

        //          Γ(m) = ref
        // ─────────────────────────────
        //  Γ ⊢ aload m : a → ref :: a
        Aload(m) => rule(Some((m, Ref)), &[], Some(Ref)),

        //          Γ(m) = ref
        // ──────────────────────────────
        //  Γ ⊢ astore m : ref :: a → a
        Astore(m) => rule(Some((m, Ref)), &[Ref], None),

        // ────────────────────────────────────────
        //  Γ ⊢ if_acmpeq j : ref :: ref :: a → a
        IfAcmpeq(_) => rule(None, &[Ref, Ref], None),
    }
}
