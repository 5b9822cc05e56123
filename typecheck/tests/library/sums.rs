//! A checker for a language with one statement to a line: `x = a + b`, where each operand is a
//! numeral or an earlier name.

use keiko_source::{Diagnostic, Source, Span};
use keiko_typecheck::{Derivation, Recorder, Scope, elide, rules};

rules! {
    pub(crate) static RULES;
    /// A numeral, or a name that is in `Γ`.
    ATOM: ["a is a numeral or a ∈ Γ"] ---- ("Atom") "Γ ⊢ a";
    /// Sums group to the left.
    SUM: ["Γ ⊢ e", "Γ ⊢ a"] ---- ("Sum") "Γ ⊢ e + a";
    /// A statement declares its name.
    LINE: ["Γ ⊢ e"] ---- ("Line") "Γ ⊢ x = e";
    /// Each statement sees 100% of the names before it.
    PROGRAM: ["Γᵢ ⊢ sᵢ for each i"] ---- ("Pro_gram") "⊢ s₁ … sₙ";
}

pub(crate) fn derive(text: &str) -> (Source, Derivation) {
    let source = Source::new("sums", text);
    let (proof, mut scope) = (Recorder::new(true), Scope::new("Γ"));
    let program = proof.begin(&PROGRAM, None);
    for line in text.lines().filter(|line| !line.is_empty()) {
        let span_of = |part: &str| {
            let start = part.as_ptr() as usize - text.as_ptr() as usize;
            Span::new(start, start + part.len())
        };
        let judgment = |span| {
            let context = proof.context(&scope, |x, ()| x.to_owned());
            format!("{context} ⊢ {}", elide(source.slice(span)))
        };
        let (name, sum) = line.split_once(" = ").unwrap();
        let atoms: Vec<&str> = sum.split(" + ").collect();
        let so_far = |atom| span_of(atoms[0]).to(span_of(atom));

        let statement = proof.begin(&LINE, span_of(line));
        let mut sums: Vec<_> = atoms[1..]
            .iter()
            .rev()
            .map(|atom| proof.begin(&SUM, so_far(atom)))
            .collect();
        for (index, atom) in atoms.iter().enumerate() {
            let step = proof.begin(&ATOM, span_of(atom));
            if atom.parse::<u32>().is_err() {
                let error = || Diagnostic::error("unknown name", span_of(atom));
                proof.require(
                    1,
                    scope.lookup(atom).is_some(),
                    || format!("{atom} is known"),
                    error,
                );
            }
            proof.conclude(step, || judgment(span_of(atom)));
            if index > 0 {
                proof.conclude(sums.pop().unwrap(), || judgment(so_far(atom)));
            }
        }
        proof.conclude(statement, || judgment(span_of(line)));
        scope.bind(name, ());
    }
    proof.conclude(program, || format!("⊢ {}", elide(text)));
    let derivation = proof.finish(&source).0;
    (source, derivation)
}
