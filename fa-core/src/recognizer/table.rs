//! A recognizer's DFA as a table, and the walk over it.
//!
//! Generated code keeps each table in a `const`, and every method here is inlined, so the tests on
//! a table's shape cost nothing at run time.

use super::ranges::by_byte;
use crate::class_map::{ClassMap, decode};

/// The state from which nothing is accepted.
pub const DEAD: usize = 0;

/// What [`Scan::end`] holds until something is accepted.
pub const NO_END: usize = usize::MAX;

/// How a table reads the bytes from 0x80 up.
#[derive(Clone, Copy)]
pub enum NonAscii {
    /// Each has a class of its own, as ASCII does: the alphabet is bytes, or only ASCII can match.
    Bytes,
    /// They are UTF-8, and all those characters are of this class.
    Alike(usize),
    /// They are UTF-8, and their classes differ.
    Mapped {
        /// The class of each character of one or two bytes, or 255 to say that `map` has it.
        short: &'static [u8; 0x800],
        /// The class of every character beyond ASCII.
        map: &'static ClassMap<'static>,
    },
}

/// How many kinds of *neighbor* there are. That is all that an anchor or a word boundary can tell
/// about one side of a position.
pub const NEIGHBORS: usize = 5;

/// The kind of neighbor at `at`: 0 outside the input, 1 for `\n`, 2 for `\r`, 3 for an ASCII letter,
/// digit or `_`, and 4 for any other byte.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn neighbor_at(input: &[u8], at: usize) -> usize {
    static KINDS: [u8; 256] = by_byte(
        4,
        &[
            (b'\n'..=b'\n', 1),
            (b'\r'..=b'\r', 2),
            (b'0'..=b'9', 3),
            (b'A'..=b'Z', 3),
            (b'_'..=b'_', 3),
            (b'a'..=b'z', 3),
        ],
    );
    input.get(at).map_or(0, |&byte| KINDS[byte as usize] as usize)
}

/// What a search needs for `^`, `$` and word boundaries.
///
/// The neighbor before a match chooses the start state, and the one after it decides whether an
/// accepting state accepts.
pub struct Contexts {
    /// The start state after each kind of neighbor.
    pub starts: [usize; NEIGHBORS],
    /// For each accepting state in order, a bit for each kind of neighbor before which it accepts.
    pub accepts: &'static [u8],
}

/// A DFA over symbol classes.
pub struct Table {
    /// The class of each byte.
    pub classes: &'static [u8; 256],
    /// How bytes beyond ASCII are read.
    pub non_ascii: NonAscii,
    /// The targets, class by class and within a class state by state, in little-endian cells as
    /// narrow as the number of states allows. In this order only a load waits for the last state.
    pub targets: &'static [u8],
    /// The number of states, the dead one included.
    pub states: usize,
    /// The start state, where there are no `contexts`.
    pub start: usize,
    /// The states from this one up accept.
    pub first_accepting: usize,
    /// Present if matches depend on the text around them.
    pub contexts: Option<Contexts>,
}

/// Where a walk stopped, and what it had accepted by then.
#[derive(Clone, Copy)]
pub struct Scan {
    /// The end of the longest match, or [`NO_END`].
    pub end: usize,
    /// The offset of the first symbol that has no edge, or the length of the input.
    pub stop: usize,
}

impl Scan {
    /// The end of the longest match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn longest(self) -> Option<usize> {
        if self.end == NO_END { None } else { Some(self.end) }
    }
}

impl Table {
    /// The class of the symbol at `at`, and its length in bytes. Text must be valid UTF-8.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn class_at(&self, input: &[u8], at: usize) -> (usize, usize) {
        let byte = input[at];
        match self.non_ascii {
            NonAscii::Alike(class) if byte >= 0x80 => (class, decode(input, at).1),
            NonAscii::Mapped { short, map } if byte >= 0x80 => {
                let (code, length) = decode(input, at);
                let class = if code < 0x800 { short[code as usize] } else { u8::MAX };
                (if class == u8::MAX { map.class(code) } else { class as usize }, length)
            }
            _ => (self.classes[byte as usize] as usize, 1),
        }
    }

    /// Where `state` goes on `class`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn target(&self, state: usize, class: usize) -> usize {
        let (cells, index) = (self.targets, class * self.states + state);
        if self.states <= 1 << 8 {
            cells[index] as usize
        } else if self.states - 1 <= u16::MAX as usize {
            u16::from_le_bytes(cells.as_chunks().0[index]) as usize
        } else {
            u32::from_le_bytes(cells.as_chunks().0[index]) as usize
        }
    }

    /// Whether the whole input is in the language. Text must be valid UTF-8.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn matches(&self, input: &[u8]) -> bool {
        let (mut state, mut at) = (self.start, 0);
        while at < input.len() && state != DEAD {
            let (class, length) = self.class_at(input, at);
            state = self.target(state, class);
            at += length;
        }
        state >= self.first_accepting
    }

    /// The state in which a match that starts at `at` begins.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn start_at(&self, input: &[u8], at: usize) -> usize {
        match &self.contexts {
            Some(contexts) => contexts.starts[neighbor_at(input, at.wrapping_sub(1))],
            None => self.start,
        }
    }

    /// Whether a match ends at `at` for a walk that is in `state` there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn accepts_at(&self, state: usize, input: &[u8], at: usize) -> bool {
        state >= self.first_accepting
            && self.contexts.as_ref().is_none_or(|contexts| {
                contexts.accepts[state - self.first_accepting] >> neighbor_at(input, at) & 1 == 1
            })
    }

    /// Walks on from `state` at `at`, and leaves `state` at the last one before [`DEAD`].
    ///
    /// `skip(state, input, at)` passes over bytes on which `state` leads to itself. It is tried
    /// only where the state has come round again after a stretch, so short runs never pay for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn walk(
        &self,
        state: &mut usize,
        input: &[u8],
        mut at: usize,
        skip: impl Fn(usize, &[u8], usize) -> usize,
    ) -> Scan {
        const STRETCH: usize = 12;
        let mut end = if self.accepts_at(*state, input, at) { at } else { NO_END };
        while at < input.len() {
            let (entered, pause) = (*state, input.len().min(at + STRETCH));
            while at < pause {
                let (class, length) = self.class_at(input, at);
                let target = self.target(*state, class);
                if target == DEAD {
                    return Scan { end, stop: at };
                }
                (*state, at) = (target, at + length);
                end = if self.accepts_at(target, input, at) { at } else { end };
            }
            if *state == entered {
                at = skip(entered, input, at);
                end = if self.accepts_at(entered, input, at) { at } else { end };
            }
        }
        Scan { end, stop: at }
    }
}
