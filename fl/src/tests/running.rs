//! What compiled programs print, against a direct evaluator.

use std::rc::Rc;

use keiko::Settings;
use keiko_arithmetic::Operator;
use keiko_source::Outcome;
use pretty_assertions::assert_eq;
use rstest::rstest;

use super::source;
use crate::ast::{Expr, Fun, Infix, Kind};
use crate::{Options, Sample, compile, generate};

/// What a program prints, or else its run-time error, with this much stack and as much heap.
fn run(text: &str, bytes: u32) -> String {
    let source = source(text);
    let program = compile(&source, &Options::default()).into_result().unwrap();
    let settings = Settings::default()
        .max_stack(bytes.into())
        .max_memory(bytes.into());
    keiko_testing::printed(&program, &source, &settings, "")
}

#[rstest]
#[case("fun x -> x", "<fun>")]
#[case("3000000000 * 3", "9000000000")]
#[case("9223372036854775807 + 1", "-9223372036854775808")]
#[case("(-7 / 2) * 10 + -7 mod 2", "-31")]
#[case(
    "let f a b = a / b * 10 + a mod b in f 7 (-2) * 100 + f (-7) (-2)",
    "-2871"
)]
#[case("let f n = 1 / n in\nf 0", "DIV or MOD by zero on line 1")]
#[case("true || 1 / 0 = 0", "true")]
#[case("false < true", "true")]
#[case("let x = 1 in let f y = x + y in let x = 10 in f x", "11")]
#[case("let f x = x + 1 in let f x = f (f x) in f 0", "2")]
#[case("let rec f f = f + 1 in f 1", "2")]
#[case("let twice f x = f (f x) in twice not true", "true")]
#[case(
    "let f a b c = a * 100 + b * 10 + c in let g = f 1 in let h = g 2 in h 3 + h 4 + g 5 6",
    "403"
)]
#[case(
    "let pick b = if b then fun x y -> x else fun x -> let z = x in fun y -> y in pick true 1 2 + pick false 10 20",
    "21"
)]
#[case(
    "let rec swap n a b = if n = 0 then a - b else swap (n - 1) b a in swap 3 1 10",
    "9"
)]
#[case(
    "let rec build n k = if n = 0 then k 0 else build (n - 1) (fun r -> k (r * 10 + n)) in build 3 (fun r -> r)",
    "123"
)]
#[case(
    "let rec even n = n = 0 || let odd n = n <> 0 && even (n - 1) in odd (n - 1) in even 7",
    "false"
)]
#[case(
    "let max a b = if a < b then b else a in if max false true then max 1 2 else 0",
    "2"
)]
#[case("not = not", "functions cannot be compared on line 1")]
#[case(
    "let same a b = a = b in let too a = same a in if true then same 1 1 else too not not",
    "true"
)]
#[case(
    "let same a b = a = b in let too a = same a in\ntoo not not",
    "functions cannot be compared on line 2"
)]
fn a_program_has_its_value(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(run(text, 1 << 16), expected);
}

#[rstest]
#[case(
    "let rec sum n a = if n = 0 then a else sum (n - 1) (a + 2) in sum 5000 0",
    "10000"
)]
#[case(
    "let rec f = fun n -> fun a -> let m = n - 1 in if m < 0 then a else (f m) (a + 1) in f 5000 0",
    "5000"
)]
#[case(
    "let rec f (n : int) : bool = n = 0 || n > 0 && (f (n - 1) : bool) in f 5000",
    "true"
)]
#[case(
    "let outer k = let rec f n = if n = 0 then k else let g = f in g (n - 1) in f 5000 in outer 7",
    "7"
)]
#[case(
    "let rec fold f n a = if n = 0 then a else fold f (n - 1) (f 1 a) in fold (fun x y -> x + y) 5000 0",
    "5000"
)]
fn a_function_that_calls_itself_last_takes_no_more_stack_or_heap(
    #[case] text: &str,
    #[case] expected: &str,
) {
    assert_eq!(run(text, 4096), expected);
}

#[test]
fn other_recursion_does_take_stack() {
    assert!(
        run(
            "let rec f n = if n = 0 then 0 else 1 + f (n - 1) in f 5000",
            4096
        )
        .contains("stack overflow")
    );
}

