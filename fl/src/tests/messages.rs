//! What a learner sees.

use keiko_source::Style;

use super::source;
use crate::Dialect::{self, Polymorphic, Scope, Simple};
use crate::{check, derive};

fn messages(programs: &[&str]) -> String {
    let show =
        |text: &&str| check(&source(text), &Polymorphic.into()).render(&source(text), Style::Plain);
    programs.iter().map(show).collect::<Vec<_>>().join("\n")
}

#[test]
fn type_errors() {
    insta::assert_snapshot!(messages(&[
        "let double x = x * 2 in\nlet big = 9 > 3 in\ndouble big",
        "let apply f = f 1 + 1 in\napply (fun n -> n > 0)",
        "if true then 1 else false",
        "fun x -> x x",
        "let square x = x * x in square 2 3",
        "let fact n = n * fact (n - 1) in fact",
        "let count = 1 in cuont + True",
        "let rec ones = 1 + ones in ones",
        "let same x y = x = y in same not not",
    ]));
}

#[test]
fn syntax_errors() {
    insta::assert_snapshot!(messages(&[
        "let x = 1",
        "let x = 1\nlet y = 2 in y",
        "if true then 1",
        "fun x => x",
        "FUN x -> x",
        "7 % 2",
        "1 + // one\n2",
        "(1 + 2",
        "1 + * 2",
        "let in = 1 in 2",
        "fun (x : string) -> x",
        "1 (* one (* two *)",
        "fun x → x − 1",
        "1O + 1",
        "9223372036854775808",
        "let rec even n = odd n and odd n = even n in even",
        "(* nothing *)",
    ]));
}

#[test]
fn a_habit_from_elsewhere_is_told_what_to_write() {
    for (text, hint) in [
        ("λx. x", "`fun x -> e`"),
        ("function x -> x", "`fun x -> e`"),
        ("let x := 1 in x", "written with `=`"),
        ("1.5", "only whole numbers"),
        ("letrec f x = x in f", "two words"),
        ("fun (x : float) -> x", "a type is `int`, `bool`"),
        ("let f x = x + 1 in f -1", "`f (-1)`"),
        ("7 div 2", "`a / b`"),
        ("true or false", "`a || b`"),
        ("begin 1 end", "brackets only"),
    ] {
        let message = messages(&[text]);
        assert!(message.contains(hint), "{message}");
    }
}

#[test]
fn derivations() {
    let show = |(text, dialect): (&str, Dialect)| {
        derive(&source(text), &dialect.into())
            .value
            .unwrap()
            .to_string()
    };
    let programs = [
        ("(fun x -> fun y -> x z) (fun z -> z)", Scope),
        ("(fun (x:int) -> x + 3) 5", Simple),
        ("(fun (x:int) -> x 3) 5", Simple),
        ("let k x y = x in k 1 k", Polymorphic),
        ("fun f -> f (f 1) && true", Polymorphic),
    ];
    insta::assert_snapshot!(programs.map(show).join("\n\n"));
}
