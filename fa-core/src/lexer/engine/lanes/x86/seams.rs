//! Correcting the marks where one of the 128 lanes meets the next.
//!
//! The automaton runs on from the end of a lane that is right, until it begins a token where the
//! marks do. From there the lane that made those marks is right too.

use super::shuffles::{Automaton, BEGINS, MOST_OVERLAYS, STILL};
use super::wide_step::Lanes;
use super::{Bytes, load};
use core::arch::x86_64::*;
use core::hint::select_unpredictable as select;

/// Makes all marks those of one run from the start of the block.
pub(super) fn mend(tables: &Automaton, lanes: &Lanes, symbols: &[u8], marks: &mut [u8]) {
    let (symbols, marks) = (&symbols[..lanes.len()], &mut marks[..lanes.len()]);
    let mut right_from = 0;
    for lane in 0..lanes.count - 1 {
        // Where they overlap, the marks are this lane's. They may bear the next one's guess out.
        let guess = lanes.starts[lane + 1];
        let borne_out = (right_from..lanes.end(lane)).contains(&guess) && marks[guess] != 0;
        if right_from < lanes.end(lane) && !borne_out {
            // SAFETY: an `Automaton` proves the features.
            right_from = unsafe { run_on(tables, lanes, lane, symbols, marks) };
        }
    }
}

/// Corrects the marks after `lane`, which is right at its end. Returns the offset from which they were right.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn run_on(
    tables: &Automaton,
    lanes: &Lanes,
    lane: usize,
    symbols: &[u8],
    marks: &mut [u8],
) -> usize {
    let (mut at, mut state) = (lanes.end(lane), lanes.states[lane]);
    let mut overlay_states = lanes.overlay_states.each_ref().map(|states| states[lane]);
    loop {
        if let Some(run) =
            tables.runs.get(usize::from(tables.run_numbers.get(state)).wrapping_sub(1))
            && overlay_states == [0; MOST_OVERLAYS]
        {
            let end = end_of_run(tables, run, symbols, at);
            marks[at..end].fill(0);
            at = end;
        }
        let Some(&symbol) = symbols.get(at) else { return at };
        let class = tables.classes[usize::from(symbol >> 7)].get(symbol);
        let mark =
            if class == STILL { 0 } else { step(tables, class, &mut state, &mut overlay_states) };
        // Both runs begin a token here if neither mark is 0.
        if core::mem::replace(&mut marks[at], mark).min(mark) != 0 {
            return at;
        }
        at += 1;
    }
}

/// The step of `wide_step`, in one lane.
#[inline(always)]
fn step(tables: &Automaton, class: u8, state: &mut u8, overlay_states: &mut [u8]) -> u8 {
    let cell_or = |[_, checks, targets]: &[Bytes; 3], base: u8, default| {
        let cell = base.wrapping_add(class);
        select(checks.get(cell) == class, targets.get(cell), default)
    };
    let mut next = tables.firsts.get(class);
    for [members, bits, targets] in tables.sets {
        next = select(members.get(class) & bits.get(*state) != 0, targets.get(*state), next);
    }
    for cells @ [bases, ..] in tables.cells {
        next = cell_or(cells, bases.get(*state), next);
    }
    let (begins, mut mark) = (next & BEGINS != 0, tables.marks.get(*state));
    *state = next;
    for ((overlay, &root), state) in tables.overlays.iter().zip(tables.roots).zip(overlay_states) {
        let [additions, ..] = overlay;
        mark = mark.wrapping_add(additions.get(*state));
        *state = cell_or(overlay, select(begins, root, *state), 0);
    }
    select(begins, mark, 0)
}

/// Passes over most of a string or comment: returns an offset from `at` where the state is the same,
/// and no token has ended. In `run`, a class has the top bit if the token may end soon after it, and
/// another if it leads back to the state.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn end_of_run(tables: &Automaton, run: &Bytes, symbols: &[u8], mut at: usize) -> usize {
    let mut end = at;
    for chunk in symbols[at..].as_chunks().0 {
        let effects = run.look_up(tables.classes_of(load(chunk)));
        let stops = _mm512_movepi8_mask(effects);
        let resets = _mm512_test_epi8_mask(effects, effects) & !stops & stops.wrapping_sub(1);
        at += 64;
        end = if resets == 0 { end } else { at - resets.leading_zeros() as usize };
        if stops != 0 {
            break;
        }
    }
    end
}
