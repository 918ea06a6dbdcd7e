//! A syntax tree as the command shows it: as indented text, as JSON, or in a picture.
//!
//! It is a flat list, so a tree of any depth is walked without recursion.

use std::fmt;
use std::ops::Range;

use fa_automata::collections::CollectVec;
use serde_json::json;

use crate::io::escape::{quoted, visible};

/// Past this depth a line gives its depth as a number, or a long list would print a square of
/// spaces.
const DEEPEST_INDENT: usize = 48;

pub struct Node {
    /// 0 for the root.
    pub depth: usize,
    pub span: Range<usize>,
    pub kind: Kind,
}

pub enum Kind {
    Rule(String),
    /// Text of the input, with the name of its token where the text does not tell it.
    Terminal {
        token: Option<String>,
        text: String,
    },
    /// A token that a repair inserted, by its name.
    Missing(String),
    /// Text that a repair deleted.
    Deleted(String),
    /// The only child of a rule that derives the empty string directly.
    Empty,
}

impl Node {
    pub fn is_terminal(&self) -> bool {
        matches!(self.kind, Kind::Terminal { .. } | Kind::Missing(_) | Kind::Deleted(_))
    }

    pub fn label(&self) -> String {
        match &self.kind {
            Kind::Rule(name) => visible(name).into_owned(),
            Kind::Terminal { token: None, text } => quoted(text),
            Kind::Terminal { token: Some(token), text } => {
                format!("{} {}", visible(token), quoted(text))
            }
            Kind::Missing(token) => format!("missing {}", visible(token)),
            Kind::Deleted(text) => format!("deleted {}", quoted(text)),
            Kind::Empty => "ε".to_owned(),
        }
    }
}

/// Nodes in preorder.
pub struct Tree {
    nodes: Vec<Node>,
}

impl Tree {
    /// Takes rules and terminals in preorder, and puts ε under each rule that has no children.
    pub fn new(preorder: impl IntoIterator<Item = Node>) -> Self {
        let mut nodes = Vec::new();
        let mut preorder = preorder.into_iter().peekable();
        while let Some(node) = preorder.next() {
            let childless =
                !node.is_terminal() && preorder.peek().is_none_or(|next| next.depth <= node.depth);
            let (depth, span) = (node.depth + 1, node.span.clone());
            nodes.push(node);
            if childless {
                nodes.push(Node { depth, span, kind: Kind::Empty });
            }
        }
        Self { nodes }
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The index of each node's parent.
    pub fn parents(&self) -> Vec<Option<usize>> {
        let mut path = Vec::new();
        let parent = |(index, node): (usize, &Node)| {
            path.truncate(node.depth);
            let parent = path.last().copied();
            path.push(index);
            parent
        };
        self.nodes.iter().enumerate().map_vec(parent)
    }

    /// Nested objects: `rule`, `start`, `end` and `children`, or `token`, `text`, `start` and
    /// `end`. A repair has `missing` or `deleted` in place of `token` and `text`.
    pub fn json(&self) -> String {
        let (mut out, mut open) = (String::new(), 0);
        for node in &self.nodes {
            let Range { start, end } = node.span;
            let object = match &node.kind {
                Kind::Rule(name) => {
                    format!(r#"{{"rule":{},"start":{start},"end":{end},"children":["#, json!(name))
                }
                Kind::Terminal { token, text } => {
                    format!(
                        r#"{{"token":{},"text":{},"start":{start},"end":{end}}}"#,
                        json!(token),
                        json!(text)
                    )
                }
                Kind::Missing(token) => {
                    format!(r#"{{"missing":{},"start":{start},"end":{end}}}"#, json!(token))
                }
                Kind::Deleted(text) => {
                    format!(r#"{{"deleted":{},"start":{start},"end":{end}}}"#, json!(text))
                }
                Kind::Empty => continue,
            };
            out += &"]}".repeat(open - node.depth);
            if out.ends_with('}') {
                out.push(',');
            }
            out += &object;
            open = node.depth + usize::from(!node.is_terminal());
        }
        out + &"]}".repeat(open)
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parents = self.parents();
        let mut last_child = vec![0; self.nodes.len()];
        for (index, parent) in parents.iter().enumerate() {
            if let Some(parent) = parent {
                last_child[*parent] = index;
            }
        }
        // For each ancestor below the root, whether a sibling of it is still to come.
        let mut continues: Vec<bool> = Vec::new();
        for (index, (node, parent)) in self.nodes.iter().zip(parents).enumerate() {
            if let Some(parent) = parent {
                continues.truncate(node.depth - 1);
                for &continues in continues.iter().take(DEEPEST_INDENT) {
                    f.write_str(if continues { "│ " } else { "  " })?;
                }
                let is_last = last_child[parent] == index;
                match continues.len() > DEEPEST_INDENT {
                    true => write!(f, "[{}] ", node.depth)?,
                    false => f.write_str(if is_last { "└ " } else { "├ " })?,
                }
                continues.push(!is_last);
            }
            match node.kind {
                Kind::Rule(_) => writeln!(f, "{} {:?}", node.label(), node.span)?,
                _ => writeln!(f, "{}", node.label())?,
            }
        }
        Ok(())
    }
}
