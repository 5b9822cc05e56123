//! Builds blocks, declarations and types.

use super::{Builder, Pair, Parsed, Parts, Rule, name};
use crate::ast::{Block, Declaration, Group, Heading, Parameter, TypeExpr, TypeKind};
use keiko_source::Span;

impl<'a> Builder<'a> {
    /// `section* begin sequence end`
    pub(super) fn block(&mut self, pair: Pair<'a>) -> Parsed<Block<'a>> {
        let span = Span::of(&pair);
        self.descend(span, |this| {
            let mut parts = Parts::of(pair);
            let mut declarations = Vec::new();
            while parts.take_if(Rule::kw_begin).is_none() {
                this.section(parts.take(), &mut declarations)?;
            }
            let body = this.sequence(parts.take())?;
            Ok(Block {
                declarations,
                body,
                span,
            })
        })
    }

    fn section(&mut self, pair: Pair<'a>, declarations: &mut Vec<Declaration<'a>>) -> Parsed<()> {
        let rule = pair.as_rule();
        let mut parts = Parts::of(pair);
        match rule {
            Rule::constants => {
                for mut definition in parts.all(Rule::constant).map(Parts::of) {
                    let name = name(&definition.take());
                    let value = self.expression(definition.after_token())?;
                    declarations.push(Declaration::Constant(name, value));
                }
            }
            Rule::types => {
                let mut aliases = Vec::new();
                for mut alias in parts.all(Rule::type_alias).map(Parts::of) {
                    aliases.push((
                        name(&alias.take()),
                        self.type_expression(alias.after_token())?,
                    ));
                }
                declarations.push(Declaration::Types(aliases));
            }
            Rule::variables => {
                declarations.extend(self.groups(parts)?.into_iter().map(Declaration::Variables));
            }
            _ => {
                let heading = self.heading(parts.take())?;
                declarations.push(Declaration::Procedure(
                    heading,
                    self.block(parts.after_token())?,
                ));
            }
        }
        Ok(())
    }

    pub(super) fn groups(&mut self, parts: Parts<'a>) -> Parsed<Vec<Group<'a>>> {
        parts
            .all(Rule::group)
            .map(|pair| self.group(pair))
            .collect()
    }

    /// `binder (, binder)* (: type)?`
    fn group(&mut self, pair: Pair<'a>) -> Parsed<Group<'a>> {
        let mut parts = Parts::of(pair);
        let mut names = vec![name(&parts.take())];
        while parts.take_if(Rule::comma).is_some() {
            names.push(name(&parts.take()));
        }
        let ty = self.annotation(&mut parts)?;
        let last = ty.map_or(names[names.len() - 1].span, |ty| ty.span);
        let span = names[0].span.to(last);
        Ok(Group { names, ty, span })
    }

    /// `(: type)?`
    fn annotation(&mut self, parts: &mut Parts<'a>) -> Parsed<Option<&'a TypeExpr<'a>>> {
        let colon = parts.take_if(Rule::colon);
        colon
            .map(|_| self.type_expression(parts.take()))
            .transpose()
    }

    /// `proc binder ( parameters ) (: type)?`
    fn heading(&mut self, pair: Pair<'a>) -> Parsed<Heading<'a>> {
        self.descend(Span::of(&pair), |this| {
            let mut parts = Parts::of(pair);
            let (start, name) = (Span::of(&parts.take()), name(&parts.take()));
            let mut parameters = Vec::new();
            let close = loop {
                let part = parts.take();
                parameters.push(match part.as_rule() {
                    Rule::close => break Span::of(&part),
                    Rule::group => Parameter::Value(this.group(part)?),
                    Rule::heading => Parameter::Procedure(this.heading(part)?),
                    Rule::by_reference => {
                        Parameter::Reference(this.group(Parts::of(part).after_token())?)
                    }
                    _ => continue,
                });
            };
            let result = this.annotation(&mut parts)?;
            let span = start.to(result.map_or(close, |ty| ty.span));
            Ok(Heading {
                name,
                parameters,
                result,
                span,
            })
        })
    }

    fn type_expression(&mut self, pair: Pair<'a>) -> Parsed<&'a TypeExpr<'a>> {
        let span = Span::of(&pair);
        let kind = self.descend(span, |this| {
            let mut parts = Parts::of(pair.clone());
            Ok(match pair.as_rule() {
                Rule::array_type => {
                    let length = this.expression(parts.after_token())?;
                    TypeKind::Array(length, this.type_expression(parts.after_token())?)
                }
                Rule::pointer_type => {
                    parts.take();
                    TypeKind::Pointer(this.type_expression(parts.after_token())?)
                }
                Rule::record_type => TypeKind::Record(this.groups(parts)?),
                _ => TypeKind::Name(name(&pair)),
            })
        })?;
        Ok(self.arenas.types.alloc(TypeExpr { kind, span }))
    }
}
