//! Seeded programs, for property tests and for marking students' type checkers.

use fastrand::Rng;
use keiko_source::Source;

use crate::{Options, check};

/// A kind of program for [`generate`] to make.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sample {
    /// A well-typed program that soon prints an integer or a boolean. It uses closures, partial
    /// application, recursion and polymorphic definitions.
    Runnable,
    /// A small function whose principal type has variables in it.
    Polymorphic,
    /// A small program that is well scoped but has no type.
    IllTyped,
}

/// The text of a program, which depends only on `seed` and `sample`.
pub fn generate(seed: u64, sample: Sample) -> String {
    let mut generator = Generator {
        rng: Rng::with_seed(seed),
        names: 0,
        scope: Vec::new(),
    };
    if sample == Sample::Runnable {
        let ty = generator.base_type();
        return format!("{COMBINATORS}{}\n", generator.typed(&ty, 4));
    }
    // Terms with and without a type are both common, so few are thrown away.
    loop {
        generator.names = 0;
        let size = generator.rng.u32(6..24);
        let text = generator.abstraction(&mut Vec::new(), size) + "\n";
        let ty = check(
            &Source::new("generated", text.as_str()),
            &Options::default(),
        )
        .value;
        match ty {
            Some(ty) if sample == Sample::Polymorphic && ty.contains('\'') => return text,
            None if sample == Sample::IllTyped => return text,
            _ => {}
        }
    }
}

const COMBINATORS: &str = "\
let id x = x in
let first x y = x in
let twice f x = f (f x) in
let compose f g x = f (g x) in
";

#[derive(Clone, PartialEq)]
enum Ty {
    Int,
    Bool,
    Fun(Box<Ty>, Box<Ty>),
}

fn arrow(parameter: &Ty, result: &Ty) -> Ty {
    Ty::Fun(parameter.clone().into(), result.clone().into())
}

struct Generator {
    rng: Rng,
    names: u32,
    scope: Vec<(String, Ty)>,
}

