//! What the parser, the linker and the verifier say.

use keiko_source::{Source, Style};
use rstest::rstest;

use super::{program, text};
use crate::{Module, Opcode, Procedure};

fn report(code: &str) -> String {
    let source = Source::new("test.k", text(code));
    let parsed = crate::parse_all(&source);
    let mut report = format!(
        "{}---\n{}",
        source.text(),
        parsed.render(&source, Style::Plain)
    );
    if let Some(linked) = parsed.value.map(crate::link) {
        for problem in linked
            .as_ref()
            .map_or_else(Vec::as_slice, |it| it.problems())
        {
            report += &problem.diagnostic(&source).render(&source, Style::Plain);
        }
    }
    report
}

#[rstest]
#[case::syntax(
    "syntax",
    "FUNC MAIN 0; const 1; ADD; CONST; CONST 1O; CONST \u{2212}1 2; SLIDE 1; TYPETEST 1; END; PLUS"
)]
#[case::symbols(
    "symbols",
    "GLOVAR count 4; GLOVAR count 8; FUNC MAIN 0; LDGW cuont; LDGW cuont; lib.prnt/1; CONST +5; RETURN; END"
)]
#[case::labels(
    "labels",
    "FUNC MAIN 0; LABEL again; LABEL again; JUMP agian; JCASE 2; CASEL again; RETURN; CASEARM 1 again; END"
)]
#[case::modules(
    "modules",
    "MODULE A 1 0; MODULE A 1 0; IMPORT A 2; IMPORT B 0; GLOVAR big 2000000000"
)]
#[case::underflow(
    "underflow",
    "FUNC MAIN 0; CONST 1; GLOBAL lib.print; PCALL 1; PLUS; RETURN; END"
)]
#[case::join(
    "join",
    "FUNC MAIN 4; LDLW -4; JEQZ else; CONST 1; JUMP join; LABEL else; CONST 2; CONST 3; LABEL join; RETURN; END"
)]
#[case::end("end", "FUNC MAIN 4; LDLW -4; JEQZ out; RETURN; LABEL out; END")]
#[case::result(
    "result",
    "FUNC f 0; RETURN; END; FUNC MAIN 0; f/0w; lib.newline/0w; RETURN; END"
)]
#[case::frame(
    "frame",
    "FUNC MAIN 4; LDLW -8; LOCAL 0; CONST -12; OFFSET; STOREW; LDLW 16; STLW 4; LDLW 0; RETURN; END"
)]
#[case::calls(
    "calls",
    "FUNC f 0; LDLW 20; RETURN; END; FUNC MAIN 0; CONST 1; f/1; GLOBAL f; CONST 0; PCALL 0; RETURN; END"
)]
#[case::no_main("no_main", "FUNC main 0; RETURN; END")]
fn a_learner_sees_this(#[case] name: &str, #[case] code: &str) {
    insta::assert_snapshot!(name, report(code));
}

#[rstest]
#[case::blocks_out_of_order("JUMP b; LABEL a; PLUS; RETURN; LABEL b; CONST 1; CONST 2; JUMP a", 2)]
#[case::dead_code("RETURN; PLUS; LDLW -400", 0)]
#[case::exit_does_not_return("CONST 0; lib.exit/1", 3)]
#[case::wide_values("QCONST 1; DCONST 2; CONVDQ; QPLUS; RETURN", 4)]
fn good_code_passes_with_its_depth(#[case] body: &str, #[case] depth: u32) {
    let program = program(&format!("FUNC MAIN 0; {body}; END"));
    assert_eq!(
        (program.problems(), program.procedures()[0].greatest_depth()),
        (&[][..], depth)
    );
}

#[test]
fn an_instruction_built_with_the_wrong_operand_is_refused() {
    let mut main = Procedure::new("MAIN", 0);
    main.push(Opcode::Pop.with(-1));
    main.push(Opcode::Jump.with(3));
    let mut module = Module::new("Main");
    module.push(main);
    let errors: Vec<String> = crate::link([module])
        .unwrap_err()
        .iter()
        .map(ToString::to_string)
        .collect();
    assert_eq!(
        errors,
        [
            "in MAIN: `POP -1` has the wrong operands",
            "in MAIN: `JUMP 3` has the wrong operands"
        ]
    );
}

#[test]
fn very_many_mistakes_get_few_messages() {
    let joins: String = (0..20_000)
        .map(|n| format!("CONST 0; JEQZ a{n}; CONST 1; LABEL a{n};"))
        .collect();
    assert_eq!(
        program(&format!("FUNC MAIN 0; {joins} RETURN; END"))
            .problems()
            .len(),
        50
    );
}

#[test]
fn a_trailing_comment_is_kept() {
    let source = Source::new("test.k", "FUNC MAIN 0\n  ! hello\nRETURN\t! bye \nEND\n");
    let printed = crate::parse(&source).value.unwrap().to_string();
    assert!(printed.contains("! hello\n! bye\nRETURN\n"), "{printed}");
}
