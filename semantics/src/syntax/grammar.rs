//! The categories, alternatives and precedences of a language.

use crate::isl::ast::{Document, DomainKind, Name, Production, Token, stem};
use keiko_source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Category(usize);

impl Category {
    pub(crate) const IDENTIFIER: Self = Self(0);
    pub(crate) const NUMERAL: Self = Self(1);
    pub(crate) const STRING: Self = Self(2);
    pub(crate) const CHARACTER: Self = Self(3);

    /// Whether the lexer supplies its phrases.
    pub(crate) fn is_token(self) -> bool {
        self.0 < TOKEN_CATEGORIES.len()
    }
}

const TOKEN_CATEGORIES: [(&[&str], &str); 4] = [
    (&["Ide"], "an identifier"),
    (&["Num", "Nml"], "a numeral"),
    (&["Str", "Quo"], "a string"),
    (&["Chr"], "a character"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Symbol {
    Terminal(usize),
    Phrase(Category),
}

/// One alternative of a category.
#[derive(Clone)]
pub(crate) struct Form {
    pub category: Category,
    pub symbols: Vec<Symbol>,
    pub only_groups: bool,
    /// As the specification spells it.
    pub text: String,
    span: Span,
}

impl Form {
    /// Whether it starts with its own category, as infix and postfix forms do.
    pub(super) fn extends(&self) -> bool {
        self.symbols[0] == Symbol::Phrase(self.category)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Level {
    /// Greater binds tighter, from 1.
    pub strength: usize,
    pub groups_left: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Grammar {
    /// The definitions that it was made from.
    pub definitions: Vec<String>,
    pub forms: Vec<Form>,
    pub(super) terminals: Vec<String>,
    pub(super) terminal_numbers: FxHashMap<String, usize>,
    pub(super) levels: FxHashMap<usize, Level>,
    /// The name and the forms of each category.
    categories: Vec<(String, Vec<usize>)>,
    names: FxHashMap<String, Category>,
    letters: FxHashMap<String, Category>,
}

type Checked<T> = Result<T, Diagnostic>;

impl Grammar {
    pub(crate) fn new(document: &Document) -> Checked<Self> {
        let mut grammar = Self {
            definitions: document.syntax.clone(),
            ..Self::default()
        };
        for (index, (names, _)) in TOKEN_CATEGORIES.iter().enumerate() {
            grammar.categories.push((names[0].to_owned(), Vec::new()));
            grammar
                .names
                .extend(names.iter().map(|&name| (name.to_owned(), Category(index))));
        }
        for each in &document.categories {
            if let DomainKind::Named(name) = &each.domain.kind {
                grammar.declare(&each.letter, name)?;
            }
        }
        for production in &document.productions {
            grammar.add_form(production)?;
        }
        for (index, line) in document.precedences.iter().enumerate() {
            for token in &line.tokens {
                grammar.rank(
                    token,
                    Level {
                        strength: index + 1,
                        groups_left: line.groups_left,
                    },
                )?;
            }
        }
        for each in &document.categories {
            grammar.check_category(&each.letter)?;
        }
        grammar
            .forms
            .iter()
            .try_for_each(|form| grammar.check_operators(form))?;
        Ok(grammar)
    }

    fn declare(&mut self, letter: &Name, name: &str) -> Checked<()> {
        let fresh = Category(self.categories.len());
        let category = *self.names.entry(name.to_owned()).or_insert(fresh);
        if category == fresh {
            self.categories.push((name.to_owned(), Vec::new()));
        }
        match self.letters.insert(stem(&letter.text).to_owned(), category) {
            None => Ok(()),
            Some(_) => Err(Diagnostic::error(
                format!("`{}` already has a category", letter.text),
                letter.span,
            )),
        }
    }

    fn add_form(&mut self, production: &Production) -> Checked<()> {
        let Name { text: letter, span } = &production.letter;
        let category = self.letters.get(stem(letter)).copied().ok_or_else(|| {
            Diagnostic::error(format!("`{letter}` has no category"), *span)
                .help(format!("declare one, as in `{letter} : Exp.`"))
        })?;
        if category.is_token() {
            let message = format!(
                "`{}` is built in, and takes no alternatives",
                self.name(category)
            );
            return Err(Diagnostic::error(message, *span));
        }
        let symbols: Vec<Symbol> = production
            .tokens
            .iter()
            .map(|token| self.add_symbol(token))
            .collect::<Checked<_>>()?;
        let refuse = |message: &str| Err(Diagnostic::error(message, production.span));
        if symbols == [Symbol::Phrase(category)] {
            return refuse("this alternative is the category itself");
        }
        if production.only_groups
            && !matches!(symbols[..], [Symbol::Terminal(_), _, Symbol::Terminal(_)])
        {
            return refuse("brackets must be keywords or symbols");
        }
        if self
            .forms_of(category)
            .any(|(_, form)| form.symbols == symbols)
        {
            return refuse("this alternative is given twice");
        }
        let words: Vec<&str> = production
            .tokens
            .iter()
            .map(|token| token.text.as_str())
            .collect();
        self.categories[category.0].1.push(self.forms.len());
        self.forms.push(Form {
            category,
            symbols,
            only_groups: production.only_groups,
            text: words.join(" "),
            span: production.span,
        });
        Ok(())
    }

    fn add_symbol(&mut self, token: &Token) -> Checked<Symbol> {
        if token.text == "..." && !token.is_quoted {
            return Err(
                Diagnostic::error("an alternative cannot have an ellipsis", token.span)
                    .help(super::NO_LISTS),
            );
        }
        if let Some(symbol) = self.symbol(token) {
            return Ok(symbol);
        }
        let text = &token.text;
        let is_word = text.starts_with(|c: char| c.is_ascii_alphabetic())
            && text.chars().all(super::lexer::is_word_part);
        let is_symbol =
            !text.is_empty() && text.chars().all(|c| c.is_ascii_punctuation() && c != '_');
        if !is_word && !is_symbol {
            return Err(Diagnostic::error(
                "a terminal must be one word, or punctuation alone",
                token.span,
            ));
        }
        self.terminal_numbers
            .insert(text.clone(), self.terminals.len());
        self.terminals.push(text.clone());
        Ok(Symbol::Terminal(self.terminals.len() - 1))
    }

    fn rank(&mut self, token: &Token, level: Level) -> Checked<()> {
        let refuse = |fault: &str| {
            Err(Diagnostic::error(
                format!("`{}` {fault}", token.text),
                token.span,
            ))
        };
        match self.terminal_numbers.get(&token.text) {
            None => refuse("is in no alternative"),
            Some(&terminal) if self.levels.insert(terminal, level).is_some() => {
                refuse("already has a precedence")
            }
            Some(_) => Ok(()),
        }
    }

    /// A category needs a form to start with, and must not start with itself by way of another.
    fn check_category(&self, letter: &Name) -> Checked<()> {
        let category = self.letters[stem(&letter.text)];
        let name = self.name(category);
        if !category.is_token()
            && self
                .forms_of(category)
                .all(|(_, form)| form.extends() || form.only_groups)
        {
            return Err(
                Diagnostic::error(format!("`{name}` has no phrases"), letter.span)
                    .help(format!(
                        "give it an alternative that does not start with `{}`",
                        letter.text
                    ))
                    .note("the built-in categories are `Ide`, `Num`, `Str` and `Chr`"),
            );
        }
        let mut seen = vec![false; self.categories.len()];
        let mut waiting = vec![category];
        while let Some(current) = waiting.pop() {
            for (_, form) in self.forms_of(current).filter(|(_, form)| !form.extends()) {
                match form.symbols[0] {
                    Symbol::Phrase(first) if first == category => {
                        let message = format!(
                            "`{name}` and `{}` can each start with the other",
                            self.name(current)
                        );
                        return Err(Diagnostic::error(message, form.span)
                            .help("merge the two categories, or start one of the alternatives with a keyword"));
                    }
                    Symbol::Phrase(first) if !std::mem::replace(&mut seen[first.0], true) => {
                        waiting.push(first)
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// An infix form is ambiguous until its operators have precedences.
    fn check_operators(&self, form: &Form) -> Checked<()> {
        if !form.extends() || form.symbols.last() != form.symbols.first() {
            return Ok(());
        }
        match self
            .operators(form)
            .into_iter()
            .find(|terminal| !self.levels.contains_key(terminal))
        {
            None => Ok(()),
            Some(terminal) => {
                let text = &self.terminals[terminal];
                Err(Diagnostic::error(format!("`{text}` needs a precedence"), form.span)
                    .help(format!("add a line `Left {text}` or `Right {text}`; later lines bind more tightly")))
            }
        }
    }

    /// The terminals that may follow the left operand of a form. Juxtaposition has none.
    pub(super) fn operators(&self, form: &Form) -> Vec<usize> {
        match form.symbols.get(1) {
            Some(&Symbol::Terminal(terminal)) => vec![terminal],
            Some(&Symbol::Phrase(category)) => {
                let operator = |(_, each): (usize, &Form)| match each.symbols[..] {
                    [Symbol::Terminal(terminal)] => Some(terminal),
                    _ => None,
                };
                self.forms_of(category)
                    .map(operator)
                    .collect::<Option<_>>()
                    .unwrap_or_default()
            }
            None => Vec::new(),
        }
    }

    /// What a token of a production or of an equation stands for.
    pub(crate) fn symbol(&self, token: &Token) -> Option<Symbol> {
        let category = self
            .letters
            .get(stem(&token.text))
            .filter(|_| !token.is_quoted);
        let terminal = self.terminal_numbers.get(&token.text);
        category
            .map(|&each| Symbol::Phrase(each))
            .or(terminal.map(|&each| Symbol::Terminal(each)))
    }

    pub(crate) fn forms_of(&self, category: Category) -> impl Iterator<Item = (usize, &Form)> {
        self.categories[category.0]
            .1
            .iter()
            .map(|&index| (index, &self.forms[index]))
    }

    /// Whether variables with this name range over a category.
    pub(crate) fn is_letter(&self, name: &str) -> bool {
        self.letters.contains_key(name)
    }

    pub(crate) fn category(&self, name: &str) -> Option<Category> {
        self.names.get(name).copied()
    }

    pub(crate) fn name(&self, category: Category) -> &str {
        &self.categories[category.0].0
    }

    /// How many categories a phrase of this one can contain, counting its own.
    pub(crate) fn reach(&self, category: Category) -> usize {
        let mut seen = vec![false; self.categories.len()];
        let mut waiting = vec![Symbol::Phrase(category)];
        while let Some(symbol) = waiting.pop() {
            if let Symbol::Phrase(next) = symbol
                && !std::mem::replace(&mut seen[next.0], true)
            {
                waiting.extend(self.forms_of(next).flat_map(|(_, form)| &form.symbols));
            }
        }
        seen.into_iter().filter(|&is_seen| is_seen).count()
    }

    /// Whether any alternative mentions the category.
    pub(super) fn uses(&self, category: Category) -> bool {
        self.forms
            .iter()
            .any(|form| form.symbols.contains(&Symbol::Phrase(category)))
    }

    pub(super) fn describe(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(terminal) => format!("`{}`", self.terminals[terminal]),
            Symbol::Phrase(category) if category.is_token() => {
                TOKEN_CATEGORIES[category.0].1.to_owned()
            }
            Symbol::Phrase(category) => format!("a phrase of {}", self.name(category)),
        }
    }
}
