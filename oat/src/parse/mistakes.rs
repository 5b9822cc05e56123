//! Syntax errors in a learner's words, with hints for habits from other languages.

use keiko_source::syntax::{self, SyntaxError};
use keiko_source::{Diagnostic, Source, Span, abbreviate, closest};

use super::Rule;

/// Symbols that Oat lacks, longest first, with what to write instead.
const FOREIGN_SYMBOLS: &[(&str, &str)] = &[
    ("//", "comments are written `/* like this */`"),
    (
        "&&",
        "write `&`, and beware that both sides are always evaluated",
    ),
    (
        "||",
        "write `|`, and beware that both sides are always evaluated",
    ),
    ("++", "write the assignment out, as in `i = i + 1;`"),
    ("--", "write the assignment out, as in `i = i - 1;`"),
    ("+=", "write the assignment out, as in `x = x + y;`"),
    ("-=", "write the assignment out, as in `x = x - y;`"),
    ("*=", "write the assignment out, as in `x = x * y;`"),
    (":=", "write `=`"),
    ("=>", "write `->`"),
    ("<>", "write `!=`"),
    (
        "/",
        "there is no division: `x >>> 1` halves, and other divisors need a function of your own",
    ),
    (
        "%",
        "there is no remainder: `x [&] 1` is `x` modulo 2, and other divisors need a function of your own",
    ),
    (
        "^",
        "there is no exclusive or: write `(a [|] b) - (a [&] b)`",
    ),
    (
        "'",
        "there are no characters: write a string in double quotes, or a character's code",
    ),
];

const KEYWORDS: [&str; 16] = [
    "bool", "else", "false", "for", "global", "if", "int", "new", "null", "return", "string",
    "struct", "true", "var", "void", "while",
];

/// The text on both sides of the place where the parser stopped.
struct Stop<'a> {
    /// Without its trailing blanks.
    before: &'a str,
    previous_word: &'a str,
    found: &'a str,
    /// Without its leading blanks.
    after: &'a str,
    expected: &'a [Rule],
}

pub(super) fn explain(error: &SyntaxError<Rule>, code: &Source) -> Diagnostic {
    if let Some(diagnostic) = error
        .outside_grammar(code)
        .or_else(|| foreign_symbol(code, error.offset))
    {
        return diagnostic;
    }
    let before = code.text()[..error.offset].trim_ascii_end();
    let token = syntax::token_at(code, error.offset);
    let stop = Stop {
        before,
        previous_word: &before[before
            .trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_')
            .len()..],
        found: code.slice(token),
        after: code.text()[token.end()..].trim_ascii_start(),
        expected: &error.expected,
    };
    let general = error.diagnostic(code, |rule| stop.describe(rule));
    let ends_its_line = code.text()[before.len()..error.offset].contains('\n');
    match stop.hint() {
        _ if !general.hints().is_empty() && stop.found.starts_with(['O', 'o']) => general,
        // The word was read as the type of a `null`, which is seldom what was meant.
        Some(hint) if stop.expects(Rule::kw_null) && !stop.previous_word.is_empty() => {
            let word = Span::new(before.len() - stop.previous_word.len(), before.len());
            let message = format!(
                "expected a statement or a value, found the type `{}`",
                abbreviate(stop.previous_word, 40)
            );
            Diagnostic::error(message, word)
                .label("only `null` can follow a type here")
                .help(hint)
        }
        Some(hint) => Diagnostic::error(general.message(), token)
            .label("unexpected")
            .help(hint),
        None if ends_its_line && stop.expects(Rule::semicolon) => {
            Diagnostic::error(general.message(), Span::at(before.len()))
                .label("a `;` is probably missing here")
        }
        None => general,
    }
}

/// The parser may have taken the first half of a foreign symbol as an operator of Oat, or both.
fn foreign_symbol(code: &Source, offset: usize) -> Option<Diagnostic> {
    let text = code.text().as_bytes();
    FOREIGN_SYMBOLS.iter().find_map(|&(symbol, hint)| {
        let furthest_back = if symbol == "--" { 2 } else { symbol.len() - 1 };
        let start = (offset.saturating_sub(furthest_back)..=offset)
            .find(|&start| text[start..].starts_with(symbol.as_bytes()))?;
        let error = Diagnostic::error(
            format!("Oat has no `{symbol}`"),
            Span::new(start, start + symbol.len()),
        );
        Some(error.label("not part of the language").help(hint))
    })
}

