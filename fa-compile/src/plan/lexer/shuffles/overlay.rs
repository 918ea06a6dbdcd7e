//! Taking the keywords out of an automaton that has too many states.
//!
//! Inside a keyword, the automaton ends the token just where it would end a name. So the name's
//! state can *stand in* for all those states, and only the outcome is lost. Small automata, the
//! *overlays*, run beside the main one and spell the keywords out. Each knows some of them, and
//! says what to add to the name's mark when one ends.

use super::super::keywords::twins;
use super::comb::{self, NO_ROW};
use super::folded::{ENDS, Folded, LOST, TRAPPED};
use super::{Classes, ENTRIES, Table};
use crate::collections::CollectVec;
use crate::regular::StateId;

/// The runtime has room for no more.
pub(super) const MOST_OVERLAYS: usize = 8;

/// An automaton whose states are the bases of their rows in a comb. [`NO_ROW`] is dead.
pub(super) struct Overlay {
    /// What each state adds to the mark; and the comb's classes and targets.
    pub tables: [Table; 3],
    /// The state before a token.
    pub root: u8,
}

/// For each state, the one that stands in for it: mostly itself.
pub(super) fn stand_ins(folded: &Folded) -> Vec<StateId> {
    let mut stand_ins = StateId::all(folded.rows.len()).collect_vec();
    if stand_ins.len() <= ENTRIES {
        return stand_ins;
    }
    let loops = |state: &StateId| *state > LOST && folded.rows[state.index()].contains(state);
    let names = stand_ins.iter().copied().filter(loops).collect_vec();
    // What lies past a loop stays: an overlay would need all the loop's edges to reach it.
    let (mut stays, mut todo) = (vec![false; stand_ins.len()], names.clone());
    todo.extend_from_slice(&[ENDS, TRAPPED, LOST]);
    while let Some(state) = todo.pop() {
        if !std::mem::replace(&mut stays[state.index()], true) && state != ENDS {
            todo.extend_from_slice(&folded.rows[state.index()]);
        }
    }
    let sources = folded.sources();
    for name in names {
        let row = |state: StateId| &folded.rows[state.index()][..];
        for twin in twins(name, &sources, &row, &|state| !stays[state.index()]).iter() {
            (stand_ins[twin.index()], stays[twin.index()]) = (name, true);
        }
    }
    stand_ins
}

/// The overlays that give each state its addition, unless they are too many.
pub(super) fn overlays(folded: &Folded, mut additions: Vec<u8>) -> Option<Vec<Overlay>> {
    let (sources, mut overlays) = (folded.sources(), Vec::new());
    // A comb is seldom filled to the last cell.
    let mut room = ENTRIES - 4;
    while additions.iter().any(|&addition| addition != 0) {
        let members = members(&sources, &additions, room);
        if members.len() == 1 || overlays.len() == MOST_OVERLAYS {
            return None;
        }
        let Some(overlay) = Overlay::new(folded, &members, &additions) else {
            room = members.len() - 1 - members.len() / 32;
            continue;
        };
        members.iter().for_each(|member| additions[member.index()] = 0);
        overlays.push(overlay);
        room = ENTRIES - 4;
    }
    Some(overlays)
}

/// [`ENDS`], and then states with an addition and all on the way to them, up to `room` in all.
fn members(sources: &[Vec<StateId>], additions: &[u8], room: usize) -> Vec<StateId> {
    let (mut members, mut is_member) = (vec![ENDS], vec![false; additions.len()]);
    is_member[ENDS.index()] = true;
    for wanted in StateId::all(additions.len()).filter(|state| additions[state.index()] != 0) {
        let (before, mut todo) = (members.len(), vec![wanted]);
        while let Some(state) = todo.pop() {
            if members.len() <= room && !std::mem::replace(&mut is_member[state.index()], true) {
                members.push(state);
                todo.extend_from_slice(&sources[state.index()]);
            }
        }
        if members.len() > room {
            members[before..].iter().for_each(|state| is_member[state.index()] = false);
            members.truncate(before);
        }
    }
    members
}

impl Overlay {
    /// The overlay of `members`, if their edges fit a comb.
    fn new(folded: &Folded, members: &[StateId], additions: &[u8]) -> Option<Self> {
        let mut places = vec![None; additions.len()];
        for (place, member) in members.iter().enumerate() {
            places[member.index()] = Some(place);
        }
        let mut rows: Vec<Classes> = vec![0; members.len()];
        for (row, &member) in rows.iter_mut().zip(members) {
            for (class, to) in folded.edges(member) {
                *row |= Classes::from(places[to.index()].is_some()) << class;
            }
        }
        let bases = comb::bases(&rows);
        if bases.contains(&NO_ROW) {
            return None;
        }
        let [checks, targets] = comb::cells(&rows, &bases, &|row, class| {
            let to = folded.rows[members[row].index()][class];
            places[to.index()].map_or(NO_ROW, |place| bases[place])
        });
        let mut added = [0; ENTRIES];
        for (member, &base) in members.iter().zip(&bases) {
            added[usize::from(base)] = additions[member.index()];
        }
        Some(Self { tables: [added, checks, targets], root: bases[0] })
    }
}
