//! A tagged DFA as tables: its edges also store offsets in registers, which end up as the places of
//! groups.
//!
//! ```text
//! for each symbol:  register 0 = its offset; make the edge's assignments; take the edge
//! at the end:       register 0 = that offset; the state's exit lists the registers to give
//! ```

use super::table::{DEAD, NEIGHBORS, Table, neighbor_at};
use crate::packed::Packed;

/// What a register holds until it is set, and so the place of a group that took no part.
pub const UNSET: usize = usize::MAX;

/// A [`Table`], and what its edges and states do with registers.
pub struct Tagged {
    /// The states and edges.
    pub table: &'static Table,
    /// For each cell of the table, where its action begins in `lists`, or 0 for none. An action is a
    /// count, that many registers to read, and as many to write.
    pub actions: Packed<'static>,
    /// For each state and neighbor after the match, where its exit begins in `lists`, or 0 if it does
    /// not accept. An exit is a register for each offset of the result.
    pub exits: Packed<'static>,
    /// The actions and exits, after one unused number.
    pub lists: Packed<'static>,
}

impl Tagged {
    /// The offsets that the automaton finds in `text[at..end]`, if that matches.
    ///
    /// `skip(state, input, at)` passes over bytes on which `state` leads to itself with no action.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run<const REGISTERS: usize, const FOUND: usize>(
        &self,
        text: &[u8],
        mut at: usize,
        end: usize,
        skip: impl Fn(usize, &[u8], usize) -> usize,
    ) -> Option<[usize; FOUND]> {
        let (table, input) = (self.table, &text[..end]);
        let (mut registers, mut read) = ([UNSET; REGISTERS], [0; REGISTERS]);
        let mut state = table.start_at(input, at);
        while at < input.len() {
            let (class, length) = table.class_at(input, at);
            let target = table.target(state, class);
            let action = self.actions.get(class * table.states + state);
            if action != 0 {
                registers[0] = at;
                let read = &mut read[..self.lists.get(action)];
                for (index, value) in read.iter_mut().enumerate() {
                    *value = registers[self.lists.get(action + 1 + index)];
                }
                for (index, &value) in read.iter().enumerate() {
                    registers[self.lists.get(action + 1 + read.len() + index)] = value;
                }
            }
            at += length;
            if target == DEAD {
                return None;
            } else if target == state {
                at = skip(state, input, at);
            }
            state = target;
        }
        registers[0] = end;
        let exit = self.exits.get(state * NEIGHBORS + neighbor_at(text, end));
        (exit != 0).then(|| core::array::from_fn(|index| registers[self.lists.get(exit + index)]))
    }
}
