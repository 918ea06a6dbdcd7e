//! LALR look-aheads, as a flow of terminals between the slots of all states.

use super::items::{Items, Next};
use super::skeleton::Core;
use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;
use crate::graph::gather;
use crate::terminal_set::TerminalSet;
use std::ops::Range;

/// A graph with a node for each slot of each state.
pub struct Flow {
    /// By state, and one more: its first node.
    first_node: Vec<usize>,
    /// By node: the look-aheads that arise in its own state, whatever the left context.
    pub spontaneous: Vec<TerminalSet>,
    /// By node: the nodes whose look-aheads it inherits. A kernel item's are in the states before
    /// its own; a predicted nonterminal's are in the same state.
    pub sources: Vec<Vec<usize>>,
}

impl Flow {
    pub fn new(items: &Items, cores: &[Core], budget: &mut Budget) -> Result<Self, OverBudget> {
        let mut first_node = vec![0];
        for core in cores {
            first_node.push(first_node[first_node.len() - 1] + core.slots());
        }
        let nodes = first_node[cores.len()];
        budget.spend(nodes * 12)?;
        let mut spontaneous = vec![TerminalSet::default(); nodes];
        let mut sources = vec![Vec::new(); nodes];
        // Both hold the nodes of the state at hand, and stale ones that are never read.
        let mut node_of_item = vec![0; items.all.len()];
        let mut node_of_callee = vec![0; items.initial.len()];
        let mut seen = vec![false; cores.len()];
        for (index, core) in cores.iter().enumerate() {
            let first_predicted = first_node[index] + core.kernel.len();
            for (place, id) in core.predicted.iter().enumerate() {
                node_of_callee[id.index()] = first_predicted + place;
            }
            if let Some(start) = items.starts.get(index) {
                spontaneous[node_of_callee[start.index()]].insert(items.end);
            }
            for &(item, slot) in &core.items(items) {
                let node = first_node[index] + slot;
                node_of_item[item] = node;
                if let Next::Call { callee, then, is_last } = &items.all[item].next {
                    spontaneous[node_of_callee[callee.index()]].union_with(then);
                    if *is_last {
                        sources[node_of_callee[callee.index()]].push(node);
                    }
                }
            }
            for next in &core.successors(&mut seen) {
                let mut node = first_node[next.index()];
                for &item in &cores[next.index()].kernel {
                    if item != Items::ACCEPTED {
                        sources[node].push(node_of_item[item - 1]);
                    }
                    node += 1;
                }
                budget.spend(3 * (node - first_node[next.index()]))?;
            }
        }
        Ok(Self { first_node, spontaneous, sources })
    }

    #[inline(always)]
    pub fn node(&self, state: usize, slot: usize) -> usize {
        self.first_node[state] + slot
    }

    pub fn nodes(&self, state: usize) -> Range<usize> {
        self.first_node[state]..self.first_node[state + 1]
    }

    /// By node: its look-aheads in any left context.
    pub fn lookaheads(&self) -> Vec<TerminalSet> {
        let mut sets = self.spontaneous.clone();
        gather(&mut sets, &self.sources);
        sets
    }

    /// By node: the look-aheads that it has in every left context, as they arise in its own state.
    pub fn certain(&self, cores: &[Core]) -> Vec<TerminalSet> {
        let mut sources = vec![Vec::new(); self.sources.len()];
        for (state, core) in cores.iter().enumerate() {
            let predicted = self.node(state, core.kernel.len())..self.nodes(state).end;
            for node in predicted {
                sources[node] = self.sources[node].clone();
            }
        }
        let mut sets = self.spontaneous.clone();
        gather(&mut sets, &sources);
        sets
    }

    /// By slot: a state's look-aheads when its kernel has the given ones.
    pub fn within(&self, state: usize, kernel: &[TerminalSet]) -> Vec<TerminalSet> {
        let nodes = self.nodes(state);
        let mut sets = kernel.to_vec();
        let mut sources = vec![Vec::new(); kernel.len()];
        for node in nodes.start + kernel.len()..nodes.end {
            sets.push(self.spontaneous[node].clone());
            sources.push(self.sources[node].iter().map_vec(|source| source - nodes.start));
        }
        gather(&mut sets, &sources);
        sets
    }
}
