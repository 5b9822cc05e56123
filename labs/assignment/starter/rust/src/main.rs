//! Definite assignment. Try it: cargo run -q tests/example/out-of-order.p

mod json;
mod tree;

use std::collections::BTreeSet;

use tree::{read_program, unfinished, Node};

type Names = BTreeSet<String>;

/// Fails, with the reason, if an expression reads a variable that is not in `assigned`.
fn check(node: &Node, assigned: &Names) -> Result<(), String> {
    match node.kind() {
        "name" if !assigned.contains(node.text("name")) => Err(format!(
            "{} may be read on line {} before it is set",
            node.text("name"),
            node.number("line")
        )),
        "unary" => check(&node["operand"], assigned),
        "binary" => check(&node["left"], assigned).and(check(&node["right"], assigned)),
        _ => Ok(()),
    }
}

/// Given what is certainly set before a statement, returns what is certainly set after it.
fn statement(node: &Node, mut assigned: Names) -> Result<Names, String> {
    match node.kind() {
        "assign" => {
            check(&node["value"], &assigned)?;
            assigned.insert(node["target"].text("name").into());
        }
        "print" => check(&node["value"], &assigned)?,
        "newline" => {}
        // Your work: `if`, `case`, `while`, `repeat`, `loop` and `exit`.
        _ => unfinished(node),
    }
    Ok(assigned)
}

fn statements(body: &[Node], mut assigned: Names) -> Result<Names, String> {
    for node in body {
        assigned = statement(node, assigned)?;
    }
    Ok(assigned)
}

fn main() {
    match statements(read_program().list("body"), Names::new()) {
        Ok(_) => println!("accept"),
        Err(reason) => println!("reject: {reason}"),
    }
}
