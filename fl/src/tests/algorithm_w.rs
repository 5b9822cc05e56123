//! Milner's Algorithm W with explicit substitutions and free-variable sets, as an independent
//! check on the unifier's levels and shared nodes.

use std::collections::{BTreeSet, HashMap};

use super::source;
use crate::ast::{Expr, Infix, Kind};
use crate::{Options, Sample, check, generate};

#[derive(Clone, PartialEq)]
enum Ty {
    Base(&'static str),
    Var(usize),
    Fun(Box<Ty>, Box<Ty>),
}

const INT: Ty = Ty::Base("int");
const BOOL: Ty = Ty::Base("bool");

type Context<'a> = Vec<(&'a str, BTreeSet<usize>, Ty)>;

fn fun(a: Ty, b: Ty) -> Ty {
    Ty::Fun(a.into(), b.into())
}

fn substitute(ty: &Ty, by: &HashMap<usize, Ty>) -> Ty {
    match ty {
        Ty::Var(v) => by
            .get(v)
            .map_or(ty.clone(), |solution| substitute(solution, by)),
        Ty::Fun(a, b) => fun(substitute(a, by), substitute(b, by)),
        Ty::Base(_) => ty.clone(),
    }
}

fn free(ty: &Ty) -> BTreeSet<usize> {
    match ty {
        Ty::Var(v) => [*v].into(),
        Ty::Fun(a, b) => &free(a) | &free(b),
        Ty::Base(_) => [].into(),
    }
}

fn write(ty: &Ty, seen: &mut Vec<usize>) -> String {
    match ty {
        Ty::Base(name) => (*name).to_owned(),
        Ty::Var(v) => {
            if !seen.contains(v) {
                seen.push(*v);
            }
            format!(
                "'{}",
                char::from(b'a' + seen.iter().position(|each| each == v).unwrap() as u8)
            )
        }
        Ty::Fun(a, b) if matches!(**a, Ty::Fun(..)) => {
            format!("({}) -> {}", write(a, seen), write(b, seen))
        }
        Ty::Fun(a, b) => format!("{} -> {}", write(a, seen), write(b, seen)),
    }
}

#[derive(Default)]
struct W {
    solved: HashMap<usize, Ty>,
    variables: usize,
}

impl W {
    fn fresh(&mut self) -> Ty {
        self.variables += 1;
        Ty::Var(self.variables)
    }

    fn unify(&mut self, a: &Ty, b: &Ty) -> Option<()> {
        match (substitute(a, &self.solved), substitute(b, &self.solved)) {
            (a, b) if a == b => Some(()),
            (Ty::Var(v), ty) | (ty, Ty::Var(v)) => {
                (!free(&ty).contains(&v)).then(|| _ = self.solved.insert(v, ty))
            }
            (Ty::Fun(a, b), Ty::Fun(c, d)) => self.unify(&a, &c).and_then(|()| self.unify(&b, &d)),
            _ => None,
        }
    }

    fn expect<'a>(&mut self, context: &Context<'a>, e: &Expr<'a>, ty: &Ty) -> Option<()> {
        let found = self.infer(context, e)?;
        self.unify(&found, ty)
    }

    fn infer<'a>(&mut self, context: &Context<'a>, e: &Expr<'a>) -> Option<Ty> {
        let with =
            |x, quantified, ty: &Ty| [context.clone(), vec![(x, quantified, ty.clone())]].concat();
        let t = self.fresh();
        Some(match &e.kind {
            Kind::Int(_) => INT,
            Kind::Bool(_) => BOOL,
            Kind::Negate(operand) => self.expect(context, operand, &INT).map(|()| INT)?,
            Kind::Var(x) => {
                let (_, quantified, ty) = context.iter().rfind(|binding| binding.0 == *x)?;
                substitute(ty, &quantified.iter().map(|&v| (v, self.fresh())).collect())
            }
            Kind::Binary(binary) => {
                let (operand, result) = match binary.operator {
                    Infix::Arithmetic(_) => (INT, INT),
                    Infix::Compare(_) => (t, BOOL),
                    Infix::And | Infix::Or => (BOOL, BOOL),
                };
                self.expect(context, binary.left, &operand)?;
                self.expect(context, binary.right, &operand)
                    .map(|()| result)?
            }
            Kind::If(parts) => {
                self.expect(context, parts.test, &BOOL)?;
                self.expect(context, parts.then, &t)?;
                self.expect(context, parts.otherwise, &t).map(|()| t)?
            }
            Kind::Fun(f) => fun(
                t.clone(),
                self.infer(&with(f.parameter.text, [].into(), &t), f.body)?,
            ),
            Kind::App(function, argument) => {
                let argument = self.infer(context, argument)?;
                self.expect(context, function, &fun(argument, t.clone()))
                    .map(|()| t)?
            }
            Kind::Let(definition, body) => {
                let x = definition.name.text;
                let inside = if definition.is_recursive {
                    with(x, [].into(), &t)
                } else {
                    context.clone()
                };
                self.expect(&inside, definition.value, &t)?;
                let t = substitute(&t, &self.solved);
                let fixed = context
                    .iter()
                    .flat_map(|(_, bound, ty)| &free(&substitute(ty, &self.solved)) - bound);
                self.infer(&with(x, &free(&t) - &fixed.collect(), &t), body)?
            }
            Kind::Annotated(..) => unreachable!("the generator writes no annotations"),
        })
    }
}

#[test]
fn inference_agrees_with_algorithm_w() {
    for seed in 0..900 {
        let sample = match seed % 30 {
            0 => Sample::Runnable,
            1..=15 => Sample::Polymorphic,
            _ => Sample::IllTyped,
        };
        let source = source(&generate(seed, sample));
        let expected = crate::with_tree(&source, |program| {
            let mut w = W::default();
            let ty = w.infer(&vec![("not", [].into(), fun(BOOL, BOOL))], program);
            keiko_source::Outcome::success(
                ty.map(|ty| write(&substitute(&ty, &w.solved), &mut Vec::new())),
            )
        });
        let expected = expected.value.unwrap();
        assert_eq!(
            expected.is_none(),
            sample == Sample::IllTyped,
            "{}",
            source.text()
        );
        assert_eq!(
            check(&source, &Options::default()).value,
            expected,
            "{}",
            source.text()
        );
    }
}
