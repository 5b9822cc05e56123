//! A derivation as a flat list, for other programs. Readers of JSON limit nesting; this has none.

use keiko_source::Location;
use serde::Serialize;

use crate::derivation::{Derivation, Status};

const VERSION: u32 = 1;

#[derive(Serialize)]
struct JsonNode<'d> {
    id: usize,
    rule: Option<&'d str>,
    judgment: &'d str,
    premises: &'d [usize],
    status: &'d str,
    #[serde(skip_serializing_if = "Option::is_none")]
    needed: Option<&'d str>,
    #[serde(flatten)]
    location: Option<Location>,
}

#[derive(Serialize)]
struct JsonContext<'d> {
    name: &'d str,
    definition: &'d str,
}

impl Derivation {
    /// The derivation as a JSON object with `version`, `holds`, `roots`, `contexts` and `nodes`.
    ///
    /// Each node has its `id`, its `rule` (null for a side condition), its `judgment`, the ids of
    /// its `premises` and a `status` of `holds`, `fails` or `unproved`. It may also have `needed`,
    /// `line` and `column`.
    pub fn to_json(&self) -> String {
        let contexts = self.contexts().iter();
        let contexts = contexts.map(|each| JsonContext {
            name: &each.name,
            definition: &each.definition,
        });
        let nodes = self.nodes().iter().enumerate().map(|(id, node)| JsonNode {
            id,
            rule: node.rule.map(|rule| rule.name),
            judgment: &node.judgment,
            premises: &node.premises,
            status: node.status.name(),
            needed: node.needed.as_deref(),
            location: node.location,
        });
        format!(
            "{{\"version\":{VERSION},\"holds\":{},\"roots\":{:?},\n\"contexts\":{},\n\"nodes\":{}}}\n",
            self.holds(),
            self.roots(),
            one_to_a_line(contexts),
            one_to_a_line(nodes),
        )
    }
}

impl Status {
    /// The word for it in JSON, and its class in HTML.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Fails => "fails",
            Self::Unproved => "unproved",
        }
    }
}

/// An array that is easy to search and to compare.
fn one_to_a_line(items: impl Iterator<Item = impl Serialize>) -> String {
    let mut array = String::from("[");
    for (index, item) in items.enumerate() {
        array += if index == 0 { "\n" } else { ",\n" };
        array += &serde_json::to_string(&item).expect("text and numbers can be written as JSON");
    }
    array + "]"
}
