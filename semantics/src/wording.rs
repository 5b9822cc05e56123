//! What programs print and how they fail, which the compiled program and the evaluator share.

/// The exit status after a run-time error.
pub(crate) const STATUS: u8 = 2;

pub(crate) const WRONG: &str = "the program went wrong";
pub(crate) const UNASSIGNED: &str = "a location was read before it had a value";
pub(crate) const CIRCULAR: &str = "a value is defined in terms of itself";

pub(crate) fn not_in(domain: &str) -> String {
    format!("a value is not in {domain}")
}

/// Line 0 is no line.
pub(crate) fn on_line(message: &str, line: u32) -> String {
    if line == 0 {
        message.to_owned()
    } else {
        format!("{message} on line {line}")
    }
}

/// How a member of this summand is printed, if its own value is not shown.
pub(crate) fn opaque(summand: &str) -> String {
    match summand
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'))
    {
        Some(atom) => atom.to_owned(),
        None => format!("<{summand}>"),
    }
}
