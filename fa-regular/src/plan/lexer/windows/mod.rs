//! The tables with which the runtime lists tokens by windows. docs/engine.md has a worked example.
//!
//! The runtime cuts text into *pieces* by the `classes` of its bytes, and takes each piece for a
//! token. That is right if the automaton matches the whole piece and can go on with no byte that
//! may follow it. `pieces` checks this, and gives any other piece the outcome `UNSETTLED`. So the
//! choice of classes decides only the speed, never a token.

mod ascii;
mod classes;
mod pieces;

use super::automaton::Automaton;
use super::outcome::Outcome;
use super::perfect_hash;
use crate::collections::CollectVec;
use ascii::{ASCII, Ascii};
use classes::Classes;

/// A table has `1 << bits` slots, with `bits` in this range.
const SLOT_BITS: std::ops::RangeInclusive<u32> = 8..=13;

/// The scanner that reads the stops, and that reads everything if a mode has no windows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Beside {
    /// Direct code, which is as fast as windows in a mode without names.
    DirectCode,
    /// The walk over the tables, which windows beat on runs of blanks too.
    Walk,
}

/// The table of a mode as the runtime's `PieceTable` reads and describes it, if windows suit the mode.
pub(super) fn table(automaton: &Automaton, mode: usize, beside: Beside) -> Option<Vec<u8>> {
    let ascii = Ascii::new(automaton, mode);
    let classes = Classes::new(&ascii);
    if classes.words.is_empty() && (beside == Beside::DirectCode || classes.blanks.is_empty()) {
        return None;
    }
    let groups = pieces::groups(&ascii, &classes);
    // A letter that shares the keys of its lower case has no bucket of its own.
    let (mut buckets, mut needed, mut folds) = (Vec::new(), ASCII, false);
    for group in &groups {
        buckets.push(group.keys.iter().map_vec(|entry| entry.0.into()));
        needed += group.keys.len();
        folds |= group.fold != 0;
    }
    let factors = |bits| Some((bits, perfect_hash::factors(&buckets, bits, ASCII)?));
    let (least, most) = SLOT_BITS.into_inner();
    let (bits, factors) =
        (least.max(needed.next_power_of_two().ilog2())..=most).find_map(factors)?;

    let mut slots = vec![(0, Outcome(0)); 1 << bits];
    for first in 0..ASCII {
        let group = &groups[first];
        let factor = factors[first | usize::from(group.fold as u8)];
        slots[first] = (factor, group.usual);
        for &(key, outcome) in &group.keys {
            slots[perfect_hash::slot(key.into(), factor, bits)] = (key, outcome);
        }
    }

    let mut bytes =
        vec![bits as u8, classes.skips_blanks.into(), classes.open_blanks.into(), folds.into()];
    let flags = classes.flags();
    flags.iter().for_each(|flag| bytes.extend_from_slice(&flag.for_shuffle()));
    for byte in 0..ASCII as u8 {
        bytes.push(flags.iter().rfold(0, |all, flag| all << 1 | u8::from(flag.has(byte))));
    }
    slots.iter().for_each(|slot| bytes.extend_from_slice(&slot.0.to_le_bytes()));
    slots.iter().for_each(|slot| bytes.extend_from_slice(&slot.1.0.to_le_bytes()));
    if folds {
        groups.iter().for_each(|group| bytes.extend_from_slice(&group.fold.to_le_bytes()));
    }
    Some(bytes)
}
