//! Precedence climbing over any grammar, with each attempt remembered so that none is made twice.
//!
//! Where several alternatives fit, the longest wins, and then the first listed.

use super::grammar::{Category, Form, Grammar, Level, Symbol};
use super::lexer::{self, Token};
use super::tree::{Node, Tree};
use crate::limits::{MAX_ATTEMPTS, too_large};
use keiko_source::limits::{MAX_DEPTH, too_deep};
use keiko_source::{Diagnostic, Source, Span, abbreviate, alternatives, closest};
use rustc_hash::FxHashMap;

/// Juxtaposition, and postfix forms that are given no precedence.
const TIGHTEST: Level = Level {
    strength: usize::MAX - 1,
    groups_left: true,
};

#[derive(Clone, Copy)]
struct Parse {
    node: Node,
    /// The number of the first token after it.
    end: usize,
    /// Its left operand, in `Parser::operands`, to fall back on when it has taken too much.
    shorter: Option<usize>,
}

type Attempt = Result<Option<Parse>, Diagnostic>;

struct Parser<'a> {
    grammar: &'a Grammar,
    source: &'a Source,
    tokens: Vec<Token>,
    tree: Tree,
    /// The terminals that may follow each form's left operand.
    operators: Vec<Vec<usize>>,
    /// By category, least strength of operator, and first token.
    phrases: FxHashMap<(Category, usize, usize), Option<Parse>>,
    heads: FxHashMap<(Category, usize), Option<Parse>>,
    operands: Vec<Parse>,
    furthest: usize,
    expected: Vec<Symbol>,
    depth: usize,
    work: usize,
}

pub(crate) fn parse(
    grammar: &Grammar,
    start: Category,
    source: &Source,
) -> Result<(Tree, Node), Diagnostic> {
    let mut tree = Tree::default();
    let mut parser = Parser {
        grammar,
        source,
        tokens: lexer::tokens(grammar, source, &mut tree)?,
        tree,
        operators: grammar
            .forms
            .iter()
            .map(|form| grammar.operators(form))
            .collect(),
        phrases: FxHashMap::default(),
        heads: FxHashMap::default(),
        operands: Vec::new(),
        furthest: 0,
        expected: Vec::new(),
        depth: 0,
        work: 0,
    };
    match parser.phrase(start, 0, 0)? {
        Some(whole) if whole.end == parser.tokens.len() => Ok((parser.tree, whole.node)),
        partial => Err(parser.syntax_error(partial.map(|each| each.end))),
    }
}

fn longer(best: Option<Parse>, other: Option<Parse>) -> Option<Parse> {
    if other.map(|each| each.end) > best.map(|each| each.end) {
        other
    } else {
        best
    }
}

