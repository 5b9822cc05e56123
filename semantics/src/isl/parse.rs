//! From text to a [`Document`].

use super::ast::*;
use super::expressions::{ExpressionReader, domain, pattern};
use crate::limits::{MAX_SPECIFICATION_BYTES, too_large};
use keiko_source::{Diagnostic, Source, Span, syntax};

#[derive(pest_derive::Parser)]
#[grammar = "isl/grammar.pest"]
struct IslParser;

const KEYWORDS: [&str; 9] = [
    "Isl", "Syn", "Sem", "Start", "Lam", "Where", "Keiko", "Brackets", "End",
];
const MISSING_STOP: &str =
    "each definition ends with a full stop: is one missing from the one before?";

pub(super) type Pair<'i> = pest::iterators::Pair<'i, Rule>;
pub(super) type Parsed<T> = Result<T, Diagnostic>;

pub(crate) fn parse(source: &Source) -> Parsed<Document> {
    if source.text().len() > MAX_SPECIFICATION_BYTES {
        let limit = format!("{MAX_SPECIFICATION_BYTES} bytes");
        return Err(too_large("this specification", &limit, Span::at(0)));
    }
    let pairs = syntax::parse::<IslParser, Rule>(Rule::specification, source)
        .map_err(|error| explain(&error, source))?;
    let mut document = Document::default();
    for pair in pairs.flat_map(parts) {
        add(&mut document, pair)?;
    }
    separate_aliases(&mut document);
    Ok(document)
}

fn add(document: &mut Document, pair: Pair) -> Parsed<()> {
    let (rule, span) = (pair.as_rule(), Span::from(pair.as_span()));
    if matches!(
        rule,
        Rule::category | Rule::production | Rule::brackets | Rule::precedence
    ) {
        document.syntax.push(pair.as_str().to_owned());
    }
    let mut rest = parts(pair);
    if rest.is_empty() {
        return Ok(());
    }
    let first = rest.remove(0);
    let head = name(&first);
    match (rule, rest.as_slice()) {
        (Rule::category, [category]) => document.categories.push(Convention {
            letter: head,
            domain: domain(category, 0)?,
        }),
        (Rule::production, alternatives) => {
            document
                .productions
                .extend(alternatives.iter().map(|each| Production {
                    letter: head.clone(),
                    tokens: parts(each.clone()).iter().map(token).collect(),
                    only_groups: false,
                    span: each.as_span().into(),
                }));
        }
        (Rule::brackets, [open, close]) => document.productions.push(Production {
            letter: head,
            tokens: vec![token(open), token(&first), token(close)],
            only_groups: true,
            span,
        }),
        (Rule::precedence, tokens) => document.precedences.push(Precedence {
            groups_left: head.text == "Left",
            tokens: tokens.iter().map(token).collect(),
        }),
        (Rule::start, _) => document.start = Some(head),
        (Rule::selector, [body]) => {
            let body = ExpressionReader::default().read(body)?;
            document.selectors.push((head, body));
        }
        (Rule::declaration, [declared, given @ ..]) => {
            declaration(document, head, domain(declared, 0)?, given.first())?;
        }
        (Rule::domain_equation, [body]) => document.domains.push(DomainDefinition {
            name: head,
            body: domain(body, 0)?,
        }),
        (Rule::equation, [left @ .., right]) => {
            document.equations.push(equation(head, left, right, span)?);
        }
        // A basic domain gets its meaning from the domains of interest.
        _ => {}
    }
    Ok(())
}

/// `x : X`, `x : X = [...]`, `Name : [...]` or `Name : [...] = Keiko "..."`.
fn declaration(
    document: &mut Document,
    head: Name,
    declared: DomainExpr,
    given: Option<&Pair>,
) -> Parsed<()> {
    let is_variable = head.text.starts_with(|c: char| c.is_ascii_lowercase());
    let mut keiko = None;
    match (given, &declared.kind) {
        (None, _) => {}
        (Some(code), _) if !is_variable && code.as_rule() == Rule::keiko => {
            keiko = parts(code.clone()).first().map(name);
        }
        (Some(body), DomainKind::Named(text)) if is_variable && body.as_rule() != Rule::keiko => {
            let name = Name {
                text: text.clone(),
                span: declared.span,
            };
            document.domains.push(DomainDefinition {
                name,
                body: domain(body, 0)?,
            });
        }
        (Some(other), _) => {
            return Err(Diagnostic::error("this declaration cannot take a definition", other.as_span().into())
                .help("write `x : X = [...].` for a domain, or `Name : [...] = Keiko \"...\".` for a primitive"));
        }
    }
    if is_variable {
        document.conventions.push(Convention {
            letter: head,
            domain: declared,
        });
    } else {
        document.signatures.push(Signature {
            name: head,
            domain: declared,
            keiko,
        });
    }
    Ok(())
}

fn equation(name: Name, left: &[Pair], right: &Pair, span: Span) -> Parsed<Equation> {
    let (phrase, parameters) = match left {
        [first, others @ ..] if first.as_rule() == Rule::phrase => (Some(phrase(first)), others),
        _ => (None, left),
    };
    let mut reader = ExpressionReader::default();
    let parameters = parameters.iter().map(pattern).collect::<Parsed<_>>()?;
    check_stop(right)?;
    let body = reader.read(right)?;
    let body = super::expressions::abstraction(parameters, body)?;
    Ok(Equation {
        name,
        phrase,
        body,
        sugar: reader.sugar,
        span,
    })
}

