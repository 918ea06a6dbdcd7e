//! Two walks over a directed graph given as lists of successors. Neither recurses.

use super::terminal_set::TerminalSet;
pub use fa_automata::graph::components;

/// Grows each set until it holds the sets of all nodes that its node reaches (DeRemer and
/// Pennello's digraph algorithm; one union for each edge).
pub fn gather(sets: &mut [TerminalSet], successors: &[Vec<usize>]) {
    for members in components(successors) {
        let mut all = TerminalSet::default();
        for &member in &members {
            all.union_with(&sets[member]);
            for &next in &successors[member] {
                all.union_with(&sets[next]);
            }
        }
        for &member in &members {
            sets[member].union_with(&all);
        }
    }
}
