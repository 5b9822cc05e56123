//! Each stage of the compilation as text, in the paper's notation.

mod algol;
mod graph;
mod tables;

use keiko_arithmetic::Operator;

use crate::ast::{Infix, Prefix};
use crate::compile::Qualified;
use crate::equations::{Equations, Index, Reference, Term};
pub(crate) use algol::algol;
pub(crate) use graph::graph;
pub(crate) use tables::{lists, schedule};

/// `X.i` or `X[i]`.
pub(crate) fn qualified(equations: &Equations, name: Qualified) -> String {
    let stream = &equations[name.stream].name;
    match name.index {
        Index::At(i) => format!("{stream}.{i}"),
        Index::Ahead(i) => format!("{stream}[{i}]"),
    }
}

/// A term with no more brackets than it needs, where `name` writes each of its names.
fn term(term: &Term, name: &dyn Fn(&Reference) -> String) -> String {
    let mut text = String::new();
    write_term(term, 0, name, &mut text);
    text
}

fn write_term(term: &Term, loosest: u8, name: &dyn Fn(&Reference) -> String, text: &mut String) {
    let own = precedence(term);
    if own < loosest {
        text.push('(');
    }
    let mut write = |before: &str, part, loosest| {
        text.push_str(before);
        write_term(part, loosest, name, text);
    };
    match term {
        Term::Unary(Prefix::Not, operand) => write("not ", operand, own + 1),
        Term::Unary(sign, operand) => write(sign.symbol(), operand, ATOM),
        Term::Binary(operator, _, operands) => {
            let symbol = operator.symbol();
            let space = if symbol.starts_with(char::is_alphabetic) {
                " "
            } else {
                ""
            };
            write("", &operands[0], own);
            write(&format!("{space}{symbol}{space}"), &operands[1], own + 1);
        }
        Term::If(parts) => {
            write("if ", &parts[0], 0);
            write(" then ", &parts[1], own + 1);
            write(" else ", &parts[2], own + 1);
        }
        Term::Number(number) => text.push_str(&number.to_string()),
        Term::Truth(truth) => text.push_str(&truth.to_string()),
        Term::Name(used) => text.push_str(&name(used)),
        Term::Unbound => text.push('?'),
    }
    if own < loosest {
        text.push(')');
    }
}

const ATOM: u8 = 7;

fn precedence(term: &Term) -> u8 {
    match term {
        Term::If(_) => 0,
        Term::Binary(Infix::Or, ..) => 1,
        Term::Binary(Infix::And, ..) => 2,
        Term::Unary(Prefix::Not, _) => 3,
        Term::Binary(Infix::Relation(_), ..) => 4,
        Term::Binary(Infix::Arithmetic(Operator::Plus | Operator::Minus), ..) | Term::Unary(..) => {
            5
        }
        Term::Binary(..) => 6,
        Term::Number(_) | Term::Truth(_) | Term::Name(_) | Term::Unbound => ATOM,
    }
}
