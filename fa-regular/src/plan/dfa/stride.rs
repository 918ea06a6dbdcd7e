//! Tables that take a whole input faster than a byte and a load at a time.
//!
//! A plain table walk waits for one load at each byte. These tables shorten that wait, for DFAs
//! that are small enough, and have no branch that depends on the text. In text each character takes
//! its step on one of its bytes, and the others stay put. The runtime's `Stride` has the layouts.

use super::machine::{Machine, NonAscii};
use crate::collections::CollectVec;
use crate::regular::{ClassId, StateId, Unit};

/// The bits of one target in a shift row, which are also those of a shift count.
pub const SHIFT_BITS: usize = 6;
/// A table of pairs must stay in the first-level cache beside the caller's data.
const LARGEST_PAIR_TABLE: usize = 16 << 10;
/// A byte that stays put in text.
pub const PADDING: u8 = 0x80;
/// The bytes from this one up can stand in for classes of longer characters.
const FIRST_STAND_IN: usize = 0xC0;

/// The transitions, indexed by bytes.
pub enum Steps {
    /// For each byte, the targets of all states in one `u64`. A state is the
    /// position of its field, so a step is one shift.
    Shift(Vec<u64>),
    /// The targets on two bytes at once.
    Pairs {
        /// For each byte, its offset in `targets` as the first of a pair.
        firsts: Vec<usize>,
        /// What stands for that offset in a step on one byte.
        alone: usize,
        /// For each byte, its offset as the second.
        seconds: Vec<usize>,
        /// The target by first byte, second byte and state.
        targets: Vec<u8>,
    },
}

/// A faster table for `matches`.
pub struct Stride {
    /// The transitions.
    pub steps: Steps,
    /// Where characters beyond ASCII differ: the byte that takes the step for each byte, and then
    /// for each character of two bytes.
    pub stand_ins: Option<Vec<u8>>,
}

/// The fastest table that `machine` is small enough for.
pub fn plan(machine: &Machine) -> Option<Stride> {
    // A column is a class, or this one more, which leaves every state as it is.
    let stay = machine.classes().len();
    let mut columns = machine.byte_classes().iter().map_vec(|&class| usize::from(class));
    if machine.unit == Unit::Char {
        columns[PADDING.into()..FIRST_STAND_IN].fill(stay);
    }
    let mut stand_ins = None;
    if machine.non_ascii == NonAscii::Mapped {
        if FIRST_STAND_IN + stay > columns.len() {
            return None;
        }
        for class in 0..stay {
            columns[FIRST_STAND_IN + class] = class;
        }
        let mut bytes = (0..0x100).map_vec(|byte: usize| PADDING.min(byte as u8));
        for class in &machine.short_classes()[0x80..] {
            bytes.push(FIRST_STAND_IN as u8 + class);
        }
        // The spare row is reached only by bytes that are not UTF-8.
        bytes.extend_from_slice(&[PADDING; 64]);
        stand_ins = Some(bytes);
    }
    let fits_a_word = machine.dfa.len() * SHIFT_BITS <= 64;
    let steps = if fits_a_word { shifts(machine, &columns) } else { pairs(machine, &columns)? };
    Some(Stride { steps, stand_ins })
}

fn target(machine: &Machine, state: StateId, column: usize) -> StateId {
    let stays = column == machine.classes().len();
    if stays { state } else { machine.dfa.next(state, ClassId::new(column)) }
}

fn shifts(machine: &Machine, columns: &[usize]) -> Steps {
    let mut rows = Vec::new();
    for &column in columns {
        let mut row = 0;
        for state in machine.dfa.states() {
            let field = target(machine, state, column).index() * SHIFT_BITS;
            row |= (field as u64) << (state.index() * SHIFT_BITS);
        }
        rows.push(row);
    }
    Steps::Shift(rows)
}

fn pairs(machine: &Machine, columns: &[usize]) -> Option<Steps> {
    let (states, width) = (machine.dfa.len(), machine.classes().len() + 1);
    if states > 256 || width * width > LARGEST_PAIR_TABLE / states {
        return None;
    }
    let mut targets = Vec::new();
    for pair in 0..width * width {
        for state in machine.dfa.states() {
            let between = target(machine, state, pair / width);
            targets.push(target(machine, between, pair % width).index() as u8);
        }
    }
    targets.resize(targets.len() + 256 - states, 0);
    let offsets = |scale: usize| columns.iter().map_vec(|column| column * scale);
    let (firsts, alone) = (offsets(width * states), (width - 1) * width * states);
    Some(Steps::Pairs { firsts, alone, seconds: offsets(states), targets })
}
