//! Ending each error where logos ends it.
//!
//! logos reads bytes, and rounds the end of an error up to a whole character. So its error takes in
//! the character at which no rule can go on, if one could have gone on with that character's first
//! byte. Here such characters lead to one more state, in which nothing matches and nothing goes on.

use super::automaton::{Label, Verdict};
use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;
use crate::regular::{Classes, Dfa, StateId, Symbol, SymbolSet};

/// `dfa` with that state, if it needs one. Its first `modes` entries start tokens.
pub(super) fn as_in_logos(
    dfa: Dfa<Label>,
    dead: StateId,
    modes: usize,
    budget: &mut Budget,
) -> Result<Dfa<Label>, OverBudget> {
    let (old, alphabet) = (dfa.classes(), dfa.classes().alphabet());
    let mut taken_in = vec![SymbolSet::default(); dfa.len()];
    for &state in &without_a_match(&dfa, modes) {
        let mut live = Vec::new();
        for class in old.ids() {
            if dfa.next(state, class) != dead {
                live.extend_from_slice(old.members(class).ranges());
            }
        }
        let live = SymbolSet::from_ranges(live);
        budget.spend(live.ranges().len())?;
        let rounded = live.ranges().iter().map_vec(|&(first, last)| {
            (with_the_first_byte_of(first).0, with_the_first_byte_of(last).1)
        });
        taken_in[state.index()] =
            SymbolSet::from_ranges(rounded).intersection(&alphabet).difference(&live);
    }
    if taken_in.iter().all(SymbolSet::is_empty) {
        return Ok(dfa);
    }
    let mut sets = old.sets().to_vec();
    sets.extend_from_slice(&taken_in);
    let classes = Classes::new(&alphabet, &sets, budget)?;
    budget.spend(dfa.len() * classes.len())?;
    let (last, mut next) = (StateId::new(dfa.len()), Vec::new());
    for state in dfa.states() {
        for class in classes.ids() {
            let symbol = classes.least(class);
            next.push(match old.class_of(symbol) {
                _ if taken_in[state.index()].contains(symbol) => last,
                Some(class) => dfa.next(state, class),
                None => dead,
            });
        }
    }
    next.resize(next.len() + classes.len(), dead);
    let mut labels = dfa.labels().to_vec();
    labels.push(Label::new());
    Ok(Dfa::with_entries(classes, next, labels, dfa.entries().to_vec()))
}

/// The states that a token can reach by one or more characters before it is sure of a match.
fn without_a_match(dfa: &Dfa<Label>, modes: usize) -> Vec<StateId> {
    let mut todo = dfa.entries()[..modes].as_flattened().to_vec();
    let (mut seen, mut found) = (vec![false; dfa.len()], Vec::new());
    while let Some(state) = todo.pop() {
        for &to in dfa.row(state) {
            let matches = matches!(Verdict::of(dfa.label(to)), Verdict::Match(_));
            if !matches && !std::mem::replace(&mut seen[to.index()], true) {
                found.push(to);
                todo.push(to);
            }
        }
    }
    found
}

/// The first and last of the code points whose UTF-8 begins as that of `code` does.
fn with_the_first_byte_of(code: Symbol) -> (Symbol, Symbol) {
    let (least, later_bits) = match code {
        ..0x80 => (0, 0),
        0x80..0x800 => (0x80, 0x3F),
        0x800..0x1_0000 => (0x800, 0xFFF),
        _ => (0x1_0000, 0x3_FFFF),
    };
    ((code & !later_bits).max(least), code | later_bits)
}
