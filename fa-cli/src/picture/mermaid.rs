//! Writes Mermaid flowcharts. Nodes are numbered, so a name appears only inside a quoted label.

use fa_compile::emit::lexer::Notation::Mermaid;

use super::{Diagram, label};
use crate::tree::Tree;

pub fn diagram(diagram: &Diagram) -> String {
    let mut lines = vec!["flowchart LR".to_owned()];
    for (index, state) in diagram.states.iter().enumerate() {
        let text = Mermaid.label(&state.lines);
        lines.push(match state.accepting {
            true => format!("s{index}((({text})))"),
            false => format!("s{index}(({text}))"),
        });
    }
    for state in diagram.starts() {
        lines.push(format!("start{state}[\" \"] --> s{state}"));
        lines.push(format!("style start{state} fill:none,stroke:none"));
    }
    for arrow in &diagram.arrows {
        lines.push(format!("s{} -->|{}| s{}", arrow.from, Mermaid.label(&arrow.lines), arrow.to));
    }
    if !diagram.caption.is_empty() {
        lines.push(format!("caption[{}]", Mermaid.label(&diagram.caption)));
        lines.push("style caption fill:none,stroke:none".to_owned());
    }
    lines.join("\n    ") + "\n"
}

pub fn tree(tree: &Tree) -> String {
    let mut lines = vec!["flowchart TD".to_owned()];
    for (index, (node, parent)) in tree.nodes().iter().zip(tree.parents()).enumerate() {
        let text = Mermaid.label(&[label(&node.label())]);
        lines.push(match node.is_terminal() {
            true => format!("n{index}[{text}]"),
            false => format!("n{index}([{text}])"),
        });
        lines.extend(parent.map(|parent| format!("n{parent} --- n{index}")));
    }
    lines.join("\n    ") + "\n"
}
