use fastrand::Rng;
use keiko_peephole::{BUILTIN_RULES, Rules};
use keiko_source::{Source, Style};

fn messages(text: &str) -> String {
    let source = Source::new("test.rules", text);
    Rules::parse(&source).render(&source, Style::Plain)
}

#[test]
fn mistakes_are_explained() {
    let files = [
        "CONST 0; PLUS =>",
        "a: CONST 0; PLUS -> NOT",
        "a: CONST 0; PLUS",
        "a: CONST 1; MINUS => CONST \u{2212}1; PLUS",
        "a: CONST 0 PLUS =>\nb: const 0 =>\nc: CONST 1O =>\nd: CONST O; PLUS =>",
        "a: JUMP l => CONST l\nb: CONST n => JUMP n\nc: JUMP L1 =>\nd: NOT => CONST k",
        "a: LINE n =>\nb: CONST 99999999999999999999999 =>\nc: JUMP l => if l < 1",
        "same: NOT => NOT\nsame: INC => INC",
    ];
    insta::assert_snapshot!(files.map(messages).join("\n"));
}

#[test]
fn limits_are_refused() {
    assert!(messages(&format!("a: CONST {}", "(".repeat(100_000))).contains("too long"));
    assert!(messages(&"a: NOT =>\n".repeat(100_000)).contains("too many rules"));
    assert_eq!(
        messages(&format!(
            "a: NOT => CONST {}1{} ! {}",
            "(".repeat(200),
            ")".repeat(200),
            "x".repeat(9999)
        )),
        ""
    );
}

#[test]
fn damaged_rules_are_read_or_refused_and_never_panic() {
    let mut rng = Rng::with_seed(1);
    let lines: Vec<&str> = BUILTIN_RULES
        .lines()
        .filter(|line| line.contains("=>"))
        .collect();
    let words: Vec<&str> = lines
        .iter()
        .flat_map(|line| line.split_whitespace())
        .chain([
            "(",
            ")",
            "é",
            "!",
            "1.5",
            "\n",
            "<<",
            "99999",
            "-0x8000000000000000",
        ])
        .collect();
    let rounds = keiko_testing::rounds(300);
    let code = "CONST 1; LABEL a; LOCAL -4; LOADW; CONST 4; TIMES; JEQZ a; JUMP b; LABEL b; RETURN";
    let mut accepted = 0;
    for round in 0..rounds {
        let line = lines[rng.usize(..lines.len())];
        let source = Source::new("test.rules", keiko_testing::damage(line, &words, &mut rng));
        let outcome = Rules::parse(&source);
        assert!(outcome.value.is_some() || outcome.render(&source, Style::Plain).contains("error"));
        let Some(rules) = outcome.value else { continue };
        accepted += 1;
        let _ = rules.apply(&mut crate::module(code));
        if round % 4 == 0 {
            rules.iter().for_each(|rule| drop(rule.check()));
        }
    }
    assert!(
        (rounds / 50..rounds * 9 / 10).contains(&accepted),
        "{accepted}"
    );
}
