//! Reads the JSON that `keiko` writes. With no crates to fetch, a solution builds in a second, and
//! builds on a marking machine that has an old Rust or no network.

use std::iter::Peekable;
use std::str::Chars;

use crate::tree::Node;

type Input<'a> = Peekable<Chars<'a>>;

pub fn parse(text: &str) -> Node {
    value(&mut text.chars().peekable())
}

fn value(input: &mut Input) -> Node {
    if take(input, '{') {
        Node::Object(until(input, '}', entry))
    } else if take(input, '[') {
        Node::List(until(input, ']', value))
    } else if take(input, '"') {
        Node::Text(string(input))
    } else {
        let in_word = |next: &char| next.is_alphanumeric() || *next == '-';
        let word: String = std::iter::from_fn(|| input.next_if(in_word)).collect();
        match word.as_str() {
            "null" => Node::Null,
            "true" => Node::Boolean(true),
            "false" => Node::Boolean(false),
            digits => Node::Number(digits.parse().expect("a whole number")),
        }
    }
}

fn entry(input: &mut Input) -> (String, Node) {
    assert!(take(input, '"'), "expected a key");
    let key = string(input);
    assert!(take(input, ':'), "expected a colon");
    (key, value(input))
}

fn until<T>(input: &mut Input, closing: char, item: fn(&mut Input) -> T) -> Vec<T> {
    let mut items = Vec::new();
    while !take(input, closing) {
        items.push(item(input));
        take(input, ',');
    }
    items
}

/// The rest of a string whose opening quote has been read.
fn string(input: &mut Input) -> String {
    let mut text = String::new();
    loop {
        match input.next().expect("a closing quote") {
            '"' => return text,
            '\\' => text.push(escape(input)),
            other => text.push(other),
        }
    }
}

fn escape(input: &mut Input) -> char {
    match input.next().expect("an escape") {
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'u' => {
            let code = u32::from_str_radix(&input.take(4).collect::<String>(), 16);
            code.ok().and_then(char::from_u32).expect("a character")
        }
        other => other,
    }
}

/// Skips space, and then takes `wanted` if it comes next.
fn take(input: &mut Input, wanted: char) -> bool {
    while input.next_if(|next| next.is_whitespace()).is_some() {}
    input.next_if_eq(&wanted).is_some()
}
