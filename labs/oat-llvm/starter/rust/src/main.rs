//! Oat to LLVM. Try it: cargo run -q tests/example/twice.oat

mod builder;
mod json;
mod tree;
mod types;

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use builder::{llvm_type, signature, Builder};
use tree::{read_program, unfinished, Node};
use types::{built_ins, Type};

const RUNTIME: &str = "declare i8* @oat_malloc(i64)
declare i8* @oat_alloc_array(i64)
declare void @oat_assert_array_length(i64*, i64)
";

/// An Oat type, and the LLVM operand that holds a value of it.
#[derive(Clone)]
struct Value(Type, String);

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {}", llvm_type(&self.0), self.1)
    }
}

/// An Oat type, and the LLVM operand that points to a variable of it.
#[derive(Clone)]
struct Place(Type, String);

#[derive(Clone)]
enum Meaning {
    Function(Value),
    Variable(Place),
}

type Context = HashMap<String, Meaning>;

fn load(b: &mut Builder, Place(t, pointer): &Place) -> Value {
    let instruction = format!("load {0}, {0}* {pointer}", llvm_type(t));
    Value(t.clone(), b.value(&instruction))
}

fn store(b: &mut Builder, value: &Value, Place(t, pointer): &Place) {
    b.emit(&format!("store {value}, {}* {pointer}", llvm_type(t)));
}

/// Makes a local variable, and adds it to the context.
fn declare(b: &mut Builder, c: &mut Context, name: &str, value: &Value) {
    let place = Place(value.0.clone(), b.slot(name, llvm_type(&value.0)));
    store(b, value, &place);
    c.insert(name.into(), Meaning::Variable(place));
}

/// Finds the variable, element or field that an expression names.
fn locate(_b: &mut Builder, c: &Context, e: &Node) -> Place {
    match e.kind() {
        "name" => match &c[e.text("name")] {
            Meaning::Variable(place) => place.clone(),
            Meaning::Function(_) => panic!("the checker lets nobody assign to a function"),
        },
        // Your work: `index` and `field`.
        _ => unfinished(e),
    }
}

fn call(b: &mut Builder, c: &Context, e: &Node) -> Value {
    let callee = expression(b, c, &e["callee"]);
    let Type::Function(_, result) = &callee.0 else {
        panic!("the checker lets nobody call anything else");
    };
    let mut arguments = Vec::new();
    for argument in e.list("args").iter().rev() {
        arguments.insert(0, expression(b, c, argument).to_string());
    }
    let code = b.value(&format!("bitcast {callee} to {}*", signature(&callee.0)));
    let arguments = arguments.join(", ");
    let instruction = format!("call {} {code}({arguments})", llvm_type(result));
    if **result == Type::Void {
        b.emit(&instruction);
        return Value(Type::Void, String::new());
    }
    Value(*result.clone(), b.value(&instruction))
}

fn byte(node: &Node) -> u8 {
    match node {
        Node::Number(number) => *number as u8,
        _ => panic!("{node:?} is not a byte"),
    }
}

/// Emits the code for an expression, and says where its value is.
fn expression(b: &mut Builder, c: &Context, e: &Node) -> Value {
    match e.kind() {
        "int" => Value(Type::Int, e.number("value").to_string()),
        "string" => {
            let bytes: Vec<u8> = e.list("bytes").iter().map(byte).collect();
            Value(Type::String, b.string(&bytes))
        }
        "name" => match &c[e.text("name")] {
            Meaning::Function(value) => value.clone(),
            Meaning::Variable(place) => load(b, place),
        },
        "call" => call(b, c, e),
        "binary" => {
            let instruction = match e.text("op") {
                "+" => "add",
                "-" => "sub",
                // Your work: the other operators.
                _ => unfinished(e),
            };
            let (left, right) = (expression(b, c, &e["left"]), expression(b, c, &e["right"]));
            let result = b.value(&format!("{instruction} {left}, {}", right.1));
            Value(Type::Int, result)
        }
        // Your work: the other expressions.
        _ => unfinished(e),
    }
}

/// Emits the code for a statement, and leaves the context ready for the next one.
fn statement(b: &mut Builder, c: &mut Context, s: &Node) {
    match s.kind() {
        "var" => {
            let value = expression(b, c, &s["value"]);
            declare(b, c, s.text("name"), &value);
        }
        "assign" => {
            let target = locate(b, c, &s["target"]);
            let value = expression(b, c, &s["value"]);
            store(b, &value, &target);
        }
        "call" => {
            call(b, c, s);
        }
        "return" if s["value"].is_null() => b.terminate("ret void"),
        "return" => {
            let value = expression(b, c, &s["value"]);
            b.terminate(&format!("ret {value}"));
        }
        // Your work: `if`, `if_nonnull`, `while` and `for`.
        _ => unfinished(s),
    }
}

fn block(b: &mut Builder, c: &Context, body: &[Node]) {
    let mut inside = c.clone();
    for s in body {
        statement(b, &mut inside, s);
    }
}

fn function_value(symbol: &str, t: Type) -> Meaning {
    let operand = format!("bitcast ({}* @{symbol} to i8*)", signature(&t));
    Meaning::Function(Value(t, operand))
}

/// The program's names get a prefix, so that a function may be called `main` or `malloc`.
fn symbol(d: &Node) -> String {
    format!("oat.{}", d.text("name"))
}

fn parameter_types(d: &Node) -> Vec<Type> {
    let params = d.list("params").iter();
    params.map(|p| Type::of(&p["type"])).collect()
}

fn define(mut c: Context, d: &Node) {
    let types = parameter_types(d);
    let params: Vec<_> = types.iter().map(llvm_type).collect();
    let mut b = Builder::new(&symbol(d), llvm_type(&Type::of(&d["result"])), &params);
    for (number, (p, t)) in d.list("params").iter().zip(types).enumerate() {
        let argument = Value(t, format!("%arg{number}"));
        declare(&mut b, &mut c, p.text("name"), &argument);
    }
    block(&mut b, &c, d.list("body"));
    b.finish();
}

fn main() {
    let program = read_program();
    let declarations = program.list("declarations");
    let functions = || declarations.iter().filter(|d| d.kind() == "function");

    println!("{RUNTIME}");
    let mut c = Context::new();
    for (name, t) in BTreeMap::from_iter(built_ins()) {
        let heading = signature(&t).replacen(' ', &format!(" @{name}"), 1);
        println!("declare {heading}");
        c.insert(name.clone(), function_value(&name, t));
    }
    println!();
    for d in functions() {
        let t = Type::Function(parameter_types(d), Type::of(&d["result"]).into());
        c.insert(d.text("name").into(), function_value(&symbol(d), t));
    }

    let mut entry = Builder::new("program", "i64", &["i64", "i8*"]);
    for d in declarations {
        if d.kind() != "function" {
            // Your work: remember each struct, and give each global its value here.
            unfinished(d);
        }
    }
    let status = entry.value("call i64 @oat.program(i64 %arg0, i8* %arg1)");
    entry.terminate(&format!("ret i64 {status}"));
    entry.finish();

    for d in functions() {
        define(c.clone(), d);
    }
}
