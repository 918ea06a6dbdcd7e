//! Starts that need not be tried once the one before has failed.
//!
//! Say the start state goes to `q` on a byte, and whatever takes the start state to a match also
//! takes `q` to one, then or sooner. A match from just after that byte would then give a match from
//! the byte itself. So `[^,]{80,}` is tried once in each field, and not once at each of its bytes.

use crate::collections::Interner;
use crate::plan::dfa::{Bytes, DEAD, Machine};
use crate::regular::{Neighbors, StateId};

/// The most transitions that are compared in all.
const EFFORT: usize = 200_000;

/// The bytes at which a failed attempt shows that one from the next position will fail too.
pub fn hopeless(machine: &Machine) -> Bytes {
    let (start, mut effort) = (machine.dfa.start(), EFFORT);
    if machine.looks_behind() || machine.can_accept(start) {
        return Bytes::NONE;
    }
    let edges = machine.edges(start).iter();
    let edges = edges.filter(|edge| keeps_up(machine, edge.target, start, &mut effort));
    edges.fold(Bytes::NONE, |all, edge| all | edge.bytes)
}

/// Whether `leader` finds a match in every text where `follower` does. In doubt it does not.
fn keeps_up(machine: &Machine, leader: StateId, follower: StateId, effort: &mut usize) -> bool {
    let dfa = &machine.dfa;
    let (mut seen, mut todo) = (Interner::default(), vec![(leader, follower)]);
    while let Some((leader, follower)) = todo.pop() {
        let is_settled =
            leader == follower || follower == DEAD || *dfa.label(leader) == Neighbors::ALL;
        if is_settled || !seen.insert(&[leader.index(), follower.index()]) {
            continue;
        }
        *effort = effort.saturating_sub(dfa.classes().len());
        if *effort == 0
            || leader == DEAD
            || dfa.label(follower).bits() & !dfa.label(leader).bits() != 0
        {
            return false;
        }
        for class in dfa.classes().ids() {
            todo.push((dfa.next(leader, class), dfa.next(follower, class)));
        }
    }
    true
}
