//! From text to the syntax tree. Each function is named after its rule in `grammar.pest`.

mod blank;
mod expressions;
mod literals;
mod mistakes;
mod statements;
mod types;

use keiko_source::limits::{self, MAX_DEPTH};
use keiko_source::syntax::{self, trimmed_span};
use keiko_source::{Diagnostic, Source, Span};
use pest::iterators::{Pair, Pairs};

use crate::Dialect;
use crate::ast::{
    Arenas, Binding, Declaration, Expression, ExpressionKind, Function, Global, Name, Program,
    Signature, Struct,
};
pub use blank::MAX_TOKENS;
use grammar::{Grammar, Rule};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammar.pest"]
    pub(super) struct Grammar;
}

/// The most characters in a name.
pub const MAX_NAME_LENGTH: usize = 1_000;

/// The most `new` expressions, elements and fields that one program may list. Each becomes many
/// instructions, so it bounds the memory of the later stages.
pub const MAX_INITIALISERS: usize = 200_000;

/// The label on a word that is a name in version 1.
pub(crate) const RESERVED_IN_V2: &str = "reserved in Oat v2";

type Parsed<T> = Result<T, Diagnostic>;

pub(crate) fn parse<'a>(
    source: &'a Source,
    dialect: Dialect,
    arenas: &'a Arenas<'a>,
) -> Parsed<Program<'a>> {
    let code = blank::without_comments(source)?;
    let pairs = syntax::parse::<Grammar, _>(Rule::program, &code)
        .map_err(|error| mistakes::explain(&error, &code))?;
    let mut builder = Builder {
        source,
        dialect,
        arenas,
        depth: 0,
        initialisers: 0,
    };
    let declarations = pairs
        .filter(|pair| pair.as_rule() != Rule::EOI)
        .map(|pair| builder.declaration(pair));
    let declarations: Vec<_> = declarations.collect::<Parsed<_>>()?;
    let span = declarations
        .iter()
        .map(Declaration::span)
        .reduce(Span::to)
        .unwrap_or_default();
    Ok(Program { declarations, span })
}

/// The children of a node, without the punctuation that is there only for messages.
struct Parts<'i>(Pairs<'i, Rule>);

impl<'i> Parts<'i> {
    fn of(pair: Pair<'i, Rule>) -> Self {
        Parts(pair.into_inner())
    }

    fn peek(&mut self) -> Option<Rule> {
        use Rule::*;
        loop {
            match self.0.peek()?.as_rule() {
                arrow | close_brace | close_paren | close_square | comma | dot | equals
                | open_brace | open_paren | open_square | semicolon | kw_else | kw_for
                | kw_global | kw_if | kw_ifq | kw_new | kw_null | kw_return | kw_struct
                | kw_var | kw_while => self.0.next(),
                rule => return Some(rule),
            };
        }
    }

    fn required(&mut self) -> Pair<'i, Rule> {
        self.next().expect("the grammar requires this part")
    }

    fn optional(&mut self, rule: Rule) -> Option<Pair<'i, Rule>> {
        (self.peek()? == rule).then(|| self.required())
    }
}

impl<'i> Iterator for Parts<'i> {
    type Item = Pair<'i, Rule>;

    fn next(&mut self) -> Option<Self::Item> {
        self.peek()?;
        self.0.next()
    }
}

struct Builder<'a> {
    source: &'a Source,
    dialect: Dialect,
    arenas: &'a Arenas<'a>,
    /// The statements and types that enclose the node being built.
    depth: usize,
    initialisers: usize,
}

impl<'a> Builder<'a> {
    fn nested<T>(&mut self, span: Span, build: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        self.allow_height(0, span)?;
        let node = build(self)?;
        self.depth -= 1;
        Ok(node)
    }

    fn allow_height(&self, height: usize, span: Span) -> Parsed<()> {
        if self.depth + height > MAX_DEPTH {
            Err(limits::too_deep(span))
        } else {
            Ok(())
        }
    }

