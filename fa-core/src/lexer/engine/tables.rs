//! A lexer's automaton, read in place from the byte string that fa-regular's `plan::lexer::tables` writes.
//!
//! A state's *verdict* is the outcome of a token that ends there, or `NONE`, or `CONDITIONAL` if that depends
//! on what follows. Such a state has a *condition*: a list of candidate outcomes, which `exact` decides.

use super::outcome;
use super::windows::PieceTable;
use crate::class_map::{ClassMap, decode};
use crate::lexer::modes::Change;
use crate::packed::Packed;

/// A state. 0 is dead; the lingering states of `dead_ends` come next.
pub(super) type State = usize;
pub(super) const DEAD: State = 0;

/// A *neighbor* is the byte beside a position, or the text's edge. Assertions tell this many kinds apart.
pub(crate) const NEIGHBORS: usize = 5;

/// The kind of a byte beside a position, as fa-automata's `Neighbor` numbers them.
#[inline]
pub(crate) fn neighbor(byte: Option<&u8>) -> usize {
    match byte {
        None => 0,
        Some(b'\n') => 1,
        Some(b'\r') => 2,
        Some(b'0'..=b'9' | b'A'..=b'Z' | b'_' | b'a'..=b'z') => 3,
        Some(_) => 4,
    }
}

/// The kind of the byte before `at`.
#[inline]
pub fn neighbor_before(bytes: &[u8], at: usize) -> usize {
    neighbor(bytes.get(at.wrapping_sub(1)))
}

/// The automaton of all modes and all trailing contexts.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'a> {
    pub(super) classes: usize,
    /// How many lingering states there are.
    pub(super) lingering: usize,
    /// Whether it reads characters, and not bytes.
    is_utf8: bool,
    /// Whether the start state depends on the byte before.
    looks_behind: bool,
    /// The outcome for the end of the text, or [`outcome::END`].
    #[cfg_attr(not(feature = "std"), expect(dead_code, reason = "only the interpreter reads it"))]
    pub(super) eof: u16,
    /// Whether any verdict is conditional. If not, programs need no code to decide one.
    pub(super) has_conditions: bool,
    byte_classes: &'a [u8; 256],
    /// Rows of targets, 8, 16 or 32 bits each. Many states share one.
    targets: Packed<'a>,
    /// For each state, from the lowest bits: its row's offset in `targets` (32 bits); the one class on which
    /// it differs from that row, plus 1, or else 0 (16 bits); and its target on that class (16 bits).
    shapes: &'a [[u8; 8]],
    verdicts: &'a [[u8; 2]],
    /// For each mode and then each context, the start state after each kind of neighbor.
    entries: Packed<'a>,
    /// For each state, its condition if its verdict is conditional.
    conditions: Packed<'a>,
    /// For each condition, the verdict before each byte and before the end.
    decisions: Packed<'a>,
    /// For each condition, where its candidates start; then the candidates. See `exact`.
    pub(super) candidates: Packed<'a>,
    /// For each outcome that changes the mode: the kind of change, the mode, the outcome after it.
    changes: Packed<'a>,
    pub(super) class_map: ClassMap<'a>,
    /// Where each mode's part of `pieces` starts, and where the last ends.
    piece_offsets: Packed<'a>,
    pieces: &'a [u8],
}

/// The sections not yet read. Each is its numbers' width in bits (one byte), its length in bytes (four),
/// and the numbers.
struct Sections<'a>(&'a [u8]);

impl<'a> Sections<'a> {
    const fn next(&mut self) -> Packed<'a> {
        let &[bits, a, b, c, d, ref rest @ ..] = self.0 else {
            panic!("a lexer's tables are cut short")
        };
        let (bytes, rest) = rest.split_at(u32::from_le_bytes([a, b, c, d]) as usize);
        self.0 = rest;
        Packed { bits: bits as usize, bytes }
    }
}

impl<'a> Tables<'a> {
    /// Finds the parts of `bytes`. Wrong tables give wrong tokens or a panic, and nothing worse.
    pub const fn new(bytes: &'a [u8]) -> Self {
        let mut sections = Sections(bytes);
        let header = sections.next();
        Self {
            classes: header.get(0),
            lingering: header.get(1),
            is_utf8: header.get(2) != 0,
            looks_behind: header.get(3) != 0,
            eof: header.get(4) as u16,
            has_conditions: header.get(5) != 0,
            byte_classes: sections.next().bytes.first_chunk().expect("a class for each byte"),
            targets: sections.next(),
            shapes: sections.next().bytes.as_chunks().0,
            verdicts: sections.next().bytes.as_chunks().0,
            entries: sections.next(),
            conditions: sections.next(),
            decisions: sections.next(),
            candidates: sections.next(),
            changes: sections.next(),
            class_map: ClassMap {
                top: sections.next(),
                middle: sections.next(),
                leaves: sections.next(),
                classes: sections.next(),
            },
            piece_offsets: sections.next(),
            pieces: sections.next().bytes,
        }
    }

