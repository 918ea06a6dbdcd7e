//! A mode's automaton as tables of 128 bytes, each of which one shuffle looks up in many lanes.
//!
//! - `folded` folds token ends into the transitions, over at most 128 classes.
//! - `overlay` takes the keywords out, until at most 128 states are left.
//! - `layers` writes those states' transitions as sets and combs.
//! - `runs` finds the strings and comments, which the runtime passes over where two lanes meet.
//!
//! The runtime's `Shuffles` reads the tables and describes their order.

mod comb;
mod folded;
mod layers;
mod overlay;
mod runs;
#[cfg(test)]
mod tests;

use super::automaton::Automaton;
use super::outcome::Outcome;
use crate::collections::CollectVec;
use crate::regular::StateId;
use folded::{ENDS, Folded};
use layers::Layers;
use overlay::MOST_OVERLAYS;

/// The entries of a table.
const ENTRIES: usize = 128;

type Table = [u8; ENTRIES];

/// A bit for each class.
type Classes = u128;

/// In a target, the bit that says that a token begins with this symbol.
const BEGINS: u8 = 0x80;

/// The classes of a set, in order.
fn each(mut classes: Classes) -> Vec<usize> {
    let mut each = Vec::new();
    while classes != 0 {
        each.push(classes.trailing_zeros() as usize);
        classes &= classes - 1;
    }
    each
}

/// The tables of a mode, end to end; `None` if it has too many states, classes or outcomes.
pub(super) fn tables(automaton: &Automaton, mode: usize) -> Option<Vec<u8>> {
    let folded = Folded::new(automaton, mode, (MOST_OVERLAYS + 1) * ENTRIES)?;
    let stand_ins = overlay::stand_ins(&folded);
    let (marks, outcomes) = marks(&folded)?;
    let main = Main::new(&folded, &stand_ins, &marks)?;
    let layers = Layers::new(&main.rows, &main.firsts)?;
    let additions = marks.iter().zip(&stand_ins);
    let additions = additions.map(|(mark, stand_in)| mark.wrapping_sub(marks[stand_in.index()]));
    let overlays = overlay::overlays(&folded, additions.collect_vec())?;
    let [ascii, beyond] = folded.classes;
    let (run_numbers, runs) = runs::runs(&main.rows, &ascii);

    let mut header = [0; ENTRIES];
    let counts = [layers.sets.len(), layers.cells.len(), overlays.len(), runs.len()];
    header[..4].copy_from_slice(&counts.map(|count| count as u8));
    let mut tables = vec![header, ascii, beyond, main.firsts, main.marks, run_numbers];
    tables.push(ascii.map(|class| main.lone(class)));
    tables.extend_from_slice(layers.sets.as_flattened());
    tables.extend_from_slice(layers.cells.as_flattened());
    for (index, overlay) in overlays.iter().enumerate() {
        tables[0][4 + index] = overlay.root;
        tables.extend_from_slice(&overlay.tables);
    }
    tables.extend_from_slice(&runs);
    let mut bytes = tables.into_flattened();
    for outcome in outcomes {
        bytes.extend_from_slice(&outcome.0.to_le_bytes());
    }
    bytes.resize(bytes.len().next_multiple_of(ENTRIES), 0);
    Some(bytes)
}

/// The mark of each state, and the outcome of each mark. No state has mark 0, and skips have 1.
fn marks(folded: &Folded) -> Option<(Vec<u8>, Vec<Outcome>)> {
    let (mut marks, mut outcomes) = (Vec::new(), vec![Outcome::END, Outcome::SKIP]);
    for outcome in &folded.outcomes {
        let mark = outcomes.iter().position(|known| known == outcome).unwrap_or(outcomes.len());
        if mark == outcomes.len() {
            outcomes.push(*outcome);
        }
        marks.push(u8::try_from(mark).ok()?);
    }
    Some((marks, outcomes))
}

/// The automaton of the states that stand for themselves. The lanes begin in its state 0, which is
/// [`folded::TRAPPED`]: a token begins with the next symbol.
struct Main {
    /// The target of a token's first symbol, by its class.
    firsts: Table,
    /// The targets of each state. The classes that are not in use have those of `firsts`.
    rows: Vec<Table>,
    marks: Table,
}

impl Main {
    fn new(folded: &Folded, stand_ins: &[StateId], marks: &[u8]) -> Option<Self> {
        let stays = |state: &StateId| *state != ENDS && stand_ins[state.index()] == *state;
        let states = StateId::all(stand_ins.len()).filter(stays).collect_vec();
        if states.len() > ENTRIES {
            return None;
        }
        let number =
            |state: StateId| states.partition_point(|&it| it < stand_ins[state.index()]) as u8;
        let mut main = Self { firsts: [0; ENTRIES], rows: Vec::new(), marks: [0; ENTRIES] };
        for (class, to) in folded.edges(ENDS) {
            main.firsts[class] = number(to) | BEGINS;
        }
        for (index, &state) in states.iter().enumerate() {
            let mut row = main.firsts;
            for (class, to) in folded.edges(state) {
                row[class] = number(to);
            }
            main.rows.push(row);
            main.marks[index] = marks[state.index()];
        }
        Some(main)
    }

    /// [`BEGINS`] if a symbol of `class` is a token alone, and else 0.
    fn lone(&self, class: u8) -> u8 {
        let state = usize::from(self.firsts[usize::from(class)] & !BEGINS);
        if state != 0 && self.rows[state] == self.firsts { BEGINS } else { 0 }
    }
}
