//! The subset construction with tags. Exponential at worst, so it spends a budget.
//!
//! A state is a list of threads, best first. In place of each tag's offset, a thread names the
//! register that holds it. Registers are numbered in the order of the threads that name them, so two
//! lists that differ only in that numbering are one state. An edge carries the assignments that
//! bring its source's registers into that order.
//!
//! A tag that a thread has just passed is not stored yet: the thread names the current position.
//! It is stored on the next edge that the thread survives. So a loop such as `(?<n>[0-9]+)` stores
//! nothing until it is left.

use super::distance::places;
use super::graph::Graph;
use super::nfa::Closure;
use super::{ActionId, Assignment, ExitId, RegisterId, TaggedDfa, TaggedNfa};
use crate::budget::{Budget, OverBudget};
use crate::collections::Interner;
use crate::regular::{Dfa, Input, Neighbor, Neighbors, NfaStateId, StateId};

/// In a thread: the tag is at the current position.
const HERE: usize = RegisterId::POSITION.index();
/// In a thread that is taking an edge: the tag is at the position before the edge.
const BEFORE: usize = usize::MAX;
/// In a thread: the tag will be set again before the thread can accept.
const UNUSED: usize = usize::MAX - 1;

/// What a new state is charged beside its threads and its row.
const STATE_COST: usize = 64;
/// What a cell of a row is charged, for all the passes over it.
const CELL_COST: usize = 24;

impl TaggedDfa {
    /// The deterministic form of `nfa`, simplified.
    pub fn new(nfa: &TaggedNfa, budget: &mut Budget) -> Result<Self, OverBudget> {
        let graph = Graph::new(nfa);
        let (places, followed) = places(&graph, nfa.tag_count(), budget)?;
        let mut subsets = Subsets::new(nfa, &graph, &followed, budget)?;
        let classes = nfa.nfa.classes(budget)?;
        let mut set_classes = Vec::new();
        for set in nfa.nfa.sets() {
            budget.spend(set.ranges().len() + classes.len())?;
            set_classes.push(classes.within(set));
        }

        let mut starts = [StateId::new(0); 5];
        for &before in &Neighbor::ALL {
            starts[before as usize] = subsets.start(nfa.starts[before as usize], budget)?;
        }
        let (mut next, mut labels) = (Vec::new(), Vec::new());
        let (mut action_cells, mut exit_cells) = (Vec::new(), Vec::new());
        while labels.len() < subsets.states.count() {
            let threads = subsets.states.get(labels.len()).to_vec();
            budget.spend(STATE_COST + threads.len() + CELL_COST * classes.len())?;
            // For each class, pairs of a thread's offset in `threads` and the state it moves to.
            let mut moves = vec![Vec::new(); classes.len()];
            let (mut exits, mut accepts) = ([None; 5], Neighbors::NONE);
            let size = 1 + followed.len();
            for index in 0..threads.len() / size {
                let thread = &threads[index * size..][..size];
                for edge in nfa.nfa.edges(NfaStateId::new(thread[0])) {
                    let Input::Symbols(set) = edge.input else { continue };
                    budget.spend(set_classes[set.index()].len())?;
                    for class in &set_classes[set.index()] {
                        moves[class.index()].push(index * size);
                        moves[class.index()].push(edge.to.index());
                    }
                }
                for &after in &Neighbor::ALL {
                    if nfa.ends[after as usize].index() == thread[0] {
                        exits[after as usize] =
                            Some(ExitId::new(subsets.exits.intern(&thread[1..])));
                        accepts = accepts.with(after);
                    }
                }
            }
            // Each distinct list of moves, and the first cell that has it.
            let (mut distinct, mut cells) = (Interner::default(), Vec::new());
            for moves in &moves {
                let number = distinct.intern(moves);
                let (target, action) = if number == cells.len() {
                    cells.push(next.len());
                    subsets.step(&threads, moves, budget)?
                } else {
                    (next[cells[number]], action_cells[cells[number]])
                };
                next.push(target);
                action_cells.push(action);
            }
            labels.push(accepts);
            exit_cells.push(exits);
        }

        let mut exits = Vec::new();
        for number in 0..subsets.exits.count() {
            let mut exit = Vec::new();
            for &register in subsets.exits.get(number) {
                exit.push(RegisterId::new(register));
            }
            exits.push(exit);
        }
        let dfa = Dfa::with_entries(classes, next, labels, vec![starts]);
        let (actions, registers) = (Assignment::lists(&subsets.actions), subsets.renamed.len());
        let raw = Self { dfa, action_cells, exit_cells, actions, exits, registers, places };
        Ok(raw.without_dead_stores(budget)?.minimized())
    }
}

