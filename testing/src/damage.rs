//! The mutations that each parser is tested with.

use fastrand::Rng;

/// The text after one to three slips, some of which bring in one of the `scraps`.
pub fn damage(text: &str, scraps: &[&str], random: &mut Rng) -> String {
    let mut pieces = pieces(text);
    let is_word = |piece: &&str| piece.starts_with(is_letter);
    let words: Vec<&str> = pieces.iter().copied().filter(is_word).collect();
    for _ in 0..random.choice([1, 1, 1, 2, 2, 3]).unwrap() {
        let (at, other) = (random.usize(..pieces.len()), random.usize(..pieces.len()));
        let scrap = scraps[random.usize(..scraps.len())];
        match random.u8(..12) {
            0 => pieces[at] = "",
            1 => pieces[at] = scrap,
            2 => pieces.insert(at, scrap),
            3 => drop(pieces.splice(at..at, [" ", scrap, " "])),
            4 => pieces.swap(at, other),
            5 => pieces.truncate(at + 1),
            // One word for another often still parses, and so reaches the checker.
            kind => {
                if let Some(word) = pieces[at..].iter_mut().find(|piece| is_word(piece)) {
                    let other_word = random.choice(&words).filter(|_| kind > 6);
                    *word = other_word.copied().unwrap_or(scrap);
                }
            }
        }
    }
    pieces.concat()
}

fn is_letter(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// Splits a text into words and single characters.
fn pieces(mut text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    while let Some(first) = text.chars().next() {
        let word = text.find(|c| !is_letter(c)).unwrap_or(text.len());
        let (piece, rest) = text.split_at(word.max(first.len_utf8()));
        pieces.push(piece);
        text = rest;
    }
    pieces
}
