//! The transitions as rows that many states share.
//!
//! Most states are inside a keyword or an operator, and differ from a name's loop, or from the dead
//! state, on one class. Such a state names that row and holds only its exception.

use super::automaton::Automaton;
use crate::regular::StateId;

const NO_EXCEPTION: usize = 0;

/// The cells of the rows, and for each state its row's offset and its exception.
pub(super) struct SharedRows {
    pub cells: Vec<usize>,
    /// Two numbers of 32 bits for each state: its row's offset, and `target << 16 | (class + 1)` or 0.
    pub shapes: Vec<usize>,
}

impl SharedRows {
    /// For the dead state and then those of `order`, each of which has its new number in `numbers`.
    pub fn new(automaton: &Automaton, order: &[StateId], numbers: &[usize]) -> Self {
        let dfa = &automaton.dfa;
        let mut this = Self { cells: vec![0; dfa.classes().len()], shapes: vec![0, NO_EXCEPTION] };
        let mut offsets = vec![None; dfa.len()];
        automaton.dead.into_iter().for_each(|dead| offsets[dead.index()] = Some(0));
        let mut loops = vec![false; dfa.len()];
        dfa.states().for_each(|state| loops[state.index()] = dfa.row(state).contains(&state));

        for &state in order {
            let (row, mut tried) = (dfa.row(state), Vec::new());
            let mut found = (state, NO_EXCEPTION);
            for &model in row {
                // The models are the looping states that it leads to. Trying only four keeps the time linear.
                if loops[model.index()]
                    && !loops[state.index()]
                    && tried.len() < 4
                    && !tried.contains(&model)
                {
                    tried.push(model);
                    found = exception(row, dfa.row(model), numbers).map_or(found, |it| (model, it));
                }
            }
            let (model, exception) = found;
            let offset = *offsets[model.index()].get_or_insert(this.cells.len());
            if offset == this.cells.len() {
                dfa.row(model).iter().for_each(|to| this.cells.push(numbers[to.index()]));
            }
            this.shapes.extend_from_slice(&[offset, exception]);
        }
        this
    }
}

/// The one cell in which `row` differs from `model`, if there is at most one and it fits 32 bits.
fn exception(row: &[StateId], model: &[StateId], numbers: &[usize]) -> Option<usize> {
    let mut found = None;
    for (class, to) in row.iter().enumerate() {
        if *to != model[class] {
            let target = numbers[to.index()];
            if found.is_some() || class >= 0xFFFF || target > 0xFFFF {
                return None;
            }
            found = Some(target << 16 | (class + 1));
        }
    }
    found.or(Some(NO_EXCEPTION))
}
