//! Writes Graphviz's DOT. Nodes are numbered, so a name appears only inside a quoted label.

use fa_compile::emit::lexer::Notation::Dot;

use super::{Diagram, label};
use crate::tree::Tree;

pub fn diagram(diagram: &Diagram) -> String {
    let mut lines = vec!["rankdir=LR".to_owned(), "node [shape=circle]".to_owned()];
    if !diagram.caption.is_empty() {
        lines.push(format!("label={}", Dot.label(&diagram.caption)));
    }
    for (index, state) in diagram.states.iter().enumerate() {
        let shape = if state.accepting { ", shape=doublecircle" } else { "" };
        lines.push(format!("s{index} [label={}{shape}]", Dot.label(&state.lines)));
    }
    for state in diagram.starts() {
        lines.push(format!("start{state} [shape=point, style=invis]"));
        lines.push(format!("start{state} -> s{state}"));
    }
    for arrow in &diagram.arrows {
        lines.push(format!("s{} -> s{} [label={}]", arrow.from, arrow.to, Dot.label(&arrow.lines)));
    }
    graph(&lines)
}

pub fn tree(tree: &Tree) -> String {
    let mut lines = vec!["ordering=out".to_owned(), "edge [arrowhead=none]".to_owned()];
    for (index, (node, parent)) in tree.nodes().iter().zip(tree.parents()).enumerate() {
        let shape = if node.is_terminal() { ", shape=box" } else { "" };
        lines.push(format!("n{index} [label={}{shape}]", Dot.label(&[label(&node.label())])));
        lines.extend(parent.map(|parent| format!("n{parent} -> n{index}")));
    }
    graph(&lines)
}

fn graph(statements: &[String]) -> String {
    format!("digraph {{\n    {};\n}}\n", statements.join(";\n    "))
}
