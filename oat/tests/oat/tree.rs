//! The syntax tree as JSON, which students' programs read.

use keiko_oat::Options;
use rstest::rstest;
use serde_json::Value;

use crate::source;

fn tree(text: &str) -> String {
    keiko_oat::syntax_tree(&source(text), &Options::default())
        .into_result()
        .unwrap()
}

#[test]
fn every_form_keeps_its_spelling() {
    let text = r#"struct S { bool b; S?[] next }
global g = new S { b = true; next = new S?[] { S null } };
void f((int) -> string h) {
  for (var i = 0xFFFFFFFFFFFFFFFF; !g.b; i = length(new int[2]);) { print_string("a\200"); }
  for (;;) { }
  while (1 < 2) { return; }
  if? (S s = g.next[0]) { } else if (false) { return h(new int[1]{k -> k}); }
}"#;
    insta::assert_snapshot!(tree(text));
}

fn bracketed(node: &Value) -> String {
    let operator = node["op"].as_str();
    match (operator, node.get("operand")) {
        (Some(operator), Some(operand)) => format!("({operator}{})", bracketed(operand)),
        (Some(operator), None) => format!(
            "({} {operator} {})",
            bracketed(&node["left"]),
            bracketed(&node["right"])
        ),
        (None, _) => node["value"].to_string(),
    }
}

#[rstest]
#[case("1 - 2 - 3", "((1 - 2) - 3)")]
#[case("~-3 * 2", "((~(-3)) * 2)")]
#[case(
    "1 * 2 + 3 >>> 4 <= 5 != 6 & 7 | 8 [&] 9 [|] 0",
    "(((((((((1 * 2) + 3) >>> 4) <= 5) != 6) & 7) | 8) [&] 9) [|] 0)"
)]
#[case(
    "1 [|] 2 [&] 3 | 4 & 5 == 6 > 7 << 8 - 9 * 010",
    "(1 [|] (2 [&] (3 | (4 & (5 == (6 > (7 << (8 - (9 * 10)))))))))"
)]
fn operators_group_by_level(#[case] expression: &str, #[case] expected: &str) {
    let tree: Value =
        serde_json::from_str(&tree(&format!("int f() {{ return {expression}; }}"))).unwrap();
    assert_eq!(
        bracketed(&tree["program"]["declarations"][0]["body"][0]["value"]),
        expected
    );
}
