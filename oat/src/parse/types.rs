//! Types. Each comes with its height, since suffixes make a tall type out of a flat parse.

use keiko_source::syntax::trimmed_span;
use keiko_source::{Diagnostic, Span};
use pest::iterators::Pair;

use super::{Builder, Parsed, Parts, Rule};
use crate::ast::{Reference, Returns, Signature, Type};

impl<'a> Builder<'a> {
    pub(super) fn ty(&mut self, pair: Pair<Rule>) -> Parsed<(Type<'a>, usize)> {
        let mut parts = Parts::of(pair);
        let base = parts.required();
        let start = trimmed_span(&base);
        let (mut ty, mut height) = match base.as_rule() {
            Rule::kw_int => (Type::Int, 1),
            Rule::kw_bool => (Type::Bool, 1),
            Rule::kw_string => (Type::STRING, 1),
            Rule::struct_name => (self.reference(Reference::Struct(self.name(&base)?)), 1),
            _ => self.nested(start, |this| this.bracketed_type(base))?,
        };
        for suffix in parts {
            if suffix.as_rule() == Rule::array {
                (ty, height) = (self.reference(Reference::Array(ty)), height + 1);
                self.allow_height(height, start)?;
            } else {
                ty = Type::Nullable(require_reference(
                    ty,
                    start.to(trimmed_span(&suffix)),
                    "`?`",
                )?);
            }
        }
        Ok((ty, height))
    }

    fn bracketed_type(&mut self, pair: Pair<Rule>) -> Parsed<(Type<'a>, usize)> {
        let span = trimmed_span(&pair);
        let (mut parameters, mut height) = (Vec::new(), 0);
        let mut pairs = pair.into_inner();
        while let Some(pair) = pairs.next() {
            if pair.as_rule() == Rule::ty {
                let (ty, its_height) = self.ty(pair)?;
                parameters.push(ty);
                height = height.max(its_height);
            } else if pair.as_rule() == Rule::arrow {
                let (result, its_height) = self.result(Parts(pairs).required())?;
                let parameters = self.arenas.types.alloc_extend(parameters);
                let function = Reference::Function(Signature { parameters, result });
                return Ok((self.reference(function), height.max(its_height) + 1));
            }
        }
        match parameters[..] {
            [only] => Ok((only, height)),
            _ => Err(Diagnostic::error("this function type has no result", span)
                .label("expected `->` and a type after these parameters")),
        }
    }

    pub(super) fn result(&mut self, pair: Pair<Rule>) -> Parsed<(Returns<'a>, usize)> {
        match pair.as_rule() {
            Rule::kw_void => Ok((Returns::Void, 1)),
            _ => self
                .ty(pair)
                .map(|(ty, height)| (Returns::Value(ty), height)),
        }
    }

    fn reference(&self, reference: Reference<'a>) -> Type<'a> {
        Type::Reference(self.arenas.references.alloc(reference))
    }
}

/// Only a reference may stand before `?` or `null`, or in the heading of `if?`.
pub(super) fn require_reference<'a>(
    ty: Type<'a>,
    span: Span,
    user: &str,
) -> Parsed<&'a Reference<'a>> {
    let error = || {
        Diagnostic::error(format!("{user} needs a reference type, found `{ty}`"), span)
            .label("expected a string, array, struct or function type")
    };
    match ty {
        Type::Reference(reference) => Ok(reference),
        Type::Nullable(reference) => {
            Err(error().help(format!("write `{reference}` here, without the `?`")))
        }
        _ => Err(error().note("an `int` or a `bool` is never null")),
    }
}