struct Subsets<'a> {
    closure: Closure<'a>,
    /// For each column and NFA state, whether the tag's value there can reach the end.
    matters: Vec<Vec<bool>>,
    /// The registers of each column, in the order that a state names them.
    registers: Vec<Vec<usize>>,
    /// For each register, its new name on the edge at hand, or [`UNUSED`].
    renamed: Vec<usize>,
    states: Interner,
    /// Lists of assignments, each a target and then a source.
    actions: Interner,
    exits: Interner,
}

impl<'a> Subsets<'a> {
    fn new(
        nfa: &'a TaggedNfa,
        graph: &Graph,
        followed: &[usize],
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        budget.spend(2 * (followed.len() + 4) * graph.marks.len())?;
        let mut columns = vec![None; nfa.tag_count()];
        let (mut matters, mut registers) = (Vec::new(), Vec::new());
        for &tag in followed {
            let column = matters.len();
            columns[tag] = Some(column);
            matters.push(graph.escapes(Some(tag)));
            registers.push(vec![1 + column]);
        }
        let mut closure = Closure::new(nfa, columns, followed.len());
        let useful = graph.escapes(None);
        for state in nfa.nfa.states() {
            closure.met[state.index()] = if useful[state.index()] { 0 } else { usize::MAX };
        }
        closure.restart();
        let (states, mut actions, exits) = Default::default();
        Interner::intern(&mut actions, &[]);
        let renamed = vec![UNUSED; 1 + followed.len()];
        Ok(Self { closure, matters, registers, renamed, states, actions, exits })
    }

    /// A start state. Its threads name only the first register of each tag, which begins unset.
    fn start(&mut self, entry: NfaStateId, budget: &mut Budget) -> Result<StateId, OverBudget> {
        let mut values = Vec::new();
        for registers in &self.registers {
            values.push(registers[0]);
        }
        self.closure.add(entry, &values, HERE);
        Ok(self.arrive(budget)?.0)
    }

    /// The target and the action of the edge on which these `moves` are made.
    fn step(
        &mut self,
        threads: &[usize],
        mut moves: &[usize],
        budget: &mut Budget,
    ) -> Result<(StateId, ActionId), OverBudget> {
        let mut values = vec![0; self.registers.len()];
        budget.spend(moves.len() / 2 * (1 + values.len()))?;
        while let [thread, to, ref rest @ ..] = *moves {
            moves = rest;
            let mut column = 0;
            while column < values.len() {
                let value = threads[thread + 1 + column];
                values[column] = if value == HERE { BEFORE } else { value };
                column += 1;
            }
            self.closure.add(NfaStateId::new(to), &values, HERE);
        }
        self.arrive(budget)
    }

    /// Renames the registers of the closure's threads, and gives the state that they make.
    fn arrive(&mut self, budget: &mut Budget) -> Result<(StateId, ActionId), OverBudget> {
        let mut threads = self.closure.restart();
        budget.spend(threads.len() + std::mem::take(&mut self.closure.work))?;
        let (size, mut action, mut sources) = (1 + self.registers.len(), Vec::new(), Vec::new());
        for column in 0..self.registers.len() {
            let mut at = 0;
            while at < threads.len() {
                let (state, value) = (threads[at], &mut threads[at + 1 + column]);
                at += size;
                if !self.matters[column][state] {
                    *value = UNUSED;
                } else if *value != HERE {
                    let source = if *value == BEFORE { HERE } else { *value };
                    if self.renamed[source] == UNUSED {
                        let target = self.register(column, sources.len());
                        self.renamed[source] = target;
                        sources.push(source);
                        if target != source {
                            action.extend_from_slice(&[target, source]);
                        }
                    }
                    *value = self.renamed[source];
                }
            }
            while let Some(source) = sources.pop() {
                self.renamed[source] = UNUSED;
            }
        }
        Ok((
            StateId::new(self.states.intern(&threads)),
            ActionId::new(self.actions.intern(&action)),
        ))
    }

    /// The register of a column with this rank, which is made if it is the next.
    fn register(&mut self, column: usize, rank: usize) -> usize {
        if rank == self.registers[column].len() {
            self.registers[column].push(self.renamed.len());
            self.renamed.push(UNUSED);
        }
        self.registers[column][rank]
    }
}
