//! Hopcroft's minimisation, in O(k n log n) time and O(k n) space for n states and k classes.

use super::dfa::Table;
use super::{Dfa, StateId};
use crate::collections::{CollectVec, Numbers, Sort, mix_bytes};
use std::hash::{Hash, Hasher};

/// The smallest automaton that gives every string the same label.
///
/// States are numbered breadth first from the entries, so equal languages over equal classes give
/// equal automata.
pub fn minimize<L: Clone + Eq + Hash>(dfa: &Dfa<L>) -> Dfa<L> {
    let (table, kept) = quotient(&dfa.table, &equivalent_states(dfa));
    let mut labels = Vec::new();
    for state in &kept {
        labels.push(dfa.labels[state.index()].clone());
    }
    Dfa { table, labels }
}

/// A number for each state, equal for those that no string tells apart. Unreachable states count too.
pub fn equivalent_states<L: Eq + Hash>(dfa: &Dfa<L>) -> Vec<usize> {
    let labels = &dfa.labels[..];
    let hash = |state: usize, hasher: &mut LabelHasher| labels[state].hash(hasher);
    let groups = number_labels(labels.len(), &hash, &|one, other| labels[one] == labels[other]);
    refine(&dfa.table, &groups)
}

struct LabelHasher(u64);

impl Hasher for LabelHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = mix_bytes(self.0, bytes);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// For each state, the number of its label among the distinct ones.
fn number_labels(
    states: usize,
    hash: &dyn Fn(usize, &mut LabelHasher),
    are_equal: &dyn Fn(usize, usize) -> bool,
) -> Vec<usize> {
    let (mut numbers, mut firsts, mut groups) = (Numbers::default(), Vec::new(), Vec::new());
    for state in 0..states {
        let mut hasher = LabelHasher(1);
        hash(state, &mut hasher);
        let group = numbers.number(hasher.0, &|group| are_equal(firsts[group], state));
        if group == firsts.len() {
            firsts.push(state);
        }
        groups.push(group);
    }
    groups
}

/// The table of the blocks that can be reached, numbered breadth first, and one state of each.
fn quotient(table: &Table, block_of: &[usize]) -> (Table, Vec<StateId>) {
    let (mut numbers, mut kept) = (vec![u32::MAX; table.states], Vec::new());
    let mut number = |state: StateId, kept: &mut Vec<StateId>| {
        let number = &mut numbers[block_of[state.index()]];
        if *number == u32::MAX {
            *number = kept.len() as u32;
            kept.push(state);
        }
        StateId::new(*number as usize)
    };
    let (mut entries, mut next, mut done) = (table.entries.clone(), Vec::new(), 0);
    for start in entries.as_flattened_mut() {
        *start = number(*start, &mut kept);
    }
    while done < kept.len() {
        for &target in table.row(kept[done]) {
            next.push(number(target, &mut kept));
        }
        done += 1;
    }
    (Table::new(table.classes.clone(), kept.len(), next, entries), kept)
}

/// [`equivalent_states`], given the number of each state's label. Labels are numbered as they
/// first occur.
fn refine(table: &Table, groups: &[usize]) -> Vec<usize> {
    let (inverse, width) = (Inverse::new(table), table.classes.len());
    let mut partition = Partition::new(groups);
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
        for class in 0..width {
            for target in &splitter {
                let cell = target.index() * width + class;
                let mut edge = inverse.starts[cell];
                while edge < inverse.starts[cell + 1] {
                    partition.mark(inverse.sources[edge as usize]);
                    edge += 1;
                }
            }
            partition.split_marked();
        }
        for block in known..partition.blocks.len() {
            pending.push(block);
        }
    }
    partition.block_of.iter().map_vec(|&block| block as usize)
}

/// The sources of the edges into each state on each class.
struct Inverse {
    starts: Vec<u32>,
    sources: Vec<StateId>,
}

impl Inverse {
    fn new(table: &Table) -> Self {
        let width = table.classes.len();
        let mut starts = vec![0u32; table.states * width + 1];
        for state in StateId::all(table.states) {
            for (class, target) in table.row(state).iter().enumerate() {
                starts[target.index() * width + class] += 1;
            }
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut sources = vec![StateId::default(); total as usize];
        for state in StateId::all(table.states) {
            for (class, target) in table.row(state).iter().enumerate() {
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
    /// One block per group, the largest first.
    fn new(groups: &[usize]) -> Self {
        let mut sizes: Vec<usize> = Vec::new();
        for &group in groups {
            if group == sizes.len() {
                sizes.push(0);
            }
            sizes[group] += 1;
        }
        let mut order = (0..sizes.len()).collect_vec();
        order.order_by_key(|&group| usize::MAX - sizes[group]);
        let (mut blocks, mut ids, mut start) = (Vec::new(), vec![0; sizes.len()], 0);
        for &group in &order {
            ids[group] = blocks.len();
            blocks.push(Block { start, end: start, marked: 0 });
            start += sizes[group];
        }
        let (mut place_of, mut block_of) = (vec![0; groups.len()], vec![0; groups.len()]);
        let mut states = vec![StateId::default(); groups.len()];
        for (state, &group) in groups.iter().enumerate() {
            let block = &mut blocks[ids[group]];
            (place_of[state], block_of[state]) = (block.end as u32, ids[group] as u32);
            states[block.end] = StateId::new(state);
            block.end += 1;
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