impl Generator {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.u32(..choices.len() as u32) as usize].clone()
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn base_type(&mut self) -> Ty {
        self.pick(&[Ty::Int, Ty::Int, Ty::Int, Ty::Bool])
    }

    fn any_type(&mut self) -> Ty {
        let (a, b, c) = (self.base_type(), self.base_type(), self.base_type());
        match self.rng.u8(..7) {
            0 | 1 => arrow(&a, &b),
            2 => arrow(&a, &arrow(&b, &c)),
            3 => arrow(&arrow(&a, &b), &c),
            _ => a,
        }
    }

    /// An expression of type `ty`, in brackets unless it is an atom.
    fn typed(&mut self, ty: &Ty, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return self
                .use_of_variable(ty, 0)
                .unwrap_or_else(|| self.constructed(ty, 0));
        };
        let other = self.any_type();
        match self.rng.u8(..14) {
            0 => {
                let (test, then) = (self.typed(&Ty::Bool, depth), self.typed(ty, depth));
                format!("(if {test} then {then} else {})", self.typed(ty, depth))
            }
            1..=3 => {
                let (x, value) = (self.name("v"), self.typed(&other, depth));
                format!(
                    "(let {x} = {value} in\n{})",
                    self.under(&[(&x, &other)], ty, depth)
                )
            }
            4 => format!(
                "({} {})",
                self.typed(&arrow(&other, ty), depth),
                self.typed(&other, depth)
            ),
            5 => self.recursion(ty, depth),
            6 => self.combination(ty, &other, depth),
            7..=9 => self
                .use_of_variable(ty, depth)
                .unwrap_or_else(|| self.constructed(ty, depth + 1)),
            _ => self.constructed(ty, depth + 1),
        }
    }

    fn under(&mut self, bindings: &[(&str, &Ty)], ty: &Ty, depth: u32) -> String {
        let outside = self.scope.len();
        self.scope
            .extend(bindings.iter().map(|&(x, ty)| (x.to_owned(), ty.clone())));
        let text = self.typed(ty, depth);
        self.scope.truncate(outside);
        text
    }

    /// A constant, an operator or a function.
    fn constructed(&mut self, ty: &Ty, depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        match ty {
            Ty::Fun(parameter, result) => {
                let x = self.name("x");
                format!(
                    "(fun {x} -> {})",
                    self.under(&[(&x, parameter)], result, inner)
                )
            }
            Ty::Int if depth == 0 => self
                .pick(&["0", "1", "2", "3", "7", "(-5)", "4294967297"])
                .to_owned(),
            Ty::Bool if depth == 0 => self.rng.bool().to_string(),
            Ty::Int => match self.pick(&["+", "+", "-", "*", "/", "mod"]) {
                operator @ ("/" | "mod") => {
                    format!(
                        "({} {operator} {})",
                        self.typed(ty, inner),
                        self.pick(&["2", "-3", "(2 + 5)"])
                    )
                }
                operator => format!(
                    "({} {operator} {})",
                    self.typed(ty, inner),
                    self.typed(ty, inner)
                ),
            },
            Ty::Bool => {
                let (operator, operands) =
                    match self.pick(&["&&", "||", "not", "=", "<>", "<", ">="]) {
                        "not" => return format!("(not {})", self.typed(ty, inner)),
                        operator @ ("&&" | "||") => (operator, Ty::Bool),
                        operator => (operator, self.base_type()),
                    };
                format!(
                    "({} {operator} {})",
                    self.typed(&operands, inner),
                    self.typed(&operands, inner)
                )
            }
        }
    }

    /// A variable, applied to as many arguments as give it the type `ty`.
    fn use_of_variable(&mut self, ty: &Ty, depth: u32) -> Option<String> {
        let mut uses = Vec::new();
        for (x, own) in &self.scope {
            let (mut result, mut parameters) = (own, Vec::new());
            while let (true, Ty::Fun(parameter, rest)) = (result != ty && depth > 0, result) {
                parameters.push((**parameter).clone());
                result = rest;
            }
            if result == ty {
                uses.push((x.clone(), parameters));
            }
        }
        let (x, parameters) = (!uses.is_empty()).then(|| self.pick(&uses))?;
        let apply = |function, parameter| format!("({function} {})", self.typed(parameter, depth));
        Some(parameters.iter().fold(x, apply))
    }

    /// A function that counts down, calling itself last or not.
    fn recursion(&mut self, ty: &Ty, depth: u32) -> String {
        let (f, n, sofar) = (self.name("f"), self.name("n"), self.name("a"));
        let step = self.under(&[(&n, &Ty::Int), (&sofar, ty)], ty, depth);
        let again = match self.rng.bool() {
            true => format!("{f} ({n} - 1) {step}"),
            false => format!("let {sofar} = {f} ({n} - 1) {sofar} in {step}"),
        };
        let (count, start) = (self.rng.u8(..4), self.typed(ty, depth));
        format!(
            "(let rec {f} {n} {sofar} = if {n} = 0 then {sofar} else {again} in\n\
             {f} {count} {start})"
        )
    }

    /// A use of one of the [`COMBINATORS`].
    fn combination(&mut self, ty: &Ty, other: &Ty, depth: u32) -> String {
        let (name, parameters) = match self.rng.u8(..4) {
            0 => ("id", vec![ty.clone()]),
            1 => ("first", vec![ty.clone(), other.clone()]),
            2 => ("twice", vec![arrow(ty, ty), ty.clone()]),
            _ => (
                "compose",
                vec![arrow(other, ty), arrow(&Ty::Int, other), Ty::Int],
            ),
        };
        let arguments: Vec<String> = parameters
            .iter()
            .map(|each| self.typed(each, depth))
            .collect();
        format!("({name} {})", arguments.join(" "))
    }

    /// A function of about `size` parts, made with no thought for types.
    fn abstraction(&mut self, scope: &mut Vec<String>, size: u32) -> String {
        let x = self.name("x");
        format!("fun {x} -> {}", self.binding(scope, x.clone(), size - 1))
    }

    fn binding(&mut self, scope: &mut Vec<String>, x: String, size: u32) -> String {
        scope.push(x);
        let text = self.untyped(scope, size);
        scope.pop();
        text
    }

    fn untyped(&mut self, scope: &mut Vec<String>, size: u32) -> String {
        if size <= 2 {
            return match self.rng.u8(..10) {
                0 => self.pick(&["1", "true"]).to_owned(),
                1..=4 => self.pick(&scope[scope.len().saturating_sub(2)..]),
                _ => self.pick(scope),
            };
        }
        let (left, f) = (self.rng.u32(1..size - 1), self.name("f"));
        let right = size - 1 - left;
        let text = match self.rng.u8(..16) {
            0..=3 => self.abstraction(scope, size),
            4..=6 => {
                let value = if self.rng.bool() {
                    self.abstraction(scope, left)
                } else {
                    self.untyped(scope, left)
                };
                format!(
                    "let {f} = {value} in {}",
                    self.binding(scope, f.clone(), right)
                )
            }
            7 => {
                scope.push(f.clone());
                let (value, body) = (self.abstraction(scope, left), self.untyped(scope, right));
                scope.pop();
                format!("let rec {f} = {value} in {body}")
            }
            8 => {
                let (test, then) = (self.untyped(scope, left.min(3)), self.untyped(scope, left));
                format!("if {test} then {then} else {}", self.untyped(scope, right))
            }
            choice => {
                let operator = if choice == 9 {
                    self.pick(&[" + ", " = ", " && "])
                } else {
                    " "
                };
                format!(
                    "{}{operator}{}",
                    self.untyped(scope, left),
                    self.untyped(scope, right)
                )
            }
        };
        format!("({text})")
    }
}
