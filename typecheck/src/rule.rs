//! Inference rules as they appear on a course's sheet.

use keiko_source::Diagnostic;

/// One inference rule: premises over a line, a conclusion under it, and a name beside it.
///
/// Errors, derivations and the printed sheet of rules all cite the same definition. Write a
/// language's rules with [`rules!`](crate::rules).
#[derive(Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Rule {
    /// The official name, such as `typ_if`.
    pub name: &'static str,
    /// The premises, with metavariables. Errors number them from 1.
    pub premises: &'static [&'static str],
    /// What the rule concludes.
    pub conclusion: &'static str,
    /// What the rule means, in a sentence or two.
    pub explanation: &'static str,
}

impl Rule {
    /// A rule from its parts.
    pub const fn new(
        name: &'static str,
        premises: &'static [&'static str],
        conclusion: &'static str,
        explanation: &'static str,
    ) -> Self {
        Self {
            name,
            premises,
            conclusion,
            explanation: explanation.trim_ascii(),
        }
    }

    /// Premise number `number`, counting from 1.
    pub fn premise(&self, number: usize) -> Option<&'static str> {
        self.premises.get(number.checked_sub(1)?).copied()
    }

    /// Makes `error` name this rule and the premise that fails. Number 0 names the rule alone.
    pub(crate) fn blame(&self, premise: usize, error: Diagnostic) -> Diagnostic {
        let error = error.with_code(self.name);
        match self.premise(premise) {
            Some(wording) => {
                error.note(format!("rule {} needs the premise `{wording}`", self.name))
            }
            None => error,
        }
    }
}

/// Defines one static [`Rule`] for each drawing, and a table of them all in order.
///
/// The doc comment above a drawing becomes the rule's explanation.
///
/// ```
/// keiko_typecheck::rules! {
///     pub static RULES;
///
///     /// A numeral is an integer.
///     INT: []
///          ------------- ("Int")
///          "Γ ⊢ n : int";
///
///     /// Only integers can be added.
///     ADD: ["Γ ⊢ e₁ : int", "Γ ⊢ e₂ : int"]
///          -------------------------------- ("Add")
///          "Γ ⊢ e₁ + e₂ : int";
/// }
///
/// assert_eq!(RULES, [&INT, &ADD]);
/// assert_eq!(ADD.explanation, "Only integers can be added.");
/// ```
#[macro_export]
macro_rules! rules {
    (
        $(#[$table_attribute:meta])*
        $visibility:vis static $table:ident;
        $(
            $(#[doc = $explanation:literal])+
            $rule:ident: [$($premise:literal),* $(,)?] $(-)+ ($name:literal) $conclusion:literal;
        )*
    ) => {
        $(
            #[doc = concat!("The rule `", $name, "`.")]
            $visibility static $rule: $crate::Rule = $crate::Rule::new(
                $name,
                &[$($premise),*],
                $conclusion,
                concat!($($explanation),+),
            );
        )*
        $(#[$table_attribute])*
        $visibility static $table: &[&$crate::Rule] = &[$(&$rule),*];
    };
}
