//! One mode of the automaton over ASCII, which is all that windows read.

use crate::collections::CollectVec;
use crate::plan::lexer::automaton::{Automaton, Verdict};
use crate::plan::lexer::outcome::Outcome;
use crate::regular::{ClassId, StateId};
use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

/// How many bytes are ASCII.
pub(super) const ASCII: usize = 128;

/// A set of ASCII bytes.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Bytes(u128);

impl Bytes {
    pub const NONE: Self = Self(0);
    pub const DIGITS: Self = Self(0x3FF << b'0');
    pub const LETTERS: Self = Self(0x3FF_FFFF << b'A' | 0x3FF_FFFF << b'a');

    pub fn of(bytes: &[u8]) -> Self {
        Self(bytes.iter().fold(0, |set, byte| set | 1 << byte))
    }

    pub fn has(self, byte: u8) -> bool {
        self.0 >> byte & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn len(self) -> u32 {
        self.0.count_ones()
    }

    pub fn is_within(self, other: Self) -> bool {
        (self & !other).is_empty()
    }

    /// Its bytes, ascending.
    pub fn list(mut self) -> Vec<u8> {
        let mut list = Vec::new();
        while !self.is_empty() {
            list.push(self.0.trailing_zeros() as u8);
            self.0 &= self.0 - 1;
        }
        list
    }

    /// The bytes of the set that pass `test`.
    pub fn filter(self, test: &dyn Fn(u8) -> bool) -> Self {
        Self(self.list().iter().fold(0, |set, &byte| set | u128::from(test(byte)) << byte))
    }

    /// The set as the runtime's `AsciiSet`.
    pub fn for_shuffle(self) -> [u8; 16] {
        let mut rows = [0; 16];
        self.list().iter().for_each(|&byte| rows[usize::from(byte & 15)] |= 1 << (byte >> 4));
        rows
    }
}

impl BitAnd for Bytes {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Bytes {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Bytes {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl Not for Bytes {
    type Output = Self;
    fn not(self) -> Self {
        Self(!self.0)
    }
}

/// The automaton from the start of one mode. A step gives `None` where the automaton dies.
pub(super) struct Ascii<'a> {
    pub automaton: &'a Automaton,
    starts: [StateId; 5],
    class_of: Vec<ClassId>,
    /// The ASCII bytes of each class.
    members: Vec<Bytes>,
}

impl<'a> Ascii<'a> {
    pub fn new(automaton: &'a Automaton, mode: usize) -> Self {
        let classes = automaton.dfa.classes();
        let (mut class_of, mut members) = (Vec::new(), vec![Bytes::NONE; classes.len()]);
        for byte in 0..ASCII as u32 {
            let class = classes.class_of(byte).expect("a lexer has a class for each byte");
            class_of.push(class);
            members[class.index()] |= Bytes(1 << byte);
        }
        Self { automaton, starts: automaton.dfa.entries()[mode], class_of, members }
    }

    /// The state after a token's first byte. It is `None` too if it depends on the byte before.
    pub fn first(&self, byte: u8) -> Option<StateId> {
        let state = self.next(self.starts[0], byte);
        if self.starts.iter().all(|&start| self.next(start, byte) == state) { state } else { None }
    }

    pub fn next(&self, state: StateId, byte: u8) -> Option<StateId> {
        let next = self.automaton.dfa.next(state, self.class_of[usize::from(byte)]);
        (Some(next) != self.automaton.dead).then_some(next)
    }

    /// The bytes with which `state` can go on.
    pub fn edges(&self, state: StateId) -> Bytes {
        self.leading(state, &|to| Some(to) != self.automaton.dead)
    }

    /// The bytes that `state` loops on.
    pub fn loops(&self, state: StateId) -> Bytes {
        self.leading(state, &|to| to == state)
    }

    fn leading(&self, state: StateId, wanted: &dyn Fn(StateId) -> bool) -> Bytes {
        let mut bytes = Bytes::NONE;
        for (class, &to) in self.automaton.dfa.row(state).iter().enumerate() {
            if wanted(to) {
                bytes |= self.members[class];
            }
        }
        bytes
    }

    /// Repeats `byte` from `state` a few times, and returns the first state that loops on it.
    pub fn after_many(&self, mut state: StateId, byte: u8) -> Option<StateId> {
        const NEAR: usize = 32;
        for _ in 0..NEAR {
            match self.next(state, byte)? {
                next if next == state => return Some(state),
                next => state = next,
            }
        }
        None
    }

    /// The states that tokens made only of `bytes` pass through.
    pub fn reached_by(&self, bytes: Bytes) -> Vec<StateId> {
        let (bytes, mut states) = (bytes.list(), Vec::new());
        let mut seen = vec![false; self.automaton.dfa.len()];
        let mut todo = bytes.iter().filter_map_vec(|&byte| self.first(byte));
        while let Some(state) = todo.pop() {
            if !std::mem::replace(&mut seen[state.index()], true) {
                states.push(state);
                todo.append(&mut bytes.iter().filter_map_vec(|&byte| self.next(state, byte)));
            }
        }
        states
    }

    /// The outcome of a token that is in `state` and is followed by one of `followers`, if it ends
    /// there whichever that is. Otherwise `UNSETTLED`.
    pub fn outcome_at(&self, state: StateId, followers: Bytes) -> Outcome {
        let mut verdict = self.automaton.verdict(state);
        if verdict == Verdict::Conditional {
            let before = |byte| self.automaton.verdict_before(state, Some(byte));
            if let [first, ref others @ ..] = followers.list()[..]
                && others.iter().all(|&byte| before(byte) == before(first))
            {
                verdict = before(first);
            }
        }
        match verdict {
            Verdict::Match(outcome) if (self.edges(state) & followers).is_empty() => outcome,
            _ => Outcome::UNSETTLED,
        }
    }
}
