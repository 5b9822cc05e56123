//! Puts a syntax error into words, trying the usual slips before the general wording.

use keiko_source::syntax::{SyntaxError, letter_o_hint};
use keiko_source::{Diagnostic, Source, Span, abbreviate, closest, did_you_mean};

use super::nesting::Nesting;
use super::tokens::{Token, scan};
use super::{Rule, habits};

const KEYWORDS: [&str; 31] = [
    "and", "array", "begin", "case", "const", "div", "do", "else", "elsif", "end", "exit", "for",
    "if", "in", "local", "loop", "mod", "newline", "not", "of", "or", "pointer", "print", "proc",
    "record", "repeat", "return", "then", "until", "var", "while",
];

/// The place where the parser stopped.
struct Site<'a> {
    source: &'a Source,
    error: &'a SyntaxError<Rule>,
    earlier: Token<'a>,
    previous: Token<'a>,
    found: Token<'a>,
    next: Token<'a>,
    nesting: Nesting<'a>,
}

pub(super) fn explain(source: &Source, error: &SyntaxError<Rule>) -> Diagnostic {
    if let Some(diagnostic) = error.outside_grammar(source) {
        return diagnostic;
    }
    let site = Site::new(source, error);
    site.unfinished_token()
        .or_else(|| site.other_language())
        .or_else(|| site.equals_sign())
        .or_else(|| site.misspelt_keyword())
        .or_else(|| site.missing_end())
        .or_else(|| site.surplus_end())
        .or_else(|| site.missing_semicolon())
        .unwrap_or_else(|| site.general())
}

impl<'a> Site<'a> {
    fn new(source: &'a Source, error: &'a SyntaxError<Rule>) -> Self {
        let mut tokens = scan(source.text()).peekable();
        let (mut earlier, mut previous) = (Token::default(), Token::default());
        while let Some(token) = tokens.next_if(|token| token.span.end() <= error.offset) {
            (earlier, previous) = (previous, token);
        }
        let end_of_file = Token {
            text: "",
            span: Span::at(previous.span.end()),
        };
        let found = tokens.next().unwrap_or(end_of_file);
        let next = tokens.next().unwrap_or_default();
        let nesting = Nesting::before(source, found.span.start());
        Site {
            source,
            error,
            earlier,
            previous,
            found,
            next,
            nesting,
        }
    }

    fn expects(&self, rule: Rule) -> bool {
        self.error.expected.contains(&rule)
    }

    fn expects_statement(&self) -> bool {
        self.expects(Rule::kw_while)
    }

    fn expects_declaration(&self) -> bool {
        self.expects(Rule::kw_begin) || self.expects(Rule::program) || self.expects(Rule::block)
    }

    fn found_in_words(&self) -> String {
        match self.found.text {
            "" => "the end of the file".to_owned(),
            text => format!("`{}`", abbreviate(text, 40)),
        }
    }

    fn unfinished_token(&self) -> Option<Diagnostic> {
        let (message, help) = match self.found.text {
            "(*" => ("this comment is never closed", "end it with `*)`"),
            "*)" => (
                "this `*)` closes no comment",
                "comments do not nest: each one ends at the first `*)`",
            ),
            "\"" => ("this string is never closed", "end it with `\"`"),
            "'" => (
                "single quotes hold exactly one character",
                "write a string as \"text\" and a quote as ''''; there are no `\\` escapes",
            ),
            _ => return None,
        };
        Some(Diagnostic::error(message, self.found.span).help(help))
    }

    fn other_language(&self) -> Option<Diagnostic> {
        let help = habits::hint([self.previous, self.found, self.next].map(|token| token.text))?;
        let message = format!("did not expect {} here", self.found_in_words());
        Some(Diagnostic::error(message, self.found.span).help(help))
    }

    fn equals_sign(&self) -> Option<Diagnostic> {
        let error = |message, help| Some(Diagnostic::error(message, self.found.span).help(help));
        let in_test = self.expects(Rule::kw_then) || self.expects(Rule::kw_do);
        match self.found.text {
            "=" if self.expects(Rule::becomes) => error(
                "expected `:=`, found `=`",
                "`=` compares; write `:=` to assign",
            ),
            ":" if self.expects(Rule::becomes) && self.next.text == "=" => error(
                "expected `:=`, found `:`",
                "write `:=` with no space inside it",
            ),
            ":=" if self.expects(Rule::equals) => error(
                "expected `=`, found `:=`",
                "a constant or a type is defined with `=`",
            ),
            ":=" if in_test && self.expects(Rule::operator) => error(
                "expected `=`, found `:=`",
                "`:=` assigns; write `=` to compare",
            ),
            _ => None,
        }
    }

