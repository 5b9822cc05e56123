//! Damages valid programs at random. `KEIKO_FUZZ_ROUNDS` sets how many.

use fastrand::Rng;
use keiko_mupascal::{Options, compile, derive, generate, syntax_tree};
use keiko_source::Style;

use crate::{examples, source};

const SCRAPS: [&str; 24] = [
    "(",
    ")",
    "(*",
    "\"",
    "'",
    "^",
    ".",
    "nil",
    "\"s\"",
    "'c'",
    "true",
    "end",
    "exit",
    "return",
    "var",
    "proc",
    "é",
    "\u{2212}",
    "\0",
    "\n",
    "0",
    "-1",
    "integer",
    "99999999999",
];

fn words(text: &str) -> Vec<&str> {
    let is_letter = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let mut rest = text;
    let next = || {
        let length = match rest.chars().next()? {
            first if is_letter(first) => rest.find(|c| !is_letter(c)).unwrap_or(rest.len()),
            first => first.len_utf8(),
        };
        let word;
        (word, rest) = rest.split_at(length);
        Some(word)
    };
    std::iter::from_fn(next).collect()
}

fn damage(text: &str, random: &mut Rng) -> String {
    let mut words = words(text);
    let is_name = |word: &&str| word.starts_with(char::is_alphanumeric);
    let names: Vec<&str> = words.iter().copied().filter(is_name).collect();
    for _ in 0..random.usize(1..3) {
        let at = random.usize(..words.len());
        match random.u8(..8) {
            0 => words[at] = "",
            1 => words.insert(at, random.choice(SCRAPS).unwrap()),
            2 => words.truncate(at + 1),
            // Changing a name mostly keeps the syntax, and so reaches the checker.
            kind => {
                if let Some(word) = words[at..].iter_mut().find(|word| is_name(word)) {
                    *word = random
                        .choice(if kind == 3 { &SCRAPS[..] } else { &names })
                        .unwrap();
                }
            }
        }
    }
    words.concat()
}

#[test]
fn a_damaged_program_is_compiled_or_explained() {
    let rounds = std::env::var("KEIKO_FUZZ_ROUNDS").map_or(500, |text| text.parse().unwrap());
    let mut seeds = examples();
    seeds.extend((0..12).map(|seed| generate(seed, 5)));
    let mut options = Options::default();
    options.denest = true;
    for round in 0..rounds {
        let mut random = Rng::with_seed(round);
        let text = damage(random.choice(&seeds).unwrap(), &mut random);
        let survived = std::panic::catch_unwind(|| {
            let source = source(&text);
            let outcome = compile(&source, &options);
            let said = outcome.render(&source, Style::Plain);
            match &outcome.value {
                Some(program) => program.validate().unwrap(),
                None => assert!(said.contains("error") && said.contains("a.p:")),
            }
            if round % 8 == 0
                && let Some(derivation) = derive(&source, &options).value
            {
                assert_eq!(derivation.holds(), outcome.value.is_some());
                let json = syntax_tree(&source, &options).value.unwrap();
                serde_json::from_str::<serde_json::Value>(&json).unwrap();
            }
        });
        assert!(survived.is_ok(), "round {round}:\n{text}");
    }
}
