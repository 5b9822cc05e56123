//! Straight-line code: expressions from left to right, assignment and printing.

use crate::listing::Listing;
use crate::tree::{unfinished, Node};

/// Your compiler. It handles its own kinds of node, and passes the rest to the functions below.
pub trait Compile: Sized {
    fn code(&mut self) -> &mut Listing;

    /// Code that leaves the stack as it found it.
    fn statement(&mut self, node: &Node);

    /// Code that pushes one word.
    fn expression(&mut self, node: &Node);

    fn load(&mut self, variable: &Node) {
        let symbol = self.code().variable(variable.text("name"), 4);
        self.code().emit_with("LDGW", symbol);
    }

    fn store(&mut self, variable: &Node) {
        let symbol = self.code().variable(variable.text("name"), 4);
        self.code().emit_with("STGW", symbol);
    }

    fn statements(&mut self, body: &[Node]) {
        for node in body {
            self.statement(node);
        }
    }

    fn main(&mut self, body: &[Node]) {
        self.code().begin_procedure("MAIN", 0);
        self.statements(body);
        self.code().end_procedure();
    }
}

pub const LIBRARY: [&str; 3] = ["print_num", "print_char", "newline"];

pub fn statement(compiler: &mut impl Compile, node: &Node) {
    match node.kind() {
        "assign" => {
            compiler.expression(&node["value"]);
            compiler.store(&node["target"]);
        }
        "print" => {
            compiler.expression(&node["value"]);
            compiler.code().call_library("print", 1);
        }
        "newline" => compiler.code().call_library("newline", 0),
        "call" if LIBRARY.contains(&node.text("name")) => {
            let (name, arguments) = (node.text("name"), node.list("args"));
            for argument in arguments {
                compiler.expression(argument);
            }
            compiler.code().call_library(name, arguments.len());
        }
        _ => unfinished(node),
    }
}

pub fn expression(compiler: &mut impl Compile, node: &Node) {
    match node.kind() {
        "number" | "boolean" | "char" => compiler.code().emit_with("CONST", node.number("value")),
        "name" | "index" | "field" | "deref" => compiler.load(node),
        "unary" => {
            compiler.expression(&node["operand"]);
            let opcode = if node["op"] == "-" { "UMINUS" } else { "NOT" };
            compiler.code().emit(opcode);
        }
        "binary" => {
            compiler.expression(&node["left"]);
            compiler.expression(&node["right"]);
            let op = node.text("op");
            let opcode = comparison(op).or(arithmetic(op));
            let opcode = opcode.unwrap_or_else(|| unfinished(node));
            compiler.code().emit(opcode);
        }
        _ => unfinished(node),
    }
}

/// The instruction for a comparison. With `J` in front, it is the jump.
pub fn comparison(op: &str) -> Option<&'static str> {
    match op {
        "=" => Some("EQ"),
        "<>" => Some("NEQ"),
        "<" => Some("LT"),
        "<=" => Some("LEQ"),
        ">" => Some("GT"),
        ">=" => Some("GEQ"),
        _ => None,
    }
}

fn arithmetic(op: &str) -> Option<&'static str> {
    match op {
        "+" => Some("PLUS"),
        "-" => Some("MINUS"),
        "*" => Some("TIMES"),
        "div" => Some("DIV"),
        "mod" => Some("MOD"),
        "and" => Some("AND"),
        "or" => Some("OR"),
        _ => None,
    }
}
