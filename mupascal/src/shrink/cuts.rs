//! The ways to make a program smaller, as edits of its text.
//!
//! A cut need not leave a valid program: the checker weeds out those that do not.

use std::cmp::Reverse;
use std::ops::Range;

use keiko_source::Span;

use crate::ast::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Level {
    Statements,
    Declarations,
    Expressions,
}

/// Stretches of text, in order and apart, and what is to replace each.
pub(super) struct Cut(Vec<(Range<usize>, String)>);

impl Cut {
    pub(super) fn apply(&self, text: &str) -> String {
        let mut text = text.to_owned();
        for (range, replacement) in self.0.iter().rev() {
            text.replace_range(range.clone(), replacement);
        }
        let lines = text.split_inclusive('\n');
        lines.filter(|line| !line.trim().is_empty()).collect()
    }

    /// Stays the same while other lines change.
    pub(super) fn identity(&self, text: &str) -> (String, String, String) {
        let (range, replacement) = &self.0[0];
        let before = text[line_start(text, range.start)..range.start].trim_start();
        let removed = &text[range.clone()];
        (before.to_owned(), removed.to_owned(), replacement.clone())
    }

    fn saving(&self) -> isize {
        let each = |(old, new): &(Range<usize>, String)| old.len() as isize - new.len() as isize;
        self.0.iter().map(each).sum()
    }
}

/// The cuts at one level, largest first.
pub(super) fn find<'a>(text: &'a str, program: &'a Program<'a>, level: Level) -> Vec<Cut> {
    let mut finder = Finder {
        text,
        level,
        has_truths: text.contains("true") || text.contains("false"),
        cuts: Vec::new(),
        headings: Vec::new(),
        calls: Vec::new(),
    };
    finder.block(&program.block);
    if level == Level::Expressions {
        finder.parameters();
    }
    finder.cuts.sort_by_key(|cut| Reverse(cut.saving()));
    finder.cuts
}

struct Finder<'a> {
    text: &'a str,
    level: Level,
    has_truths: bool,
    cuts: Vec<Cut>,
    headings: Vec<&'a Heading<'a>>,
    calls: Vec<&'a Call<'a>>,
}

fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |newline| newline + 1)
}

/// What to delete to take some items out of a list, with their separators.
fn with_separator(items: &[Span], chosen: Range<usize>) -> Range<usize> {
    let (start, end) = (items[chosen.start].start(), items[chosen.end - 1].end());
    match (items.get(chosen.end), chosen.start.checked_sub(1)) {
        (Some(next), _) => start..next.start(),
        (None, Some(previous)) => items[previous].end()..end,
        (None, None) => start..end,
    }
}

impl<'a> Finder<'a> {
    fn replace(&mut self, level: Level, range: Range<usize>, new: impl FnOnce() -> String) {
        if level == self.level {
            self.cuts.push(Cut(vec![(range, new())]));
        }
    }

    fn delete(&mut self, level: Level, range: Range<usize>) {
        self.replace(level, range, String::new);
    }

    fn delete_each(&mut self, level: Level, items: impl Iterator<Item = Span>) {
        let items: Vec<Span> = items.collect();
        for index in (0..items.len()).filter(|_| items.len() > 1) {
            self.delete(level, with_separator(&items, index..index + 1));
        }
    }

    /// Where one of `words` starts, if it is the last thing before `offset`.
    fn word_before(&self, offset: usize, words: &[&str]) -> Option<usize> {
        let before = self.text[..offset].trim_end();
        (words.iter()).find_map(|word| Some(before.strip_suffix(word)?.len()))
    }

    /// Deletes a declaration and its semicolon, with and without the word that opens its section.
    fn undeclare(&mut self, level: Level, span: Span) {
        let rest = &self.text[span.end()..];
        let end = span.end() + rest.find(';').map_or(0, |semicolon| semicolon + 1);
        if let Some(start) = self.word_before(span.start(), &["var", "const", "type"]) {
            self.delete(level, start..end);
        }
        self.delete(level, span.start()..end);
    }

