//! Writes Mermaid flowcharts. Nodes are numbered, so a name appears only inside a quoted label.

use super::{Diagram, label};
use crate::tree::Tree;

pub fn diagram(diagram: &Diagram) -> String {
    let mut lines = vec!["flowchart LR".to_owned()];
    for (index, state) in diagram.states.iter().enumerate() {
        let text = quote(&state.lines);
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
        lines.push(format!("s{} -->|{}| s{}", arrow.from, quote(&arrow.lines), arrow.to));
    }
    lines.join("\n    ") + "\n"
}

pub fn tree(tree: &Tree) -> String {
    let mut lines = vec!["flowchart TD".to_owned()];
    for (index, (node, parent)) in tree.nodes().iter().zip(tree.parents()).enumerate() {
        let text = quote(&[label(&node.label())]);
        lines.push(match node.is_terminal() {
            true => format!("n{index}[{text}]"),
            false => format!("n{index}([{text}])"),
        });
        lines.extend(parent.map(|parent| format!("n{parent} --- n{index}")));
    }
    lines.join("\n    ") + "\n"
}

/// Mermaid reads HTML, Markdown, icons and formulas in a label, so all ASCII punctuation but the
/// harmless few is written as a numeric entity.
fn quote(lines: &[String]) -> String {
    let escape = |line: &String| -> String {
        let entity = |c: char| match c.is_ascii_punctuation() && !",/".contains(c) {
            true => format!("#{};", u32::from(c)),
            false => c.to_string(),
        };
        if line.is_empty() { " ".to_owned() } else { line.chars().map(entity).collect() }
    };
    format!("\"{}\"", lines.iter().map(escape).collect::<Vec<_>>().join("<br>"))
}
