//! Type inference for FL. Try it: cargo run -q tests/example/negate.fl

mod json;
mod tree;
mod types;

use std::collections::BTreeMap;

use tree::{read_program, unfinished, Node};
use types::{arrow, Solutions, Type};

/// A type in which each use may choose afresh what the `quantified` variables stand for.
#[derive(Clone)]
struct Scheme {
    #[allow(dead_code)] // Until there is `let`.
    quantified: Vec<usize>,
    body: Type,
}

type Context = BTreeMap<String, Scheme>;

/// The context with one more name, which has this type and no other.
fn extended(context: &Context, name: &str, body: Type) -> Context {
    let (mut inner, quantified) = (context.clone(), Vec::new());
    inner.insert(name.into(), Scheme { quantified, body });
    inner
}

/// Makes two types equal by solving variables, or says why that cannot be done.
fn unify(types: &mut Solutions, one: &Type, other: &Type) -> Result<(), String> {
    // Your work: a variable on the right, two arrows, and the occurs check.
    match (types.resolve(one), types.resolve(other)) {
        (one, other) if one == other => {}
        (Type::Variable(variable), other) => types.link(variable, other),
        _ => return Err(format!("{} is not {}", types.show(one), types.show(other))),
    }
    Ok(())
}

fn infer(types: &mut Solutions, node: &Node, context: &Context) -> Result<Type, String> {
    Ok(match node.kind() {
        "int" => Type::Int,
        "bool" => Type::Bool,
        "var" => match context.get(node.text("name")) {
            // Your work, once there is `let`: instantiate the scheme.
            Some(scheme) => scheme.body.clone(),
            None => return Err(format!("{} is not defined", node.text("name"))),
        },
        "negate" => {
            let operand = infer(types, &node["operand"], context)?;
            unify(types, &operand, &Type::Int)?;
            Type::Int
        }
        "fun" => {
            let parameter = types.fresh();
            let inner = extended(context, node.text("parameter"), parameter.clone());
            arrow(parameter, infer(types, &node["body"], &inner)?)
        }
        // Your work: `binary`, `if`, `app`, `let` and `letrec`.
        _ => unfinished(node),
    })
}

fn main() {
    let mut types = Solutions::default();
    let context = extended(&Context::new(), "not", arrow(Type::Bool, Type::Bool));
    match infer(&mut types, &read_program(), &context) {
        Ok(ty) => println!("{}", types.show(&ty)),
        Err(reason) => println!("reject: {reason}"),
    }
}