    /// The classes of the characters beyond ASCII.
    #[inline(always)]
    pub fn class_map(&self) -> &ClassMap<'a> {
        &self.class_map
    }

    /// How many words `dead_ends` needs.
    pub const fn dead_end_words(&self) -> usize {
        3 * self.lingering.div_ceil(64)
    }

    /// The class of a byte that is a whole symbol.
    #[inline(always)]
    pub(super) fn byte_class(&self, byte: u8) -> usize {
        self.byte_classes[usize::from(byte)].into()
    }

    /// The class and length of the symbol at `at`.
    #[inline(always)]
    pub(super) fn symbol(&self, bytes: &[u8], at: usize) -> (usize, usize) {
        let byte = bytes[at];
        if byte < 0x80 || !self.is_utf8 {
            return (self.byte_class(byte), 1);
        }
        let (code, len) = decode(bytes, at);
        (self.class_map.class(code), len)
    }

    #[inline(always)]
    pub(super) fn next(&self, state: State, class: usize) -> State {
        let shape = u64::from_le_bytes(self.shapes[state]);
        let shared = self.target(shape as u32 as usize + class);
        let is_exception = class + 1 == usize::from((shape >> 32) as u16);
        core::hint::select_unpredictable(is_exception, (shape >> 48) as State, shared)
    }

    /// The first offset from `at` whose symbol is longer than a byte, or leaves `state`, which must loop.
    /// The row is fixed, so no load waits for the last one: several times as fast as [`Self::next`].
    #[inline(always)]
    pub(super) fn end_of_run(&self, state: State, bytes: &[u8], mut at: usize) -> usize {
        // A state that loops has a row of its own, and no exception.
        let row = u64::from_le_bytes(self.shapes[state]) as u32 as usize;
        while let Some(&byte) = bytes.get(at)
            && (byte < 0x80 || !self.is_utf8)
            && self.target(row + self.byte_class(byte)) == state
        {
            at += 1;
        }
        at
    }

    #[inline(always)]
    fn target(&self, cell: usize) -> State {
        match self.targets.bits {
            8 => self.targets.bytes[cell].into(),
            16 => u16::from_le_bytes(self.targets.bytes.as_chunks().0[cell]).into(),
            _ => self.targets.get(cell),
        }
    }

    /// A mode's table for windows, if it has one.
    #[inline(always)]
    pub(super) fn pieces(&self, mode: u8) -> Option<PieceTable<'a>> {
        let (offsets, mode) = (&self.piece_offsets, usize::from(mode));
        PieceTable::new(&self.pieces[offsets.get(mode)..offsets.get(mode + 1)])
    }

    /// The outcome that ends in `state`, [`outcome::NONE`] or [`outcome::CONDITIONAL`].
    #[inline(always)]
    pub(super) fn verdict(&self, state: State) -> u16 {
        u16::from_le_bytes(self.verdicts[state])
    }

    /// The verdict of `state` as far as the next byte, or the end, decides it.
    #[inline]
    pub(super) fn verdict_before(&self, state: State, next: Option<u8>) -> u16 {
        match self.verdict(state) {
            outcome::CONDITIONAL if self.has_conditions => {
                self.decisions.get(self.condition(state) * 257 + next.map_or(256, usize::from))
                    as u16
            }
            verdict => verdict,
        }
    }

    pub(super) fn condition(&self, state: State) -> usize {
        self.conditions.get(state)
    }

    /// The state where a mode or context starts at `at`.
    #[inline]
    pub(super) fn start(&self, entry: usize, bytes: &[u8], at: usize) -> State {
        let neighbor = if self.looks_behind { neighbor_before(bytes, at) } else { 0 };
        self.entries.get(entry * NEIGHBORS + neighbor)
    }

    /// The change of mode that an outcome asks for, and the outcome after it.
    #[inline]
    pub fn change(&self, found: u16) -> (Change, u16) {
        let at = 3 * usize::from(found - outcome::FIRST_CHANGE);
        let mode = self.changes.get(at + 1) as u8;
        let change = match self.changes.get(at) {
            0 => Change::Push(mode),
            1 => Change::Pop,
            _ => Change::Switch(mode),
        };
        (change, self.changes.get(at + 2) as u16)
    }
}
