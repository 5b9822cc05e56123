//! What to write in place of something that another language would take.

const IN_FULL: &str = "write the assignment in full, as in `x := x + 1`";
const PLAIN_END: &str = "a plain `end` closes every statement but `repeat`";

/// The hint for the token `found`, at which the parser stopped, between its neighbours.
pub(super) fn hint([previous, found, next]: [&str; 3]) -> Option<&'static str> {
    Some(match (previous, found) {
        (_, "{" | "}") => "a comment is `(* ... *)`, and a body runs up to its `end`",
        (_, "//" | "/*" | "#") => "a comment is `(* ... *)`",
        (_, "/") => "write `div` for division",
        (_, "%") => "write `mod` for a remainder",
        (_, "==") => "write `=` to compare",
        (_, "!=") => "write `<>` for \"not equal\"",
        (_, "&&" | "&") => "write `and`, with parentheses around comparisons",
        (_, "||") => "write `or`, with parentheses around comparisons",
        (_, "!") => "write `not`",
        (_, "->") => "write `p^.f` for a field of what `p` points to",
        (_, "+=" | "-=") | ("+", "+") => IN_FULL,
        (_, "+" | "-") if next == found => IN_FULL,
        (_, "procedure" | "function") | ("procedure" | "function", _) => {
            "procedures and functions both start with `proc`"
        }
        (_, "program") => "a program has no heading: delete this line",
        ("array", "[") => "write `array 10 of integer` for the indices 0 to 9",
        ("then" | "else" | "do", "begin") => {
            "delete `begin`: the statements already run up to an `end`"
        }
        (_, "downto") => "a `for` loop only counts up: use `while` to count down",
        ("*", ")") => "comments do not nest",
        (_, ".") if is_number(previous) && is_number(next) => "there are only whole numbers",
        _ if is_number(found) && found.contains(['x', 'X']) => "write numbers in decimal",
        (":=" | "(" | ",", "+") => "delete `+`: only `-` goes in front of a value",
        (":" | "=", "^") => "write `pointer to T` for the type of pointers to `T`",
        ("of", "|") => "`|` goes between the arms, not before the first",
        (")", ":=") => "a subscript goes in square brackets, as in `a[i] := 1`",
        ("local", _) if matches!(next, ":" | "," | ";" | "in") => {
            "write `local var x: T; in ... end`, with no type in lab1 and lab3"
        }
        ("break", ";" | "end") => "write `exit`, which leaves the nearest `loop ... end`",
        ("end", "if" | "while" | "for" | "case") if matches!(next, ";" | "end") => PLAIN_END,
        _ if is_closer(previous) && matches!(found, ";" | "end") => PLAIN_END,
        _ if is_closer(found) && matches!(next, ";" | "end") => PLAIN_END,
        _ => return None,
    })
}

fn is_number(token: &str) -> bool {
    token.starts_with(|first: char| first.is_ascii_digit())
}

fn is_closer(word: &str) -> bool {
    matches!(word, "endif" | "endwhile" | "endfor" | "fi" | "od" | "esac")
}
