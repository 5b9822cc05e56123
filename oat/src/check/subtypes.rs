//! Subtyping. A failure comes with its reasons, and the rule that asked reports it.

use keiko_source::{Diagnostic, counted};
use keiko_typecheck::Rule;
use rustc_hash::FxHashMap;

use super::Checker;
use crate::ast::{Name, Reference, Returns, Signature, Struct, Type};
use crate::typed::Expression;

/// Why a subtyping fails, from the innermost reason outwards.
type Verdict = Result<(), Vec<String>>;

/// Comparisons already made, by the addresses of the two sides, since a type may be large and
/// often used.
pub(super) type Verdicts = FxHashMap<(usize, usize), Verdict>;

const MOST_REASONS: usize = 6;

fn because(verdict: Verdict, reason: impl FnOnce() -> String) -> Verdict {
    verdict.map_err(|mut reasons| {
        if reasons.len() < MOST_REASONS {
            reasons.push(reason());
        }
        reasons
    })
}

impl Checker<'_> {
    /// The premise `H ⊢ sub ≤ sup`.
    pub(super) fn require_subtype(
        &self,
        premise: usize,
        sub: Type,
        sup: Type,
        error: impl FnOnce() -> Diagnostic,
    ) -> bool {
        let Err(reasons) = self.subtype(sub, sup) else {
            return true;
        };
        self.proof.error(
            premise,
            reasons.into_iter().rev().fold(error(), Diagnostic::note),
        );
        false
    }

    /// The premise that the type of `value` is a subtype of `wanted`.
    pub(super) fn require_fit(
        &self,
        premise: usize,
        value: &Expression,
        wanted: Type,
        role: impl FnOnce() -> String,
    ) {
        self.require_subtype(premise, value.ty, wanted, || {
            let error = self.unexpected(value, &format!("`{wanted}`"), &role());
            error
                .label(format!("`{}` is not a subtype of `{wanted}`", value.ty))
                .maybe_help(self.conversion(value, wanted))
        });
    }

    fn subtype(&self, sub: Type, sup: Type) -> Verdict {
        let judgment = || format!("H ⊢ {sub} ≤ {sup}");
        match (sub, sup) {
            (Type::Unknown, _) | (_, Type::Unknown) => Ok(()),
            (Type::Int, Type::Int) => self.sub_sub_int(),
            (Type::Bool, Type::Bool) => self.sub_sub_bool(),
            (Type::Reference(sub), Type::Reference(sup)) => self.sub_sub_ref(sub, sup),
            (Type::Nullable(sub), Type::Nullable(sup)) => self.sub_sub_nref(sub, sup),
            (Type::Reference(sub), Type::Nullable(sup)) => self.sub_sub_nrref(sub, sup),
            (Type::Nullable(_), Type::Reference(_)) => because(self.no_rule(judgment), || {
                format!("`{sub}` may be null, and `{sup}` may not")
            }),
            _ => self.no_rule(judgment),
        }
    }

    fn subreference(&self, sub: &Reference, sup: &Reference) -> Verdict {
        match (*sub, *sup) {
            (Reference::String, Reference::String) => self.sub_subr_string(),
            (Reference::Array(_), Reference::Array(_)) => self.sub_subr_array(sub, sup),
            (Reference::Struct(sub), Reference::Struct(sup)) => self.sub_subr_struct(sub, sup),
            // A derivation shows every step, however often it has been taken.
            (Reference::Function(from), Reference::Function(to)) if self.proof.is_recording() => {
                self.sub_subr_funt(from, to)
            }
            (Reference::Function(from), Reference::Function(to)) => {
                self.remembered(sub, sup, || self.sub_subr_funt(from, to))
            }
            _ => self.no_rule(|| format!("H ⊢r {sub} ≤ {sup}")),
        }
    }

    fn subresult(&self, sub: Returns, sup: Returns) -> Verdict {
        match (sub, sup) {
            (Returns::Void, Returns::Void) => self.sub_subret_svoid(),
            (Returns::Value(sub), Returns::Value(sup)) => self.sub_subret_rttyp(sub, sup),
            _ => self.no_rule(|| format!("H ⊢rt {sub} ≤ {sup}")),
        }
    }

    fn no_rule(&self, judgment: impl FnOnce() -> String) -> Verdict {
        self.proof.side(false, judgment);
        Err(Vec::new())
    }

    fn apply(
        &self,
        rule: &'static Rule,
        premises: impl FnOnce() -> Verdict,
        judgment: impl FnOnce() -> String,
    ) -> Verdict {
        let step = self.proof.begin(rule, None);
        let verdict = premises();
        self.proof.conclude(step, judgment);
        verdict
    }

    fn remembered<T>(&self, sub: &T, sup: &T, decide: impl FnOnce() -> Verdict) -> Verdict {
        let key = (
            std::ptr::from_ref(sub).addr(),
            std::ptr::from_ref(sup).addr(),
        );
        if let Some(verdict) = self.verdicts.borrow().get(&key) {
            return verdict.clone();
        }
        let verdict = decide();
        self.verdicts.borrow_mut().insert(key, verdict.clone());
        verdict
    }

    rule! {
        /// `int` is a subtype of itself only.
        SUB_SUB_INT: []
        --------------- ("sub_sub_int")
        "H ⊢ int ≤ int"
    }
    fn sub_sub_int(&self) -> Verdict {
        self.apply(Self::SUB_SUB_INT, || Ok(()), || "H ⊢ int ≤ int".into())
    }

    rule! {
        /// `bool` is a subtype of itself only.
        SUB_SUB_BOOL: []
        ----------------- ("sub_sub_bool")
        "H ⊢ bool ≤ bool"
    }
    fn sub_sub_bool(&self) -> Verdict {
        self.apply(Self::SUB_SUB_BOOL, || Ok(()), || "H ⊢ bool ≤ bool".into())
    }

    rule! {
        /// Two types that cannot be null are compared as references.
        SUB_SUB_REF: ["H ⊢r r₁ ≤ r₂"]
        ------------- ("sub_sub_ref")
        "H ⊢ r₁ ≤ r₂"
    }
    fn sub_sub_ref(&self, sub: &Reference, sup: &Reference) -> Verdict {
        self.apply(
            Self::SUB_SUB_REF,
            || self.subreference(sub, sup),
            || format!("H ⊢ {sub} ≤ {sup}"),
        )
    }

    rule! {
        /// Two nullable types are compared as references.
        SUB_SUB_NREF: ["H ⊢r r₁ ≤ r₂"]
        --------------- ("sub_sub_nref")
        "H ⊢ r₁? ≤ r₂?"
    }
    fn sub_sub_nref(&self, sub: &Reference, sup: &Reference) -> Verdict {
        let judgment = || format!("H ⊢ {} ≤ {}", Type::Nullable(sub), Type::Nullable(sup));
        self.apply(Self::SUB_SUB_NREF, || self.subreference(sub, sup), judgment)
    }

    rule! {
        /// A reference will do where null is allowed too. No rule goes the other way.
        SUB_SUB_NRREF: ["H ⊢r r₁ ≤ r₂"]
        -------------- ("sub_sub_nrref")
        "H ⊢ r₁ ≤ r₂?"
    }
    fn sub_sub_nrref(&self, sub: &Reference, sup: &Reference) -> Verdict {
        let judgment = || format!("H ⊢ {sub} ≤ {}", Type::Nullable(sup));
        self.apply(
            Self::SUB_SUB_NRREF,
            || self.subreference(sub, sup),
            judgment,
        )
    }

    rule! {
        /// `string` is a subtype of itself only.
        SUB_SUBR_STRING: []
        ---------------------- ("sub_subr_string")
        "H ⊢r string ≤ string"
    }
    fn sub_subr_string(&self) -> Verdict {
        self.apply(
            Self::SUB_SUBR_STRING,
            || Ok(()),
            || "H ⊢r string ≤ string".into(),
        )
    }

    rule! {
        /// Arrays are invariant, since they can be written as well as read.
        SUB_SUBR_ARRAY: []
        ---------------- ("sub_subr_array")
        "H ⊢r t[] ≤ t[]"
    }
    fn sub_subr_array(&self, sub: &Reference, sup: &Reference) -> Verdict {
        let judgment = || format!("H ⊢r {sub} ≤ {sup}");
        if self
            .remembered(
                sub,
                sup,
                || if sub == sup { Ok(()) } else { Err(Vec::new()) },
            )
            .is_ok()
        {
            return self.apply(Self::SUB_SUBR_ARRAY, || Ok(()), judgment);
        }
        because(self.no_rule(judgment), || {
            format!(
                "arrays are invariant, since they can be written to: \
                 `{sub}` and `{sup}` need the very same element type (sub_subr_array)"
            )
        })
    }

    rule! {
        /// A struct is a subtype of any whose fields are a prefix of its own: the same names and
        /// the same types, in the same order.
        SUB_SUBR_STRUCT: ["the fields of S₁ start with those of S₂"]
        -------------- ("sub_subr_struct")
        "H ⊢r S₁ ≤ S₂"
    }
    fn sub_subr_struct(&self, sub: Name, sup: Name) -> Verdict {
        // A struct without a declaration is reported where it is written.
        let (Some(longer), Some(shorter)) =
            (self.structs.lookup(sub.text), self.structs.lookup(sup.text))
        else {
            return Ok(());
        };
        let (longer, shorter) = (longer.declaration, shorter.declaration);
        let premises = || {
            let verdict = self.remembered(longer, shorter, || starts_with(longer, shorter));
            self.proof.side(verdict.is_ok(), || {
                format!("the fields of {sub} start with those of {sup}")
            });
            verdict
        };
        self.apply(Self::SUB_SUBR_STRUCT, premises, || {
            format!("H ⊢r {sub} ≤ {sup}")
        })
    }

    rule! {
        /// A function will do for another if it accepts at least as much (parameters are
        /// contravariant) and promises at least as much (the result is covariant).
        SUB_SUBR_FUNT: ["H ⊢ t′₁ ≤ t₁  …  H ⊢ t′ₙ ≤ tₙ", "H ⊢rt rt ≤ rt′"]
        ----------------------------------------------- ("sub_subr_funt")
        "H ⊢r (t₁, …, tₙ) -> rt ≤ (t′₁, …, t′ₙ) -> rt′"
    }
    fn sub_subr_funt(&self, sub: Signature, sup: Signature) -> Verdict {
        let judgment = || format!("H ⊢r {sub} ≤ {sup}");
        let (takes, is_given) = (sub.parameters.len(), sup.parameters.len());
        if takes != is_given {
            let reason = || {
                format!(
                    "`{sub}` has {}, but `{sup}` has {is_given} (sub_subr_funt)",
                    counted(takes, "parameter")
                )
            };
            return because(self.no_rule(judgment), reason);
        }
        let premises = || {
            for (number, (&taken, &given)) in (1..).zip(sub.parameters.iter().zip(sup.parameters)) {
                because(self.subtype(given, taken), || {
                    format!(
                        "parameter {number} is contravariant: a caller may pass any `{given}`, \
                         but this function takes only `{taken}`, \
                         so `{given} ≤ {taken}` is needed (sub_subr_funt)"
                    )
                })?;
            }
            let (gives, wanted) = (sub.result, sup.result);
            because(self.subresult(gives, wanted), || {
                format!(
                    "the result is covariant: a caller expects `{wanted}`, \
                     but this function gives `{gives}`, \
                     so `{gives} ≤ {wanted}` is needed (sub_subr_funt)"
                )
            })
        };
        self.apply(Self::SUB_SUBR_FUNT, premises, judgment)
    }

    rule! {
        /// Only `void` will do for `void`.
        SUB_SUBRET_SVOID: []
        ------------------- ("sub_subret_svoid")
        "H ⊢rt void ≤ void"
    }
    fn sub_subret_svoid(&self) -> Verdict {
        self.apply(
            Self::SUB_SUBRET_SVOID,
            || Ok(()),
            || "H ⊢rt void ≤ void".into(),
        )
    }

    rule! {
        /// Other results are compared as types.
        SUB_SUBRET_RTTYP: ["H ⊢ t₁ ≤ t₂"]
        --------------- ("sub_subret_rttyp")
        "H ⊢rt t₁ ≤ t₂"
    }
    fn sub_subret_rttyp(&self, sub: Type, sup: Type) -> Verdict {
        self.apply(
            Self::SUB_SUBRET_RTTYP,
            || self.subtype(sub, sup),
            || format!("H ⊢rt {sub} ≤ {sup}"),
        )
    }
}

fn starts_with(longer: &Struct, shorter: &Struct) -> Verdict {
    let (sub, sup) = (longer.name, shorter.name);
    let differs = |&position: &usize| longer.fields.get(position) != shorter.fields.get(position);
    let Some(position) = (0..shorter.fields.len()).find(differs) else {
        return Ok(());
    };
    let (number, wanted) = (position + 1, shorter.fields[position]);
    let instead = match longer.fields.get(position) {
        None => format!("`{sub}` has only {}", counted(position, "field")),
        Some(found) if found.name == wanted.name => format!(
            "in `{sub}` its type is `{}`, and a field's type must match exactly",
            found.ty
        ),
        Some(found) => format!("in `{sub}` it is `{} {}`", found.ty, found.name),
    };
    Err(vec![
        format!(
            "field {number} of `{sup}` is `{} {}`, but {instead}",
            wanted.ty, wanted.name
        ),
        format!(
            "`{sub} ≤ {sup}` needs the fields of `{sup}` to be a prefix of those of `{sub}` \
             (sub_subr_struct)"
        ),
    ])
}
