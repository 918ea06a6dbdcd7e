//! The graph-structured stack: a node is a state, and its edges lead to what may lie under it.

use crate::grammar::table::State;
use alloc::vec;
use alloc::vec::Vec;

/// No node, edge or task.
pub const NONE: u32 = u32::MAX;

const SEEN: usize = 256;

#[derive(Clone, Copy)]
pub struct Node {
    pub state: State,
    /// How many terminals had been read when it was pushed.
    pub position: u32,
    pub first_edge: u32,
    /// The newest task of the current level that has come to it.
    pub first_task: u32,
}

#[derive(Clone, Copy)]
pub struct Edge<V> {
    pub to: u32,
    pub next: u32,
    /// The derivations of the symbol between the two states.
    pub value: V,
}

pub struct Graph<V> {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge<V>>,
    /// Nodes that [`Graph::canonical`] has seen, by a hash. Any of them may be stale.
    seen: [u32; SEEN],
}

impl<V: Copy> Graph<V> {
    pub fn new() -> Self {
        Self { nodes: Vec::new(), edges: Vec::new(), seen: [NONE; SEEN] }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) + size_of_val(&self.edges[..])
    }

    #[inline]
    pub fn add_node(&mut self, state: State, position: u32) -> u32 {
        self.nodes.push(Node { state, position, first_edge: NONE, first_task: NONE });
        self.nodes.len() as u32 - 1
    }

    #[inline]
    pub fn add_edge(&mut self, from: u32, to: u32, value: V) {
        let first = &mut self.nodes[from as usize].first_edge;
        let next = core::mem::replace(first, self.edges.len() as u32);
        self.edges.push(Edge { to, next, value });
    }

    /// What lies under a node, if it can only be one thing.
    pub fn only_edge(&self, node: u32) -> Option<u32> {
        let edge = self.edges.get(self.nodes[node as usize].first_edge as usize)?;
        (edge.next == NONE).then_some(edge.to)
    }

    /// An earlier node that stands for the same stacks, if one is known, else the node itself.
    ///
    /// Where a rule may begin at any of many places, such as anywhere in a run of spaces, this
    /// keeps the stacks from multiplying. It forgets positions, so it does not serve for trees.
    pub fn canonical(&mut self, node: u32) -> u32 {
        let Some(under) = self.only_edge(node) else { return node };
        let state = self.nodes[node as usize].state;
        let hash = (state.offset() ^ under.rotate_left(16)).wrapping_mul(0x9E37_79B9);
        let slot = (hash >> (u32::BITS - SEEN.ilog2())) as usize;
        let twin = self.seen[slot];
        let has_state = self.nodes.get(twin as usize).is_some_and(|twin| twin.state == state);
        if !has_state || self.only_edge(twin) != Some(under) {
            self.seen[slot] = node;
        }
        self.seen[slot]
    }

    /// Keeps only what `roots` reach, and renumbers them. Each node's edges end up side by side.
    pub fn collect<'a>(&mut self, roots: impl Iterator<Item = &'a mut u32>) {
        let old = core::mem::replace(self, Self::new());
        let mut moved = vec![NONE; old.nodes.len()];
        let mut keep = |node: u32, nodes: &mut Vec<Node>| {
            if moved[node as usize] == NONE {
                moved[node as usize] = nodes.len() as u32;
                nodes.push(old.nodes[node as usize]);
            }
            moved[node as usize]
        };
        roots.for_each(|root| *root = keep(*root, &mut self.nodes));
        let mut done = 0;
        while let Some(node) = self.nodes.get_mut(done) {
            let mut at = core::mem::replace(&mut node.first_edge, NONE);
            while let Some(edge) = old.edges.get(at as usize) {
                let to = keep(edge.to, &mut self.nodes);
                self.add_edge(done as u32, to, edge.value);
                at = edge.next;
            }
            done += 1;
        }
    }
}
