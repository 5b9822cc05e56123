//! A type checker for Oat. Try it: cargo run -q tests/example/wrong-result.oat

mod json;
mod tree;
mod types;

use std::collections::HashMap;

use tree::{read_program, unfinished, Node};
use types::{built_ins, Type};

/// An error says which premise fails.
type Checked<T> = Result<T, String>;

fn require(holds: bool, rule: &str, node: &Node) -> Checked<()> {
    if holds {
        Ok(())
    } else {
        Err(format!("{rule} fails on line {}", node.number("line")))
    }
}

/// `G` and `L`. You will need `H` too.
#[derive(Clone)]
struct Context {
    globals: HashMap<String, Type>,
    locals: HashMap<String, Type>,
}

impl Context {
    /// H ⊢ sub ≤ sup
    fn subtype(&self, sub: &Type, sup: &Type) -> bool {
        // Your work: nullable references, structs and functions.
        sub == sup
    }

    /// H;G;L ⊢ e : t
    fn expression(&self, e: &Node) -> Checked<Type> {
        match e.kind() {
            "int" => Ok(Type::Int),
            "bool" => Ok(Type::Bool),
            "string" => Ok(Type::String),
            "name" => {
                let name = e.text("name");
                let found = self.locals.get(name).or(self.globals.get(name));
                require(found.is_some(), "typ_global", e)?;
                Ok(found.unwrap().clone())
            }
            "binary" if e["op"] == "+" => {
                require(self.expression(&e["left"])? == Type::Int, "typ_bop", e)?;
                require(self.expression(&e["right"])? == Type::Int, "typ_bop", e)?;
                Ok(Type::Int)
            }
            // Your work: the other operators, and the other expressions.
            _ => unfinished(e),
        }
    }

    /// H;G;L;rt ⊢ s ⇒ L'; returns
    fn statement(&mut self, result: &Type, s: &Node) -> Checked<bool> {
        match s.kind() {
            "var" => {
                let t = self.expression(&s["value"])?;
                require(!self.locals.contains_key(s.text("name")), "typ_decl", s)?;
                self.locals.insert(s.text("name").into(), t);
                Ok(false)
            }
            "return" if !s["value"].is_null() => {
                let t = self.expression(&s["value"])?;
                require(self.subtype(&t, result), "typ_retT", s)?;
                Ok(true)
            }
            // Your work: the other statements.
            _ => unfinished(s),
        }
    }

    /// H;G;L;rt ⊢ b; returns
    fn block(&self, result: &Type, body: &[Node]) -> Checked<bool> {
        let (mut inside, mut returns) = (self.clone(), false);
        for s in body {
            require(!returns, "typ_stmts", s)?;
            returns = inside.statement(result, s)?;
        }
        Ok(returns)
    }
}

/// ⊢ prog
fn program(declarations: &[Node]) -> Checked<()> {
    let mut context = Context {
        globals: built_ins(),
        locals: HashMap::new(),
    };
    // Your work: the passes that fill H and G, and the other premises of typ_fdeclok.
    for d in declarations {
        if d.kind() != "function" {
            unfinished(d);
        }
        let binding = |p: &Node| (p.text("name").into(), Type::of(&p["type"]));
        context.locals = d.list("params").iter().map(binding).collect();
        let returns = context.block(&Type::of(&d["result"]), d.list("body"))?;
        require(returns, "typ_fdeclok", d)?;
    }
    Ok(())
}

fn main() {
    match program(read_program().list("declarations")) {
        Ok(()) => println!("accept"),
        Err(reason) => println!("reject: {reason}"),
    }
}
