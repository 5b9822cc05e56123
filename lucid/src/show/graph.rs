//! The dependency graph and the goal graph of each block, for Graphviz. Names need no escaping.

use rustc_hash::FxHashSet;

use crate::compile::Compiled;
use crate::equations::{Definition, StreamId};
use crate::graph::arcs;

/// Goals are boxes, nested blocks are double boxes, and quiescent streams are shaded.
pub(crate) fn graph(compiled: &Compiled<'_>) -> String {
    let (equations, quiescence) = (&compiled.analysis.equations, &compiled.analysis.quiescence);
    let node = |prefix: char, stream: StreamId| {
        let shape = match equations[stream].definition {
            Definition::Asa(..) => ", shape=box",
            Definition::Block(_) => ", shape=box, peripheries=2",
            _ => "",
        };
        let shade = if quiescence.changes_with(stream).is_none() {
            ", style=filled"
        } else {
            ""
        };
        format!(
            "    {prefix}{} [label=\"{}\"{shape}{shade}];\n",
            stream.0, equations[stream].name
        )
    };

    let mut dot = String::from("digraph lucid {\n");
    for (number, block) in equations.blocks.iter().enumerate() {
        dot += &format!(
            "  subgraph cluster_streams{number} {{\n    label=\"dependencies in {}\";\n",
            block.name
        );
        dot.extend(block.streams.iter().map(|&stream| node('s', stream)));
        let mut drawn = FxHashSet::default();
        for arc in block
            .streams
            .iter()
            .flat_map(|&stream| arcs(equations, stream))
        {
            let line = format!(
                "    s{} -> s{} [label=\" {}\"];\n",
                arc.from.0, arc.to.0, arc.weight
            );
            if drawn.insert(line.clone()) {
                dot += &line;
            }
        }
        dot += "  }\n";
    }
    for block in compiled.blocks.iter().rev() {
        let (number, name) = (block.id.0, &equations[block.id].name);
        dot += &format!("  subgraph cluster_goals{number} {{\n    label=\"goals in {name}\";\n");
        for goal in &block.goals {
            dot += &node('g', goal.stream);
            dot.extend(
                goal.calls
                    .iter()
                    .map(|callee| format!("    g{} -> g{};\n", goal.stream.0, callee.0)),
            );
        }
        dot += "  }\n";
    }
    dot + "}\n"
}
