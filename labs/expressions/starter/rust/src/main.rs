//! Keiko for expressions. Try it: cargo run -q tests/example/sum.p | keiko run -

mod json;
mod listing;
mod tree;

use listing::Listing;
use tree::{read_program, unfinished, Node};

/// Code that pushes the value of an expression.
fn expression(code: &mut Listing, node: &Node) {
    match node.kind() {
        "number" | "boolean" => code.emit_with("CONST", node.number("value")),
        "name" => {
            let symbol = code.variable(node.text("name"), 4);
            code.emit_with("LDGW", symbol);
        }
        "binary" if node["op"] == "+" => {
            expression(code, &node["left"]);
            expression(code, &node["right"]);
            code.emit("PLUS");
        }
        // Your work: the other operators, and then the order of the operands.
        _ => unfinished(node),
    }
}

fn statement(code: &mut Listing, node: &Node) {
    match node.kind() {
        "assign" => {
            expression(code, &node["value"]);
            let symbol = code.variable(node["target"].text("name"), 4);
            code.emit_with("STGW", symbol);
        }
        "print" => {
            expression(code, &node["value"]);
            code.call_library("print", 1);
        }
        "newline" => code.call_library("newline", 0),
        _ => unfinished(node),
    }
}

fn main() {
    let program = read_program();
    let mut code = Listing::begin();
    code.begin_procedure("MAIN", 0);
    for node in program.list("body") {
        statement(&mut code, node);
    }
    code.end_procedure();
    code.finish();
}