/// `D = E.` reads as an equation, but names a domain unless `D` is a function with no other.
fn separate_aliases(document: &mut Document) {
    let equations = std::mem::take(&mut document.equations);
    let valuators: rustc_hash::FxHashSet<String> = equations
        .iter()
        .filter(|each| each.body.as_name().is_none() || each.phrase.is_some())
        .map(|each| each.name.text.clone())
        .collect();
    for equation in equations {
        let name = &equation.name.text;
        let is_value = equation.phrase.is_some()
            || !valuators.contains(name)
                && document
                    .signatures
                    .iter()
                    .any(|each| each.name.text == *name);
        match equation.body.as_name() {
            Some(other) if !is_value => document.domains.push(DomainDefinition {
                body: DomainExpr {
                    kind: DomainKind::Named(other.to_owned()),
                    span: equation.body.span,
                },
                name: equation.name,
            }),
            _ => document.equations.push(equation),
        }
    }
}

/// The children of a pair, without keywords and punctuation.
pub(super) fn parts(pair: Pair) -> Vec<Pair> {
    let is_content =
        |part: &Pair| !spelling(part.as_rule()).is_some_and(|text| text.starts_with('`'));
    pair.into_inner().filter(is_content).collect()
}

/// The text of a name, or of a quotation without its quotes.
pub(super) fn name(pair: &Pair) -> Name {
    Name {
        text: pair.as_str().trim_matches('"').to_owned(),
        span: pair.as_span().into(),
    }
}

fn token(pair: &Pair) -> Token {
    let Name { text, span } = name(pair);
    Token {
        text,
        is_quoted: pair.as_rule() == Rule::quotation,
        span,
    }
}

pub(super) fn phrase(pair: &Pair) -> Phrase {
    Phrase {
        tokens: parts(pair.clone()).iter().map(token).collect(),
        span: pair.as_span().into(),
    }
}

fn spelling(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::kw_isl => "`Isl`",
        Rule::kw_syn => "`Syn`",
        Rule::kw_sem => "`Sem`",
        Rule::kw_end => "`End`",
        Rule::kw_start => "`Start`",
        Rule::kw_keiko => "`Keiko`",
        Rule::kw_where => "`Where`",
        Rule::kw_lam => "`Lam`",
        Rule::kw_in => "`In`",
        Rule::produces => "`::=`",
        Rule::selects => "`==`",
        Rule::colon => "`:`",
        Rule::stop => "`.`",
        Rule::comma => "`,`",
        Rule::equals => "`=`",
        Rule::arrow => "`->`",
        Rule::slash => "`/`",
        Rule::open_domain => "`[`",
        Rule::open_round => "`(`",
        Rule::open_curly => "`{`",
        Rule::close_round => "`)`",
        Rule::close_curly => "`}`",
        Rule::close_square => "`]`",
        Rule::close_angle => "`>`",
        Rule::close_phrase => "`|]`",
        Rule::specification => "a specification, starting with `Isl` or `Syn`",
        Rule::name | Rule::binder => "a name",
        Rule::numeral => "a numeral",
        Rule::alternative | Rule::word => "a keyword, symbol or variable",
        Rule::domain | Rule::domain_sum | Rule::domain_product => "a domain",
        Rule::expression
        | Rule::chain
        | Rule::conditional
        | Rule::sum
        | Rule::inspection
        | Rule::operand => "an expression",
        Rule::EOI => "the end of the file",
        _ => return None,
    })
}

fn explain(error: &syntax::SyntaxError<Rule>, source: &Source) -> Diagnostic {
    // After a whole expression almost anything may follow, and what ends it matters most.
    let after_expression = error.expected.contains(&Rule::composition);
    let describe = |rule| match rule {
        Rule::kw_where | Rule::kw_lam | Rule::kw_in | Rule::arrow | Rule::operand
            if after_expression =>
        {
            None
        }
        _ => spelling(rule),
    };
    let diagnostic = error.diagnostic(source, describe);
    let span = syntax::token_at(source, error.offset);
    let (found, line) = (source.slice(span), source.line(source.line_of(span)));
    let is_miscased = |keyword: &&str| {
        let mut words = line.split(|c: char| !c.is_ascii_alphabetic());
        words.any(|word| word != *keyword && word.eq_ignore_ascii_case(keyword))
    };
    let hint = match found {
        _ if found.starts_with('λ') => "write `Lam` for a lambda".to_owned(),
        _ if !diagnostic.hints().is_empty() => return diagnostic,
        _ if found == "*" || line.contains("...") => crate::syntax::NO_LISTS.to_owned(),
        "[" if error.expected.contains(&Rule::phrase) => {
            "a phrase goes between `[|` and `|]`".to_owned()
        }
        _ => match KEYWORDS.into_iter().find(is_miscased) {
            Some(keyword) => format!("letter case matters in keywords: write `{keyword}`"),
            None if after_expression && error.expected.contains(&Rule::stop) => {
                MISSING_STOP.to_owned()
            }
            None => return diagnostic,
        },
    };
    diagnostic.help(hint)
}

/// Without its full stop, an equation would read the next one as more arguments and a comparison.
fn check_stop(right: &Pair) -> Parsed<()> {
    let mut offset = right.as_span().start();
    let mut is_complete = false;
    for line in right.as_str().split_inclusive('\n') {
        let starts_equation = line.starts_with(char::is_alphabetic)
            && line.split_once("|]").is_some_and(|(_, rest)| {
                rest.trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, ' ' | '\''))
                    .starts_with("= ")
            });
        if is_complete && starts_equation {
            return Err(Diagnostic::error(
                "expected `.` before this equation",
                Span::new(offset, offset + 1),
            )
            .help(MISSING_STOP));
        }
        let last = line
            .split("--")
            .next()
            .and_then(|code| code.trim_end().chars().next_back());
        is_complete = last.map_or(is_complete, |c| {
            c.is_alphanumeric() || matches!(c, ')' | ']' | '}' | '\'' | '"')
        });
        offset += line.len();
    }
    Ok(())
}