impl Parser<'_> {
    /// The longest phrase of a category whose operators have at least this strength.
    fn phrase(&mut self, category: Category, strength: usize, start: usize) -> Attempt {
        if category.is_token() {
            return Ok(self.token(Symbol::Phrase(category), start).map(|token| {
                let node =
                    self.tree
                        .add_token(token.value, token.span, self.source.line_of(token.span));
                Parse {
                    node,
                    end: start + 1,
                    shorter: None,
                }
            }));
        }
        if let Some(&known) = self.phrases.get(&(category, strength, start)) {
            return Ok(known);
        }
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(too_deep(self.span(start)));
        }
        let mut result = self.head(category, start)?;
        while let Some(left) = result
            && let Some(extended) = self.extension(category, strength, start, left)?
        {
            self.operands.push(left);
            result = Some(Parse {
                shorter: Some(self.operands.len() - 1),
                ..extended
            });
        }
        self.depth -= 1;
        self.phrases.insert((category, strength, start), result);
        Ok(result)
    }

    /// The longest form that does not start with its own category.
    fn head(&mut self, category: Category, start: usize) -> Attempt {
        if let Some(&known) = self.heads.get(&(category, start)) {
            return Ok(known);
        }
        let expected_before = if self.furthest == start {
            self.expected.len()
        } else {
            0
        };
        let mut best = None;
        for (index, _) in self
            .grammar
            .forms_of(category)
            .filter(|(_, form)| !form.extends())
        {
            best = longer(best, self.form(index, start, None)?);
        }
        if best.is_none() && self.furthest == start {
            // One name for the category says more than a list of its first tokens.
            self.expected.truncate(expected_before);
            self.expected.push(Symbol::Phrase(category));
        }
        self.heads.insert((category, start), best);
        Ok(best)
    }

    /// The longest form that has `left` as its left operand.
    fn extension(
        &mut self,
        category: Category,
        strength: usize,
        start: usize,
        left: Parse,
    ) -> Attempt {
        let forms = || {
            self.grammar
                .forms_of(category)
                .filter(|(_, form)| form.extends())
        };
        let next = self.terminal(left.end);
        let fits =
            |index: usize| next.is_some_and(|terminal| self.operators[index].contains(&terminal));
        let mut candidates: Vec<usize> = forms()
            .map(|(index, _)| index)
            .filter(|&index| fits(index))
            .collect();
        let mut level = self.level(left.end).unwrap_or(TIGHTEST);
        if candidates.is_empty() {
            candidates.extend(
                forms()
                    .map(|(index, _)| index)
                    .filter(|&index| self.operators[index].is_empty()),
            );
            level = TIGHTEST;
        }
        let mut best = None;
        for index in candidates
            .into_iter()
            .filter(|_| level.strength >= strength)
        {
            best = longer(best, self.form(index, start, Some((left, level)))?);
        }
        Ok(best)
    }

    /// One alternative, whose left operand may have been parsed already.
    fn form(&mut self, index: usize, start: usize, left: Option<(Parse, Level)>) -> Attempt {
        let form = &self.grammar.forms[index];
        let mut parts: Vec<Node> = left.iter().map(|(parse, _)| parse.node).collect();
        let mut position = left.map_or(start, |(parse, _)| parse.end);
        for (place, &symbol) in form.symbols.iter().enumerate().skip(parts.len()) {
            let Symbol::Phrase(category) = symbol else {
                if self.token(symbol, position).is_none() {
                    return Ok(None);
                }
                position += 1;
                continue;
            };
            self.spend(position)?;
            let strength =
                self.operand_strength(form, place, position, left.map(|(_, level)| level));
            let Some(longest) = self.phrase(category, strength, position)? else {
                return Ok(None);
            };
            let operand = self.stopping_before(longest, form.symbols.get(place + 1).copied())?;
            parts.push(operand.node);
            position = operand.end;
        }
        let span = self.span(start).to(self.span(position - 1));
        let node = match parts[..] {
            [inner] if form.only_groups => inner,
            _ => self
                .tree
                .add_phrase(index, &parts, span, self.source.line_of(span)),
        };
        if self.tree.height(node) > MAX_DEPTH {
            return Err(too_deep(span));
        }
        Ok(Some(Parse {
            node,
            end: position,
            shorter: None,
        }))
    }

    /// A form that ends in its own category takes its precedence from the terminal just before,
    /// or else from its operator. Every other operand reaches as far as it can.
    fn operand_strength(
        &self,
        form: &Form,
        place: usize,
        position: usize,
        operator: Option<Level>,
    ) -> usize {
        let is_last = place + 1 == form.symbols.len();
        if place == 0 || !is_last || form.symbols[place] != Symbol::Phrase(form.category) {
            return 0;
        }
        let follows_terminal = matches!(form.symbols[place - 1], Symbol::Terminal(_));
        let level = self
            .level(position - 1)
            .filter(|_| follows_terminal)
            .or(operator);
        level.map_or(0, |level| level.strength + usize::from(level.groups_left))
    }

    /// Gives back operators until the wanted terminal comes next, as `Call e(e1)` needs.
    fn stopping_before(
        &mut self,
        longest: Parse,
        wanted: Option<Symbol>,
    ) -> Result<Parse, Diagnostic> {
        let Some(Symbol::Terminal(wanted)) = wanted else {
            return Ok(longest);
        };
        let mut candidate = longest;
        while self.terminal(candidate.end) != Some(wanted) {
            self.spend(longest.end)?;
            match candidate.shorter {
                Some(index) => candidate = self.operands[index],
                None => return Ok(longest),
            }
        }
        Ok(candidate)
    }

    fn spend(&mut self, position: usize) -> Result<(), Diagnostic> {
        self.work += 1;
        if self.work > MAX_ATTEMPTS {
            return Err(too_large(
                "this program",
                &format!("{MAX_ATTEMPTS} attempts at parsing a phrase"),
                self.span(position),
            ));
        }
        Ok(())
    }

    /// The token at a position if it is the one wanted. Otherwise notes that it was wanted.
    fn token(&mut self, wanted: Symbol, position: usize) -> Option<Token> {
        let found = self
            .tokens
            .get(position)
            .copied()
            .filter(|token| token.symbol == wanted);
        if found.is_none() && position >= self.furthest {
            if position > self.furthest {
                self.furthest = position;
                self.expected.clear();
            }
            if !self.expected.contains(&wanted) {
                self.expected.push(wanted);
            }
        }
        found
    }

    fn terminal(&self, position: usize) -> Option<usize> {
        match self.tokens.get(position)?.symbol {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Phrase(_) => None,
        }
    }

    fn level(&self, position: usize) -> Option<Level> {
        self.grammar.levels.get(&self.terminal(position)?).copied()
    }

    fn span(&self, position: usize) -> Span {
        let end = || Span::at(self.tokens.last().map_or(0, |token| token.span.end()));
        self.tokens
            .get(position)
            .map_or_else(end, |token| token.span)
    }

    /// `parsed` is where the longest complete program ends, if there is one.
    fn syntax_error(&self, parsed: Option<usize>) -> Diagnostic {
        let position = self.furthest.max(parsed.unwrap_or(0));
        let symbols = self.expected.iter().filter(|_| position == self.furthest);
        let mut expected: Vec<String> = symbols
            .map(|&symbol| self.grammar.describe(symbol))
            .collect();
        expected.dedup();
        if parsed == Some(position) {
            expected.push("the end of the file".to_owned());
        }
        let span = self.span(position);
        let found = match self.source.slice(span) {
            "" => "the end of the file".to_owned(),
            text => format!("`{}`", abbreviate(text, 40)),
        };
        let error = Diagnostic::error(
            format!("expected {}, found {found}", alternatives(&expected)),
            span,
        )
        .label("unexpected");
        // A misspelt keyword reads as an identifier, so the parser may stop one token late.
        let hint = [position, position.saturating_sub(1)]
            .into_iter()
            .find_map(|at| self.misspelt_keyword(at));
        hint.into_iter().fold(error, Diagnostic::help)
    }

    fn misspelt_keyword(&self, position: usize) -> Option<String> {
        let token = self
            .tokens
            .get(position)
            .filter(|token| token.symbol == Symbol::Phrase(Category::IDENTIFIER))?;
        let word = self.source.slice(token.span);
        let keywords = self.grammar.terminals.iter().map(String::as_str);
        let keyword = closest(
            word,
            keywords.filter(|text| text.starts_with(char::is_alphabetic)),
        )?;
        Some(if keyword.eq_ignore_ascii_case(word) {
            format!("letter case matters in keywords: write `{keyword}` for `{word}`")
        } else {
            format!("did you mean `{keyword}` for `{word}`?")
        })
    }
}
