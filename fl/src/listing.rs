//! A program written out again, with brackets that show how it was read.

use std::fmt::{self, Display, Formatter};

use crate::ast::{Expr, Fun, Infix, Kind, TypeExpr, TypeKind};

/// An expression that nothing follows but a keyword or a bracket.
impl Display for Expr<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.kind {
            Kind::Int(number) => write!(f, "{number}"),
            Kind::Bool(truth) => write!(f, "{truth}"),
            Kind::Var(x) => f.write_str(x),
            Kind::Negate(operand) => write!(f, "(-{})", Operand(operand)),
            Kind::Binary(binary) => {
                let (left, symbol, right) = (
                    Operand(binary.left),
                    binary.operator.symbol(),
                    Operand(binary.right),
                );
                match binary.operator {
                    Infix::Compare(_) => write!(f, "{left} {symbol} {right}"),
                    _ => write!(f, "({left} {symbol} {right})"),
                }
            }
            Kind::If(parts) => write!(
                f,
                "if {} then {} else {}",
                parts.test, parts.then, parts.otherwise
            ),
            Kind::Fun(fun) => {
                write!(f, "fun {}", Parameter(fun))?;
                let body = further_parameters(fun.body, f)?;
                write!(f, " -> {body}")
            }
            Kind::App(function, argument) => match argument.kind {
                Kind::Fun(_) => write!(f, "({} {argument})", Operand(function)),
                _ => write!(f, "({} {})", Operand(function), Operand(argument)),
            },
            Kind::Let(definition, body) => {
                let rec = if definition.is_recursive { "rec " } else { "" };
                write!(f, "let {rec}{}", definition.name.text)?;
                let value = further_parameters(definition.value, f)?;
                let ending = if definition.is_top_level { ";;" } else { " in" };
                write!(f, " = {value}{ending}\n{body}")
            }
            Kind::Annotated(inner, ty) => write!(f, "({inner} : {ty})"),
        }
    }
}

/// Writes the parameters that had no `fun` of their own, and gives the body after them.
fn further_parameters<'e>(
    mut e: &'e Expr<'e>,
    f: &mut Formatter<'_>,
) -> Result<&'e Expr<'e>, fmt::Error> {
    while let Kind::Fun(
        fun @ Fun {
            shorthand: Some(_), ..
        },
    ) = &e.kind
    {
        write!(f, " {}", Parameter(fun))?;
        e = fun.body;
    }
    Ok(e)
}

/// An expression beside an operator, in brackets if it has none of its own.
struct Operand<'e>(&'e Expr<'e>);

impl Display for Operand<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let is_open = match &self.0.kind {
            Kind::Binary(binary) => matches!(binary.operator, Infix::Compare(_)),
            kind => matches!(kind, Kind::If(_) | Kind::Fun(_) | Kind::Let(..)),
        };
        if is_open {
            write!(f, "({})", self.0)
        } else {
            self.0.fmt(f)
        }
    }
}

struct Parameter<'e>(&'e Fun<'e>);

impl Display for Parameter<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0.annotation {
            Some(ty) => write!(f, "({} : {ty})", self.0.parameter.text),
            None => f.write_str(self.0.parameter.text),
        }
    }
}

impl Display for TypeExpr<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.kind {
            TypeKind::Int => f.write_str("int"),
            TypeKind::Bool => f.write_str("bool"),
            TypeKind::Variable(name) => f.write_str(name),
            TypeKind::Arrow(parameter, result) => match parameter.kind {
                TypeKind::Arrow(..) => write!(f, "({parameter}) -> {result}"),
                _ => write!(f, "{parameter} -> {result}"),
            },
        }
    }
}
