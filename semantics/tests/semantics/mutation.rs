//! Damaged specifications and programs. Nothing may panic, and whatever is still accepted must
//! run the same compiled as interpreted.

use crate::common::{derive, evaluate, execute, rounds, subjects};
use fastrand::Rng;
use keiko_semantics::Specification;
use keiko_source::{Source, Style};

fn words(text: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let is_word_part = |c: char| c.is_alphanumeric() || c == '\'';
    for character in text.chars() {
        match words.last_mut() {
            Some(last)
                if character == ' ' || is_word_part(character) && last.ends_with(is_word_part) =>
            {
                last.push(character)
            }
            _ => words.push(character.into()),
        }
    }
    words
}

/// Most changes put one name in the place of a near one, which often leaves the text well formed.
fn mutate(text: &str, random: &mut Rng) -> String {
    let mut words = words(text);
    let is_name = |word: &str| word.starts_with(char::is_alphanumeric);
    for _ in 0..random.usize(1..3) {
        let place = random.usize(..words.len());
        let near = place.saturating_sub(12)..words.len().min(place + 12);
        let names: Vec<usize> = near
            .clone()
            .filter(|&index| is_name(&words[index]))
            .collect();
        match (
            random.usize(..10),
            random.choice(&names),
            random.choice(&names),
        ) {
            (0, ..) => words[place].clear(),
            (1, ..) => words.insert(place, words[random.usize(..words.len())].clone()),
            (2, ..) => words.swap(place, random.usize(near)),
            (3, Some(&one), _) => {
                words[one] = random
                    .choice([
                        "Wrong ", "Is ", "Stop ", "Empty ", "0 ", "TRUE ", "é", "\"", "\0",
                    ])
                    .unwrap()
                    .to_owned()
            }
            (_, Some(&one), Some(&other)) => words[one] = format!("{} ", words[other]),
            _ => {}
        }
    }
    words.concat()
}

/// Whether the program was accepted.
fn check_agreement(specification: &Specification, text: &str, program: &str) -> bool {
    let source = Source::new("a.prog", program);
    let outcome = specification.compile(&source);
    let complaints = outcome.render(&source, Style::Plain);
    assert!(
        !complaints.contains("generator is faulty") && !complaints.contains("the generator used"),
        "{text}\n{program}\n{complaints}"
    );
    let Some(module) = outcome.value else {
        return false;
    };
    let compiled = execute(module, 200_000);
    // The evaluator cannot look into a fixed point that is still being made; the compiler can.
    let interpreted = evaluate(specification, program, 30_000)
        .filter(|output| !output.contains("in terms of itself"));
    if compiled.is_some() && interpreted.is_some() {
        assert_eq!(compiled, interpreted, "{text}\n{program}");
    }
    true
}

#[test]
fn damaged_specifications() {
    let (subjects, mut accepted) = (subjects(), 0);
    for seed in 0..rounds(150) {
        let subject = &subjects[seed as usize % subjects.len()];
        let text = mutate(&subject.text, &mut Rng::with_seed(seed));
        let source = Source::new("a.isl", text.as_str());
        let outcome = Specification::new(&source);
        assert_eq!(
            outcome.render(&source, Style::Plain).is_empty(),
            outcome.value.is_some()
        );
        if let Some(specification) = outcome.value {
            accepted += 1;
            assert!(specification.to_rust().contains("fn compile"));
            for (program, _) in &subject.programs {
                check_agreement(&specification, &text, program);
            }
        }
    }
    println!("{accepted} damaged specifications were accepted");
    assert!(accepted > 0);
}

#[test]
fn damaged_programs() {
    let mut accepted = 0;
    for subject in subjects() {
        let specification = derive(&subject.text);
        for seed in 0..rounds(20) {
            let (program, _) = &subject.programs[seed as usize % subject.programs.len()];
            let program = mutate(
                program.split("(*<<").next().unwrap(),
                &mut Rng::with_seed(seed),
            );
            accepted += usize::from(check_agreement(&specification, "", &program));
        }
    }
    println!("{accepted} damaged programs were accepted");
    assert!(accepted > 0);
}
