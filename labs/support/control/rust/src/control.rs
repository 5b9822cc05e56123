//! `if` and `while`, with conditions that are correct but make no attempt to be short.

use crate::plain::{self, Compile};
use crate::tree::{unfinished, Node};

pub fn statement(compiler: &mut impl Compile, node: &Node) {
    match node.kind() {
        "if" => {
            let done = compiler.code().label();
            for each in node.list("arms") {
                arm(compiler, each, &done);
            }
            compiler.statements(node.list("else"));
            compiler.code().emit_with("LABEL", done);
        }
        "while" => {
            let [only] = node.list("arms") else {
                unfinished(&node.list("arms")[1]);
            };
            let top = compiler.code().label();
            compiler.code().emit_with("LABEL", &top);
            arm(compiler, only, &top);
        }
        _ => plain::statement(compiler, node),
    }
}

/// If the test holds, runs the body and jumps to `afterwards`. If not, falls through.
pub fn arm(compiler: &mut impl Compile, arm: &Node, afterwards: &str) {
    let skip = compiler.code().label();
    jump_unless(compiler, &arm["test"], &skip);
    compiler.statements(arm.list("body"));
    compiler.code().emit_with("JUMP", afterwards);
    compiler.code().emit_with("LABEL", skip);
}

pub fn jump_unless(compiler: &mut impl Compile, test: &Node, target: &str) {
    compiler.expression(test);
    compiler.code().emit_with("JEQZ", target);
}

pub fn expression(compiler: &mut impl Compile, node: &Node) {
    let jump_if_decided = match node["op"].as_str() {
        Some("and") => "JEQZ",
        Some("or") => "JNEQZ",
        _ => return plain::expression(compiler, node),
    };
    let done = compiler.code().label();
    compiler.expression(&node["left"]);
    compiler.code().emit_with("DUP", 0);
    compiler.code().emit_with(jump_if_decided, &done);
    compiler.code().emit_with("POP", 1);
    compiler.expression(&node["right"]);
    compiler.code().emit_with("LABEL", done);
    compiler.code().emit_with("CONST", 0);
    compiler.code().emit("NEQ");
}
