//! Labs whose solutions print a verdict, or text to be compared.

use std::collections::HashMap;

use super::Failure;
use crate::case::Case;
use crate::difference::{excerpt, first_difference, printable};
use crate::manifest::{Ignored, Manifest, Product};
use crate::solution::Reply;

pub(super) fn judge(reply: Reply, case: &Case, manifest: &Manifest) -> Result<(), Failure> {
    let text = String::from_utf8_lossy(&reply.stdout).into_owned();
    let first_word = text
        .split(|each: char| !each.is_alphanumeric())
        .find(|word| !word.is_empty());
    let says = |word: &str| first_word.is_some_and(|first| first.eq_ignore_ascii_case(word));
    let rejects = says("reject") || says("rejected");
    // Status 1 is also how a Python program crashes, so alone it is not a verdict.
    if !(rejects && reply.status == 1) {
        reply.output()?;
    }

    let said = excerpt("The solution printed", &text, 10);
    let complaint = match manifest.produces {
        _ if rejects && case.is_rejection() => None,
        _ if rejects => Some(format!(
            "This program should be accepted, but it was rejected.\n{said}"
        )),
        _ if text.trim().is_empty() && !case.output.trim().is_empty() => {
            Some("The solution printed nothing. Its answer belongs on standard output.".into())
        }
        Product::Verdict if !says("accept") && !says("accepted") => Some(format!(
            "The answer must begin with `accept` or `reject`.\n{said}"
        )),
        _ if case.is_rejection() => Some(format!(
            "This program should be rejected, but it was accepted.\n{said}"
        )),
        Product::Verdict => None,
        _ => compare(&case.output, &text, &manifest.ignore)
            .map(|found| format!("The answer is wrong.\n{found}")),
    };
    complaint.map_or(Ok(()), |text| Err(Failure::Wrong(text)))
}

/// Shows the first difference that counts, if there is one.
fn compare(expected: &str, actual: &str, ignore: &[Ignored]) -> Option<String> {
    if ignore.is_empty() {
        return first_difference(expected, actual);
    }
    let (mut wanted_lines, mut found_lines) =
        (expected.trim_end().lines(), actual.trim_end().lines());
    let mut number = 0;
    loop {
        number += 1;
        let (wanted, found) = (wanted_lines.next(), found_lines.next());
        if wanted.map(|line| essence(line, ignore)) != found.map(|line| essence(line, ignore)) {
            let [wanted, found] =
                [wanted, found].map(|line| line.map_or("(the output ends here)".into(), printable));
            let ignored = ignore
                .iter()
                .map(|each| each.description())
                .collect::<Vec<_>>()
                .join(" and ");
            return Some(format!(
                "First difference at line {number}, ignoring {ignored}:\n  expected: {wanted}\n  got:      {found}"
            ));
        }
        wanted?;
    }
}

/// A line in a form in which the ignored differences cannot show.
fn essence(line: &str, ignore: &[Ignored]) -> String {
    let is_in_word = |character: char| character.is_alphanumeric() || "'_".contains(character);
    let mut variables = HashMap::new();
    let mut essence = String::new();
    let mut rest = line;
    while let Some(first) = rest.chars().next() {
        let word_length = rest.find(|each| !is_in_word(each)).unwrap_or(rest.len());
        let (token, after) = rest.split_at(word_length.max(first.len_utf8()));
        rest = after;
        if first == '\'' && ignore.contains(&Ignored::TypeVariableNames) {
            let next = variables.len();
            essence += &format!("'{} ", variables.entry(token).or_insert(next));
        } else if !(first.is_whitespace() && ignore.contains(&Ignored::Spacing)) {
            essence.extend([token, " "]);
        }
    }
    essence
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("('x->'y1)  -> 'x", true)]
    #[case("('b -> 'a) -> 'b\n\n", true)]
    #[case("('a -> 'a) -> 'a", false)]
    #[case("('a -> 'b) -> 'b", false)]
    #[case("'a -> 'b -> 'a", false)]
    #[case("('a -> 'b) -> 'a\nint", false)]
    #[case("", false)]
    fn types_are_compared_up_to_names_and_spacing(#[case] answer: &str, #[case] is_same: bool) {
        let ignore = [Ignored::Spacing, Ignored::TypeVariableNames];
        assert_eq!(
            compare("('a -> 'b) -> 'a\n", answer, &ignore).is_none(),
            is_same
        );
    }

    #[test]
    fn only_what_the_lab_names_is_ignored() {
        assert!(compare("1 2", "12", &[Ignored::Spacing]).is_some());
        assert!(compare("'a", "'b", &[Ignored::Spacing]).is_some());
        assert!(compare("'a -> 'a", "'b->'b", &[Ignored::TypeVariableNames]).is_some());
    }
}
