//! A minimal DFA in the order that the runtime wants, with its edges gathered by target.

use super::bytes::Bytes;
use crate::collections::{CollectVec, Sort, SortedMap};
use crate::regular::tagged::ActionId;
use crate::regular::{ClassId, Classes, Dfa, Neighbor, Neighbors, StateId, Unit};
use std::collections::VecDeque;

/// The state from which nothing is accepted. It exists even where nothing leads to it.
pub const DEAD: StateId = StateId::new(0);

/// A run whose vector test takes more instructions than this is read a byte at a time.
const COSTLIEST_RUN: usize = 32;

/// How the bytes from 0x80 up are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NonAscii {
    /// Each on its own: the alphabet is bytes, or only ASCII can match.
    Bytes,
    /// As UTF-8, and all those characters are of this class.
    Alike(ClassId),
    /// As UTF-8, through a class map.
    Mapped,
}

/// All the ways from one live state to another that have the same action.
#[derive(Clone, Debug, PartialEq, Eq)]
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
#[derive(Clone, Debug, PartialEq, Eq)]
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
            |class: ClassId| classes.members(class).first_from(last_byte + 1).is_some();
        let is_multibyte = classes.ids().map_vec(is_multibyte);
        let mut edges = vec![Vec::new()];
        for (state, &original) in dfa.states().skip(1).zip(&originals) {
            edges.push(gather(dfa.row(state), actions(original), &bytes, &is_multibyte));
        }
        let non_ascii =
            match classes.ids().filter(|class| is_multibyte[class.index()]).collect_vec()[..] {
                _ if !edges.iter().flatten().any(|edge| edge.is_multibyte) => NonAscii::Bytes,
                [class] => NonAscii::Alike(class),
                _ => NonAscii::Mapped,
            };
        let (runs, run_numbers) = (Vec::new(), Vec::new());
        let mut machine =
            Self { unit, dfa, first_accepting, non_ascii, runs, run_numbers, edges, originals };
        let mut numbers = SortedMap::new();
        for state in machine.dfa.states() {
            let number = machine.passable(state).map(|bytes| {
                *numbers.get_or_insert_with(bytes, |_| {
                    machine.runs.push(bytes);
                    machine.runs.len() - 1
                })
            });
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
        let mut starts = self.dfa.entries()[0].to_vec();
        starts.order();
        starts.dedup();
        starts.retain(|&start| start != DEAD);
        starts
    }

    /// Whether the start state depends on the text before a match.
    pub fn looks_behind(&self) -> bool {
        self.dfa.entries()[0] != [self.dfa.start(); 5]
    }

    /// Whether matches depend on the text around them.
    pub fn has_contexts(&self) -> bool {
        let plain = |label: &Neighbors| [Neighbors::NONE, Neighbors::ALL].contains(label);
        self.looks_behind() || !self.dfa.labels().iter().all(plain)
    }

    /// The position in `runs` of the bytes that a kernel passes over in `state`.
    pub fn run(&self, state: StateId) -> Option<usize> {
        self.run_numbers[state.index()]
    }

    /// How many edges lead to live states.
    pub fn edge_count(&self) -> usize {
        self.edges.iter().map(Vec::len).sum()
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
        let mut pieces = self.classes().pieces().iter().filter(|piece| piece.1 >= 0x80);
        edge.is_multibyte && pieces.all(|piece| edge.classes.contains(&piece.2))
    }

    /// The most symbols that it takes to reach a state by the shortest way.
    pub fn depth(&self) -> usize {
        let mut seen = vec![false; self.dfa.len()];
        let mut queue: VecDeque<_> = self.starts().into_iter().map(|start| (start, 0)).collect();
        let mut deepest = 0;
        while let Some((state, depth)) = queue.pop_front() {
            if !std::mem::replace(&mut seen[state.index()], true) {
                deepest = depth;
                queue.extend(self.edges(state).iter().map(|edge| (edge.target, depth + 1)));
            }
        }
        deepest
    }
}

/// The automaton in the order of a [`Machine`], and the old numbers of its live states.
fn renumbered(dfa: &Dfa<Neighbors>) -> (Dfa<Neighbors>, Vec<StateId>) {
    let live = dfa.live(|&label| label != Neighbors::NONE);
    let mut order = dfa.states().filter(|state| live[state.index()]).collect_vec();
    order.order_by_key(|&state| *dfa.label(state) != Neighbors::NONE);
    let mut numbers = vec![DEAD; dfa.len()];
    for (position, state) in order.iter().enumerate() {
        numbers[state.index()] = StateId::new(position + 1);
    }
    let (mut next, mut labels) = (vec![DEAD; dfa.classes().len()], vec![Neighbors::NONE]);
    for &state in &order {
        next.extend(dfa.row(state).iter().map(|target| numbers[target.index()]));
        labels.push(*dfa.label(state));
    }
    let starts = dfa.entries()[0].map(|start| numbers[start.index()]);
    (Dfa::with_entries(dfa.classes().clone(), next, labels, vec![starts]), order)
}

fn gather(
    row: &[StateId],
    actions: &[ActionId],
    bytes: &[Bytes],
    is_multibyte: &[bool],
) -> Vec<Edge> {
    let mut edges = SortedMap::new();
    for (class, &target) in row.iter().enumerate() {
        if target != DEAD {
            let action = actions[class];
            let empty = Edge {
                target,
                action,
                classes: Vec::new(),
                bytes: Bytes::NONE,
                is_multibyte: false,
            };
            let edge = edges.get_or_insert_with((target, action), |_| empty);
            edge.classes.push(ClassId::new(class));
            edge.bytes |= bytes[class];
            edge.is_multibyte |= is_multibyte[class];
        }
    }
    edges.into_vec().into_iter().map_vec(|(_, edge)| edge)
}
