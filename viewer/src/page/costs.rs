//! The cost-labelled trees of a program's expressions.

use crate::walk::{block, walk};
use keiko_codegen::{CostTree, Layout, Options};
use keiko_ir::Part;
use keiko_source::abbreviate;
use serde::Serialize;
use std::collections::BTreeMap;

/// A larger expression could not be read as a picture.
const MAX_PARTS: usize = 150;
const MAX_TITLE_CHARS: usize = 80;

#[derive(Serialize)]
pub(super) struct Expression {
    text: String,
    tree: Node,
}

/// A label, a cost, what is unusual about the order, and the operands.
#[derive(Serialize)]
struct Node(String, u32, &'static str, Vec<Node>);

pub(super) fn by_line(layout: &Layout<'_>, options: Options) -> BTreeMap<u32, Vec<Expression>> {
    let mut lines: BTreeMap<u32, Vec<Expression>> = BTreeMap::new();
    for (id, function) in layout.program().functions() {
        for visit in walk(block(&function.body), function.line).filter(|it| !it.is_in_expression) {
            let Part::Expr(expr) = visit.part else {
                continue;
            };
            if walk([visit.part].into_iter(), 0).nth(MAX_PARTS).is_some() {
                continue;
            }
            let tree = layout.evaluation(id, expr, options).tree;
            if !tree.operands.is_empty() {
                let text =
                    abbreviate(&layout.program().show(tree.expr), MAX_TITLE_CHARS).into_owned();
                lines.entry(visit.line).or_default().push(Expression {
                    text,
                    tree: node(&tree),
                });
            }
        }
    }
    lines
}

fn node(tree: &CostTree<'_>) -> Node {
    let order = match (tree.right_first, tree.swaps) {
        (true, true) => "right first, SWAP",
        (true, false) => "right first",
        (false, _) => "",
    };
    Node(
        tree.label.clone(),
        tree.cost,
        order,
        tree.operands.iter().map(node).collect(),
    )
}
