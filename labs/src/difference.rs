//! Compares what was printed with what should have been, and quotes untrusted text safely.

use std::fmt::Write;

/// Characters of a line shown on each side of a difference.
const CONTEXT: usize = 40;
/// Characters of a quoted line.
const MAX_LINE: usize = 200;

/// Shows the first difference, if there is one.
///
/// Line endings and empty lines at the very end do not count. Every other space does.
pub(crate) fn first_difference(expected: &str, actual: &str) -> Option<String> {
    let mut expected_lines = significant_lines(expected);
    let mut actual_lines = significant_lines(actual);
    for number in 1.. {
        let (wanted, found) = (expected_lines.next(), actual_lines.next());
        if wanted != found {
            return Some(show_difference(number, wanted, found));
        }
        wanted?;
    }
    None
}

fn significant_lines(text: &str) -> std::str::Lines<'_> {
    text.trim_end_matches(['\r', '\n']).lines()
}

fn show_difference(number: usize, wanted: Option<&str>, found: Option<&str>) -> String {
    let pairs = wanted
        .unwrap_or("")
        .chars()
        .zip(found.unwrap_or("").chars());
    let same = pairs.take_while(|(left, right)| left == right).count();
    let skipped = same.saturating_sub(CONTEXT);
    let window = |line: &str, length: usize| {
        let shown: String = line
            .chars()
            .skip(skipped)
            .take(length)
            .map(marked)
            .collect();
        if skipped > 0 {
            format!("…{shown}")
        } else {
            shown
        }
    };
    let show = |line: Option<&str>| match line {
        None => "(the output ends here)".to_string(),
        Some(line) if line.chars().count() > same + CONTEXT => {
            window(line, same - skipped + CONTEXT) + "…"
        }
        Some(line) => window(line, usize::MAX) + "↵",
    };
    let indent = window(wanted.or(found).unwrap_or(""), same - skipped)
        .chars()
        .count();
    format!(
        "First difference at line {number}, column {} (· is a space, ↵ the end of a line):\n  \
         expected: {}\n  got:      {}\n            {:indent$}^",
        same + 1,
        show(wanted),
        show(found),
        "",
    )
}

fn marked(character: char) -> String {
    match character {
        ' ' => "·".into(),
        '\t' => "→".into(),
        _ if character.is_ascii_graphic() || character.is_alphanumeric() => character.into(),
        _ => code_point(character),
    }
}

fn code_point(character: char) -> String {
    format!("<U+{:04X}>", u32::from(character))
}

/// One line with nothing in it that a terminal would obey, cut to a readable length.
pub(crate) fn printable(line: &str) -> String {
    let mut shown = String::new();
    for character in line.chars().take(MAX_LINE) {
        if character.is_control() && character != '\t' {
            shown += &code_point(character);
        } else {
            shown.push(character);
        }
    }
    if line.chars().nth(MAX_LINE).is_some() {
        shown.push('…');
    }
    shown
}

/// `text` indented under a heading, with its middle left out if it has over `most` lines.
pub(crate) fn excerpt(heading: &str, text: &str, most: usize) -> String {
    let count = text.trim_end().lines().count();
    let left_out = most / 2..count.saturating_sub(most / 2);
    let mut shown = format!("{heading}:");
    for (index, line) in text.trim_end().lines().enumerate() {
        if count <= most || !left_out.contains(&index) {
            let _ = write!(shown, "\n  {}", printable(line));
        } else if index == left_out.start {
            let _ = write!(shown, "\n  ... {} lines left out ...", left_out.len());
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn line_endings_and_final_empty_lines_do_not_count() {
        assert_eq!(first_difference(" 1\n 2\n", " 1\r\n 2\r\n\n\n"), None);
        assert_eq!(first_difference(" 1\n", " 1"), None);
        assert_eq!(first_difference("", "\n"), None);
    }

    #[test]
    fn invisible_characters_are_marked() {
        insta::assert_snapshot!(first_difference("a\n 1 2\n", "a\n 1\t2\u{a0}\0 \n").unwrap(), @r"
        First difference at line 2, column 3 (· is a space, ↵ the end of a line):
          expected: ·1·2↵
          got:      ·1→2<U+00A0><U+0000>·↵
                      ^
        ");
    }

    #[test]
    fn missing_and_extra_lines_are_differences() {
        assert!(
            first_difference("1\n2\n", "1\n")
                .unwrap()
                .contains("got:      (the output ends")
        );
        assert!(
            first_difference("", "1")
                .unwrap()
                .contains("expected: (the output ends")
        );
    }

    #[test]
    fn long_text_is_cut() {
        let long = "x".repeat(100_000);
        assert!(
            first_difference(&format!("{long}a{long}"), &format!("{long}b"))
                .unwrap()
                .len()
                < 400
        );
        assert_eq!(
            excerpt("It said", "1\n2\n3\n4\n\x1b[2J", 2),
            "It said:\n  1\n  ... 3 lines left out ...\n  <U+001B>[2J"
        );
    }
}
