//! Oat's types, and those of its built-in functions.

use std::collections::HashMap;

use crate::tree::Node;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Int,
    Bool,
    String,
    /// Only ever a function's result.
    Void,
    Struct(String),
    Array(Box<Type>),
    Function(Vec<Type>, Box<Type>),
    Nullable(Box<Type>),
}

impl Type {
    /// The type that a part of the tree spells.
    pub fn of(node: &Node) -> Type {
        let part = |key| Box::new(Type::of(&node[key]));
        match node.kind() {
            "int" => Type::Int,
            "bool" => Type::Bool,
            "string" => Type::String,
            "void" => Type::Void,
            "struct" => Type::Struct(node.text("name").into()),
            "array" => Type::Array(part("element")),
            "nullable" => Type::Nullable(part("type")),
            _ => {
                let params = node.list("params").iter().map(Type::of);
                Type::Function(params.collect(), part("result"))
            }
        }
    }
}

pub fn built_ins() -> HashMap<String, Type> {
    use Type::{Bool, Int, String, Void};
    let ints = Type::Array(Box::new(Int));
    let signatures = [
        ("print_string", vec![String], Void),
        ("print_int", vec![Int], Void),
        ("print_bool", vec![Bool], Void),
        ("string_of_int", vec![Int], String),
        ("string_cat", vec![String, String], String),
        ("length_of_string", vec![String], Int),
        ("array_of_string", vec![String], ints.clone()),
        ("string_of_array", vec![ints], String),
    ];
    HashMap::from(
        signatures
            .map(|(name, params, result)| (name.into(), Type::Function(params, result.into()))),
    )
}
