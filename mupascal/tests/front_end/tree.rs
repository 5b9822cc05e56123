//! The syntax tree as JSON, which is a promised format.

use std::collections::BTreeMap;

use keiko_mupascal::{Options, syntax_tree};
use serde_json::Value;

use crate::{examples, source};

pub(crate) fn tree(text: &str) -> Value {
    let json = syntax_tree(&source(text), &Options::default());
    serde_json::from_str(&json.value.unwrap()).unwrap()
}

fn keys_by_kind(value: &Value, found: &mut BTreeMap<String, Vec<String>>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| keys_by_kind(item, found)),
        Value::Object(node) => {
            let mut keys: Vec<String> = node.keys().cloned().collect();
            keys.sort();
            let kind = node["kind"].as_str().unwrap().to_owned();
            assert_eq!(*found.entry(kind).or_insert(keys.clone()), keys);
            node.values().for_each(|part| keys_by_kind(part, found));
        }
        _ => {}
    }
}

#[test]
fn the_manual_lists_exactly_the_kinds_and_their_keys() {
    let mut found = BTreeMap::new();
    for text in examples() {
        keys_by_kind(&tree(&text)["program"], &mut found);
    }
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/mupascal-tree.md");
    let page = std::fs::read_to_string(page).unwrap();
    let rows = page.lines().filter(|line| line.starts_with("| `"));
    let documented = rows.map(|row| {
        let cells: Vec<&str> = row.split('|').collect();
        let keys = cells[2]
            .split('`')
            .skip(1)
            .step_by(2)
            .chain(["kind", "line"]);
        let mut keys: Vec<String> = keys.map(str::to_owned).collect();
        keys.sort();
        (cells[1].trim().trim_matches('`').to_owned(), keys)
    });
    pretty_assertions::assert_eq!(found, documented.collect());
}

fn bracketed(e: &Value) -> String {
    let (op, part) = (e["op"].as_str().unwrap_or(""), |key| bracketed(&e[key]));
    match e["kind"].as_str().unwrap() {
        "binary" => format!("({} {op} {})", part("left"), part("right")),
        "unary" => format!("({op} {})", part("operand")),
        "if_expr" => format!("({} ? {} : {})", part("test"), part("then"), part("else")),
        _ => e["value"].to_string(),
    }
}

#[rstest::rstest]
#[case("1 - 2 - 3", "((1 - 2) - 3)")]
#[case("-7 div 2", "((- 7) div 2)")]
#[case("1 or 2 and 3 = 4 < 5", "(((1 or (2 and 3)) = 4) < 5)")]
#[case("not 1 = 2", "((not 1) = 2)")]
#[case(
    "1 * if 2 then 3 elsif 4 then 5 else 6 + 7",
    "(1 * (2 ? 3 : (4 ? 5 : (6 + 7))))"
)]
#[case("4294967297 + 2147483648", "(1 + -2147483648)")]
fn operators_group_as_the_course_has_them(#[case] text: &str, #[case] expected: &str) {
    let tree = tree(&format!("begin print {text} end."));
    assert_eq!(tree["version"], 1);
    assert_eq!(bracketed(&tree["program"]["body"][0]["value"]), expected);
}

#[test]
fn a_string_stays_text() {
    let tree = tree("begin print_string(\"\"\"\\\té\n\") end.");
    assert_eq!(tree["program"]["body"][0]["args"][0]["value"], "\"\\\té\n");
}
