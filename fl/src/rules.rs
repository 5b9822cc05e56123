//! The rules of FL's three judgments. The two typing judgments differ only in the last eight.

keiko_typecheck::rules! {
    /// The rules of scope, then those that both type systems share, then those of simple types,
    /// then those of Hindley-Milner types.
    pub static RULES;

    /// A variable is in scope if the context holds it. `not` is always in scope.
    SCOPE_VAR: ["x ∈ Γ"]
               ------- ("SCOPE-VAR")
               "Γ ⊢ x";

    /// An application has the free variables of both its parts.
    SCOPE_APP: ["Γ ⊢ e₁", "Γ ⊢ e₂"]
               -------------------- ("SCOPE-APP")
               "Γ ⊢ e₁ e₂";

    /// A parameter is in scope in the body of its function.
    SCOPE_FUN: ["Γ, x ⊢ e"]
               ---------------- ("SCOPE-FUN")
               "Γ ⊢ fun x -> e";

    /// A defined name is in scope after `in`, but not in its own definition.
    SCOPE_LET: ["Γ ⊢ d", "Γ, x ⊢ e"]
               --------------------- ("SCOPE-LET")
               "Γ ⊢ let x = d in e";

    /// With `rec`, the name is in scope in its own definition too.
    SCOPE_LETREC: ["Γ, x ⊢ d", "Γ, x ⊢ e"]
                  ------------------------ ("SCOPE-LETREC")
                  "Γ ⊢ let rec x = d in e";

    /// Constants, operators, `if` and annotations bind nothing, so only their operands matter.
    SCOPE_OP: ["Γ ⊢ eᵢ for each i"]
              --------------------- ("SCOPE-OP")
              "Γ ⊢ op(e₁, …, eₙ)";

    /// A numeral is an integer.
    INT: []
         ------------- ("INT")
         "Γ ⊢ i : int";

    /// `true` and `false` are booleans.
    BOOL: []
          -------------- ("BOOL")
          "Γ ⊢ b : bool";

    /// Unless the program defines it, `not` is the function that negates a boolean.
    NOT: []
         ------------------------ ("NOT")
         "Γ ⊢ not : bool -> bool";

    /// Only an integer has a negative.
    NEG: ["Γ ⊢ e : int"]
         --------------- ("NEG")
         "Γ ⊢ -e : int";

    /// Addition takes two integers. So do `-`, `*`, `/` and `mod`.
    ADD: ["Γ ⊢ e₁ : int", "Γ ⊢ e₂ : int"]
         -------------------------------- ("ADD")
         "Γ ⊢ e₁ + e₂ : int";

    /// Equality takes two values of any one type. So do `<>`, `<`, `<=`, `>` and `>=`.
    EQ: ["Γ ⊢ e₁ : T", "Γ ⊢ e₂ : T"]
        ---------------------------- ("EQ")
        "Γ ⊢ e₁ = e₂ : bool";

    /// Conjunction takes two booleans. So does `||`.
    AND: ["Γ ⊢ e₁ : bool", "Γ ⊢ e₂ : bool"]
         ---------------------------------- ("AND")
         "Γ ⊢ e₁ && e₂ : bool";

    /// The test is a boolean, and the branches have the same type.
    IF: ["Γ ⊢ e₁ : bool", "Γ ⊢ e₂ : T", "Γ ⊢ e₃ : T"]
        --------------------------------------------- ("IF")
        "Γ ⊢ if e₁ then e₂ else e₃ : T";

    /// A function takes an argument of its parameter's type.
    APP: ["Γ ⊢ e₁ : T -> S", "Γ ⊢ e₂ : T"]
         --------------------------------- ("APP")
         "Γ ⊢ e₁ e₂ : S";

    /// An annotation must be true. Only Hindley-Milner types may hold variables such as `'a`.
    ANNOT: ["Γ ⊢ e : T"]
           ----------------- ("ANNOT")
           "Γ ⊢ (e : T) : T";

    /// With simple types, a variable has the one type that the context gives it.
    VAR: ["x : T ∈ Γ"]
         ------------- ("VAR")
         "Γ ⊢ x : T";

    /// With simple types, each parameter's type is written in the program.
    FUN: ["Γ, x : T ⊢ e : S"]
         ------------------------------- ("FUN")
         "Γ ⊢ fun (x : T) -> e : T -> S";

    /// With simple types, a defined name has the same type wherever it is used.
    LET: ["Γ ⊢ d : T", "Γ, x : T ⊢ e : S"]
         --------------------------------- ("LET")
         "Γ ⊢ let x = d in e : S";

    /// A recursive definition may assume its own type. Only a function can be defined by
    /// recursion, since any other value would be needed before it was known.
    LETREC: ["Γ, x : T ⊢ d : T", "Γ, x : T ⊢ e : S", "d is a function, or x ∉ FV(d)"]
            ------------------------------------------------------------------------- ("LETREC")
            "Γ ⊢ let rec x = d in e : S";

    /// Each use of a variable chooses afresh the types that its scheme quantifies.
    POLY_VAR: ["x : ∀α₁…αₙ. T ∈ Γ"]
              ------------------------------ ("POLY-VAR")
              "Γ ⊢ x : T[S₁/α₁, …, Sₙ/αₙ]";

    /// A parameter has one type throughout the body. It is inferred, unless it is annotated.
    POLY_FUN: ["Γ, x : T ⊢ e : S"]
              ------------------------- ("POLY-FUN")
              "Γ ⊢ fun x -> e : T -> S";

    /// A defined name is polymorphic in the type variables that the context does not mention:
    /// `{α₁, …, αₙ} = FV(T) − FV(Γ)`.
    POLY_LET: ["Γ ⊢ d : T", "Γ, x : ∀α₁…αₙ. T ⊢ e : S"]
              ----------------------------------------- ("POLY-LET")
              "Γ ⊢ let x = d in e : S";

    /// A recursive function has one type within its own definition, and is polymorphic after it,
    /// again in `{α₁, …, αₙ} = FV(T) − FV(Γ)`.
    POLY_LETREC: ["Γ, x : T ⊢ d : T", "Γ, x : ∀α₁…αₙ. T ⊢ e : S", "d is a function, or x ∉ FV(d)"]
                 ------------------------------------------------------------------ ("POLY-LETREC")
                 "Γ ⊢ let rec x = d in e : S";
}
