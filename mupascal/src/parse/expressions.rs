//! Builds expressions, applying precedence to the grammar's flat lists of operators.

use keiko_source::limits::{MAX_DEPTH, too_deep};
use keiko_source::{Diagnostic, Span};

use super::{Builder, Pair, Parsed, Parts, Rule, name};
use crate::Dialect;
use crate::ast::{Binary, Call, Expr, ExprKind, Name, Unary};

/// A node that can still be widened to take in its parentheses.
type Node<'a> = Parsed<&'a mut Expr<'a>>;

impl<'a> Builder<'a> {
    pub(super) fn expression(&mut self, pair: Pair<'a>) -> Parsed<&'a Expr<'a>> {
        Ok(self.operators(pair)?)
    }

    fn operators(&mut self, pair: Pair<'a>) -> Node<'a> {
        self.descend(Span::of(&pair), |this| {
            this.binding_at_least(1, &mut Parts::of(pair))
        })
    }

    fn node(&self, kind: ExprKind<'a>, span: Span) -> Node<'a> {
        let height = 1 + kind.operands().map(|each| each.height).max().unwrap_or(0);
        if self.depth + height as usize > MAX_DEPTH {
            return Err(too_deep(span));
        }
        Ok(self.arenas.expressions.alloc(Expr { kind, span, height }))
    }

    /// Precedence climbing: an operand and the operators after it that bind tightly enough.
    fn binding_at_least(&mut self, least: u8, parts: &mut Parts<'a>) -> Node<'a> {
        let mut left = self.operand(parts)?;
        while let Some(operator) = parts.0.peek().and_then(|pair| binary(pair.as_str()))
            && operator.precedence() >= least
        {
            parts.take();
            let right = self.binding_at_least(operator.precedence() + 1, parts)?;
            let span = left.span.to(right.span);
            left = self.node(ExprKind::Binary(operator, left, right), span)?;
        }
        Ok(left)
    }

    /// `prefix operand`, or a single phrase.
    fn operand(&mut self, parts: &mut Parts<'a>) -> Node<'a> {
        let pair = parts.take();
        let whole = Span::of(&pair);
        let kind = match pair.as_rule() {
            Rule::name => return self.name_with_selectors(pair, parts),
            Rule::prefix => {
                let minus = pair.as_str() == "-";
                let operator = if minus { Unary::Minus } else { Unary::Not };
                let operand = self.descend(whole, |this| this.operand(parts))?;
                let span = whole.to(operand.span);
                return self.node(ExprKind::Unary(operator, operand), span);
            }
            Rule::parenthesised => {
                let inner = self.operators(Parts::of(pair).after_token())?;
                inner.span = whole;
                return Ok(inner);
            }
            Rule::if_expression => return self.if_expression(&mut Parts::of(pair)),
            Rule::number => ExprKind::Number(self.number(pair.as_str(), whole)?),
            Rule::character => ExprKind::Char(character(pair.as_str(), whole)?),
            _ => ExprKind::String(unquote(pair.as_str()).replace("\"\"", "\"")),
        };
        self.node(kind, whole)
    }

    /// `name arguments? selector*`
    pub(super) fn name_with_selectors(
        &mut self,
        first: Pair<'a>,
        parts: &mut Parts<'a>,
    ) -> Node<'a> {
        let first = name(&first);
        let mut whole = match first.text {
            "nil" if self.dialect == Dialect::Pico => self.node(ExprKind::Nil, first.span)?,
            _ => self.node(ExprKind::Name(first), first.span)?,
        };
        while let Some(part) = parts.0.peek() {
            let span = first.span.to(Span::of(&part));
            let kind = match part.as_rule() {
                Rule::arguments => ExprKind::Call(self.call(first, part)?),
                Rule::subscript => {
                    ExprKind::Subscript(whole, self.expression(Parts::of(part).take())?)
                }
                Rule::field => ExprKind::Field(whole, name(&Parts::of(part).take())),
                Rule::arrow => ExprKind::Dereference(whole),
                _ => break,
            };
            whole = self.node(kind, span)?;
            parts.take();
        }
        Ok(whole)
    }

    pub(super) fn call(&mut self, callee: Name<'a>, arguments: Pair<'a>) -> Parsed<Call<'a>> {
        let arguments = Parts::of(arguments).all(Rule::expression);
        let arguments = arguments
            .map(|pair| self.expression(pair))
            .collect::<Parsed<_>>()?;
        Ok(Call { callee, arguments })
    }

    /// `if e then e else e`, where `elsif` stands for `else if`.
    fn if_expression(&mut self, parts: &mut Parts<'a>) -> Node<'a> {
        let start = Span::of(&parts.take());
        let test = self.expression(parts.take())?;
        let then = self.expression(parts.after_token())?;
        let otherwise = match parts.take_if(Rule::kw_else) {
            Some(_) => self.operators(parts.take())?,
            None => self.descend(start, |this| this.if_expression(parts))?,
        };
        let span = start.to(otherwise.span);
        self.node(ExprKind::If(test, then, otherwise), span)
    }

    /// The course's compilers keep the low 32 bits of a number that fits in 62.
    fn number(&mut self, digits: &str, span: Span) -> Parsed<i32> {
        let Some(value) = digits.parse::<u64>().ok().filter(|&value| value < 1 << 62) else {
            let error = Diagnostic::error("this number is too large", span);
            return Err(error.label(format!("the largest integer is {}", i32::MAX)));
        };
        // One more than the largest integer is how the most negative one is written.
        if value > 1 << 31 {
            let warning = Diagnostic::warning("this number does not fit in 32 bits", span);
            self.warnings
                .push(warning.label(format!("it acts as {}", value as i32)));
        }
        Ok(value as i32)
    }
}

fn binary(symbol: &str) -> Option<Binary> {
    Binary::ALL
        .into_iter()
        .find(|operator| operator.symbol() == symbol)
}

fn unquote(literal: &str) -> &str {
    &literal[1..literal.len() - 1]
}

fn character(literal: &str, span: Span) -> Parsed<u8> {
    let inside = unquote(literal);
    match inside.as_bytes() {
        &[byte] | &[byte @ b'\'', _] => Ok(byte),
        bytes => Err(
            Diagnostic::error(format!("`{inside}` does not fit in a char"), span)
                .label(format!(
                    "a char is one byte, and this takes {}",
                    bytes.len()
                ))
                .help(format!(
                    "use the string \"{inside}\", which holds it in UTF-8"
                )),
        ),
    }
}
