//! The syntax tree as JSON. Names and operators hold nothing that needs escaping.

use std::fmt::{self, Display, Formatter};

use keiko_source::Source;

use crate::ast::{Assertion, Block, Expr, Kind};

const VERSION: u32 = 1;

pub(crate) fn write(source: &Source, program: &Block<'_>) -> String {
    let program = Json(source, program);
    format!("{{\"version\":{VERSION},\"language\":\"lucid\",\"program\":{program}}}\n")
}

struct Json<'j, T>(&'j Source, &'j T);

impl Display for Json<'_, Block<'_>> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let &Self(source, block) = self;
        let (name, line) = (block.name.text, source.line_of(block.span));
        let using: Vec<String> = block
            .using
            .iter()
            .map(|name| format!("\"{}\"", name.text))
            .collect();
        write!(
            f,
            r#"{{"kind":"block","line":{line},"name":"{name}","using":[{}],"assertions":["#,
            using.join(",")
        )?;
        for (index, assertion) in block.assertions.iter().enumerate() {
            f.write_str(if index == 0 { "\n" } else { ",\n" })?;
            match assertion {
                Assertion::Block(inner) => Json(source, inner).fmt(f)?,
                Assertion::Definition(name, value, span) => {
                    let (name, line, value) =
                        (name.text, source.line_of(*span), Json(source, *value));
                    write!(
                        f,
                        r#"{{"kind":"definition","line":{line},"name":"{name}","value":{value}}}"#
                    )?;
                }
            }
        }
        f.write_str("]}")
    }
}

impl Display for Json<'_, Expr<'_>> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let &Self(source, e) = self;
        let line = source.line_of(e.span);
        let leaf = |f: &mut Formatter<'_>, kind, key, value: &dyn Display| {
            write!(f, r#"{{"kind":"{kind}","line":{line},"{key}":{value}}}"#)
        };
        let (operator, operands) = match e.kind {
            Kind::Number(value) => return leaf(f, "number", "value", &value),
            Kind::Truth(value) => return leaf(f, "truth", "value", &value),
            Kind::Name(name) => return leaf(f, "name", "name", &format!("\"{name}\"")),
            Kind::First(operand) => ("first", vec![operand]),
            Kind::Next(operand) => ("next", vec![operand]),
            Kind::Unary(operator, operand) => (operator.symbol(), vec![operand]),
            Kind::Fby(left, right) => ("fby", vec![left, right]),
            Kind::Asa(left, right) => ("asa", vec![left, right]),
            Kind::Binary(operator, _, left, right) => (operator.symbol(), vec![left, right]),
            Kind::If(test, then, otherwise) => ("if", vec![test, then, otherwise]),
        };
        write!(
            f,
            r#"{{"kind":"operation","line":{line},"operator":"{operator}","operands":["#
        )?;
        for (index, operand) in operands.into_iter().enumerate() {
            write!(
                f,
                "{}{}",
                if index == 0 { "" } else { "," },
                Json(source, operand)
            )?;
        }
        f.write_str("]}")
    }
}
