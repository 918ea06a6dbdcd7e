//! A minimal DFA in the order that the runtime wants, with its edges gathered by target.

use super::bytes::Bytes;
use crate::collections::{CollectVec, Interner, Sort};
use crate::plan::class_map::non_ascii_classes;
use crate::regular::{ClassId, Classes, Dfa, Neighbor, Neighbors, StateId, Unit};
use crate::tagged::ActionId;

/// The state from which nothing is accepted. It exists even where nothing leads to it.
pub const DEAD: StateId = StateId::new(0);

/// A run whose vector test takes more instructions than this is read a byte at a time.
const COSTLIEST_RUN: usize = 32;

/// How the bytes from 0x80 up are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NonAscii {
    /// Each on its own: the alphabet is bytes, or only ASCII can match.
    Bytes,
    /// As UTF-8, and all those characters are of this class.
    Alike(ClassId),
    /// As UTF-8, through a class map.
    Mapped,
}

/// All the ways from one live state to another that have the same action.
#[derive(Clone, PartialEq)]
pub struct Edge {
    /// Where it leads.
    pub target: StateId,
    /// What it stores, in a tagged automaton.
    pub action: ActionId,
    /// The classes that it reads.
    pub classes: Vec<ClassId>,
    /// The symbols among them that are one byte long.
    pub bytes: Bytes,
    /// Whether it also reads longer ones.
    pub is_multibyte: bool,
}

impl Edge {
    /// Whether it leads back to `state` and does nothing else.
    pub fn is_idle_in(&self, state: StateId) -> bool {
        self.target == state && self.action == ActionId::NONE
    }
}

/// A DFA whose first state is [`DEAD`] and whose accepting states come last.
#[derive(PartialEq)]
pub struct Machine {
    /// What its symbols are.
    pub unit: Unit,
    /// The automaton. A state's label holds the neighbors before which it accepts.
    pub dfa: Dfa<Neighbors>,
    /// The number of the first accepting state.
    pub first_accepting: usize,
    /// How it reads bytes beyond ASCII.
    pub non_ascii: NonAscii,
    /// The sets of bytes that a kernel passes over in some state, each once.
    pub runs: Vec<Bytes>,
    run_numbers: Vec<Option<usize>>,
    edges: Vec<Vec<Edge>>,
    /// The number that each live state had before.
    originals: Vec<StateId>,
}

impl Machine {
    /// Renumbers a minimal DFA.
    pub fn new(minimal: &Dfa<Neighbors>, unit: Unit) -> Self {
        let none = vec![ActionId::NONE; minimal.classes().len()];
        Self::with_actions(minimal, unit, &|_| &none)
    }