    fn block(&mut self, block: &'a Block<'a>) {
        for declaration in &block.declarations {
            match declaration {
                Declaration::Constant(name, value) => {
                    self.undeclare(Level::Declarations, name.span.to(value.span));
                    self.expression(value, true);
                }
                Declaration::Types(definitions) => self.type_section(definitions),
                Declaration::Variables(group) => self.variables(group),
                Declaration::Procedure(heading, body) => {
                    self.undeclare(Level::Statements, heading.span.to(body.span));
                    self.headings.push(heading);
                    self.block(body);
                }
            }
        }
        self.sequence(block.body);
    }

    fn type_section(&mut self, definitions: &[(Name<'a>, &'a TypeExpr<'a>)]) {
        // Types that refer to each other can only go together.
        if let [(first, _), .., (_, last)] = definitions {
            self.undeclare(Level::Declarations, first.span.to(last.span));
        }
        for (name, ty) in definitions {
            self.undeclare(Level::Declarations, name.span.to(ty.span));
            if let TypeKind::Record(fields) = &ty.kind {
                self.delete_each(Level::Declarations, fields.iter().map(|it| it.span));
            }
        }
    }

    fn variables(&mut self, group: &Group<'a>) {
        self.undeclare(Level::Declarations, group.span);
        self.delete_each(Level::Declarations, group.names.iter().map(|it| it.span));
    }

    /// Takes a parameter out of a heading, and its argument out of every call of that name.
    fn parameters(&mut self) {
        for heading in &self.headings {
            let mut formals = Vec::new();
            for parameter in &heading.parameters {
                match parameter {
                    Parameter::Procedure(inner) => formals.push(inner.span),
                    Parameter::Value(group) | Parameter::Reference(group) => {
                        let start = self.word_before(group.span.start(), &["var"]);
                        let whole =
                            Span::new(start.unwrap_or(group.span.start()), group.span.end());
                        match &group.names[..] {
                            [_] => formals.push(whole),
                            names => formals.extend(names.iter().map(|name| name.span)),
                        }
                    }
                }
            }
            let calls = (self.calls.iter())
                .filter(|call| call.callee.text == heading.name.text)
                .map(|call| call.arguments.iter().map(|it| it.span).collect::<Vec<_>>())
                .filter(|arguments| arguments.len() == formals.len());
            let lists: Vec<_> = calls.chain([formals.clone()]).collect();
            for index in 0..formals.len() {
                let mut ranges: Vec<_> = (lists.iter())
                    .map(|list| with_separator(list, index..index + 1))
                    .collect();
                ranges.sort_by_key(|range| (range.start, Reverse(range.end)));
                // A call inside a deleted argument goes with it.
                ranges.dedup_by(|inner, outer| inner.start < outer.end);
                let edits = ranges.into_iter().map(|range| (range, String::new()));
                self.cuts.push(Cut(edits.collect()));
            }
        }
    }

    /// Deletes all of the statements, each half, each quarter, and so on down to each one.
    fn sequence(&mut self, body: Sequence<'a>) {
        let spans: Vec<Span> = body.iter().map(|statement| statement.span).collect();
        let mut length = body.len();
        while length > 0 {
            for start in (0..body.len()).step_by(length) {
                let chosen = start..body.len().min(start + length);
                self.delete(Level::Statements, with_separator(&spans, chosen));
            }
            length = if length == 1 { 0 } else { length.div_ceil(2) };
        }
        body.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &'a Stmt<'a>) {
        let whole = statement.span;
        match &statement.kind {
            StmtKind::Assign(target, value) => {
                self.expression(target, false);
                self.expression(value, true);
            }
            StmtKind::Call(call) => self.call(call),
            StmtKind::Print(e) | StmtKind::Return(Some(e)) => self.expression(e, true),
            StmtKind::Newline | StmtKind::Exit | StmtKind::Return(None) => {}
            StmtKind::If(arms, rest) => self.guarded(whole, arms, Some(rest)),
            StmtKind::While(arms) => self.guarded(whole, arms, None),
            StmtKind::Repeat(body, test) => {
                self.inner(whole, body);
                self.expression(test, false);
            }
            StmtKind::Loop(body) => self.inner(whole, body),
            StmtKind::For { from, to, body, .. } => {
                self.expression(from, true);
                self.expression(to, true);
                self.inner(whole, body);
            }
            StmtKind::Case(selector, arms, rest) => {
                self.expression(selector, true);
                self.arms(whole, arms.iter().map(|arm| arm.labels[0].span), rest);
                for arm in arms {
                    self.delete_each(Level::Expressions, arm.labels.iter().map(|it| it.span));
                    self.inner(whole, arm.body);
                }
            }
            StmtKind::Local(groups, body) => {
                groups.iter().for_each(|group| self.variables(group));
                self.inner(whole, body);
            }
        }
    }

    /// The arms of an `if`, which has a `rest`, or of a `while`.
    fn guarded(&mut self, whole: Span, arms: &'a [Guarded<'a>], rest: Option<Sequence<'a>>) {
        let tests = arms.iter().map(|arm| arm.test.span);
        self.arms(whole, tests, rest.unwrap_or_default());
        for arm in arms {
            self.expression(arm.test, rest.is_some());
            self.inner(whole, arm.body);
        }
    }

    /// Deletes each arm, given where they start, and the `else` part.
    fn arms(&mut self, whole: Span, starts: impl Iterator<Item = Span>, rest: Sequence<'a>) {
        let starts: Vec<usize> = starts.map(Span::start).collect();
        for pair in starts.windows(2) {
            self.delete(Level::Statements, pair[0]..pair[1]);
        }
        let end = whole.end() - "end".len();
        let first_of_rest = rest.first().map_or(end, |first| first.span.start());
        let otherwise = self.word_before(first_of_rest, &["else"]);
        if let [_, .., last] = starts[..]
            && let Some(start) = self.word_before(last, &["elsif", "elseif", "|"])
        {
            self.delete(Level::Statements, start..otherwise.unwrap_or(end));
        }
        if let Some(start) = otherwise {
            self.delete(Level::Statements, start..end);
        }
        self.inner(whole, rest);
    }

    /// Puts a body in place of the statement that holds it.
    fn inner(&mut self, whole: Span, body: Sequence<'a>) {
        if let (Some(first), Some(last)) = (body.first(), body.last()) {
            let text = self.text;
            self.replace(Level::Statements, whole.range(), || {
                let indent = |at: Span| {
                    let line = &text[line_start(text, at.start())..];
                    format!("\n{}", &line[..line.len() - line.trim_start().len()])
                };
                text[first.span.to(last.span).range()].replace(&indent(first.span), &indent(whole))
            });
        }
        self.sequence(body);
    }

    fn call(&mut self, call: &'a Call<'a>) {
        self.calls.push(call);
        for argument in &call.arguments {
            self.expression(argument, true);
        }
    }

    /// Replaces an expression by a literal, if that `may_be_literal`, or by one of its operands.
    fn expression(&mut self, e: &'a Expr<'a>, may_be_literal: bool) {
        let (text, range) = (self.text, e.span.range());
        let literals = ["0", "1", "false", "true"];
        let count = if self.has_truths { 4 } else { 2 };
        for literal in literals.iter().take(count).filter(|_| may_be_literal) {
            self.replace(Level::Expressions, range.clone(), || literal.to_string());
        }
        let old = &text[range.clone()];
        if let Some(inside) = old.strip_prefix('(').and_then(|it| it.strip_suffix(')')) {
            self.replace(Level::Expressions, range.clone(), || inside.to_owned());
        }
        for operand in e.kind.operands() {
            let is_literal = matches!(operand.kind, ExprKind::Number(_));
            let is_loose = matches!(operand.kind, ExprKind::Binary(..) | ExprKind::If(..));
            let new = &text[operand.span.range()];
            if may_be_literal || !is_literal {
                self.replace(Level::Expressions, range.clone(), || match is_loose {
                    true => format!("({new})"),
                    false => new.to_owned(),
                });
            }
        }
        match &e.kind {
            ExprKind::Call(call) => self.call(call),
            kind => kind.operands().for_each(|it| self.expression(it, true)),
        }
    }
}
