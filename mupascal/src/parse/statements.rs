//! Builds statements.

use keiko_source::Span;

use super::{Builder, Pair, Parsed, Parts, Rule, name};
use crate::Dialect;
use crate::ast::{Arm, Call, Guarded, Sequence, Stmt, StmtKind};

impl<'a> Builder<'a> {
    pub(super) fn sequence(&mut self, pair: Pair<'a>) -> Parsed<Sequence<'a>> {
        let parts = pair.into_inner();
        let mut statements = Vec::with_capacity(parts.len().div_ceil(2));
        for part in parts.filter(|part| part.as_rule() != Rule::semicolon) {
            statements.push(self.descend(Span::of(&part), |this| this.statement(part))?);
        }
        Ok(self.arenas.statements.alloc_extend(statements))
    }

    fn statement(&mut self, pair: Pair<'a>) -> Parsed<Stmt<'a>> {
        let (rule, whole) = (pair.as_rule(), Span::of(&pair));
        let parts = &mut Parts::of(pair);
        let kind = match rule {
            Rule::assignment => {
                let target = self.name_with_selectors(parts.take(), parts)?;
                StmtKind::Assign(target, self.expression(parts.after_token())?)
            }
            Rule::call_statement => StmtKind::Call(self.call(name(&parts.take()), parts.take())?),
            Rule::print_statement => return self.print_statement(parts),
            Rule::return_statement => {
                let value = parts.0.nth(1).map(|value| self.expression(value));
                StmtKind::Return(value.transpose()?)
            }
            Rule::if_statement => StmtKind::If(self.guarded_arms(parts)?, self.otherwise(parts)?),
            Rule::while_statement => StmtKind::While(self.guarded_arms(parts)?),
            Rule::repeat_statement => {
                let body = self.sequence(parts.after_token())?;
                StmtKind::Repeat(body, self.expression(parts.after_token())?)
            }
            Rule::loop_statement => StmtKind::Loop(self.sequence(parts.after_token())?),
            Rule::for_statement => StmtKind::For {
                variable: name(&parts.after_token()),
                from: self.expression(parts.after_token())?,
                to: self.expression(parts.after_token())?,
                body: self.sequence(parts.after_token())?,
            },
            Rule::case_statement => self.case_statement(parts)?,
            Rule::local_statement => self.local_statement(parts)?,
            Rule::kw_exit => StmtKind::Exit,
            _ => StmtKind::Newline,
        };
        // pest's span runs on over the blanks and comments after an optional last part.
        let end = match kind {
            StmtKind::Assign(_, last)
            | StmtKind::Repeat(_, last)
            | StmtKind::Return(Some(last)) => last.span.end(),
            StmtKind::Return(None) => whole.start() + "return".len(),
            _ => whole.end(),
        };
        let span = Span::new(whole.start(), end);
        Ok(Stmt { kind, span })
    }

    /// `print expression`. In pico, `survey` has made sure that it is the call `print(e)`.
    fn print_statement(&mut self, parts: &mut Parts<'a>) -> Parsed<Stmt<'a>> {
        let (callee, value) = (name(&parts.take()), self.expression(parts.take())?);
        let kind = match self.dialect {
            Dialect::Pico => StmtKind::Call(Call {
                callee,
                arguments: vec![value],
            }),
            _ => StmtKind::Print(value),
        };
        let span = callee.span.to(value.span);
        Ok(Stmt { kind, span })
    }

    /// `keyword expression keyword sequence`, and again after each `elsif`.
    fn guarded_arms(&mut self, parts: &mut Parts<'a>) -> Parsed<Vec<Guarded<'a>>> {
        parts.take();
        let mut arms = Vec::with_capacity(1);
        loop {
            let test = self.expression(parts.take())?;
            let body = self.sequence(parts.after_token())?;
            arms.push(Guarded { test, body });
            if parts.take_if(Rule::kw_elsif).is_none() {
                return Ok(arms);
            }
        }
    }

    /// `(else sequence)?`
    fn otherwise(&mut self, parts: &mut Parts<'a>) -> Parsed<Sequence<'a>> {
        match parts.take_if(Rule::kw_else) {
            Some(_) => self.sequence(parts.take()),
            None => Ok(&[]),
        }
    }

    /// `case expression of (arm (| arm)*)? (else sequence)? end`
    fn case_statement(&mut self, parts: &mut Parts<'a>) -> Parsed<StmtKind<'a>> {
        let selector = self.expression(parts.after_token())?;
        parts.take();
        let mut arms = Vec::new();
        while let Some(mut arm) = parts.take_if(Rule::arm).map(Parts::of) {
            let mut labels = vec![self.expression(arm.take())?];
            while arm.take_if(Rule::comma).is_some() {
                labels.push(self.expression(arm.take())?);
            }
            let body = self.sequence(arm.after_token())?;
            arms.push(Arm { labels, body });
            parts.take_if(Rule::bar);
        }
        Ok(StmtKind::Case(selector, arms, self.otherwise(parts)?))
    }

    /// `local variables+ in sequence end`
    fn local_statement(&mut self, parts: &mut Parts<'a>) -> Parsed<StmtKind<'a>> {
        parts.take();
        let mut groups = Vec::new();
        while let Some(section) = parts.take_if(Rule::variables) {
            groups.extend(self.groups(Parts::of(section))?);
        }
        Ok(StmtKind::Local(groups, self.sequence(parts.after_token())?))
    }
}
