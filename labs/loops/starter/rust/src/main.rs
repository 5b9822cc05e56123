//! Keiko for loops. Try it: cargo run -q tests/example/count-down.p | keiko run -

mod control;
mod json;
mod listing;
mod plain;
mod tree;

use listing::Listing;
use plain::Compile;
use tree::{read_program, Node};

struct Compiler {
    code: Listing,
}

impl Compile for Compiler {
    fn code(&mut self) -> &mut Listing {
        &mut self.code
    }

    fn statement(&mut self, node: &Node) {
        match node.kind() {
            "while" if node.list("arms").len() == 1 => {
                let arm = &node.list("arms")[0];
                let (top, done) = (self.code.label(), self.code.label());
                self.code.emit_with("LABEL", &top);
                control::jump_unless(self, &arm["test"], &done);
                self.statements(arm.list("body"));
                self.code.emit_with("JUMP", top);
                self.code.emit_with("LABEL", done);
            }
            // Your work: `repeat`, `loop`, `exit`, `case`, and a `while` with several arms.
            _ => control::statement(self, node),
        }
    }

    fn expression(&mut self, node: &Node) {
        control::expression(self, node);
    }
}

fn main() {
    let program = read_program();
    let code = Listing::begin();
    let mut compiler = Compiler { code };
    compiler.main(program.list("body"));
    compiler.code.finish();
}
