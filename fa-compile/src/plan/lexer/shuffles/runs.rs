//! What each class does in a state that loops on most of ASCII, as in a string or comment.
//!
//! A class either *resets* the automaton to that state, or *stops* the run because the token may
//! end soon, or does neither: after a `*` in a comment, only `/` does anything new.

use super::super::guess::WIDE;
use super::folded::STILL;
use super::{BEGINS, ENTRIES, Table};
use crate::collections::CollectVec;

const RESETS: u8 = 1;
const STOPS: u8 = 0x80;

/// For each state the number of its run, from 1, or 0; and for each run, the effect of each class.
pub(super) fn runs(rows: &[Table], ascii: &Table) -> (Table, Vec<Table>) {
    let (mut numbers, mut runs) = ([0; ENTRIES], Vec::new());
    // State 0 has no loop, though its number fills the cells that are not in use.
    for (state, row) in rows.iter().enumerate().skip(1) {
        let loops = |class: usize| usize::from(row[class]) == state;
        if ascii.iter().filter(|&&class| loops(class.into())).count() <= WIDE {
            continue;
        }
        let mut effects = [0; ENTRIES];
        for class in STILL + 1..ENTRIES {
            let next = &rows[usize::from(row[class] & !BEGINS)];
            let news = || (0..ENTRIES).filter(|&it| next[it] != row[it]).collect_vec();
            if loops(class) {
                effects[class] |= RESETS;
            } else if row[class] & BEGINS == 0 && news().len() <= 2 {
                news().into_iter().for_each(|class| effects[class] |= STOPS);
            } else {
                effects[class] |= STOPS;
            }
        }
        runs.push(effects);
        numbers[state] = runs.len() as u8;
    }
    (numbers, runs)
}
