//! An automaton as tables that shuffles can look up, as fa-compile's `plan::lexer::shuffles` writes them.
//!
//! Running it leaves a *mark* for each symbol: 0 inside a token, and where a token begins, a
//! number for the outcome of the one before. Wrong tables give wrong marks or a panic, and nothing worse.

use super::super::queue::Queue;
use super::super::trace::Trace;
use super::{Avx512, Bytes, seams, wide_step};
use alloc::vec::Vec;
use core::arch::x86_64::*;

/// The mark after a skip.
pub(super) const SKIP_MARK: u8 = 1;

/// In a target, the bit that says that a token begins with this symbol.
pub(super) const BEGINS: u8 = 0x80;

/// The class of the symbols that change nothing.
pub(super) const STILL: u8 = 0;

pub(super) const MOST_OVERLAYS: usize = 8;

/// The tables of a mode, aligned.
pub struct Shuffles {
    set: Avx512,
    tables: Vec<Bytes>,
    /// The outcome of each mark. The length is a multiple of 64.
    outcomes: Vec<u16>,
}

/// The tables by name, in their order after a header. Lanes begin with all states 0.
pub(super) struct Automaton<'a> {
    /// Proof that the kernels may run.
    _set: Avx512,
    /// The class of each symbol below 128, and of each other.
    pub classes: [&'a Bytes; 2],
    /// For each class, the target of a token's first symbol. The layers override it.
    pub firsts: &'a Bytes,
    /// For each state, the mark after a token that ends there.
    pub marks: &'a Bytes,
    /// For each state, the number of its run, from 1.
    pub run_numbers: &'a Bytes,
    /// For each symbol below 128, its top bit if it is a token alone.
    pub lone: &'a Bytes,
    /// Layers: the sets that hold each class; each state's set; and its target on that set.
    pub sets: &'a [[Bytes; 3]],
    /// Layers: each state's base; and at a base plus a class, that class and a target.
    pub cells: &'a [[Bytes; 3]],
    /// Automata that spell keywords. Each state is a base, with what it adds to the mark; 0 is dead.
    pub overlays: &'a [[Bytes; 3]],
    /// The state of each overlay before a token.
    pub roots: &'a [u8],
    /// For strings and comments: see `seams`.
    pub runs: &'a [Bytes],
}

impl Shuffles {
    /// The most symbols in a block.
    pub const BLOCK: usize = wide_step::BLOCK;

    /// Whether the processor has the instructions.
    pub fn is_available() -> bool {
        Avx512::detect().is_some()
    }

    /// The tables in `bytes`, if there are any and the processor has the instructions.
    pub fn new(bytes: &[u8]) -> Option<Self> {
        let (set, header) = (Avx512::detect()?, bytes.first_chunk::<4>()?.map(usize::from));
        let count = 7 + 3 * (header[0] + header[1] + header[2]) + header[3];
        let (tables, outcomes) = bytes.split_at_checked(count * size_of::<Bytes>())?;
        Some(Self {
            set,
            tables: tables.as_chunks().0.iter().map(|table| Bytes(*table)).collect(),
            outcomes: outcomes.as_chunks().0.iter().map(|pair| u16::from_le_bytes(*pair)).collect(),
        })
    }

    fn automaton(&self) -> Option<Automaton<'_>> {
        let ([header, ascii, beyond, firsts, marks, run_numbers, lone], rest) =
            self.tables.split_first_chunk()?;
        let [sets, cells, overlays] = [0, 1, 2].map(|index| usize::from(header.0[index]));
        let (layers, runs) = rest.split_at_checked(3 * (sets + cells + overlays))?;
        let (sets, layers) = layers.as_chunks().0.split_at_checked(sets)?;
        let (cells, overlays) = layers.split_at_checked(cells)?;
        let (classes, roots) = ([ascii, beyond], &header.0[4..]);
        Some(Automaton {
            _set: self.set,
            classes,
            firsts,
            marks,
            run_numbers,
            lone,
            sets,
            cells,
            overlays,
            roots,
            runs,
        })
    }

    /// Marks `symbols`, of which there are from 128 to a block, as far as the lanes reach: each
    /// overlap leaves some at the end for the next block.
    /// `ahead` is the text after them.
    pub fn step(&self, symbols: &[u8], ahead: &[u8], trace: &mut Trace) {
        let automaton = self.automaton().expect("the header has counted the tables");
        let marks = trace.marks_for(symbols.len());
        let lanes = wide_step::run(&automaton, symbols, ahead, marks);
        seams::mend(&automaton, &lanes, symbols, marks);
        // No token ends before the first symbol, or in the padding.
        marks[0] = 0;
        marks[lanes.len()..][..Trace::PADDING].fill(0);
        trace.start(lanes.len());
    }

    /// Lists the next tokens of `trace`.
    pub fn list(&self, trace: &mut Trace, queue: &mut Queue) {
        self.set.list_marks(&self.outcomes, trace, queue);
    }
}

impl Automaton<'_> {
    /// The class of each symbol of a vector.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    pub fn classes_of(&self, symbols: __m512i) -> __m512i {
        let [ascii, beyond] = self.classes;
        let is_beyond = _mm512_movepi8_mask(symbols);
        _mm512_mask_mov_epi8(ascii.look_up(symbols), is_beyond, beyond.look_up(symbols))
    }
}
