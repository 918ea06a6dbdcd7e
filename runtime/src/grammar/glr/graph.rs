//! The graph-structured stack: a node is a state, and its edges lead to what may lie under it.

use crate::grammar::table::State;
use alloc::vec;
use alloc::vec::Vec;

/// No node, edge or task.
pub const NONE: u32 = u32::MAX;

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
}

impl<V: Copy> Graph<V> {
    pub fn new() -> Self {
        Self { nodes: Vec::new(), edges: Vec::new() }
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
