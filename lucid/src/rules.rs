//! The rules that admit a program to Hoffmann's compilable subset.

keiko_typecheck::rules! {
    /// The rules for expressions, then those for assertions.
    pub static RULES;

    /// A numeral is the stream that is always that integer.
    NUMBER: []
            ----------------- ("Number")
            "Γ ⊢ n : integer";

    /// `true` and `false` are boolean streams.
    TRUTH: []
           ----------------- ("Truth")
           "Γ ⊢ b : boolean";

    /// A name is defined in this block or in one around it (conditions 2.5.1 and 2.5.2).
    NAME: ["x : T ∈ Γ"]
          ------------- ("Name")
          "Γ ⊢ x : T";

    /// `first e` is always the first value of `e`.
    FIRST: ["Γ ⊢ e : T"]
           ----------------- ("First")
           "Γ ⊢ first e : T";

    /// `next e` is `e` without its first value.
    NEXT: ["Γ ⊢ e : T"]
          ---------------- ("Next")
          "Γ ⊢ next e : T";

    /// `e₁ fby e₂` is the first value of `e₁`, followed by all those of `e₂`.
    FBY: ["Γ ⊢ e₁ : T", "Γ ⊢ e₂ : T"]
         ---------------------------- ("Fby")
         "Γ ⊢ e₁ fby e₂ : T";

    /// `e₁ asa e₂` is always the value that `e₁` has as soon as `e₂` is true.
    ASA: ["Γ ⊢ e₁ : T", "Γ ⊢ e₂ : boolean"]
         ---------------------------------- ("Asa")
         "Γ ⊢ e₁ asa e₂ : T";

    /// A sign, `-` or `+`, goes before an integer.
    SIGN: ["Γ ⊢ e : integer"]
          ------------------- ("Sign")
          "Γ ⊢ -e : integer";

    /// Addition takes two integers. So do `-`, `*`, `/` and `rem`.
    ARITH: ["Γ ⊢ e₁ : integer", "Γ ⊢ e₂ : integer"]
           ---------------------------------------- ("Arith")
           "Γ ⊢ e₁ + e₂ : integer";

    /// As in ALGOL 60, only integers are compared. The other relations are `ne`, `lt`, `le`, `gt`
    /// and `ge`.
    RELATION: ["Γ ⊢ e₁ : integer", "Γ ⊢ e₂ : integer"]
              ---------------------------------------- ("Relation")
              "Γ ⊢ e₁ eq e₂ : boolean";

    /// Only a boolean can be negated.
    NOT: ["Γ ⊢ e : boolean"]
         --------------------- ("Not")
         "Γ ⊢ not e : boolean";

    /// Conjunction takes two booleans. So does `or`.
    LOGIC: ["Γ ⊢ e₁ : boolean", "Γ ⊢ e₂ : boolean"]
           ---------------------------------------- ("Logic")
           "Γ ⊢ e₁ and e₂ : boolean";

    /// The test is a boolean, and the branches have the same type.
    IF: ["Γ ⊢ e₁ : boolean", "Γ ⊢ e₂ : T", "Γ ⊢ e₃ : T"]
        ------------------------------------------------ ("If")
        "Γ ⊢ if e₁ then e₂ else e₃ : T";

    /// A name has one definition in its block, and the type of that definition (conditions 2.5.1
    /// and 2.5.4).
    DEFINE: ["x is defined once", "Γ ⊢ e : T"]
            ---------------------------------- ("Define")
            "Γ ⊢ x = e ⇒ x : T";

    /// A block stands for one value, so its result is the same at every step (condition 2.5.3).
    RESULT: ["Γ ⊢ e : T", "e is quiescent"]
            ------------------------------- ("Result")
            "Γ ⊢ result = e ⇒ result : T";

    /// A block has the type of its result. Its assertions see each other's names, `Δ`, in any
    /// order, and the outermost `Δ` also holds `input : integer`. No value may depend on itself or
    /// on its own future (condition 2.5.5).
    BLOCK: ["x is defined once", "y ∈ Γ for each y after using", "Γ, Δ ⊢ aᵢ ⇒ xᵢ : Tᵢ for each i",
            "there is one result", "every cycle is negative"]
           ------------------------------------------------- ("Block")
           "Γ ⊢ compute x where a₁; …; aₙ end ⇒ x : T";
}