    /// The same for a tagged DFA. `actions` gives those of a state of `minimal`, by class.
    pub fn with_actions<'a>(
        minimal: &Dfa<Neighbors>,
        unit: Unit,
        actions: &dyn Fn(StateId) -> &'a [ActionId],
    ) -> Self {
        let (dfa, originals) = renumbered(minimal);
        let first_accepting = dfa.labels().partition_point(|&label| label == Neighbors::NONE);
        let classes = dfa.classes();
        let last_byte = if unit == Unit::Byte { 0xFF } else { 0x7F };
        let bytes = classes.sets().iter().map_vec(|set| Bytes::up_to(set, last_byte));
        let is_multibyte =
            classes.sets().iter().map_vec(|set| set.first_from(last_byte + 1).is_some());
        let (mut edges, mut reads_multibyte) = (vec![Vec::new()], false);
        for &original in &originals {
            let row = dfa.row(StateId::new(edges.len()));
            let gathered = gather(row, actions(original), &bytes, &is_multibyte);
            reads_multibyte |= gathered.iter().any(|edge| edge.is_multibyte);
            edges.push(gathered);
        }
        let non_ascii = match non_ascii_classes(classes)[..] {
            _ if !reads_multibyte => NonAscii::Bytes,
            [class] => NonAscii::Alike(class),
            _ => NonAscii::Mapped,
        };
        let (runs, run_numbers) = (Vec::new(), Vec::new());
        let mut machine =
            Self { unit, dfa, first_accepting, non_ascii, runs, run_numbers, edges, originals };
        let mut numbers = Interner::default();
        for state in machine.dfa.states() {
            let mut number = None;
            if let Some(bytes) = machine.passable(state) {
                if numbers.insert(&bytes.key()) {
                    machine.runs.push(bytes);
                }
                number = numbers.find(&bytes.key());
            }
            machine.run_numbers.push(number);
        }
        machine
    }

    /// The number that a live state had in the automaton that this was made from.
    pub fn original(&self, state: StateId) -> Option<StateId> {
        Some(self.originals[state.index().checked_sub(1)?])
    }

    /// The classes that it steps on.
    pub fn classes(&self) -> &Classes {
        self.dfa.classes()
    }

    /// The class of each byte. In text, the bytes from 0x80 up all have the class of U+0080.
    ///
    /// Classes are numbered by their least members, so these fit in a byte.
    pub fn byte_classes(&self) -> Vec<u8> {
        let last = if self.unit == Unit::Byte { 0xFF } else { 0x80 };
        let class = |byte: u32| self.classes().class_of(byte.min(last)).unwrap_or_default();
        (0..=0xFF).map_vec(|byte| class(byte).index() as u8)
    }

    /// The class of each character of one or two bytes, or 255 for a class with a greater number.
    pub fn short_classes(&self) -> Vec<u8> {
        let mut classes = Vec::new();
        for &(_, last, class) in self.classes().pieces() {
            let class = u8::try_from(class.index()).unwrap_or(u8::MAX);
            classes.resize(0x800.min(last as usize + 1), class);
        }
        classes
    }

    /// The edges from a state to live states.
    pub fn edges(&self, state: StateId) -> &[Edge] {
        &self.edges[state.index()]
    }

    /// The table's cells, column by column, each as narrow as the number of states allows.
    pub fn targets(&self) -> Vec<u8> {
        let width = match self.dfa.len() {
            ..=0x100 => 1,
            0x101..=0x1_0000 => 2,
            _ => 4,
        };
        let mut cells = vec![0; self.classes().len() * self.dfa.len() * width];
        for state in self.dfa.states() {
            for edge in self.edges(state) {
                for class in &edge.classes {
                    let at = (class.index() * self.dfa.len() + state.index()) * width;
                    cells[at..at + width]
                        .copy_from_slice(&edge.target.index().to_le_bytes()[..width]);
                }
            }
        }
        cells
    }

    /// Whether a state accepts before any neighbor at all.
    pub fn can_accept(&self, state: StateId) -> bool {
        state.index() >= self.first_accepting
    }

    /// The start state after a kind of neighbor.
    pub fn start_after(&self, neighbor: Neighbor) -> StateId {
        self.dfa.entries()[0][neighbor as usize]
    }

    /// The live start states, each once.
    pub fn starts(&self) -> Vec<StateId> {
        let mut starts =
            self.dfa.entries()[0].iter().filter_map_vec(|&to| (to != DEAD).then_some(to));
        starts.order();
        starts.dedup();
        starts
    }

    /// Whether the start state depends on the text before a match.
    pub fn looks_behind(&self) -> bool {
        self.dfa.entries()[0] != [self.dfa.start(); 5]
    }

    /// Whether matches depend on the text around them.
    pub fn has_contexts(&self) -> bool {
        let plain = |label: &Neighbors| matches!(*label, Neighbors::NONE | Neighbors::ALL);
        self.looks_behind() || !self.dfa.labels().iter().all(plain)
    }

    /// The position in `runs` of the bytes that a kernel passes over in `state`.
    pub fn run(&self, state: StateId) -> Option<usize> {
        self.run_numbers[state.index()]
    }

    /// How many edges lead to live states.
    pub fn edge_count(&self) -> usize {
        self.edges.iter().fold(0, |count, edges| count + edges.len())
    }

    /// The bytes that can be passed over in `state`, because they lead back to it.
    fn passable(&self, state: StateId) -> Option<Bytes> {
        let edge = self.edges(state).iter().find(|edge| edge.is_idle_in(state))?;
        let mut bytes = edge.bytes;
        if self.unit == Unit::Char && self.covers_non_ascii(edge) {
            bytes |= Bytes::range(0x80, 0xFF);
        }
        // A run must not pass over a place where a match ends, unless one ends everywhere.
        let label = *self.dfa.label(state);
        if label != Neighbors::ALL {
            bytes = bytes & !Bytes::of_neighbors(label);
        }
        (bytes != Bytes::NONE && bytes.as_ranges().cost() <= COSTLIEST_RUN).then_some(bytes)
    }

    /// Whether an edge reads every character beyond ASCII.
    fn covers_non_ascii(&self, edge: &Edge) -> bool {
        let is_covered = |&(_, last, class): &_| last < 0x80 || edge.classes.contains(&class);
        edge.is_multibyte && self.classes().pieces().iter().all(is_covered)
    }

    /// The most symbols that it takes to reach a state by the shortest way.
    pub fn depth(&self) -> usize {
        let mut seen = vec![false; self.dfa.len()];
        let (mut level, mut depth, mut deepest) = (self.starts(), 0, 0);
        while !level.is_empty() {
            for &state in &std::mem::take(&mut level) {
                if !std::mem::replace(&mut seen[state.index()], true) {
                    deepest = depth;
                    self.edges(state).iter().for_each(|edge| level.push(edge.target));
                }
            }
            depth += 1;
        }
        deepest
    }
}