    fn declaration(&mut self, pair: Pair<Rule>) -> Parsed<Declaration<'a>> {
        let (rule, span, parts) = (pair.as_rule(), trimmed_span(&pair), Parts::of(pair));
        Ok(match rule {
            Rule::global => Declaration::Global(self.global(parts, span)?),
            Rule::structure => Declaration::Struct(self.structure(parts, span)?),
            _ => Declaration::Function(self.function(parts, span)?),
        })
    }

    fn global(&mut self, mut parts: Parts, span: Span) -> Parsed<Global<'a>> {
        let name = self.name(&parts.required())?;
        let value = self.expression(parts.required())?;
        require_constant(value)?;
        Ok(Global { name, value, span })
    }

    fn structure(&mut self, mut parts: Parts, span: Span) -> Parsed<Struct<'a>> {
        let name = self.name(&parts.required())?;
        let fields = self.bindings(&mut parts)?;
        Ok(Struct { name, fields, span })
    }

    fn function(&mut self, mut parts: Parts, span: Span) -> Parsed<Function<'a>> {
        let (result, _) = self.result(parts.required())?;
        let name = self.name(&parts.required())?;
        let parameters = self.bindings(&mut parts)?;
        let types = self
            .arenas
            .types
            .alloc_extend(parameters.iter().map(|parameter| parameter.ty));
        let signature = Signature {
            parameters: types,
            result,
        };
        let body = self.block(parts.required())?;
        Ok(Function {
            name,
            parameters,
            signature,
            body,
            span,
        })
    }

    fn bindings(&mut self, parts: &mut Parts) -> Parsed<Vec<Binding<'a>>> {
        std::iter::from_fn(|| parts.optional(Rule::binding))
            .map(|pair| self.binding(pair))
            .collect()
    }

    fn binding(&mut self, pair: Pair<Rule>) -> Parsed<Binding<'a>> {
        let mut parts = Parts::of(pair);
        let (ty, _) = self.ty(parts.required())?;
        Ok(Binding {
            ty,
            name: self.name(&parts.required())?,
        })
    }

    fn name(&self, pair: &Pair<Rule>) -> Parsed<Name<'a>> {
        let span = trimmed_span(pair);
        let text = self.source.slice(span);
        if text.len() > MAX_NAME_LENGTH {
            return Err(limits::name_too_long(span, MAX_NAME_LENGTH));
        }
        if self.dialect == Dialect::V2 && matches!(text, "length" | "struct") {
            let error =
                Diagnostic::error(format!("expected a name, found the keyword `{text}`"), span);
            return Err(error.label(RESERVED_IN_V2).help(match text {
                "length" => {
                    "the length of an array is `length(a)`; for anything else, choose another name"
                }
                _ => "declare structs outside functions; for anything else, choose another name",
            }));
        }
        Ok(Name { text, span })
    }
}

/// Holds a global's initialiser to the forms that need no computing.
fn require_constant(expression: &Expression) -> Parsed<()> {
    use ExpressionKind::*;
    let hint = match expression.kind {
        Int(_) | Bool(_) | String(_) | Null(_) | Variable(_) => return Ok(()),
        ArrayLiteral { values, .. } => return values.iter().try_for_each(require_constant),
        NewStruct { fields, .. } => {
            return fields
                .iter()
                .try_for_each(|field| require_constant(&field.value));
        }
        Unary(
            crate::ast::UnaryOperator::Negate,
            Expression {
                kind: Int(value), ..
            },
        ) => {
            format!(
                "even `-` is an operator, but hexadecimal can spell this number: `{:#X}`",
                value.wrapping_neg()
            )
        }
        NewArray { .. } | NewArrayInit { .. } => {
            "start with `new t[]{}`, and assign the real array in `program`".to_owned()
        }
        _ => "start with a literal, and assign the real value in `program`".to_owned(),
    };
    Err(
        Diagnostic::error("a global's initialiser must be a constant", expression.span)
            .label("expected a literal, a name, or a listed array or struct")
            .help(hint),
    )
}
