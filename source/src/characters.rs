//! The characters that word processors and PDF viewers put in place of plain ones.

use crate::{Diagnostic, Span};

/// A character's name, and the plain text that it stands for.
fn look_alike(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '‘' | '’' | '‚' | '′' | '´' => ("a curly single quote", "'"),
        '“' | '”' | '„' | '″' | '«' | '»' => ("a curly double quote", "\""),
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a non-breaking space", " "),
        '\u{2000}'..='\u{200a}' | '\u{205f}' | '\u{3000}' => ("a typographic space", " "),
        '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => ("a page or line separator", " "),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => ("an invisible character", ""),
        '\u{ad}' => ("a soft hyphen", ""),
        '−' => ("a Unicode minus sign", "-"),
        '\u{2010}'..='\u{2015}' => ("a typographic dash", "-"),
        'ﬀ' => ("a ligature", "ff"),
        'ﬁ' => ("a ligature", "fi"),
        'ﬂ' => ("a ligature", "fl"),
        'ﬃ' => ("a ligature", "ffi"),
        'ﬄ' => ("a ligature", "ffl"),
        'ﬅ' | 'ﬆ' => ("a ligature", "st"),
        '×' | '∗' | '·' | '⋅' => ("a multiplication sign", "*"),
        '≤' | '⩽' => ("a mathematical sign", "<="),
        '≥' | '⩾' => ("a mathematical sign", ">="),
        '≔' => ("a mathematical sign", ":="),
        '→' => ("an arrow", "->"),
        '⇒' => ("an arrow", "=>"),
        'ˆ' => ("a circumflex accent", "^"),
        '˜' | '∼' => ("a typographic tilde", "~"),
        '∣' => ("a typographic bar", "|"),
        '…' => ("an ellipsis", "..."),
        '\u{37e}' => ("a Greek question mark", ";"),
        _ => return None,
    })
}

/// Full-width forms lie at a fixed distance from the ASCII characters they imitate.
fn narrow_form(character: char) -> Option<char> {
    let is_wide = ('\u{ff01}'..='\u{ff5e}').contains(&character);
    is_wide.then(|| char::from((character as u32 - 0xfee0) as u8))
}

/// Names a character that no language here allows outside comments and strings.
pub(crate) fn stray(character: char, offset: usize) -> Option<Diagnostic> {
    if character.is_ascii_graphic() || matches!(character, ' ' | '\t' | '\n') {
        return None;
    }
    let (name, fix) = match (look_alike(character), narrow_form(character)) {
        (Some((name, "")), _) => (name, "delete it".to_owned()),
        (Some((name, " ")), _) => (name, "replace it with an ordinary space".to_owned()),
        (Some((name, plain)), _) => (name, format!("replace it with `{plain}`")),
        (None, Some(plain)) => (
            "a full-width character",
            format!("replace it with `{plain}`"),
        ),
        (None, None) if character.is_control() => ("a control character", "delete it".to_owned()),
        (None, None) => (
            "a character outside ASCII",
            "write names and operators with the plain characters of an English keyboard".to_owned(),
        ),
    };
    let is_visible = !character.is_whitespace() && !character.is_control() && fix != "delete it";
    let shown = if is_visible {
        format!("`{character}`, ")
    } else {
        String::new()
    };
    let message = format!("found {name} ({shown}U+{:04X})", character as u32);
    let span = Span::new(offset, offset + character.len_utf8());
    Some(
        Diagnostic::error(message, span)
            .label("not allowed here")
            .help(fix),
    )
}