/// The automaton in the order of a [`Machine`], and the old numbers of its live states.
fn renumbered(dfa: &Dfa<Neighbors>) -> (Dfa<Neighbors>, Vec<StateId>) {
    let live = dfa.live(|&label| label != Neighbors::NONE);
    let mut order = dfa.states().filter_map_vec(|state| live[state.index()].then_some(state));
    order.order_by_key(|&state| *dfa.label(state) != Neighbors::NONE);
    let mut numbers = vec![DEAD; dfa.len()];
    for (position, state) in order.iter().enumerate() {
        numbers[state.index()] = StateId::new(position + 1);
    }
    let (mut next, mut labels) = (vec![DEAD; dfa.classes().len()], vec![Neighbors::NONE]);
    for &state in &order {
        dfa.row(state).iter().for_each(|target| next.push(numbers[target.index()]));
        labels.push(*dfa.label(state));
    }
    let mut starts = dfa.entries()[0];
    starts.iter_mut().for_each(|start| *start = numbers[start.index()]);
    (Dfa::with_entries(dfa.classes().clone(), next, labels, vec![starts]), order)
}

/// The edges of a row, by ascending target and action.
fn gather(
    row: &[StateId],
    actions: &[ActionId],
    bytes: &[Bytes],
    is_multibyte: &[bool],
) -> Vec<Edge> {
    let mut edges: Vec<Edge> = Vec::new();
    for (class, &target) in row.iter().enumerate() {
        if target != DEAD {
            let action = actions[class];
            let found = edges
                .binary_search_by(|edge| edge.target.cmp(&target).then(edge.action.cmp(&action)));
            let (Ok(at) | Err(at)) = found;
            if found.is_err() {
                let (classes, bytes) = (Vec::new(), Bytes::NONE);
                edges.insert(at, Edge { target, action, classes, bytes, is_multibyte: false });
            }
            let edge = &mut edges[at];
            edge.classes.push(ClassId::new(class));
            edge.bytes |= bytes[class];
            edge.is_multibyte |= is_multibyte[class];
        }
    }
    edges
}
