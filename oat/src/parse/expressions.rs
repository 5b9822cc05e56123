//! Expressions. Postfix forms bind tightest, then unary operators, then binary ones by level.

use keiko_source::syntax::trimmed_span;
use keiko_source::{Diagnostic, Span};
use pest::iterators::Pair;

use super::types::require_reference;
use super::{Builder, MAX_INITIALISERS, Parsed, Parts, Rule, literals};
use crate::Dialect;
use crate::ast::{
    BinaryOperator, Call, Expression, ExpressionKind, FieldValue, Reference, Type, UnaryOperator,
};

/// An expression, and the text that it takes up with any brackets round it.
type Operand<'a> = (Expression<'a>, Span);

impl<'a> Builder<'a> {
    pub(super) fn expression(&mut self, pair: Pair<Rule>) -> Parsed<&'a Expression<'a>> {
        let expression = self.unstored(pair)?;
        Ok(self.store(expression))
    }

    fn unstored(&mut self, pair: Pair<Rule>) -> Parsed<Expression<'a>> {
        Ok(self.operators_above(0, &mut Parts::of(pair))?.0)
    }

    fn expressions(&mut self, pair: Pair<Rule>) -> Parsed<&'a [Expression<'a>]> {
        let expressions: Vec<_> = Parts::of(pair)
            .map(|pair| self.unstored(pair))
            .collect::<Parsed<_>>()?;
        Ok(self.arenas.expressions.alloc_extend(expressions))
    }

    fn store(&self, expression: Expression<'a>) -> &'a Expression<'a> {
        self.arenas.expressions.alloc(expression)
    }

    fn node(&self, kind: ExpressionKind<'a>, span: Span) -> Parsed<Operand<'a>> {
        let height = kind.height_below() + 1;
        self.allow_height(height, span)?;
        Ok((Expression { kind, span, height }, span))
    }

    /// Precedence climbing: takes operands for as long as the operators are above `level`.
    fn operators_above(&mut self, level: u8, parts: &mut Parts) -> Parsed<Operand<'a>> {
        let (mut left, mut span) = self.operand(parts)?;
        while let Some(operator) = next_operator(parts).filter(|operator| operator.level() > level)
        {
            parts.required();
            let (right, end) = self.operators_above(operator.level(), parts)?;
            (left, span) = self.node(
                ExpressionKind::Binary(operator, self.store(left), self.store(right)),
                span.to(end),
            )?;
        }
        Ok((left, span))
    }

    fn operand(&mut self, parts: &mut Parts) -> Parsed<Operand<'a>> {
        let prefixes: Vec<_> = std::iter::from_fn(|| parts.optional(Rule::unary))
            .map(|pair| trimmed_span(&pair))
            .collect();
        let (mut operand, mut span) = self.primary(parts)?;
        while matches!(parts.peek(), Some(Rule::call | Rule::index | Rule::field)) {
            let suffix = parts.required();
            let whole = span.to(trimmed_span(&suffix));
            let kind = self.postfix(self.store(operand), suffix)?;
            (operand, span) = self.node(kind, whole)?;
        }
        for prefix in prefixes.into_iter().rev() {
            let operator = match self.source.slice(prefix) {
                "-" => UnaryOperator::Negate,
                "!" => UnaryOperator::Not,
                _ => UnaryOperator::Complement,
            };
            (operand, span) = self.node(
                ExpressionKind::Unary(operator, self.store(operand)),
                prefix.to(span),
            )?;
        }
        Ok((operand, span))
    }

    fn postfix(
        &mut self,
        operand: &'a Expression<'a>,
        suffix: Pair<Rule>,
    ) -> Parsed<ExpressionKind<'a>> {
        Ok(match suffix.as_rule() {
            Rule::call => ExpressionKind::Call(Call {
                callee: operand,
                arguments: self.expressions(suffix)?,
            }),
            Rule::index => ExpressionKind::Index {
                array: operand,
                index: self.expression(Parts::of(suffix).required())?,
            },
            _ => ExpressionKind::Field {
                record: operand,
                field: self.name(&Parts::of(suffix).required())?,
            },
        })
    }

    fn primary(&mut self, parts: &mut Parts) -> Parsed<Operand<'a>> {
        let pair = parts.required();
        let span = trimmed_span(&pair);
        let kind = match pair.as_rule() {
            Rule::brackets => return Ok((self.unstored(Parts::of(pair).required())?, span)),
            Rule::name
                if self.dialect == Dialect::V2
                    && pair.as_str() == "length"
                    && parts.peek() == Some(Rule::call) =>
            {
                return self.length(span, parts.required());
            }
            Rule::name => ExpressionKind::Variable(self.name(&pair)?),
            Rule::integer => ExpressionKind::Int(literals::integer(pair.as_str(), span)?),
            Rule::string => ExpressionKind::String(
                self.arenas
                    .bytes
                    .alloc_extend(literals::string(pair.as_str(), span)?),
            ),
            Rule::kw_true => ExpressionKind::Bool(true),
            Rule::kw_false => ExpressionKind::Bool(false),
            Rule::null => ExpressionKind::Null(require_reference(
                self.ty(Parts::of(pair).required())?.0,
                span,
                "`null`",
            )?),
            _ => {
                let allocation = self.allocation(Parts::of(pair))?;
                self.count_initialisers(&allocation, span)?;
                allocation
            }
        };
        self.node(kind, span)
    }

    fn length(&mut self, keyword: Span, call: Pair<Rule>) -> Parsed<Operand<'a>> {
        let span = keyword.to(trimmed_span(&call));
        match self.expressions(call)? {
            [array] => self.node(ExpressionKind::Length(array), span),
            others => Err(Diagnostic::error("`length` takes one array", span)
                .label(format!("expected 1 argument, found {}", others.len()))),
        }
    }

    fn allocation(&mut self, mut parts: Parts) -> Parsed<ExpressionKind<'a>> {
        let written = parts.required();
        let (span, (element, _)) = (trimmed_span(&written), self.ty(written)?);
        let contents = parts.required();
        match (contents.as_rule(), element) {
            (Rule::elements, _) => Ok(ExpressionKind::ArrayLiteral {
                element,
                values: self.expressions(contents)?,
            }),
            (Rule::sized, _) => self.sized(element, Parts::of(contents)),
            (_, Type::Reference(&Reference::Struct(name))) => Ok(ExpressionKind::NewStruct {
                name,
                fields: self.fields(contents)?,
            }),
            _ => Err(Diagnostic::error(
                format!("expected the name of a struct, found `{element}`"),
                span,
            )
            .label("not a struct")
            .help(format!("an array is made by `new {element}[]{{...}}`"))),
        }
    }

    fn count_initialisers(&mut self, allocation: &ExpressionKind, span: Span) -> Parsed<()> {
        self.initialisers += 1 + match allocation {
            ExpressionKind::ArrayLiteral { values, .. } => values.len(),
            ExpressionKind::NewStruct { fields, .. } => fields.len(),
            _ => 0,
        };
        if self.initialisers <= MAX_INITIALISERS {
            return Ok(());
        }
        Err(
            Diagnostic::error("this program lists too many values", Span::at(span.start()))
                .label(format!(
                    "the limit is {MAX_INITIALISERS} elements, fields and uses of `new`"
                ))
                .help("compute a large table with `new t[n]{i -> ...}`"),
        )
    }

    fn sized(&mut self, element: Type<'a>, mut parts: Parts) -> Parsed<ExpressionKind<'a>> {
        let size = self.expression(parts.required())?;
        let Some(index) = parts.next() else {
            return Ok(ExpressionKind::NewArray { element, size });
        };
        let index = self.name(&index)?;
        Ok(ExpressionKind::NewArrayInit {
            element,
            size,
            index,
            body: self.expression(parts.required())?,
        })
    }

    fn fields(&mut self, pair: Pair<Rule>) -> Parsed<&'a [FieldValue<'a>]> {
        let mut fields = Vec::new();
        for mut parts in Parts::of(pair).map(Parts::of) {
            let name = self.name(&parts.required())?;
            fields.push(FieldValue {
                name,
                value: self.unstored(parts.required())?,
            });
        }
        Ok(self.arenas.fields.alloc_extend(fields))
    }
}

fn next_operator(parts: &Parts) -> Option<BinaryOperator> {
    let written = parts.0.peek()?.as_str();
    BinaryOperator::TABLE
        .iter()
        .find(|(_, symbol, _)| *symbol == written)
        .map(|&(operator, ..)| operator)
}
