//! Text as terminals, for grammars over characters.
//!
//! The table is 128 words, the terminal of each ASCII character, and then three for each range of
//! characters in ascending order: first, last and terminal.

use super::Lexeme;
use super::source::Source;
use super::table::{Column, State, Table};
use alloc::vec::Vec;

/// The terminal of each character.
#[derive(Clone, Copy)]
pub struct Alphabet<'t> {
    ascii: &'t [[u8; 4]; 128],
    ranges: &'t [[[u8; 4]; 3]],
}

impl<'t> Alphabet<'t> {
    /// Reads a plan's `alphabet`.
    ///
    /// # Panics
    ///
    /// If the bytes are too few to be one.
    pub const fn new(bytes: &'t [u8]) -> Self {
        let (ascii, ranges) = bytes.as_chunks().0.split_first_chunk().expect("an alphabet table");
        Self { ascii, ranges: ranges.as_chunks().0 }
    }

    /// A lexeme for each character.
    #[inline]
    pub fn read(self, text: &'t str) -> impl Iterator<Item = Lexeme> + Clone {
        let mut characters = self.characters(text);
        core::iter::from_fn(
            #[inline(always)]
            move || characters.next(),
        )
    }

    #[inline]
    pub(super) fn characters(self, text: &'t str) -> Characters<'t> {
        Characters { alphabet: self, text, at: 0 }
    }

    /// The characters of some terminals, given in ascending order, as ascending inclusive ranges.
    pub fn ranges(self, terminals: &[u32]) -> Vec<(u32, u32)> {
        let ranges = self.ranges.iter().map(|range| range.map(u32::from_le_bytes));
        let wanted = ranges.filter(|range| terminals.binary_search(&range[2]).is_ok());
        crate::wording::merged(wanted.map(|[first, last, _]| (first, last))).collect()
    }
}

#[derive(Clone)]
pub struct Characters<'t> {
    alphabet: Alphabet<'t>,
    text: &'t str,
    at: usize,
}

impl Source for Characters<'_> {
    #[inline(always)]
    fn next(&mut self) -> Option<Lexeme> {
        let start = self.at;
        let byte = *self.text.as_bytes().get(start)?;
        let (terminal, length) = match self.alphabet.ascii.get(usize::from(byte)) {
            Some(&terminal) => (u32::from_le_bytes(terminal), 1),
            None => beyond_ascii(self.alphabet.ranges, &self.text[start..]),
        };
        self.at = start + length;
        Some(Lexeme { terminal, start, end: self.at })
    }

    /// The DFA loop, for ASCII and for runs.
    #[inline(always)]
    fn glide(&mut self, table: Table<'_>, mut state: State) -> State {
        let (bytes, ascii, mut at) = (self.text.as_bytes(), self.alphabet.ascii, self.at);
        let column = |at: usize| {
            Some(Column::of(u32::from_le_bytes(*ascii.get(usize::from(*bytes.get(at)?))?)))
        };
        let step = |state, at| table.written(state, column(at)?.0)?.step();
        loop {
            while let Some(next) = step(state, at) {
                at += 1;
                // While the state stays the same, no load has to wait for the one before it.
                if next == state {
                    if let Some(run) = table.run(state) {
                        at = run.skip(bytes, at);
                    } else {
                        while column(at).is_some_and(|column| table.stays(state, column)) {
                            at += 1;
                        }
                    }
                }
                state = next;
            }
            if bytes.get(at).is_none_or(u8::is_ascii) {
                break;
            }
            let Some(run) = table.run(state).filter(|run| run.is_beyond_ascii()) else { break };
            at = run.skip(bytes, at);
        }
        self.at = at;
        state
    }

    #[inline(always)]
    fn offset(&self) -> Option<usize> {
        Some(self.at)
    }
}

/// The terminal and length of the first character.
#[inline(never)]
fn beyond_ascii(ranges: &[[[u8; 4]; 3]], text: &str) -> (u32, usize) {
    let letter = text.chars().next().unwrap_or_default();
    let code = u32::from(letter);
    let range = match ranges.last().map(|range| range.map(u32::from_le_bytes)) {
        // Most grammars treat all of these characters alike.
        Some(last) if last[0] <= code => Some(last),
        _ => (ranges.get(ranges.partition_point(|range| u32::from_le_bytes(range[1]) < code)))
            .map(|range| range.map(u32::from_le_bytes)),
    };
    let within = range.filter(|range| range[0] <= code && code <= range[1]);
    (within.map_or(Lexeme::INVALID, |range| range[2]), letter.len_utf8())
}
