//! Small pieces of English that many messages need.

use std::borrow::Cow;

/// Longer names are not compared, since the comparison is quadratic.
const MAX_SUGGESTED_BYTES: usize = 64;

/// The candidate that `name` is most likely a misspelling of, if any is near enough.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > MAX_SUGGESTED_BYTES {
        return None;
    }
    let allowed = name
        .chars()
        .count()
        .div_ceil(3)
        .min(name.chars().count().saturating_sub(1));
    let lower = name.to_lowercase();
    candidates
        .into_iter()
        .filter(|&candidate| candidate != name && candidate.len().abs_diff(name.len()) <= allowed)
        .map(|candidate| {
            (
                strsim::osa_distance(&lower, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// The hint that offers a name, such as the one that [`closest`] finds.
pub fn did_you_mean(name: &str) -> String {
    format!("did you mean `{name}`?")
}

/// Joins choices as `a`, `a or b`, or `a, b or c`.
pub fn alternatives<S: AsRef<str>>(choices: impl IntoIterator<Item = S>) -> String {
    let choices: Vec<S> = choices.into_iter().collect();
    let choices: Vec<&str> = choices.iter().map(AsRef::as_ref).collect();
    match choices.split_last() {
        None => String::new(),
        Some((only, [])) => (*only).to_owned(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    }
}

/// A number with a regular noun: `1 word`, `2 words`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The text, cut with `...` if it has more than `max_chars` characters.
pub fn abbreviate(text: &str, max_chars: usize) -> Cow<'_, str> {
    if text.chars().nth(max_chars).is_none() {
        return text.into();
    }
    let kept: String = text.chars().take(max_chars.saturating_sub(3)).collect();
    (kept + "...").into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("COUNT", Some("count"))]
    #[case("cuont", Some("count"))]
    #[case("X", Some("x"))]
    #[case("y", None)]
    #[case("total", None)]
    fn only_a_near_name_is_suggested(#[case] name: &str, #[case] expected: Option<&str>) {
        assert_eq!(closest(name, ["count", "x", "amount"]), expected);
    }

    #[test]
    fn lists_and_cuts_read_well() {
        assert_eq!(alternatives(["a", "b", "c"]), "a, b or c");
        assert_eq!(abbreviate("éééééé", 5), "éé...");
        assert_eq!(abbreviate("ééééé", 5), "ééééé");
    }
}
