//! Keiko for data structures. Try it: cargo run -q tests/example/pair.p | keiko run -

mod control;
mod json;
mod listing;
mod plain;
mod tree;

use std::collections::HashMap;

use listing::Listing;
use plain::Compile;
use tree::{read_program, unfinished, Node};

/// A type is represented by the node that describes it.
type Type<'a> = &'a Node;

struct Compiler<'a> {
    code: Listing,
    types: HashMap<String, Type<'a>>,
    variables: HashMap<String, Type<'a>>,
}

impl<'a> Compiler<'a> {
    fn declare(&mut self, node: &'a Node) {
        if node.kind() == "type" {
            self.types.insert(node.text("name").into(), &node["type"]);
            return;
        }
        for name in node.names() {
            self.code.variable(&name, self.size_of(&node["type"]));
            self.variables.insert(name, &node["type"]);
        }
    }

    /// Looks through declared names. `integer`, `boolean` and `char` stay as they are.
    fn resolve(&self, ty: Type<'a>) -> Type<'a> {
        match ty["name"].as_str().and_then(|name| self.types.get(name)) {
            Some(meaning) => self.resolve(meaning),
            None => ty,
        }
    }

    fn size_of(&self, ty: Type<'a>) -> i64 {
        let ty = self.resolve(ty);
        match ty.kind() {
            "named" => 4,
            "record" => fields(ty).map(|(_, field)| self.size_of(field)).sum(),
            // Your work: arrays and pointers.
            _ => unfinished(ty),
        }
    }

    /// Code that pushes the address of a variable. Returns the variable's type.
    fn address(&mut self, node: &Node) -> Type<'a> {
        match node.kind() {
            "name" => {
                let name = node.text("name");
                self.code.emit_with("GLOBAL", format!("_{name}"));
                self.resolve(self.variables[name])
            }
            "field" => {
                let mut offset = 0;
                for (name, ty) in fields(self.address(&node["record"])) {
                    if node.text("name") == name {
                        self.code.emit_with("CONST", offset);
                        self.code.emit("OFFSET");
                        return self.resolve(ty);
                    }
                    offset += self.size_of(ty);
                }
                unreachable!("the test programs are well typed")
            }
            // Your work: `index` and `deref`.
            _ => unfinished(node),
        }
    }
}

fn fields(record: Type<'_>) -> impl Iterator<Item = (String, Type<'_>)> {
    record.list("fields").iter().flat_map(|group| {
        let names = group.names().into_iter();
        names.map(|name| (name, &group["type"]))
    })
}

impl Compile for Compiler<'_> {
    fn code(&mut self) -> &mut Listing {
        &mut self.code
    }

    fn statement(&mut self, node: &Node) {
        // Your work: `new`, and copying arrays and records.
        control::statement(self, node);
    }

    fn expression(&mut self, node: &Node) {
        // Your work: `nil`.
        control::expression(self, node);
    }

    fn load(&mut self, variable: &Node) {
        self.address(variable);
        self.code.emit("LOADW");
    }

    fn store(&mut self, variable: &Node) {
        self.address(variable);
        self.code.emit("STOREW");
    }
}

fn main() {
    let program = read_program();
    let mut compiler = Compiler {
        code: Listing::begin(),
        types: HashMap::new(),
        variables: HashMap::new(),
    };
    for node in program.list("declarations") {
        compiler.declare(node);
    }
    compiler.main(program.list("body"));
    compiler.code.finish();
}