impl Stop<'_> {
    fn expects(&self, rule: Rule) -> bool {
        self.expected.contains(&rule)
    }

    fn expects_statement(&self) -> bool {
        self.expects(Rule::return_from) || self.expects(Rule::kw_return)
    }

    fn expects_declaration(&self) -> bool {
        self.expects(Rule::global) || self.expects(Rule::kw_global)
    }

    fn describe(&self, rule: Rule) -> Option<&'static str> {
        use Rule::*;
        Some(match rule {
            close_brace => "`}`",
            close_paren => "`)`",
            close_square | elements => "`]`",
            kw_else => "`else`",
            EOI | call | index | field | array | nullable | dot => return None,
            _ if self.expects_statement() => "a statement",
            _ if self.expects_declaration() => "a function, `global` or `struct`",
            open_paren | open_square if self.expects(binary) => return None,
            binary => "an operator",
            name | field_value if !self.expects(integer) => "a name",
            struct_name if self.previous_word == "struct" => "a name that starts with a capital",
            arrow => "`->`",
            comma => "`,`",
            equals => "`=`",
            semicolon => "`;`",
            open_brace | block | fields => "`{`",
            open_square => "`[`",
            kw_null => "`null`",
            kw_var | local => "`var`",
            kw_if | kw_ifq | null_test | branch => "`if`",
            _ if self.expects(integer) || self.expects(expression) => "an expression",
            open_paren => "`(`",
            kw_void => "`void`",
            ty | binding | bracketed_type | kw_int | kw_bool | kw_string | struct_name => "a type",
            _ => "an expression",
        })
    }

    fn hint(&self) -> Option<String> {
        let (found, previous) = (self.found, self.previous_word);
        let found_word = found.starts_with(|c: char| c.is_ascii_alphanumeric());
        let after_symbol = |symbol| self.before.ends_with(symbol);
        let hint = match found {
            "null" if !self.expects(Rule::kw_null) => {
                "`null` needs its type before it, as in `string null` or `int[] null`"
            }
            ")" if self.expects(Rule::semicolon) && self.is_in_for_step() => {
                "the step of a `for` is a whole statement, and keeps its semicolon: `for (...; ...; i = i + 1;)`"
            }
            "?" if previous == "if" => "write `if?` with no space inside",
            "?" if matches!(previous, "int" | "bool") => {
                "only references can be null, so `int` and `bool` take no `?`"
            }
            "?" if self.expects(Rule::binary) => {
                "there is no conditional expression: use an `if` statement"
            }
            "=" if self.expects(Rule::binary) && self.expects(Rule::close_paren) => {
                "`=` assigns; to compare, write `==`"
            }
            "}" | ")" if after_symbol(',') => "a comma separates, so none follows the last item",
            "}" if after_symbol(';') => {
                "in a struct `;` separates the fields, so none follows the last"
            }
            "," if self.expects(Rule::semicolon) && self.expects(Rule::close_brace) => {
                "fields are separated by `;`"
            }
            ";" if after_symbol('}')
                && (self.expects_declaration() || self.expects_statement()) =>
            {
                "no `;` follows this `}`"
            }
            ";" if self.expects(Rule::equals) && !self.expects(Rule::binary) => {
                "every variable starts with a value, as in `var n = 0;`"
            }
            "{" if self.expects_statement() => {
                "a block cannot stand alone: it belongs to a function, `if`, `while` or `for`"
            }
            "var" if self.expects_declaration() => "outside a function, write `global`",
            "global" if self.expects_statement() => "inside a function, write `var`",
            "" if self.expects(Rule::close_brace) => "a `}` is missing",
            _ if previous == "0" && found.starts_with('X') => {
                "hexadecimal starts with `0x`, in lower case"
            }
            _ if after_symbol('.') && found.starts_with(|c: char| c.is_ascii_digit()) => {
                "Oat has no floating-point numbers"
            }
            _ if found.starts_with('_') => "a name starts with a lower-case letter",
            _ if found_word
                && self.expects(Rule::block) | self.expects(Rule::open_brace)
                && !self.expects(Rule::binary) =>
            {
                "braces are compulsory, even round one statement"
            }
            _ => return self.habit().map(str::to_owned).or_else(|| self.word_hint()),
        };
        Some(hint.to_owned())
    }

    /// Hints for phrases that C, Java or Rust would take.
    fn habit(&self) -> Option<&'static str> {
        let name_follows = self.after.starts_with(|c: char| c.is_ascii_lowercase());
        Some(match (self.previous_word, self.found) {
            ("var" | "global", _) if name_follows => "a variable's type is inferred: leave it out",
            (_, ":") if self.expects(Rule::equals) => "a variable's type is inferred: leave it out",
            ("let" | "auto" | "const", _) if self.after.starts_with('=') => {
                "a local is declared with `var`"
            }
            ("do", "{") => "there is no `do`: write a `while` loop",
            ("if" | "while" | "for", _) if self.expects(Rule::open_paren) => {
                "put parentheses round what comes before the `{`"
            }
            ("", "{" | "[") if self.before.ends_with('=') => {
                "an array is made with `new`, as in `new int[] {1, 2}`"
            }
            (_, "-") if self.after.starts_with('>') && self.expects(Rule::binary) => {
                "a field is selected with `.`"
            }
            (_, "(") if self.expects(Rule::open_brace) && self.expects(Rule::open_square) => {
                "a struct is made with all its fields, as in `new Point {x = 1; y = 2}`"
            }
            (_, "[") if self.after.starts_with(']') && self.expects(Rule::comma) => {
                "`[]` goes after the type, as in `int[] a`"
            }
            ("", "void") if self.after.starts_with(')') => "with no parameters, write just `()`",
            ("", "var") if self.before.trim_end_matches(['(', ' ']).ends_with("if?") => {
                "`if?` names the type, as in `if? (string s = e)`"
            }
            _ => return None,
        })
    }

    /// Hints for a word in the wrong role.
    fn word_hint(&self) -> Option<String> {
        let (found, previous) = (self.found, self.previous_word);
        let miscased = |word| syntax::letter_case_hint(word, KEYWORDS);
        if let Some(hint) = miscased(previous).or_else(|| miscased(found)) {
            return Some(hint);
        }
        let is_lower = |word: &str| word.starts_with(|c: char| c.is_ascii_lowercase());
        let is_upper = |word: &str| word.starts_with(|c: char| c.is_ascii_uppercase());
        if self.expects(Rule::kw_null) && is_lower(found) {
            return Some(format!(
                "a local's type is inferred: write `var {found} = ...`"
            ));
        }
        if self.expects(Rule::kw_null) && is_upper(previous)
            || self.expects(Rule::name) && is_upper(found)
        {
            let hint = "only the names of structs start with a capital".to_owned();
            return syntax::letter_o_hint(previous).or(Some(hint));
        }
        if self.expects(Rule::name) && !self.expects(Rule::integer) && KEYWORDS.contains(&found) {
            return Some(format!("`{found}` is a keyword, so it cannot be a name"));
        }
        if self.expects(Rule::open_paren)
            && matches!(found, "=" | ";")
            && !self.expects(Rule::binary)
        {
            return Some(format!(
                "a global's type is inferred: write `global {previous} = ...;`"
            ));
        }
        if self.expects(Rule::kw_var) && matches!(found, "int" | "bool" | "string") {
            return Some("a local's type is inferred: write `var` instead".to_owned());
        }
        if previous == "struct" || !found.starts_with(char::is_alphanumeric) {
            return None;
        }
        let misspelt = if self.expects(Rule::binary) {
            previous
        } else {
            found
        };
        let is_doubtful = misspelt.len() > 2 && is_lower(misspelt) && !KEYWORDS.contains(&misspelt);
        let keyword = closest(misspelt, KEYWORDS).filter(|_| is_doubtful)?;
        Some(format!("did you mean `{keyword}` for `{misspelt}`?"))
    }

    /// Whether the innermost open bracket follows `for`, and has had two semicolons since.
    fn is_in_for_step(&self) -> bool {
        let (mut depth, mut semicolons) = (0, 0);
        for (at, byte) in self.before.bytes().enumerate().rev() {
            match byte {
                b')' | b'}' => depth += 1,
                b'(' | b'{' if depth == 0 => {
                    return semicolons == 2 && self.before[..at].trim_ascii_end().ends_with("for");
                }
                b'(' | b'{' => depth -= 1,
                b';' if depth == 0 => semicolons += 1,
                _ => {}
            }
        }
        false
    }
}
