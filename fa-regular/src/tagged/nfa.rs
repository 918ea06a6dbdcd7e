//! A tagged NFA, its closure, and its simulation in O(n m t) for n symbols, m states and t tags.

use super::Groups;
use crate::regular::{Input, Nfa, NfaStateId, Symbol, Unit};
use std::ops::Range;

/// An NFA with tags and without assertions.
pub struct TaggedNfa {
    /// Its groups.
    pub groups: Groups,
    /// What its symbols are.
    pub unit: Unit,
    pub(super) nfa: Nfa,
    /// The start state after each kind of neighbor.
    pub(super) starts: [NfaStateId; 5],
    /// The accepting state before each kind of neighbor.
    pub(super) ends: [NfaStateId; 5],
}

impl TaggedNfa {
    pub(super) fn tag_count(&self) -> usize {
        2 * self.groups.wanted.len()
    }

    /// The bytes that each wanted group covers, if the whole text matches. It needs no DFA, and so
    /// no budget.
    // Inline, so that it is compiled only into the command and not for every user of the macros.
    #[inline]
    pub fn simulate(
        &self,
        text: &mut dyn Iterator<Item = Symbol>,
    ) -> Option<Vec<Option<Range<usize>>>> {
        const UNSET: usize = usize::MAX;
        let (tags, mut offset) = (self.tag_count(), 0);
        let columns = (0..tags).map(Some).collect();
        let mut closure = Closure::new(self, columns, tags);
        closure.restart();
        closure.add(self.starts[0], &vec![UNSET; tags], offset);
        for symbol in text {
            offset += self.width(symbol);
            let threads = closure.restart();
            for thread in threads.chunks(1 + tags) {
                for edge in self.nfa.edges(NfaStateId::new(thread[0])) {
                    if let Input::Symbols(set) = edge.input
                        && self.nfa.sets()[set.index()].contains(symbol)
                    {
                        closure.add(edge.to, &thread[1..], offset);
                    }
                }
            }
        }
        let threads = closure.restart();
        let winner = threads.chunks(1 + tags).find(|thread| thread[0] == self.ends[0].index())?;
        let mut groups = Vec::new();
        for ends in winner[1..].chunks(2) {
            groups.push((ends[0] != UNSET).then_some(ends[0]..ends[1]));
        }
        Some(groups)
    }

    /// The length of a symbol in bytes.
    pub(super) fn width(&self, symbol: Symbol) -> usize {
        match self.unit {
            Unit::Byte => 1,
            Unit::Char => char::from_u32(symbol).map_or(1, char::len_utf8),
        }
    }
}

/// Collects the *threads* at one position, best first. A thread is a state that reads or accepts,
/// followed by a value for each tag that is followed. Only the best thread in a state is kept.
pub(super) struct Closure<'a> {
    nfa: &'a TaggedNfa,
    /// For each tag, the place of its value in a thread, if it is followed.
    columns: Vec<Option<usize>>,
    /// For each state, the last round that met it. It is `usize::MAX` for a state to keep out of.
    pub met: Vec<usize>,
    round: usize,
    threads: Vec<usize>,
    /// The values along the path that is being followed.
    values: Vec<usize>,
    stack: Vec<Step>,
    /// How many states have been visited, for the caller's budget.
    pub work: usize,
}

enum Step {
    Visit(NfaStateId),
    Restore { column: usize, value: usize },
}

impl<'a> Closure<'a> {
    pub fn new(nfa: &'a TaggedNfa, columns: Vec<Option<usize>>, width: usize) -> Self {
        let (met, values) = (vec![0; nfa.nfa.len()], vec![0; width]);
        let (threads, stack) = (Vec::new(), Vec::new());
        Self { nfa, columns, met, round: 0, threads, values, stack, work: 0 }
    }

    /// Gives the threads so far, end to end, and moves on to another position.
    pub fn restart(&mut self) -> Vec<usize> {
        self.round += 1;
        std::mem::take(&mut self.threads)
    }

    /// Adds the threads that go on from `state`, depth first. A tag on the way gets the value `here`.
    pub fn add(&mut self, state: NfaStateId, values: &[usize], here: usize) {
        self.values.copy_from_slice(values);
        self.stack.push(Step::Visit(state));
        while let Some(step) = self.stack.pop() {
            self.work += 1;
            match step {
                Step::Restore { column, value } => self.values[column] = value,
                Step::Visit(id) if self.met[id.index()] < self.round => self.visit(id, here),
                Step::Visit(_) => {}
            }
        }
    }

    fn visit(&mut self, id: NfaStateId, here: usize) {
        self.met[id.index()] = self.round;
        let edges = self.nfa.nfa.edges(id);
        if let Some(tag) = self.nfa.nfa.tag(id)
            && let Some(column) = self.columns[tag.index()]
        {
            self.stack.push(Step::Restore { column, value: self.values[column] });
            self.values[column] = here;
        }
        let (mut is_kept, mut left) = (edges.is_empty(), edges.len());
        while left > 0 {
            left -= 1;
            match edges[left].input {
                Input::Symbols(_) => is_kept = true,
                _ => self.stack.push(Step::Visit(edges[left].to)),
            }
        }
        if is_kept {
            self.threads.push(id.index());
            self.threads.extend_from_slice(&self.values);
        }
    }
}
