//! Keiko for loops and `case`.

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
    /// The label after each `loop` that is being compiled, with the innermost last.
    exits: Vec<String>,
}

impl Compiler {
    fn label_here(&mut self) -> String {
        let label = self.code.label();
        self.code.emit_with("LABEL", &label);
        label
    }

    fn case(&mut self, node: &Node) {
        let done = self.code.label();
        self.expression(&node["selector"]);
        for arm in node.list("arms") {
            let (chosen, next) = (self.code.label(), self.code.label());
            for label in arm.list("labels") {
                self.code.emit_with("DUP", 0);
                self.expression(label);
                self.code.emit_with("JEQ", &chosen);
            }
            self.code.emit_with("JUMP", &next);
            self.code.emit_with("LABEL", chosen);
            self.code.emit_with("POP", 1);
            self.statements(arm.list("body"));
            self.code.emit_with("JUMP", &done);
            self.code.emit_with("LABEL", next);
        }
        self.code.emit_with("POP", 1);
        self.statements(node.list("else"));
        self.code.emit_with("LABEL", done);
    }
}

impl Compile for Compiler {
    fn code(&mut self) -> &mut Listing {
        &mut self.code
    }

    fn statement(&mut self, node: &Node) {
        match node.kind() {
            "repeat" => {
                let top = self.label_here();
                self.statements(node.list("body"));
                control::jump_unless(self, &node["test"], &top);
            }
            "while" => {
                let top = self.label_here();
                for arm in node.list("arms") {
                    control::arm(self, arm, &top);
                }
            }
            "loop" => {
                let (top, done) = (self.label_here(), self.code.label());
                self.exits.push(done.clone());
                self.statements(node.list("body"));
                self.exits.pop();
                self.code.emit_with("JUMP", top);
                self.code.emit_with("LABEL", done);
            }
            "exit" => {
                let done = self.exits.last().expect("`exit` is inside a `loop`");
                self.code.emit_with("JUMP", done);
            }
            "case" => self.case(node),
            _ => control::statement(self, node),
        }
    }

    fn expression(&mut self, node: &Node) {
        control::expression(self, node);
    }
}

fn main() {
    let program = read_program();
    let (code, exits) = (Listing::begin(), Vec::new());
    let mut compiler = Compiler { code, exits };
    compiler.main(program.list("body"));
    compiler.code.finish();
}