#[test]
fn a_function_may_have_any_number_of_parameters() {
    let list =
        |item: fn(u32) -> String, between| (1..=150).map(item).collect::<Vec<_>>().join(between);
    let (parameters, sum) = (
        list(|n| format!("x{n}"), " "),
        list(|n| format!("{n} * x{n}"), " + "),
    );
    let text = format!(
        "let f {parameters} = {sum} in f {0} - (fun g -> g) f {0} / 2",
        list(|n| n.to_string(), " ")
    );
    assert_eq!(run(&text, 1 << 20), "568138");
}

#[derive(Clone)]
enum Value<'a> {
    Number(i64),
    Not,
    /// With the name by which it calls itself, or else an empty one.
    Closure(&'a str, &'a Fun<'a>, Environment<'a>),
}

#[derive(Clone, Default)]
struct Environment<'a>(Option<Rc<(&'a str, Value<'a>, Environment<'a>)>>);

impl<'a> Environment<'a> {
    fn with(&self, x: &'a str, value: Value<'a>) -> Self {
        Self(Some(Rc::new((x, value, self.clone()))))
    }

    fn lookup(&self, x: &str) -> Value<'a> {
        match self.0.as_deref() {
            Some((name, value, _)) if *name == x => value.clone(),
            Some((_, _, rest)) => rest.lookup(x),
            None => Value::Not,
        }
    }

    fn number(&self, e: &'a Expr<'a>) -> i64 {
        let Value::Number(n) = self.evaluate(e) else {
            panic!("a function was used as a number")
        };
        n
    }

    fn evaluate(&self, e: &'a Expr<'a>) -> Value<'a> {
        Value::Number(match &e.kind {
            &Kind::Int(n) => n,
            &Kind::Bool(b) => b.into(),
            Kind::Negate(operand) => self.number(operand).wrapping_neg(),
            Kind::Binary(binary) => match (
                binary.operator,
                self.number(binary.left),
                self.number(binary.right),
            ) {
                (Infix::Arithmetic(Operator::Div), a, b) => a.wrapping_div(b),
                (Infix::Arithmetic(Operator::Mod), a, b) => a.wrapping_rem(b),
                (Infix::Arithmetic(operator), a, b) => operator.apply(a, b).unwrap(),
                (Infix::Compare(comparison), a, b) => comparison.holds(a, b).into(),
                (Infix::And, a, b) => a & b,
                (Infix::Or, a, b) => a | b,
            },
            Kind::Var(x) => return self.lookup(x),
            Kind::Annotated(inner, _) => return self.evaluate(inner),
            Kind::If(parts) => {
                return self.evaluate(if self.number(parts.test) == 1 {
                    parts.then
                } else {
                    parts.otherwise
                });
            }
            Kind::Fun(fun) => return Value::Closure("", fun, self.clone()),
            Kind::Let(definition, body) => {
                let value = match &definition.value.kind {
                    Kind::Fun(fun) if definition.is_recursive => {
                        Value::Closure(definition.name.text, fun, self.clone())
                    }
                    _ => self.evaluate(definition.value),
                };
                return self.with(definition.name.text, value).evaluate(body);
            }
            Kind::App(function, argument) => match &self.evaluate(function) {
                closure @ Value::Closure(name, fun, home) => {
                    let inside = home
                        .with(name, closure.clone())
                        .with(fun.parameter.text, self.evaluate(argument));
                    return inside.evaluate(fun.body);
                }
                Value::Not => 1 - self.number(argument),
                Value::Number(_) => panic!("a number was used as a function"),
            },
        })
    }
}

#[test]
fn generated_programs_agree_with_the_evaluator() {
    for seed in 0..keiko_testing::rounds(100) {
        let text = generate(seed, Sample::Runnable);
        let value = crate::with_tree(&source(&text), |program| {
            Outcome::success(Environment::default().number(program))
        });
        let printed = run(&text, 1 << 22)
            .replace("true", "1")
            .replace("false", "0");
        assert_eq!(
            printed,
            value.value.unwrap().to_string(),
            "seed {seed}:\n{text}"
        );
    }
}
