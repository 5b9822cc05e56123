//! Any text as TeX. Nothing that a user wrote can become a command, or stop `pdflatex`.

/// The mathematical characters that judgments use.
#[rustfmt::skip]
const SYMBOLS: &[(char, &str)] = &[
    ('⊢', r"\vdash"), ('⊬', r"\nvdash"), ('⊨', r"\vDash"), ('∈', r"\in"), ('∉', r"\notin"),
    ('≤', r"\leq"), ('≰', r"\nleq"), ('≥', r"\geq"), ('≠', r"\neq"), ('≡', r"\equiv"),
    ('≢', r"\not\equiv"), ('≈', r"\approx"), ('≅', r"\cong"), ('≃', r"\simeq"), ('∼', r"\sim"),
    ('≺', r"\prec"), ('≼', r"\preceq"), ('⊑', r"\sqsubseteq"), ('⊆', r"\subseteq"),
    ('⊂', r"\subset"), ('⊇', r"\supseteq"), ('∪', r"\cup"), ('∩', r"\cap"), ('∖', r"\setminus"),
    ('∅', r"\emptyset"), ('⊎', r"\uplus"), ('⊕', r"\oplus"), ('⊗', r"\otimes"), ('⊙', r"\odot"),
    ('⊖', r"\ominus"), ('⋈', r"\bowtie"), ('⊔', r"\sqcup"), ('⊓', r"\sqcap"), ('×', r"\times"),
    ('✗', r"\boldsymbol\times"), ('✓', r"\checkmark"), ('−', "-"), ('±', r"\pm"), ('·', r"\cdot"),
    ('∘', r"\circ"), ('•', r"\bullet"), ('→', r"\to"), ('←', r"\gets"), ('⇒', r"\Rightarrow"),
    ('⇐', r"\Leftarrow"), ('⇔', r"\Leftrightarrow"), ('↦', r"\mapsto"), ('⇓', r"\Downarrow"),
    ('↑', r"\uparrow"), ('↓', r"\downarrow"), ('⇝', r"\rightsquigarrow"), ('▷', r"\rhd"),
    ('∀', r"\forall"), ('∃', r"\exists"), ('∧', r"\wedge"), ('∨', r"\vee"), ('¬', r"\neg"),
    ('⊤', r"\top"), ('⊥', r"\bot"), ('∞', r"\infty"), ('…', r"\ldots"), ('⋯', r"\cdots"),
    ('⋮', r"\vdots"), ('⟨', r"\langle"), ('⟩', r"\rangle"), ('⟦', r"[\!["), ('⟧', r"]\!]"),
    ('′', r"{}^\prime"), ('ℓ', r"\ell"), ('ℕ', r"\mathbb{N}"), ('ℤ', r"\mathbb{Z}"),
    ('Γ', r"\Gamma"), ('Δ', r"\Delta"), ('Θ', r"\Theta"), ('Λ', r"\Lambda"), ('Π', r"\Pi"),
    ('Σ', r"\Sigma"), ('Φ', r"\Phi"), ('Ψ', r"\Psi"), ('Ω', r"\Omega"), ('α', r"\alpha"),
    ('β', r"\beta"), ('γ', r"\gamma"), ('δ', r"\delta"), ('ε', r"\varepsilon"), ('η', r"\eta"),
    ('θ', r"\theta"), ('ι', r"\iota"), ('κ', r"\kappa"), ('λ', r"\lambda"), ('μ', r"\mu"),
    ('ν', r"\nu"), ('π', r"\pi"), ('ρ', r"\rho"), ('σ', r"\sigma"), ('τ', r"\tau"),
    ('φ', r"\varphi"), ('ψ', r"\psi"), ('ω', r"\omega"),
];

const SUBSCRIPTS: (&str, &str) = ("₀₁₂₃₄₅₆₇₈₉₊₋ₐₑᵢⱼₖₗₘₙₚᵣₛₜ", "0123456789+-aeijklmnprst");
const SUPERSCRIPTS: (&str, &str) = ("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁱⁿ", "0123456789+-in");

/// How a run of characters is set.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    Code,
    Symbol,
    Subscript,
    Superscript,
}

/// A judgment for maths mode: symbols as mathematics, and all else in a typewriter font.
pub(super) fn formula(text: &str) -> String {
    let characters: Vec<(Style, String)> = text.chars().map(classify).collect();
    let mut tex = String::new();
    for run in characters.chunk_by(|left, right| left.0 == right.0) {
        let inside: String = run.iter().map(|(_, tex)| tex.as_str()).collect();
        tex += &match run[0].0 {
            Style::Code => format!(r"\code{{{}}}", inside.replace("  ", r" \ ")),
            Style::Symbol => inside,
            Style::Subscript => format!("{{}}_{{{inside}}}"),
            Style::Superscript => format!("{{}}^{{{inside}}}"),
        };
    }
    tex
}

/// A sentence for text mode. What stands between backquotes is set as a formula.
pub(super) fn prose(text: &str) -> String {
    let mut tex = String::new();
    for (index, part) in text.split('`').enumerate() {
        if index % 2 == 1 {
            tex += &format!("${{{}}}$", formula(part));
            continue;
        }
        for character in part.chars() {
            match character {
                '_' => tex += r"\_",
                _ if character.is_ascii_alphanumeric() || " .,;:!?'()-/+=*".contains(character) => {
                    tex.push(character);
                }
                _ => tex += &format!("${}$", formula(character.encode_utf8(&mut [0; 4]))),
            }
        }
    }
    tex
}

fn classify(character: char) -> (Style, String) {
    let plain = |(fancy, plain): (&str, &str)| {
        fancy
            .chars()
            .zip(plain.chars())
            .find(|pair| pair.0 == character)
            .map(|pair| pair.1)
    };
    if character.is_ascii() {
        (Style::Code, typewriter(character))
    } else if let Some((_, command)) = SYMBOLS.iter().find(|symbol| symbol.0 == character) {
        // The braces stop TeX adding spaces to those that the judgment has.
        (Style::Symbol, format!("{{{command}}}"))
    } else if let Some(plain) = plain(SUBSCRIPTS) {
        (Style::Subscript, plain.into())
    } else if let Some(plain) = plain(SUPERSCRIPTS) {
        (Style::Superscript, plain.into())
    } else {
        (Style::Code, typewriter(character))
    }
}

/// A character in Computer Modern Typewriter, or its code point if that font lacks it.
fn typewriter(character: char) -> String {
    match character {
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' => {
            format!(r"\symbol{{{}}}", u32::from(character))
        }
        // The font's upright quotes, which also form no ligature with `!` or `?`.
        '\'' => r"\symbol{13}".to_owned(),
        '`' => r"\symbol{18}".to_owned(),
        ' '..='~' => character.into(),
        'À'..='ÿ' if !"ÐðÞþ÷".contains(character) => character.into(),
        _ => format!("<U+{:04X}>", u32::from(character)),
    }
}
