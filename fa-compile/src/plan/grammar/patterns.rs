//! Runs the regular parts of a grammar over characters as DFAs.
//!
//! A regex is lowered to a nonterminal for each state of its DFA, with productions `p → c q` and
//! `q → ε`. An LR parser would push a state for each character, and pop them all wherever the regex
//! may end. But in a state whose items all lie inside regexes, the character on top of the stack is
//! needed by nothing. So the next one *steps*: it takes that one's place. At the end one character
//! is left to pop, and the state below must take the nonterminal that this gives for the one that it
//! waits for. So all nonterminals of a regex share a column. That is sound unless some state waits
//! for two of them, and such a regex is left as it is.

use super::direct::bytes;
use super::layout::{RUN_RANGES, RUN_WIDTH, STEPS};
use super::moves::{Move, Moves};
use crate::collections::{CollectVec, Sort};
use crate::context_free::grammar::{Grammar, NonterminalId, Role, TerminalId};
use crate::context_free::lr::{Automaton, Item};
use crate::regular::SymbolSet;

/// Turns the shifts inside regexes into steps.
pub fn step_through_patterns(grammar: &Grammar, automaton: &Automaton, moves: &mut Moves) {
    let mut roots = roots(grammar);
    let (mut last_seen, mut is_awaited_twice) = (vec![None; roots.len()], vec![false; roots.len()]);
    for (state, row) in moves.rows.iter().enumerate() {
        for root in row.gotos.iter().filter_map(|goto| roots[goto.0]) {
            is_awaited_twice[root] |= last_seen[root].replace(state) == Some(state);
        }
    }
    roots.iter_mut().for_each(|root| *root = root.filter(|&root| !is_awaited_twice[root]));

    let is_inside = |item: &Item| {
        roots[grammar.production(item.production).left.index()].is_some()
            && item.next(grammar).is_some()
    };
    for (row, state) in moves.rows.iter_mut().zip(&automaton.states) {
        row.gotos.iter_mut().for_each(|goto| goto.0 = roots[goto.0].unwrap_or(goto.0));
        if !state.kernel.is_empty() && state.kernel.iter().all(is_inside) {
            row.flags |= STEPS;
            for (_, action) in &mut row.actions {
                if let Move::Shift(next) = *action {
                    *action = Move::Step(next);
                }
            }
        }
    }
    moves.reductions.iter_mut().for_each(|it| it.left = roots[it.left].unwrap_or(it.left));
}

/// By nonterminal: if it is part of a regex, the nonterminal of that regex's first state.
fn roots(grammar: &Grammar) -> Vec<Option<usize>> {
    let is_pattern = |id: &NonterminalId| grammar.nonterminal(*id).role == Role::Pattern;
    let used = |id| {
        grammar.alternatives(id).flatten().filter_map(|it| it.nonterminal()).filter(is_pattern)
    };
    let users = NonterminalId::all(grammar.nonterminals.len()).filter(|id| !is_pattern(id));
    let mut pending = users.flat_map(used).map_vec(|root| (root, root.index()));
    let mut roots = vec![None; grammar.nonterminals.len()];
    while let Some((id, root)) = pending.pop() {
        if roots[id.index()].replace(root).is_none() {
            pending.extend(used(id).map(|next| (next, root)));
        }
    }
    roots
}

/// Gives a run to each state that steps to itself. `classes` holds each terminal's characters.
pub fn find_runs(moves: &mut Moves, classes: &[SymbolSet]) {
    let mut counts = vec![0; classes.len() + 1];
    for (state, row) in moves.rows.iter_mut().enumerate() {
        row.actions.iter().for_each(|action| counts[action.0] += 1);
        let is_only_move = |terminal: usize| {
            counts[terminal] == 1
                && !row.reductions.iter().any(|it| it.1.contains(TerminalId::new(terminal)))
        };
        let loops = row.actions.iter().filter(|it| it.1 == Move::Step(state) && is_only_move(it.0));
        let characters =
            SymbolSet::from_ranges(loops.flat_map(|it| classes[it.0].ranges()).copied());
        row.actions.iter().for_each(|action| counts[action.0] = 0);
        row.run = run(&characters);
    }
}

/// The words of a run of these characters, unless it would keep stopping at those that it leaves
/// out. Text beyond ASCII is slow enough without one to be worth that.
fn run(characters: &SymbolSet) -> Option<Vec<u32>> {
    let mut ranges = bytes(characters).0.ranges().to_vec();
    if ranges.len() > RUN_RANGES && ranges[ranges.len() - 1].1 < 0x80 {
        return None;
    }
    // The longest go last, and the bytes beyond ASCII are longer than any others.
    ranges.order_by_key(|range| range.1 - range.0);
    let mut words = Vec::new();
    for back in (1..=RUN_RANGES).rev() {
        let (first, last) = *ranges.get(ranges.len().saturating_sub(back))?;
        for byte in [first, last - first] {
            words.extend([byte * 0x0101_0101; RUN_WIDTH / 4]);
        }
    }
    Some(words)
}
