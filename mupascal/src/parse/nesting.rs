//! Works out which construct a missing or surplus `end` belongs to.
//!
//! The parser notices only when it runs out of `end`s or of things to close, which may be far
//! from the slip. The indentation usually shows what was meant.

use keiko_source::Source;

use super::tokens::{Token, scan};

/// How the text before some offset is bracketed.
#[derive(Default)]
pub(super) struct Nesting<'a> {
    /// The constructs and brackets that are still open, innermost last.
    open: Vec<Opener<'a>>,
    /// The first construct whose `end` is further left than it is, and that `end`.
    pub(super) unclosed: Option<(Token<'a>, Token<'a>)>,
    /// The first `end` that is further right than what it closes, and what it closes.
    pub(super) surplus: Option<(Token<'a>, Token<'a>)>,
    /// The latest `end`, and what it closes.
    pub(super) last_closed: Option<(Token<'a>, Token<'a>)>,
    /// The latest `if` that follows an `else` on the same line.
    pub(super) else_if: Option<Token<'a>>,
}

struct Opener<'a> {
    token: Token<'a>,
    indent: usize,
    /// An if-expression is closed by its `else`.
    is_expression: bool,
}

impl<'a> Nesting<'a> {
    pub(super) fn before(source: &'a Source, offset: usize) -> Self {
        let mut nesting = Nesting::default();
        let (mut previous, mut starts_statement) = (Token::default(), false);
        let (mut line, mut indent) = (0, 0);
        let mut tokens = scan(source.text()).peekable();
        while let Some(token) = tokens.next_if(|token| token.span.start() < offset) {
            let starts_line = std::mem::replace(&mut line, source.line_of(token.span)) != line;
            if starts_line {
                indent = indentation(source.line(line));
            }
            let is_variable = tokens
                .peek()
                .is_some_and(|next| matches!(next.text, ":=" | "["));
            let in_expression = nesting.open.last().is_some_and(|top| top.is_expression);
            let is_expression = token.text == "if" && !starts_statement;
            let opens = match token.text {
                "(" | "[" | "begin" | "if" | "while" => true,
                "record" => matches!(previous.text, "=" | ":" | "of" | "to"),
                "case" | "for" | "local" | "loop" | "repeat" => starts_statement && !is_variable,
                _ => false,
            };
            if opens {
                nesting.open.push(Opener {
                    token,
                    indent,
                    is_expression,
                });
            }
            match token.text {
                "if" if previous.text == "else" && !starts_line => nesting.else_if = Some(token),
                "end" => nesting.close(token, starts_line.then_some(indent)),
                ")" | "]" => drop(nesting.open.pop()),
                "else" if in_expression => drop(nesting.open.pop()),
                "until" if nesting.innermost().text == "repeat" => drop(nesting.open.pop()),
                _ => {}
            }
            starts_statement = match token.text {
                "then" | "else" => !in_expression,
                text => matches!(text, ";" | ":" | "begin" | "do" | "in" | "loop" | "repeat"),
            };
            previous = token;
        }
        nesting
    }

    pub(super) fn innermost(&self) -> Token<'a> {
        self.open.last().map(|top| top.token).unwrap_or_default()
    }

    /// An `end` has an indent only if it starts its line.
    fn close(&mut self, end: Token<'a>, indent: Option<usize>) {
        let Some(opener) = self.open.pop() else {
            return;
        };
        self.last_closed = Some((end, opener.token));
        match indent {
            Some(indent) if indent < opener.indent => {
                self.unclosed.get_or_insert((opener.token, end));
            }
            Some(indent) if indent > opener.indent => {
                self.surplus.get_or_insert((end, opener.token));
            }
            // A body that closes where it should clears whatever was untidy inside it.
            _ if opener.token.text == "begin" => (self.unclosed, self.surplus) = (None, None),
            _ => {}
        }
    }
}

fn indentation(line: &str) -> usize {
    let blanks = line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t'));
    blanks.fold(0, |column, blank| match blank {
        b'\t' => column / 8 * 8 + 8,
        _ => column + 1,
    })
}
