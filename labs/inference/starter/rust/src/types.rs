//! Types, and how they are printed.

use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Int,
    Bool,
    /// A type that is not known yet, by its number in [`Solutions`].
    Variable(usize),
    Arrow(Rc<Type>, Rc<Type>),
}

pub fn arrow(parameter: Type, result: Type) -> Type {
    Type::Arrow(Rc::new(parameter), Rc::new(result))
}

/// What each variable has been found to stand for.
#[derive(Default)]
pub struct Solutions(Vec<Option<Type>>);

impl Solutions {
    pub fn fresh(&mut self) -> Type {
        self.0.push(None);
        Type::Variable(self.0.len() - 1)
    }

    /// Solves a variable in every type that holds it.
    pub fn link(&mut self, variable: usize, ty: Type) {
        self.0[variable] = Some(ty);
    }

    /// Follows links, so that the result is not a solved variable. Its parts may still be.
    pub fn resolve(&self, ty: &Type) -> Type {
        match ty {
            Type::Variable(variable) => match &self.0[*variable] {
                Some(solution) => self.resolve(solution),
                None => ty.clone(),
            },
            _ => ty.clone(),
        }
    }

    /// The type as OCaml writes it, but with numbered variables.
    pub fn show(&self, ty: &Type) -> String {
        match self.resolve(ty) {
            Type::Int => "int".into(),
            Type::Bool => "bool".into(),
            Type::Variable(variable) => format!("'t{variable}"),
            Type::Arrow(parameter, result) => {
                let (left, right) = (self.show(&parameter), self.show(&result));
                match self.resolve(&parameter) {
                    Type::Arrow(..) => format!("({left}) -> {right}"),
                    _ => format!("{left} -> {right}"),
                }
            }
        }
    }
}
