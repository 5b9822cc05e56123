//! The typing rules of all four dialects. The checker cites them, and `keiko rules` prints them.
//!
//! The untyped dialects follow the same rules, with `boolean` as another name for `integer`.

keiko_typecheck::rules! {
    /// The typing rules, which errors and derivations cite by name.
    pub static RULES;

    /// A numeral is an integer.
    NUMBER: [] ------- ("Number") "Γ ⊢ n : integer";

    /// A character in single quotes is a `char`.
    CHAR: [] ------- ("Char") "Γ ⊢ 'c' : char";

    /// A string of n bytes is an array that also holds a final zero. It is accepted without the
    /// zero too, where an `array n of char` is wanted.
    STRING: [] ------- ("String") "Γ ⊢ \"c₁…cₙ\" : array n+1 of char";

    /// `nil` fits every pointer type, except on the left of a comparison.
    NIL: [] ------- ("Nil") "Γ ⊢ nil : pointer to t";

    /// A variable, a parameter or a constant has the type that it was declared with.
    NAME: ["x : t ∈ Γ"] ------- ("Name") "Γ ⊢ x : t";

    /// In lab1, a name that is not declared is a global integer.
    GLOBAL: ["x ∉ Γ"] ------- ("Global") "Γ ⊢ x : integer";

    /// In lab3, the name of a procedure is a value: a closure packed into one word.
    CLOSURE: ["f : proc(t₁; …; tₙ): t ∈ Γ"] ------- ("Closure") "Γ ⊢ f : integer";

    /// A subscript picks an element of an array. Its range is checked when the program runs.
    INDEX: ["Γ ⊢ v : array n of t", "Γ ⊢ e : integer"] ------- ("Index") "Γ ⊢ v[e] : t";

    /// A field has the type that its record gives it.
    FIELD: ["Γ ⊢ v : record F end", "f : t ∈ F"] ------- ("Field") "Γ ⊢ v.f : t";

    /// A pointer leads to a variable of its target type.
    DEREF: ["Γ ⊢ v : pointer to t"] ------- ("Deref") "Γ ⊢ v^ : t";

    /// Only an integer has a negative.
    NEGATE: ["Γ ⊢ e : integer"] ------- ("Negate") "Γ ⊢ -e : integer";

    /// `not` takes a boolean. Here and in every rule, lab1 and lab3 read `boolean` as `integer`.
    NOT: ["Γ ⊢ e : boolean"] ------- ("Not") "Γ ⊢ not e : boolean";

    /// The operators `+`, `-`, `*`, `div` and `mod` take integers.
    ARITH: ["Γ ⊢ e₁ : integer", "Γ ⊢ e₂ : integer"] ------- ("Arith") "Γ ⊢ e₁ op e₂ : integer";

    /// The operators `and` and `or` take booleans.
    LOGIC: ["Γ ⊢ e₁ : boolean", "Γ ⊢ e₂ : boolean"] ------- ("Logic") "Γ ⊢ e₁ op e₂ : boolean";

    /// The six comparisons take two scalars of one type. The scalars are integers, characters,
    /// booleans and pointers.
    COMPARE: ["Γ ⊢ e₁ : t", "Γ ⊢ e₂ : t", "t is scalar"]
        ------- ("Compare") "Γ ⊢ e₁ op e₂ : boolean";

    /// Both branches of an if-expression have one scalar type.
    IF_EXPR: ["Γ ⊢ e : boolean", "Γ ⊢ e₁ : t", "Γ ⊢ e₂ : t", "t is scalar"]
        ------- ("IfExpr") "Γ ⊢ if e then e₁ else e₂ : t";

    /// A call in an expression names a function, and gives one argument for each parameter.
    APPLY: ["f : proc(p₁; …; pₙ): t ∈ Γ", "Γ ⊢ eᵢ for pᵢ"] ------- ("Apply") "Γ ⊢ f(e₁, …, eₙ) : t";

    /// In lab3 any variable can be called, with any number of arguments.
    APPLY_CLOSURE: ["x : integer ∈ Γ", "Γ ⊢ eᵢ : integer"]
        ------- ("ApplyClosure") "Γ ⊢ x(e₁, …, eₙ) : integer";

    /// A value parameter takes any expression of its type.
    VALUE_ARG: ["Γ ⊢ e : t"] ------- ("ValueArg") "Γ ⊢ e for t";

    /// A `var` parameter takes a variable of its type, or a part of one.
    VAR_ARG: ["Γ ⊢ v : t", "v is a variable"] ------- ("VarArg") "Γ ⊢ v for var t";

    /// A `proc` parameter takes a procedure with the same parameters and result. A built-in one
    /// will not do.
    PROC_ARG: ["f : proc(p₁; …; pₙ): t ∈ Γ"] ------- ("ProcArg") "Γ ⊢ f for proc(p₁; …; pₙ): t";

    /// An assignment needs a variable and a value of one type. In lab2 the type is a scalar.
    ASSIGN: ["Γ ⊢ v : t", "v is a variable", "Γ ⊢ e : t"] ------- ("Assign") "Γ ⊢ v := e";

    /// A call as a statement names a procedure that has no result.
    CALL: ["f : proc(p₁; …; pₙ) ∈ Γ", "Γ ⊢ eᵢ for pᵢ"] ------- ("Call") "Γ ⊢ f(e₁, …, eₙ)";

    /// The lab dialects print integers.
    PRINT: ["Γ ⊢ e : integer"] ------- ("Print") "Γ ⊢ print e";

    /// The lab dialects end a line with a keyword.
    NEWLINE: [] ------- ("Newline") "Γ ⊢ newline";

    /// A procedure with no result returns without a value.
    RETURN: ["in a procedure with no result"] ------- ("Return") "Γ ⊢ return";

    /// A function returns a value of its result type.
    RETURN_VALUE: ["in a function with result t", "Γ ⊢ e : t"]
        ------- ("ReturnValue") "Γ ⊢ return e";

    /// Every test of an `if` is a boolean.
    IF: ["Γ ⊢ eᵢ : boolean", "Γ ⊢ Sᵢ", "Γ ⊢ S"]
        ------- ("If") "Γ ⊢ if e₁ then S₁ elsif … else S end";

    /// Every guard of a `while` is a boolean.
    WHILE: ["Γ ⊢ eᵢ : boolean", "Γ ⊢ Sᵢ"] ------- ("While") "Γ ⊢ while e₁ do S₁ elsif … end";

    /// The test of a `repeat` is a boolean.
    REPEAT: ["Γ ⊢ S", "Γ ⊢ e : boolean"] ------- ("Repeat") "Γ ⊢ repeat S until e";

    /// A `loop` runs its body until an `exit`.
    LOOP: ["Γ ⊢ S"] ------- ("Loop") "Γ ⊢ loop S end";

    /// `exit` leaves the nearest `loop`. In lab1 the whole program counts as one.
    EXIT: ["in a loop"] ------- ("Exit") "Γ ⊢ exit";

    /// A `for` loop counts in an integer variable that is already declared.
    FOR: ["Γ ⊢ x : integer", "x is a variable", "Γ ⊢ e₁ : integer", "Γ ⊢ e₂ : integer", "Γ ⊢ S"]
        ------- ("For") "Γ ⊢ for x := e₁ to e₂ do S end";

    /// The labels of a `case` are constants of the selector's type, all different. In lab1 a label
    /// may be repeated, and the first wins.
    CASE: ["Γ ⊢ e : t", "t is scalar", "Γ ⊢ cᵢ : t", "cᵢ is a new constant", "Γ ⊢ Sᵢ"]
        ------- ("Case") "Γ ⊢ case e of c₁: S₁ | … end";

    /// The variables of a `local` block hide outer names, and last until its `end`.
    LOCAL: ["Γ ⊢ D ⇒ Γ'", "Γ' ⊢ S"] ------- ("Local") "Γ ⊢ local D in S end";

    /// Each statement of a sequence is checked in the same context.
    SEQ: ["Γ ⊢ Sᵢ"] ------- ("Seq") "Γ ⊢ S₁; …; Sₙ";

    /// The name of a type stands for that type.
    TYPE_NAME: ["type x = t ∈ Γ"] ------- ("TypeName") "Γ ⊢ x ⇓ t";

    /// The length of an array is a constant. Arrays with equal lengths and element types have the
    /// same type.
    ARRAY_TYPE: ["Γ ⊢ e : integer", "e is a constant n ≥ 0", "Γ ⊢ T ⇓ t", "it fits in memory"]
        ------- ("ArrayType") "Γ ⊢ array e of T ⇓ array n of t";

    /// Each `pointer to` makes a new type. Its target may be defined later in the same `type`
    /// section.
    POINTER_TYPE: ["Γ ⊢ T ⇓ t"] ------- ("PointerType") "Γ ⊢ pointer to T ⇓ pointer to t";

    /// Each `record` makes a new type, whose fields have different names.
    RECORD_TYPE: ["Γ ⊢ Tᵢ ⇓ tᵢ", "fᵢ is new", "it fits in memory"]
        ------- ("RecordType") "Γ ⊢ record f₁: T₁; … end ⇓ record f₁: t₁; … end";

    /// A constant is made of literals, other constants, operators, `ord` and `chr`.
    CONST_DECL: ["Γ ⊢ e : t", "e is a constant", "x is new"]
        ------- ("ConstDecl") "Γ ⊢ const x = e ⇒ Γ, x : t";

    /// A type declaration gives a type a name. A name is new unless its own block has declared it.
    TYPE_DECL: ["Γ ⊢ T ⇓ t", "x is new"] ------- ("TypeDecl") "Γ ⊢ type x = T ⇒ Γ, type x = t";

    /// Variables take the type that is written, or `integer` in the untyped dialects.
    VAR_DECL: ["Γ ⊢ T ⇓ t", "x is new"] ------- ("VarDecl") "Γ ⊢ var x: T ⇒ Γ, x : t";

    /// The parameters of a procedure have different names, and its result is a scalar. In lab3
    /// every procedure has an integer result.
    HEADING: ["Γ ⊢ Tᵢ ⇓ pᵢ", "xᵢ is new", "Γ ⊢ T ⇓ t", "t is scalar"]
        ------- ("Heading") "Γ ⊢ proc f(x₁: T₁; …): T ⇓ proc(p₁; …): t";

    /// A procedure is declared by its heading alone.
    PROC_DECL: ["Γ ⊢ H ⇓ t", "f is new"] ------- ("ProcDecl") "Γ ⊢ H; B ⇒ Γ, f : t";

    /// The body of a procedure sees its parameters. Its own declarations may hide them, except in
    /// lab3.
    PROC_BODY: ["Γ, x₁ : p₁, …, xₙ : pₙ ⊢ B"] ------- ("ProcBody") "Γ ⊢ proc f(x₁: T₁; …); B";

    /// Each declaration sees those before it, but the bodies of procedures see the whole block, so
    /// they may call each other.
    BLOCK: ["Γ ⊢ D ⇒ Γ'", "Γ' ⊢ proc fᵢ(…); Bᵢ", "Γ' ⊢ S"] ------- ("Block") "Γ ⊢ D begin S end";
}
