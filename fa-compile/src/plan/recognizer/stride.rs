//! Tables that take a whole input faster than a byte and a load at a time.
//!
//! A plain table walk waits for one load at each byte. These tables shorten that wait, for DFAs
//! that are small enough, and have no branch that depends on the text.

use super::machine::{Machine, Wide};
use crate::regular::{ClassId, StateId};

/// The bits of one target in a shift row, which are also those of a shift count.
pub const SHIFT_BITS: usize = 6;
/// A table of pairs must stay in the first-level cache beside the caller's data.
const LARGEST_PAIR_TABLE: usize = 16 << 10;

/// A faster table for `matches`.
#[derive(Clone, Debug)]
pub enum Stride {
    /// For each byte, the targets of all states in one little-endian `u64`. A state is the
    /// position of its field, so a step is one shift.
    Shift(Vec<u8>),
    /// The targets on two bytes at once.
    Pairs {
        /// The column of each byte.
        columns: Vec<u8>,
        /// How many columns there are. The last leaves every state as it is.
        width: usize,
        /// The target by first column, second column and state.
        targets: Vec<u8>,
    },
}

/// The fastest table that `machine` is small enough for.
///
/// Where characters beyond ASCII are all alike, the first byte of each takes the step and the
/// others stay put. Where they differ, the table is right for ASCII alone.
pub fn plan(machine: &Machine) -> Option<Stride> {
    let states = machine.dfa.len();
    let mut columns: Vec<_> = machine.byte_classes().into_iter().map(usize::from).collect();
    let stay = columns.iter().max().map_or(0, |last| last + 1);
    if matches!(machine.wide, Wide::Alike(_)) {
        columns[0x80..0xC0].fill(stay);
    }
    let target = |state: StateId, column| {
        if column == stay { state } else { machine.dfa.next(state, ClassId::new(column)) }
    };
    if states * SHIFT_BITS <= 64 {
        let row = |&column: &usize| {
            let field = |state: StateId| {
                ((target(state, column).index() * SHIFT_BITS) as u64)
                    << (state.index() * SHIFT_BITS)
            };
            machine.dfa.states().map(field).sum::<u64>().to_le_bytes()
        };
        return Some(Stride::Shift(columns.iter().flat_map(row).collect()));
    }
    let width = stay + 1;
    if states > 256 || width * width * states > LARGEST_PAIR_TABLE {
        return None;
    }
    let mut targets = Vec::new();
    for pair in 0..width * width {
        let twice = |state| target(target(state, pair / width), pair % width).index() as u8;
        targets.extend(machine.dfa.states().map(twice));
    }
    Some(Stride::Pairs {
        columns: columns.into_iter().map(|column| column as u8).collect(),
        width,
        targets,
    })
}
