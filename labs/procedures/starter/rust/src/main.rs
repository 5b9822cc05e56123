//! Keiko for procedures. Try it: cargo run -q tests/example/greet.p | keiko run -

mod control;
mod json;
mod listing;
mod plain;
mod tree;

use listing::Listing;
use plain::{Compile, LIBRARY};
use tree::{read_program, unfinished, Node};

/// So far, every variable is global and every procedure is at the top level.
struct Compiler {
    code: Listing,
}

impl Compiler {
    fn procedure(&mut self, node: &Node) {
        // Your work: an environment that says where each parameter, local and procedure is.
        let mut parts = node.list("params").iter().chain(node.list("declarations"));
        if let Some(part) = parts.next() {
            unfinished(part);
        }
        self.code.begin_procedure(&symbol(node), 0);
        self.statements(node.list("body"));
        self.code.end_procedure();
    }

    fn call(&mut self, node: &Node) {
        // Your work: arguments, the static link, and results.
        self.code.emit_with("CONST", 0);
        self.code.emit_with("GLOBAL", symbol(node));
        self.code.emit_with("PCALL", 0);
    }
}

fn symbol(node: &Node) -> String {
    format!("_{}", node.text("name"))
}

impl Compile for Compiler {
    fn code(&mut self) -> &mut Listing {
        &mut self.code
    }

    fn statement(&mut self, node: &Node) {
        match node.kind() {
            "call" if !LIBRARY.contains(&node.text("name")) => self.call(node),
            // Your work: `return`.
            _ => control::statement(self, node),
        }
    }

    fn expression(&mut self, node: &Node) {
        // Your work: calls. Then write your own `load` and `store`.
        control::expression(self, node);
    }
}

fn main() {
    let program = read_program();
    let code = Listing::begin();
    let mut compiler = Compiler { code };
    for node in program.list("declarations") {
        if node.kind() == "proc" {
            compiler.procedure(node);
        }
    }
    compiler.main(program.list("body"));
    compiler.code.finish();
}
