//! The syntax tree as JSON, in the form that `docs/lucid.md` promises.

use keiko_source::Source;
use keiko_source::json::{Object, ToJson, Writer};

use crate::ast::{Assertion, Block, Expr, Kind, Name};

const VERSION: u32 = 1;

pub(crate) fn write(source: &Source, program: &Block<'_>) -> String {
    let mut json = Writer::new(source, ());
    json.object()
        .field("version", VERSION)
        .field("language", "lucid")
        .field("program", program);
    json.finish()
}

impl ToJson for Name<'_> {
    fn write(&self, json: &mut Writer) {
        self.text.write(json);
    }
}

impl ToJson for Block<'_> {
    fn write(&self, json: &mut Writer) {
        json.node("block", self.span)
            .field("name", self.name)
            .field("using", &self.using)
            .lines("assertions", &self.assertions);
    }
}

impl ToJson for Assertion<'_> {
    fn write(&self, json: &mut Writer) {
        match self {
            Assertion::Block(block) => block.write(json),
            Assertion::Definition(name, value, span) => {
                json.node("definition", *span)
                    .field("name", name)
                    .field("value", value);
            }
        }
    }
}

impl ToJson for Expr<'_> {
    fn write(&self, json: &mut Writer) {
        let span = self.span;
        match self.kind {
            Kind::Number(value) => json.node("number", span).field("value", value),
            Kind::Truth(value) => json.node("truth", span).field("value", value),
            Kind::Name(name) => json.node("name", span).field("name", name),
            Kind::First(a) => self.operation(json, "first", &[a]),
            Kind::Next(a) => self.operation(json, "next", &[a]),
            Kind::Unary(operator, a) => self.operation(json, operator.symbol(), &[a]),
            Kind::Fby(a, b) => self.operation(json, "fby", &[a, b]),
            Kind::Asa(a, b) => self.operation(json, "asa", &[a, b]),
            Kind::Binary(operator, _, a, b) => self.operation(json, operator.symbol(), &[a, b]),
            Kind::If(a, b, c) => self.operation(json, "if", &[a, b, c]),
        };
    }
}

impl Expr<'_> {
    fn operation<'w, 's>(
        &self,
        json: &'w mut Writer<'s>,
        operator: &str,
        operands: &[&Self],
    ) -> Object<'w, 's> {
        json.node("operation", self.span)
            .field("operator", operator)
            .field("operands", operands)
    }
}
