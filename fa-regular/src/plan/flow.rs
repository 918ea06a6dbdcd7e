//! Laying a graph out as labelled blocks and loops, so that each edge becomes one jump.
//!
//! The graph's strongly connected components are placed in topological order. Each follows a
//! labelled block that holds all those before it, so a forward edge is a `break`. A component with
//! a cycle is a `loop`, laid out again without the edges to its entries, which become `continue`.
//! Where a loop has several entries, a variable says which to take; the optimiser threads most of
//! those jumps. A node with one way in is written at that place.

use crate::collections::{CollectVec, Sort};
use crate::graph::components;

/// How deep blocks may nest. A deeper graph becomes one loop around one `match`.
const DEPTH_LIMIT: usize = 96;

/// How many nodes may be written one inside another.
const INLINE_LIMIT: usize = 8;

/// The source of a jump from before the graph.
const OUTSIDE: usize = usize::MAX;

/// How to get to a node.
#[derive(Clone, Copy, Debug)]
pub enum Jump {
    /// Write its code here.
    Inline,
    /// Leave the block that its part follows.
    Break(Target),
    /// Go round the loop that it is an entry of.
    Continue(Target),
}

/// Where a jump goes.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    /// The [`Part::label`] of the part.
    pub label: usize,
    /// Whether the part has several entries, so that the jump must name its node.
    pub selects: bool,
}

/// A piece of code that jumps can reach.
#[derive(Clone, Debug)]
pub struct Part {
    /// The number in its labels.
    pub label: usize,
    /// The nodes where it may be entered.
    pub entries: Vec<usize>,
    /// For a loop, the parts that follow its entries inside it.
    pub inside: Option<Vec<Part>>,
}

/// The layout of a graph.
#[derive(Clone, Debug)]
pub struct Flow {
    /// The outermost parts, in order. The code that jumps to the roots comes before them.
    pub parts: Vec<Part>,
    /// For each node, the jump from outside its loop.
    forward: Vec<Jump>,
    /// For each entry of a loop, that loop's nodes, ascending.
    loops: Vec<Vec<usize>>,
}

impl Flow {
    /// Lays out the nodes that `roots` reach. `successors` has one item for each jump in a node's
    /// code, and `roots` one for each jump into the graph.
    pub fn new(successors: &[Vec<usize>], roots: &[usize]) -> Self {
        let mut sources = vec![Vec::new(); successors.len()];
        let mut todo = roots.iter().map_vec(|&root| (OUTSIDE, root));
        while let Some((source, node)) = todo.pop() {
            if sources[node].is_empty() {
                for &next in &successors[node] {
                    todo.push((node, next));
                }
            }
            sources[node].push(source);
        }
        let nodes = (0..successors.len())
            .filter_map_vec(|node| (!sources[node].is_empty()).then_some(node));
        let flow = Self {
            parts: Vec::new(),
            forward: vec![Jump::Inline; successors.len()],
            loops: vec![Vec::new(); successors.len()],
        };
        let mut builder =
            Builder { successors, sources, inline_depth: vec![0; successors.len()], flow };
        let parts = builder.parts(&nodes, 0);
        let parts =
            parts.unwrap_or_else(|| vec![builder.looped(nodes.clone(), &nodes, Vec::new())]);
        Self { parts, ..builder.flow }
    }

    /// The jump to `to` from the code of `from`, or from before the graph.
    pub fn jump(&self, from: Option<usize>, to: usize) -> Jump {
        match (self.forward[to], from) {
            (Jump::Break(target), Some(from)) if self.loops[to].binary_search(&from).is_ok() => {
                Jump::Continue(target)
            }
            (jump, _) => jump,
        }
    }
}

struct Builder<'a> {
    successors: &'a [Vec<usize>],
    sources: Vec<Vec<usize>>,
    inline_depth: Vec<usize>,
    flow: Flow,
}

impl Builder<'_> {
    /// Lays out `nodes` (ascending) by the edges among them, or gives up past the depth limit.
    fn parts(&mut self, nodes: &[usize], depth: usize) -> Option<Vec<Part>> {
        if depth > DEPTH_LIMIT {
            return None;
        }
        let local = |node: &usize| {
            self.successors[*node].iter().filter_map_vec(|next| nodes.binary_search(next).ok())
        };
        let edges: Vec<Vec<usize>> = nodes.iter().map_vec(local);
        let mut parts = Vec::new();
        let mut components = components(&edges);
        while let Some(mut members) = components.pop() {
            for member in &mut members {
                *member = nodes[*member];
            }
            members.order();
            let node = members[0];
            if members.len() > 1 || self.successors[node].contains(&node) {
                let outside = |source: &usize| members.binary_search(source).is_err();
                let (mut entries, mut rest) = (Vec::new(), Vec::new());
                for &member in &members {
                    let is_entry = self.sources[member].iter().any(outside);
                    if is_entry { &mut entries } else { &mut rest }.push(member);
                }
                let inside = self.parts(&rest, depth + 2)?;
                parts.push(self.looped(entries, &members, inside));
            } else if !self.inlines(node) {
                self.flow.forward[node] = Jump::Break(Target { label: node, selects: false });
                parts.push(Part { label: node, entries: members, inside: None });
            }
        }
        (depth + nesting(&parts) <= DEPTH_LIMIT).then_some(parts)
    }

    fn inlines(&mut self, node: usize) -> bool {
        let [source] = self.sources[node][..] else { return false };
        let around = if source == OUTSIDE { 0 } else { self.inline_depth[source] };
        self.inline_depth[node] = (around + 1) % INLINE_LIMIT;
        self.inline_depth[node] > 0
    }

    fn looped(&mut self, entries: Vec<usize>, members: &[usize], inside: Vec<Part>) -> Part {
        let target = Target { label: entries[0], selects: entries.len() > 1 };
        for &entry in &entries {
            self.flow.forward[entry] = Jump::Break(target);
            self.flow.loops[entry] = members.to_vec();
        }
        Part { label: target.label, entries, inside: Some(inside) }
    }
}

/// How deep the blocks of these parts nest.
fn nesting(parts: &[Part]) -> usize {
    let (mut deepest, mut blocks) = (0, parts.len());
    for part in parts {
        let within = if let Some(inside) = &part.inside { 2 + nesting(inside) } else { 0 };
        deepest = deepest.max(blocks + within);
        blocks -= 1;
    }
    deepest
}
