//! Running an [`Automaton`] in 128 lanes, a byte of a vector each.
//!
//! A *tile* is 16 symbols of each lane. It is transposed, so that vectors hold one symbol of
//! each; stepped; and its marks are transposed back. A lane guesses that a token begins with it,
//! so it begins at a line break where one is near, and overlaps the lane before.

use super::shuffles::{Automaton, MOST_OVERLAYS};
use super::tile::{TILE, gather, scatter, transposed};
use super::{Bytes, load};
use crate::vector::prefetch;
use core::arch::x86_64::*;
use core::mem::transmute;

/// A step waits for the one before, and for its tables to be loaded. Two vectors share that time.
const VECTORS: usize = 2;
pub(super) const LANES: usize = 64 * VECTORS;

/// A byte for each lane.
type Wide = [__m512i; VECTORS];

/// How far before the end of a lane the next may begin.
const MOST_OVERLAP: usize = 192;

/// The symbols in a full block. A lane's are off a power of two, to spread the lanes over the cache.
pub(super) const BLOCK: usize = LANES * 31 * TILE;

/// Where the lanes of a block lie, and the states that they ended in.
pub(super) struct Lanes {
    /// Those past `count` repeat the last that is in use.
    pub starts: [usize; LANES],
    pub count: usize,
    /// How many symbols each has read.
    width: usize,
    pub states: [u8; LANES],
    pub overlay_states: [[u8; LANES]; MOST_OVERLAYS],
}

impl Lanes {
    /// The offset after a lane.
    pub fn end(&self, lane: usize) -> usize {
        self.starts[lane] + self.width
    }

    /// How many symbols they cover.
    pub fn len(&self) -> usize {
        self.end(LANES - 1)
    }
}

/// Marks `symbols` as far as the lanes reach. The marks of each lane but the first rest on its guess.
pub(super) fn run(tables: &Automaton, symbols: &[u8], ahead: &[u8], marks: &mut [u8]) -> Lanes {
    // SAFETY: an `Automaton` proves the features.
    unsafe { kernel(tables, symbols, ahead, &mut marks[..symbols.len()]) }
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn kernel(tables: &Automaton, symbols: &[u8], ahead: &[u8], marks: &mut [u8]) -> Lanes {
    // Each seam costs more than a few steps, so a short block leaves lanes idle.
    let width = (symbols.len() / LANES + 4 * TILE).next_multiple_of(TILE).min(BLOCK / LANES);
    let (starts, count) = starts(tables, symbols, width);
    assert!(starts.iter().all(|start| start + width <= symbols.len().min(marks.len())));

    let in_use = &starts.as_chunks().0[..count.div_ceil(64)];
    let zeros = [_mm512_setzero_si512(); VECTORS];
    let (mut states, mut overlay_states, mut tile) = (zeros, [zeros; MOST_OVERLAYS], [zeros; TILE]);
    for at in (0..width).step_by(TILE) {
        for (vector, starts) in in_use.iter().enumerate() {
            // SAFETY: each lane has `width` symbols, as asserted, and that is a multiple of `TILE`.
            let steps = transposed(unsafe { gather(symbols.as_ptr().add(at), starts) });
            tile.iter_mut().zip(steps).for_each(|(wide, symbols)| wide[vector] = symbols);
        }
        for (index, wide) in tile.iter_mut().enumerate() {
            // The lanes are too many for the processor to follow, so it is told of the next block.
            (0..VECTORS).for_each(|line| prefetch(ahead, LANES * (at + index) + 64 * line));
            *wide = step(tables, *wide, &mut states, &mut overlay_states);
        }
        for (vector, starts) in in_use.iter().enumerate() {
            let steps = core::array::from_fn(|index| tile[index][vector]);
            // SAFETY: each lane has `width` marks too.
            unsafe { scatter(marks.as_mut_ptr().add(at), starts, transposed(steps)) };
        }
    }
    // SAFETY: vectors and arrays of bytes take any bits, and the sizes are checked to be equal.
    let (states, overlay_states) = unsafe {
        (
            transmute::<Wide, [u8; LANES]>(states),
            transmute::<[Wide; MOST_OVERLAYS], [[u8; LANES]; MOST_OVERLAYS]>(overlay_states),
        )
    };
    Lanes { starts, count, width, states, overlay_states }
}

/// Where each lane begins, and how many are in use. There are at least `width` symbols.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn starts(tables: &Automaton, symbols: &[u8], width: usize) -> ([usize; LANES], usize) {
    let (mut starts, mut count, last) = ([0; LANES], 1, symbols.len() - width);
    // Where lanes overlap, the earlier one must write its marks last, and it does if it begins at
    // least a tile before the other.
    while count < LANES && starts[count - 1] + TILE <= last {
        let end = starts[count - 1] + width;
        // Each search waits for the one before, so the place of a later one is fetched early.
        (0..3).for_each(|line| prefetch(symbols, end + 3 * width - 32 - 64 * line));
        starts[count] =
            last.min(end - overlap(tables, &symbols[..end], MOST_OVERLAP.min(width * 5 / 8)));
        count += 1;
    }
    let idle = starts[count - 1];
    starts[count..].fill(idle);
    (starts, count)
}

