//! Small pieces of the notation in which judgments are written.

/// The most characters of a program's text that a judgment quotes.
const LONGEST_TERM: usize = 40;
/// The most characters in a judgment, whatever a checker writes.
const LONGEST_JUDGMENT: usize = 200;

/// A piece of a program as a judgment quotes it: on one line, and with its middle left out if it
/// is long. Only the two ends are read, so quoting every subterm of a program takes linear time.
///
/// ```
/// use keiko_typecheck::elide;
///
/// assert_eq!(elide("if x\n  then y"), "if x then y");
/// assert_eq!(elide(&["1"; 1000].join(" + ")), "1 + 1 + 1 + 1 + 1 + 1 + 1 … 1 + 1 + 1");
/// ```
pub fn elide(term: &str) -> String {
    shorten(term, LONGEST_TERM)
}

/// Holds a judgment to one line of a length that every renderer can cope with.
pub(crate) fn clip(judgment: String) -> String {
    if judgment.len() <= LONGEST_JUDGMENT && !judgment.contains(char::is_control) {
        return judgment;
    }
    shorten(&judgment, LONGEST_JUDGMENT)
}

fn shorten(text: &str, longest: usize) -> String {
    let text = text.trim();
    let start: Vec<char> = on_one_line(text.chars()).take(longest + 1).collect();
    if start.len() <= longest {
        return start.into_iter().collect();
    }
    let end: Vec<char> = on_one_line(text.chars().rev())
        .take(longest / 4 + 1)
        .collect();
    let head: String = whole_words(&start[..longest * 2 / 3 + 1]).iter().collect();
    let tail: String = whole_words(&end).iter().rev().collect();
    format!("{head} … {tail}")
}

/// Turns each run of blanks into one space, and hides what would disturb a terminal.
fn on_one_line(characters: impl Iterator<Item = char>) -> impl Iterator<Item = char> {
    let mut after_blank = false;
    characters.filter_map(move |character| {
        let blank = character.is_whitespace();
        let repeated = std::mem::replace(&mut after_blank, blank) && blank;
        match character {
            _ if repeated => None,
            _ if blank => Some(' '),
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => Some(char::REPLACEMENT_CHARACTER),
            _ if character.is_control() => Some(char::REPLACEMENT_CHARACTER),
            _ => Some(character),
        }
    })
}

/// Drops the last word, which may be cut short, unless it is the only one.
fn whole_words(characters: &[char]) -> &[char] {
    let last_space = characters.iter().rposition(|&character| character == ' ');
    &characters[..last_space.unwrap_or(characters.len())]
}

/// A number in subscript digits, as in `Γ₁₂`.
pub(crate) fn subscript(number: usize) -> String {
    let lowered = |digit: u8| char::from_u32(u32::from('₀') + u32::from(digit - b'0'));
    number.to_string().bytes().filter_map(lowered).collect()
}

/// The words of `text` that end in a subscript, and so may name a context.
pub(crate) fn subscripted_words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric())
        .filter(|word| word.ends_with(|last| ('₀'..='₉').contains(&last)))
}
