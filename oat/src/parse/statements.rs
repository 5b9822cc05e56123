//! Blocks and statements.

use keiko_source::Diagnostic;
use keiko_source::syntax::trimmed_span;
use pest::iterators::Pair;

use super::types::require_reference;
use super::{Builder, Parsed, Parts, Rule};
use crate::ast::{
    BinaryOperator, Block, Branches, Expression, ExpressionKind, For, Local, Statement,
    StatementKind,
};

impl<'a> Builder<'a> {
    pub(super) fn block(&mut self, pair: Pair<Rule>) -> Parsed<Block<'a>> {
        let span = trimmed_span(&pair);
        let statements: Vec<_> = match pair.as_rule() {
            Rule::branch => vec![self.statement(pair)?],
            _ => Parts::of(pair)
                .map(|pair| self.statement(pair))
                .collect::<Parsed<_>>()?,
        };
        Ok(Block {
            statements: self.arenas.statements.alloc_extend(statements),
            span,
        })
    }

    fn statement(&mut self, pair: Pair<Rule>) -> Parsed<Statement<'a>> {
        let (rule, span, mut parts) = (pair.as_rule(), trimmed_span(&pair), Parts::of(pair));
        let kind = self.nested(span, |this| match rule {
            Rule::declare => this.local(parts.required()).map(StatementKind::Declare),
            Rule::return_from => this
                .optional_expression(&mut parts)
                .map(StatementKind::Return),
            Rule::branch => this.branch(parts),
            Rule::while_loop => this.while_loop(parts),
            Rule::for_loop => this.for_loop(parts),
            _ => this.simple(parts),
        })?;
        Ok(Statement { kind, span })
    }

    fn optional_expression(&mut self, parts: &mut Parts) -> Parsed<Option<&'a Expression<'a>>> {
        parts
            .optional(Rule::expression)
            .map(|pair| self.expression(pair))
            .transpose()
    }

    fn local(&mut self, pair: Pair<Rule>) -> Parsed<Local<'a>> {
        let (span, mut parts) = (trimmed_span(&pair), Parts::of(pair));
        let name = self.name(&parts.required())?;
        Ok(Local {
            name,
            value: self.expression(parts.required())?,
            span,
        })
    }

    fn simple(&mut self, mut parts: Parts) -> Parsed<StatementKind<'a>> {
        use ExpressionKind::{Call, Field, Index, Variable};
        let first = self.expression(parts.required())?;
        match (first.kind, self.optional_expression(&mut parts)?) {
            (Variable(_) | Index { .. } | Field { .. }, Some(value)) => Ok(StatementKind::Assign {
                target: first,
                value,
            }),
            (_, Some(_)) => Err(Diagnostic::error("this cannot be assigned to", first.span)
                .label("expected a variable, an element or a field")),
            (Call(call), None) => Ok(StatementKind::Call(call)),
            (_, None) => Err(self.not_a_statement(first)),
        }
    }

    fn not_a_statement(&self, expression: &Expression) -> Diagnostic {
        let error = Diagnostic::error("this expression is not a statement", expression.span)
            .label("expected an assignment or a call");
        match expression.kind {
            ExpressionKind::Variable(name) if matches!(name.text, "break" | "continue") => error
                .help(format!(
                    "Oat has no `{name}`: test a `bool` variable in the loop instead"
                )),
            ExpressionKind::Binary(BinaryOperator::Equal, ..) => {
                error.help("`==` compares; to assign, write `=`")
            }
            _ if self.source.slice(expression.span).starts_with("--") => {
                error.help("Oat has no `--`: write `i = i - 1;`")
            }
            _ => error,
        }
    }

    fn branch(&mut self, mut parts: Parts) -> Parsed<StatementKind<'a>> {
        let Some(test) = parts.optional(Rule::null_test) else {
            let condition = self.expression(parts.required())?;
            return Ok(StatementKind::If {
                condition,
                branches: self.branches(parts)?,
            });
        };
        let mut test = Parts::of(test);
        let binding = test.required();
        let (span, binding) = (trimmed_span(&binding), self.binding(binding)?);
        let reference = require_reference(binding.ty, span, "`if?`")?;
        let value = self.expression(test.required())?;
        Ok(StatementKind::IfNonNull {
            reference,
            name: binding.name,
            value,
            branches: self.branches(parts)?,
        })
    }

    fn branches(&mut self, mut parts: Parts) -> Parsed<Branches<'a>> {
        let then = self.block(parts.required())?;
        let otherwise = parts.next().map(|pair| self.block(pair)).transpose()?;
        Ok(Branches { then, otherwise })
    }

    fn while_loop(&mut self, mut parts: Parts) -> Parsed<StatementKind<'a>> {
        let condition = self.expression(parts.required())?;
        Ok(StatementKind::While {
            condition,
            body: self.block(parts.required())?,
        })
    }

    fn for_loop(&mut self, mut parts: Parts) -> Parsed<StatementKind<'a>> {
        let locals =
            std::iter::from_fn(|| parts.optional(Rule::local)).map(|pair| self.local(pair));
        let locals: Vec<_> = locals.collect::<Parsed<_>>()?;
        let condition = self.optional_expression(&mut parts)?;
        let step = match parts.peek() {
            Some(Rule::block) => None,
            _ => Some(
                &*self
                    .arenas
                    .statements
                    .alloc(self.statement(parts.required())?),
            ),
        };
        let body = self.block(parts.required())?;
        Ok(StatementKind::For(For {
            locals: self.arenas.locals.alloc_extend(locals),
            condition,
            step,
            body,
        }))
    }
}
