//! The type of each name, found before its uses are checked so that definitions may come in any
//! order.
//!
//! Every rule takes its conclusion's type from its operator or from one premise. So each definition
//! gives one equation, between its name's type and either a known type or another name's.

use crate::ast::{Infix, Prefix};
use crate::equations::{Definition, Equations, StreamId, Term, Type};
use crate::graph::postorder;

/// What decides the type of a definition.
enum Head {
    Known(Type),
    Stream(StreamId),
    Unknown,
}

/// The type of each stream. Only an error that is reported elsewhere leaves one unknown.
pub(super) fn infer(equations: &Equations) -> Vec<Option<Type>> {
    let heads: Vec<Head> = equations
        .ids()
        .map(|stream| head(equations, stream))
        .collect();
    let successor = |node: usize| match heads[node] {
        Head::Stream(other) => vec![other.0],
        _ => Vec::new(),
    };
    let mut types = vec![None; heads.len()];
    for node in postorder(0..heads.len(), heads.len(), successor) {
        types[node] = match heads[node] {
            Head::Known(ty) => Some(ty),
            Head::Stream(other) => types[other.0],
            Head::Unknown => None,
        };
    }
    types
}

fn head(equations: &Equations, stream: StreamId) -> Head {
    match &equations[stream].definition {
        Definition::Input => Head::Known(Type::Integer),
        Definition::Formula(term) | Definition::Fby(term, _) => head_of(term),
        Definition::Asa(value, _) => Head::Stream(value.stream),
        Definition::Block(inner) => equations[*inner].result.map_or(Head::Unknown, Head::Stream),
    }
}

fn head_of(term: &Term) -> Head {
    match term {
        Term::Truth(_) | Term::Unary(Prefix::Not, _) => Head::Known(Type::Boolean),
        Term::Number(_) | Term::Unary(..) | Term::Binary(Infix::Arithmetic(_), ..) => {
            Head::Known(Type::Integer)
        }
        Term::Binary(..) => Head::Known(Type::Boolean),
        Term::If(parts) => head_of(&parts[1]),
        Term::Name(name) => Head::Stream(name.stream),
        Term::Unbound => Head::Unknown,
    }
}
