//! The syntax tree as JSON. Names and operators hold nothing that needs escaping.

use std::fmt::{self, Display, Formatter};

use keiko_source::Source;

use crate::ast::{Expr, Kind, TypeExpr, TypeKind};

const VERSION: u32 = 1;

pub(crate) fn write(source: &Source, program: &Expr<'_>) -> String {
    let program = Json(source, program);
    format!("{{\"version\":{VERSION},\"language\":\"fl\",\"program\":{program}}}\n")
}

struct Json<'j>(&'j Source, &'j Expr<'j>);

impl Display for Json<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let &Self(source, e) = self;
        let json = |e| Json(source, e);
        f.write_str(r#"{"kind":"#)?;
        match &e.kind {
            Kind::Int(value) => write!(f, r#""int","value":{value}"#),
            Kind::Bool(value) => write!(f, r#""bool","value":{value}"#),
            Kind::Var(name) => write!(f, r#""var","name":"{name}""#),
            Kind::Negate(operand) => write!(f, r#""negate","operand":{}"#, json(operand)),
            Kind::Binary(binary) => {
                let (operator, left, right) = (
                    binary.operator.symbol(),
                    json(binary.left),
                    json(binary.right),
                );
                write!(
                    f,
                    r#""binary","operator":"{operator}","left":{left},"right":{right}"#
                )
            }
            Kind::If(parts) => {
                let (test, then, otherwise) =
                    (json(parts.test), json(parts.then), json(parts.otherwise));
                write!(f, r#""if","test":{test},"then":{then},"else":{otherwise}"#)
            }
            Kind::Fun(fun) => {
                let (parameter, ty, body) =
                    (fun.parameter.text, JsonType(fun.annotation), json(fun.body));
                write!(
                    f,
                    r#""fun","parameter":"{parameter}","type":{ty},"body":{body}"#
                )
            }
            Kind::App(function, argument) => {
                write!(
                    f,
                    r#""app","function":{},"argument":{}"#,
                    json(function),
                    json(argument)
                )
            }
            Kind::Let(definition, body) => {
                let kind = if definition.is_recursive {
                    "letrec"
                } else {
                    "let"
                };
                let (name, value, body) =
                    (definition.name.text, json(definition.value), json(body));
                write!(
                    f,
                    r#""{kind}","name":"{name}","value":{value},"body":{body}"#
                )
            }
            Kind::Annotated(inner, ty) => {
                write!(
                    f,
                    r#""annotated","expression":{},"type":{}"#,
                    json(inner),
                    JsonType(Some(ty))
                )
            }
        }?;
        write!(f, r#","line":{}}}"#, source.line_of(e.span))
    }
}

struct JsonType<'j>(Option<&'j TypeExpr<'j>>);

impl Display for JsonType<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0.map(|ty| &ty.kind) {
            None => f.write_str("null"),
            Some(TypeKind::Int) => f.write_str(r#"{"kind":"int"}"#),
            Some(TypeKind::Bool) => f.write_str(r#"{"kind":"bool"}"#),
            Some(TypeKind::Variable(name)) => write!(f, r#"{{"kind":"variable","name":"{name}"}}"#),
            Some(TypeKind::Arrow(parameter, result)) => {
                let (parameter, result) = (Self(Some(parameter)), Self(Some(result)));
                write!(
                    f,
                    r#"{{"kind":"arrow","parameter":{parameter},"result":{result}}}"#
                )
            }
        }
    }
}
