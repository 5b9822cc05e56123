//! What a teacher sees when a specification is wrong, and a student when a program is.

use crate::common::language;
use keiko_semantics::Specification;
use keiko_source::{Source, Style};

const OPENING: &str = "\
Syn
c : Com.  e : Exp.  i : Ide.  n : Num.
c ::= i := e | Do c
e ::= i | n
Sem
s : S = [Ide -> N].  c : C = [S -> S].  p : U = [Ide -> N].  n : N.
STA = S.  ENV = U.
C : [Com -> U -> C].
E : [Exp -> S -> N].
E[|i|] s = s[|i|].
E[|n|] s = Number[|n|].
C[|i := e|] p s = s[E[|e|] s/[|i|]].
";

fn refusals<'a>(texts: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let refusal = |(shown, text): (&str, String)| {
        let source = Source::new("a.isl", text);
        let outcome = Specification::new(&source);
        assert!(outcome.has_errors(), "{shown}");
        format!(">>> {shown}\n{}\n", outcome.render(&source, Style::Plain))
    };
    texts.into_iter().map(refusal).collect()
}

fn after_opening(endings: &[&str]) -> String {
    refusals(
        endings
            .iter()
            .map(|&ending| (ending, format!("{OPENING}{ending}\n"))),
    )
}

#[test]
fn a_copied_state() {
    insta::assert_snapshot!(after_opening(&[
        "C[|Do c|] p s = (Lam s'. C[|c|] p s) (C[|c|] p s).",
        "C[|Do c|] p s = (C[|c|] p s)[|\"x\"|] = 0 -> s, s.",
        "C[|Do c|] p s = Print (Peek[|c|] s) s.\nPeek : [Com -> S -> N].\nPeek[|c|] s = (C[|c|] Empty s)[|\"x\"|].",
        "C[|Do c|] p s = Later[|c|] (Lam s'. s) s.\nLater : [Com -> C -> C].\nLater[|c|] c = c.",
        "C[|Do c|] p s = Both[|c|] s s.\nBoth : [Com -> S -> S -> S].\nBoth[|c|] s s' = s.",
        "C[|Do c|] p = Is.\nV = [N + S].",
    ]));
}

#[test]
fn what_the_method_cannot_compile() {
    insta::assert_snapshot!(after_opening(&[
        "C[|Do c|] p = C[|c|] p ; C[|Do c|] p.",
        "C[|Do c|] p s = C[|c|] (s[|\"x\"|] = 0 -> p, Empty) s.",
        "C[|Do c|] p = With[|c|] (C[|c|]).\nWith : [Com -> [U -> C] -> C].\nWith[|c|] f = f Empty ; f Empty.",
        "C[|Do c|] p = Fix (Lam f:[U -> C] p. C[|c|] p ; f p) p.",
        "C[|Do c|] p = Print (Fix (Lam n. n + 1)).",
        "C[|Do c|] p = Print Endless.\nEndless : N.\nEndless = Endless + 1.",
        "C[|Do c|] p = Is.\nF = [U -> N].\nV = [N + F].",
    ]));
}

#[test]
fn faulty_domains() {
    insta::assert_snapshot!(after_opening(&[
        "",
        "C[|Do c|] p = C[|c|].",
        "C[|Do c|] p = C c p.",
        "C[|Do c|] p = E[|c|].",
        "C[|Do c|] p = Prnt 1.",
        "C[|Do c|] p = Fix (Lam go n. Is) 1.",
        "C[|Do e|] p = Is.",
        "C[|Do c|] p = Is.\nG[|c|] = 1.",
        "C[|Do c|] p = Is.\nO : [N -> N].",
        "C[|Do c|] p = Is.\nV = [N + Z].",
        "C[|Do c|] p = Print (1 + TRUE).\nH1 : N.\nH1 = \"one\".",
    ]));
}

#[test]
fn faulty_primitives() {
    let ending = |code| format!("C[|Do c|] p = Is. F : [N -> N] = Keiko \"{code}\".");
    let endings = [
        "PLUS",
        "DUP 0",
        "UMINNUS",
        "JEQZ L1; CONST 1",
        "LDLW 16; PLUS",
        "CONST 0; GLOBAL lib.nothing; PCALLW 1",
    ]
    .map(ending);
    insta::assert_snapshot!(after_opening(&endings.each_ref().map(String::as_str)));
}

#[test]
fn faulty_text() {
    let changes = [
        ("Number[|n|].", "Number[|n|]"),
        ("Number[|n|].", "Number[|n|] − 1."),
        ("Number[|n|].", "1O."),
        ("Number[|n|].", "99999999999999999999."),
        ("E[|i|] s =", "E[|i|] = λs."),
        ("E[|i|] s =", "E[|i|] = LAM s."),
        ("E[|i|]", "E[i]"),
        ("Syn", "SYN"),
        ("STA = S", "STA\u{a0}= S"),
        ("Do c\n", "Do c1 ; ... c2\n"),
        ("i | n", "i | n | e1 + e2"),
        ("e : Exp.", ""),
    ];
    insta::assert_snapshot!(refusals(
        changes.map(|(old, new)| (new, OPENING.replacen(old, new, 1)))
    ));
}

#[test]
fn faulty_programs() {
    let stoy = language("stoy");
    let programs = [
        "while x Do Dummy",
        "If True Than Dummy Else Dummy",
        "Call Write(1 +)",
        "Call Write(“a”)",
        "Call Write(\"a)",
        "Call Write(1O)",
        "Call Write(3000000000)",
        "Call Write(1 @ 2)",
        "Dummy (* never closed",
        "Dummy Dummy",
        "Call Writ(1); Dummy",
        "Break",
    ];
    let complaint = |program: &str| {
        let source = Source::new("a.prog", program);
        let outcome = stoy.compile(&source);
        assert!(!outcome.diagnostics.is_empty(), "{program}");
        outcome.render(&source, Style::Plain) + "\n"
    };
    insta::assert_snapshot!(programs.map(complaint).concat());
}