    /// A misspelt keyword is read as a name, so the parser often stops just after it.
    fn misspelt_keyword(&self) -> Option<Diagnostic> {
        let last_word = if self.previous.text == "." {
            self.earlier
        } else {
            self.previous
        };
        let in_capitals = [last_word, self.found].into_iter().find_map(|token| {
            let keyword = KEYWORDS
                .iter()
                .find(|each| each.eq_ignore_ascii_case(token.text))?;
            (*keyword != token.text).then_some((token, keyword))
        });
        if let Some((token, keyword)) = in_capitals {
            let error = Diagnostic::error(format!("`{}` is not a keyword", token.text), token.span);
            return Some(error.help(format!("keywords are in lower case: write `{keyword}`")));
        }
        let began_a_phrase = self.expects(Rule::becomes) || self.expects(Rule::colon);
        let stuck = began_a_phrase && self.found.text != ":=" || self.found.text.is_empty();
        if !stuck
            || !last_word.is_word()
            || last_word.text.len() < 3
            || KEYWORDS.contains(&last_word.text)
        {
            return None;
        }
        let keyword = closest(
            last_word.text,
            KEYWORDS.into_iter().filter(|each| *each != "and"),
        )?;
        let error = Diagnostic::error(
            format!("`{}` is not a keyword", last_word.text),
            last_word.span,
        );
        Some(error.help(did_you_mean(keyword)))
    }

    fn missing_end(&self) -> Option<Diagnostic> {
        let in_body = self.expects(Rule::kw_end) || self.expects(Rule::kw_until);
        let is_declaration = self.expects(Rule::becomes) && self.previous.text == "proc";
        let stop = match self.found.text {
            "" | "." | "begin" | "end" | "until" | "else" | "elsif" | "|" if in_body => self.found,
            _ if is_declaration => self.previous,
            _ => return None,
        };
        let (opener, taken) = match self.nesting.unclosed {
            Some((opener, end)) => (opener, Some(end)),
            None => (self.nesting.innermost(), None),
        };
        let closer = if opener.text == "repeat" {
            "until"
        } else {
            "end"
        };
        let is_stray = matches!(stop.text, "until" | "else" | "elsif" | "|");
        if is_stray && opener.text == "begin" {
            return self.surplus_end_at(stop);
        }
        let mut error = Diagnostic::error(
            format!("this `{}` has no `{closer}`", opener.text),
            opener.span,
        );
        error = match taken {
            Some(end) => error.also(
                end.span,
                "by its indentation, this closes something further out",
            ),
            None => error.also(stop.span, format!("expected `{closer}` before this")),
        };
        error = error.help(match closer {
            "until" => "close a `repeat` with `until` and a condition",
            _ => "add `end` after its last statement",
        });
        Some(match self.nesting.else_if {
            Some(inner) if (opener.text == "if" || taken.is_none()) && inner.span > opener.span => {
                error.note("`else if` starts a second `if`, with its own `end`; `elsif` does not")
            }
            _ => error,
        })
    }

    fn surplus_end(&self) -> Option<Diagnostic> {
        let outside_any_body = self.nesting.innermost().text.is_empty();
        let goes_on = match self.found.text {
            ";" => self.expects(Rule::dot) && !self.next.text.is_empty(),
            "" | "." | "proc" | "begin" | "var" | "const" | "type" => false,
            "end" => true,
            _ => self.nesting.surplus.is_some(),
        };
        (outside_any_body && goes_on).then(|| self.surplus_end_at(self.found))?
    }

    fn surplus_end_at(&self, stop: Token<'_>) -> Option<Diagnostic> {
        let (end, opener) = self.nesting.surplus.or(self.nesting.last_closed)?;
        let error = if self.nesting.surplus.is_none() && stop.text == "end" {
            Diagnostic::error("this `end` has nothing to close", stop.span)
        } else {
            let message = format!("this `end` closes its `{}` too early", opener.text);
            Diagnostic::error(message, end.span).also(stop.span, "so this is left over")
        };
        let error = error.also(opener.span, "this is already closed");
        Some(error.help("delete the `end` that is one too many"))
    }

