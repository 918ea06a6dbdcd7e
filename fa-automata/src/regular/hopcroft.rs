//! Hopcroft's minimisation, in O(k n log n) time and O(k n) space for n states and k classes.

use super::{Dfa, StateId};
use crate::collections::{CollectVec, Sort};
use std::collections::HashMap;
use std::hash::Hash;

/// The smallest automaton that gives every string the same label.
///
/// States are numbered breadth first from the entries, so equal languages over equal classes give
/// equal automata.
pub fn minimize<L: Clone + Eq + Hash>(dfa: &Dfa<L>) -> Dfa<L> {
    let block_of = equivalent_states(dfa);
    let mut numbers = vec![None; dfa.len()];
    let mut order = Vec::new();
    let mut number =
        |state: StateId, order: &mut Vec<StateId>| match numbers[block_of[state.index()]] {
            Some(number) => number,
            None => {
                order.push(state);
                *numbers[block_of[state.index()]].insert(StateId::new(order.len() - 1))
            }
        };
    let entries =
        dfa.entries().iter().map_vec(|starts| starts.map(|start| number(start, &mut order)));
    let (mut next, mut labels) = (Vec::new(), Vec::new());
    while let Some(&state) = order.get(labels.len()) {
        for &target in dfa.row(state) {
            next.push(number(target, &mut order));
        }
        labels.push(dfa.label(state).clone());
    }
    Dfa::with_entries(dfa.classes().clone(), next, labels, entries)
}

/// A number for each state, equal for those that no string tells apart. Unreachable states count too.
pub fn equivalent_states<L: Eq + Hash>(dfa: &Dfa<L>) -> Vec<usize> {
    let inverse = Inverse::new(dfa);
    let mut partition = Partition::by_label(dfa.labels());
    let mut splitter = Vec::new();
    // Splitting by all blocks but one settles that one too. A split makes its smaller half a new
    // block, so the blocks still to be used are always the newest.
    let mut pending = (1..partition.blocks.len()).collect_vec();
    while let Some(block) = pending.pop() {
        splitter.clear();
        splitter.extend_from_slice(
            &partition.states[partition.blocks[block].start..partition.blocks[block].end],
        );
        let known = partition.blocks.len();
        for class in 0..dfa.classes().len() {
            for target in &splitter {
                let cell = target.index() * dfa.classes().len() + class;
                let mut edge = inverse.starts[cell];
                while edge < inverse.starts[cell + 1] {
                    partition.mark(inverse.sources[edge as usize]);
                    edge += 1;
                }
            }
            partition.split_marked();
        }
        pending.extend(known..partition.blocks.len());
    }
    partition.block_of.into_iter().map_vec(|block| block as usize)
}

/// The sources of the edges into each state on each class.
struct Inverse {
    starts: Vec<u32>,
    sources: Vec<StateId>,
}

impl Inverse {
    fn new<L>(dfa: &Dfa<L>) -> Self {
        let width = dfa.classes().len();
        let mut starts = vec![0u32; dfa.len() * width + 1];
        for state in dfa.states() {
            for (class, target) in dfa.row(state).iter().enumerate() {
                starts[target.index() * width + class] += 1;
            }
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut sources = vec![StateId::default(); total as usize];
        for state in dfa.states() {
            for (class, target) in dfa.row(state).iter().enumerate() {
                let start = &mut starts[target.index() * width + class];
                *start -= 1;
                sources[*start as usize] = state;
            }
        }
        Self { starts, sources }
    }
}

/// A range of [`Partition::states`], whose first `marked` states are marked.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    marked: usize,
}

/// The states, grouped into blocks that can be split in time linear in the marked part.
struct Partition {
    states: Vec<StateId>,
    place_of: Vec<u32>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
}

impl Partition {
    /// One block per label, the largest first.
    fn by_label<L: Eq + Hash>(labels: &[L]) -> Self {
        let mut ids = HashMap::new();
        let mut groups: Vec<Vec<StateId>> = Vec::new();
        for (state, label) in StateId::all(labels.len()).zip(labels) {
            let group = *ids.entry(label).or_insert(groups.len());
            groups.resize_with(ids.len(), Vec::new);
            groups[group].push(state);
        }
        groups.order_by_key(|group| std::cmp::Reverse(group.len()));
        let (mut place_of, mut block_of) = (vec![0; labels.len()], vec![0; labels.len()]);
        let (mut states, mut blocks) = (Vec::new(), Vec::new());
        for group in groups {
            for &state in &group {
                place_of[state.index()] = states.len() as u32;
                block_of[state.index()] = blocks.len() as u32;
                states.push(state);
            }
            blocks.push(Block { start: states.len() - group.len(), end: states.len(), marked: 0 });
        }
        Self { states, place_of, block_of, blocks, touched: Vec::new() }
    }

    /// Marks a state that is not yet marked.
    fn mark(&mut self, state: StateId) {
        let id = self.block_of[state.index()];
        let block = &mut self.blocks[id as usize];
        if block.end - block.start == 1 {
            return;
        }
        if block.marked == 0 {
            self.touched.push(id);
        }
        let (from, to) = (self.place_of[state.index()], block.start + block.marked);
        block.marked += 1;
        let displaced = self.states[to];
        (self.states[to], self.states[from as usize]) = (state, displaced);
        (self.place_of[displaced.index()], self.place_of[state.index()]) = (from, to as u32);
    }

    /// Splits every partly marked block, and clears the marks.
    fn split_marked(&mut self) {
        while let Some(id) = self.touched.pop() {
            let block = &mut self.blocks[id as usize];
            let middle = block.start + std::mem::take(&mut block.marked);
            let mut smaller = *block;
            if middle == block.end {
                continue;
            } else if middle - block.start <= block.end - middle {
                (smaller.end, block.start) = (middle, middle);
            } else {
                (smaller.start, block.end) = (middle, middle);
            }
            for state in &self.states[smaller.start..smaller.end] {
                self.block_of[state.index()] = self.blocks.len() as u32;
            }
            self.blocks.push(smaller);
        }
    }
}
