//! Keiko for conditions. Try it: cargo run -q tests/example/less.p | keiko run -

mod json;
mod listing;
mod plain;
mod tree;

use listing::Listing;
use plain::Compile;
use tree::{read_program, unfinished, Node};

struct Compiler {
    code: Listing,
}

impl Compiler {
    /// Code that jumps to one of two labels, and leaves nothing on the stack.
    fn condition(&mut self, node: &Node, if_true: &str, if_false: &str) {
        match node["op"].as_str() {
            Some("<") => {
                self.expression(&node["left"]);
                self.expression(&node["right"]);
                self.code.emit_with("JLT", if_true);
                self.code.emit_with("JUMP", if_false);
            }
            // Your work: the other comparisons, `not`, `and`, `or`, and plain numbers.
            _ => unfinished(node),
        }
    }
}

impl Compile for Compiler {
    fn code(&mut self) -> &mut Listing {
        &mut self.code
    }

    fn statement(&mut self, node: &Node) {
        match node.kind() {
            "if" => {
                let arm = &node.list("arms")[0];
                let [then, otherwise, done] = [(); 3].map(|()| self.code.label());
                self.condition(&arm["test"], &then, &otherwise);
                self.code.emit_with("LABEL", then);
                self.statements(arm.list("body"));
                self.code.emit_with("JUMP", &done);
                self.code.emit_with("LABEL", otherwise);
                self.statements(node.list("else"));
                self.code.emit_with("LABEL", done);
            }
            // Your work: `while`.
            _ => plain::statement(self, node),
        }
    }

    fn expression(&mut self, node: &Node) {
        plain::expression(self, node);
    }
}

fn main() {
    let program = read_program();
    let code = Listing::begin();
    let mut compiler = Compiler { code };
    compiler.main(program.list("body"));
    compiler.code.finish();
}
