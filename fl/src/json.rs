//! The syntax tree as JSON, in the form that `docs/fl.md` promises.

use keiko_source::Source;
use keiko_source::json::{ToJson, Writer};

use crate::ast::{Expr, Kind, TypeExpr, TypeKind};

const VERSION: u32 = 1;

pub(crate) fn write(source: &Source, program: &Expr<'_>) -> String {
    let mut json = Writer::new(source, ());
    json.object()
        .field("version", VERSION)
        .field("language", "fl")
        .field("program", program);
    json.finish()
}

impl ToJson for Expr<'_> {
    fn write(&self, json: &mut Writer) {
        let span = self.span;
        match &self.kind {
            Kind::Int(value) => json.node("int", span).field("value", value),
            Kind::Bool(value) => json.node("bool", span).field("value", value),
            Kind::Var(name) => json.node("var", span).field("name", name),
            Kind::Negate(operand) => json.node("negate", span).field("operand", operand),
            Kind::Binary(binary) => json
                .node("binary", span)
                .field("operator", binary.operator.symbol())
                .field("left", binary.left)
                .field("right", binary.right),
            Kind::If(parts) => json
                .node("if", span)
                .field("test", parts.test)
                .field("then", parts.then)
                .field("else", parts.otherwise),
            Kind::Fun(fun) => json
                .node("fun", span)
                .field("parameter", fun.parameter.text)
                .field("type", fun.annotation)
                .field("body", fun.body),
            Kind::App(function, argument) => json
                .node("app", span)
                .field("function", function)
                .field("argument", argument),
            Kind::Let(definition, body) => {
                let kind = if definition.is_recursive {
                    "letrec"
                } else {
                    "let"
                };
                json.node(kind, span)
                    .field("name", definition.name.text)
                    .field("value", definition.value)
                    .field("body", body)
            }
            Kind::Annotated(inner, ty) => json
                .node("annotated", span)
                .field("expression", inner)
                .field("type", ty),
        };
    }
}

impl ToJson for TypeExpr<'_> {
    fn write(&self, json: &mut Writer) {
        match &self.kind {
            TypeKind::Int => json.kind("int"),
            TypeKind::Bool => json.kind("bool"),
            TypeKind::Variable(name) => json.kind("variable").field("name", name),
            TypeKind::Arrow(parameter, result) => json
                .kind("arrow")
                .field("parameter", parameter)
                .field("result", result),
        };
    }
}