    fn missing_semicolon(&self) -> Option<Diagnostic> {
        let (found, after) = (self.found, self.previous.span.end());
        let is_name_in_use = matches!(
            self.next.text,
            ":=" | "(" | "[" | "^" | "." | ":" | "," | "="
        );
        let starts_phrase = matches!(
            found.text,
            "if" | "while"
                | "repeat"
                | "loop"
                | "for"
                | "case"
                | "local"
                | "exit"
                | "print"
                | "newline"
                | "return"
                | "begin"
                | "var"
                | "proc"
                | "const"
                | "type"
                | "in"
        );
        let is_name = found.is_word() && !KEYWORDS.contains(&found.text);
        if !self.expects(Rule::semicolon) || !(starts_phrase || is_name && is_name_in_use) {
            return None;
        }
        let message = format!("expected `;`, found {}", self.found_in_words());
        let error = Diagnostic::error(message, Span::at(after)).label("add `;` here");
        Some(
            error
                .also(found.span, "unexpected")
                .help("put `;` between statements and after each declaration"),
        )
    }

    fn general(&self) -> Diagnostic {
        let error = self
            .error
            .diagnostic(self.source, |rule| self.describe(rule));
        if letter_o_hint(self.found.text).is_some() {
            return error;
        }
        let opener = self.nesting.innermost();
        let wants_bracket = self.expects(Rule::close) || self.expects(Rule::close_square);
        match self.found.text {
            "," if wants_bracket && self.expects(Rule::semicolon) => {
                error.help("put `;` between parameters that each have a type")
            }
            "," if self.expects(Rule::close_square) => {
                error.help("each subscript has its own brackets, as in `a[i][j]`")
            }
            _ if wants_bracket && matches!(opener.text, "(" | "[") => {
                error.also(opener.span, "this is still open")
            }
            _ if self.expects(Rule::dot) => error.help("a program finishes with `end.`"),
            ":=" | "=" if opener.text.is_empty() => {
                error.help("statements come after `begin`, and `var` gives no values")
            }
            ";" | ":" if self.expects(Rule::open) && self.earlier.text == "proc" => {
                error.help("a heading needs `()`, even with no parameters")
            }
            _ if self.expects(Rule::bar) && matches!(self.next.text, ":" | ",") => {
                error.help("put `|` between the arms of a `case`")
            }
            ":" if self.expects(Rule::equals) => {
                error.help("a constant takes the type of its value, as in `const n = 3;`")
            }
            "^" | "[" if self.previous.text == ")" => {
                error.help("only a variable has parts: assign this value to one first")
            }
            _ if self.expects(Rule::becomes) && self.previous.text == "var" => {
                error.help("declare variables before `begin`, or in `local var ...; in ... end`")
            }
            ";" | "end" if self.expects(Rule::becomes) && self.expects(Rule::open) => {
                error.help("a call needs `()`, even with no arguments")
            }
            "end" | ";" if self.expects(Rule::kw_else) && !self.expects(Rule::kw_end) => {
                error.help("an if-expression always has an `else`, and has no `end`")
            }
            _ => error,
        }
    }

    /// Words a rule that was tried, folding the many ways to start a phrase into one.
    fn describe(&self, rule: Rule) -> Option<String> {
        use Rule::*;
        let wording = match rule {
            kw_while => "a statement",
            kw_const => "a declaration",
            kw_begin | program | block => "`begin`",
            kw_array => "a type",
            expression | number | arm => "an expression",
            open if self.expects(operator) || self.expects(number) => return None,
            operator if !self.expects(kw_end) => "an operator",
            name if self.expects_statement() || self.expects(number) || self.expects(kw_array) => {
                return None;
            }
            binder if self.expects_declaration() => return None,
            name | binder => "a name",
            kw_var | kw_proc if !self.expects_declaration() => return Some(keyword(rule)),
            kw_do | kw_else | kw_end | kw_in | kw_of | kw_then | kw_to | kw_until | kw_elsif => {
                return Some(keyword(rule));
            }
            becomes => "`:=`",
            bar => "`|`",
            close => "`)`",
            close_square => "`]`",
            colon => "`:`",
            comma => "`,`",
            dot => "`.`",
            equals => "`=`",
            open => "`(`",
            semicolon if !self.expects_statement() => "`;`",
            _ => return None,
        };
        Some(wording.to_owned())
    }
}

fn keyword(rule: Rule) -> String {
    format!("`{}`", format!("{rule:?}").trim_start_matches("kw_"))
}