/// How far before the end of `symbols` a token is likely to begin, up to `most`: at the last line
/// break, or else at the last symbol that is a token alone, such as a comma.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn overlap(tables: &Automaton, symbols: &[u8], most: usize) -> usize {
    let mut overlap = 0;
    for (index, window) in symbols.as_rchunks().1.iter().rev().enumerate().take(most.div_ceil(64)) {
        let window = load(window);
        let equal = |byte: u8| _mm512_cmpeq_epi8_mask(window, _mm512_set1_epi8(byte as i8));
        let last = |found: u64| {
            Some(64 * index + 1 + found.leading_zeros() as usize)
                .filter(|&back| found != 0 && back <= most)
        };
        let breaks = equal(b'\n') | equal(b'\r');
        if let Some(back) = last(breaks & !(breaks << 1)) {
            return back;
        } else if index == 0 {
            let lone = _mm512_andnot_si512(window, tables.lone.look_up(window));
            overlap = last(_mm512_movepi8_mask(lone)).unwrap_or(0);
        }
    }
    overlap
}

/// Takes each lane over its symbol, and returns the marks.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn step(
    tables: &Automaton,
    symbols: Wide,
    states: &mut Wide,
    overlay_states: &mut [Wide; MOST_OVERLAYS],
) -> Wide {
    use core::array::from_fn as each;
    let classes: Wide = each(|v| tables.classes_of(symbols[v]));
    let mut next: Wide = each(|v| tables.firsts.look_up(classes[v]));
    for [members, bits, targets] in tables.sets {
        next = each(|v| {
            let holds = _mm512_test_epi8_mask(members.look_up(classes[v]), bits.look_up(states[v]));
            _mm512_mask_mov_epi8(next[v], holds, targets.look_up(states[v]))
        });
    }
    for cells @ [bases, ..] in tables.cells {
        next = each(|v| cell_or(cells, bases.look_up(states[v]), classes[v], next[v]));
    }
    let moves: [_; VECTORS] = each(|v| _mm512_test_epi8_mask(classes[v], classes[v]));
    let begins: [_; VECTORS] = each(|v| _mm512_movepi8_mask(next[v]));
    let mut marks: Wide = each(|v| tables.marks.look_up(states[v]));
    *states = each(|v| _mm512_mask_mov_epi8(states[v], moves[v], next[v]));

    for ((overlay, &root), states) in tables.overlays.iter().zip(tables.roots).zip(overlay_states) {
        let [additions, ..] = overlay;
        marks = each(|v| _mm512_add_epi8(marks[v], additions.look_up(states[v])));
        *states = each(|v| {
            let from = _mm512_mask_set1_epi8(states[v], begins[v], root as i8);
            let next = cell_or(overlay, from, classes[v], _mm512_setzero_si512());
            _mm512_mask_mov_epi8(states[v], moves[v], next)
        });
    }
    each(|v| _mm512_maskz_mov_epi8(begins[v], marks[v]))
}

/// In each lane, the cell of the row at its base for its class; or the default if the row has none.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn cell_or(
    [_, checks, targets]: &[Bytes; 3],
    bases: __m512i,
    classes: __m512i,
    default: __m512i,
) -> __m512i {
    let cells = _mm512_add_epi8(bases, classes);
    let found = _mm512_cmpeq_epi8_mask(checks.look_up(cells), classes);
    _mm512_mask_mov_epi8(default, found, targets.look_up(cells))
}
