//! The syntax tree of the program to compile. See one with `keiko build --emit ast FILE`.

// No lab needs all of this.
#![allow(dead_code)]

use std::ops::Index;
use std::process::{exit, Command, Stdio};
use std::{env, fs};

use crate::json;

/// A part of the tree. An object has a `kind`, a `line`, and keys that depend on its kind.
/// `&node["left"]` is the part under a key, or `Null` if there is no such key.
#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Null,
    Boolean(bool),
    Number(i64),
    Text(String),
    List(Vec<Node>),
    Object(Vec<(String, Node)>),
}

impl Node {
    pub fn kind(&self) -> &str {
        self.text("kind")
    }

    pub fn text(&self, key: &str) -> &str {
        self[key].as_str().unwrap_or_else(|| self.lacks(key))
    }

    /// `true` and `false` count as 1 and 0.
    pub fn number(&self, key: &str) -> i64 {
        match self[key] {
            Node::Number(number) => number,
            Node::Boolean(truth) => truth.into(),
            _ => self.lacks(key),
        }
    }

    pub fn list(&self, key: &str) -> &[Node] {
        match &self[key] {
            Node::List(nodes) => nodes,
            _ => self.lacks(key),
        }
    }

    pub fn names(&self) -> Vec<String> {
        let names = self.list("names").iter().filter_map(Node::as_str);
        names.map(String::from).collect()
    }

    pub fn as_str(&self) -> Option<&str> {
        match self {
            Node::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn is_null(&self) -> bool {
        *self == Node::Null
    }

    fn lacks(&self, key: &str) -> ! {
        panic!("no `{key}` of that type in {self:?}");
    }
}

impl Index<&str> for Node {
    type Output = Node;

    fn index(&self, key: &str) -> &Node {
        let Node::Object(entries) = self else {
            return &Node::Null;
        };
        let entry = entries.iter().find(|(name, _)| name == key);
        entry.map_or(&Node::Null, |(_, node)| node)
    }
}

impl PartialEq<&str> for Node {
    fn eq(&self, text: &&str) -> bool {
        self.as_str() == Some(text)
    }
}

/// The tree that the grader supplies, or else the tree of the file on the command line.
pub fn read_program() -> Node {
    let text = match env::var_os("KEIKO_TREE") {
        Some(path) => fs::read(path).expect("the grader writes the tree"),
        None => ask_keiko(),
    };
    json::parse(&String::from_utf8_lossy(&text))["program"].clone()
}

fn ask_keiko() -> Vec<u8> {
    let Some(file) = env::args_os().nth(1) else {
        eprintln!("usage: cargo run -- FILE");
        exit(2);
    };
    let mut keiko = Command::new("keiko");
    keiko.args(["build", "--emit", "ast"]).arg(file);
    let output = keiko.stderr(Stdio::inherit()).output();
    let output = output.expect("keiko is installed");
    if !output.status.success() {
        exit(1);
    }
    output.stdout
}

/// Stops at a part of the language that is still to be written.
pub fn unfinished(node: &Node) -> ! {
    let what = node["op"].as_str().unwrap_or(node.kind());
    eprintln!("line {}: `{what}` is not handled yet", node.number("line"));
    exit(1);
}
