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
use crate::collections::Sort;
use crate::context_free::grammar::{Grammar, Role, Symbol, TerminalId};
use crate::context_free::lr::{Automaton, Item};
use crate::regular::SymbolSet;

/// Turns the shifts inside regexes into steps.
pub fn step_through_patterns(grammar: &Grammar, automaton: &Automaton, moves: &mut Moves) {
    let mut roots = roots(grammar);
    let (mut last_seen, mut is_awaited_twice) = (vec![None; roots.len()], vec![false; roots.len()]);
    for (state, row) in moves.rows.iter().enumerate() {
        for &(left, _) in &row.gotos {
            if let Some(root) = roots[left] {
                is_awaited_twice[root] |= last_seen[root].replace(state) == Some(state);
            }
        }
    }
    for root in &mut roots {
        if matches!(*root, Some(root) if is_awaited_twice[root]) {
            *root = None;
        }
    }

    let is_inside = |item: &Item| {
        roots[grammar.production(item.production).left.index()].is_some()
            && item.next(grammar).is_some()
    };
    for (index, state) in automaton.states.iter().enumerate() {
        let row = &mut moves.rows[index];
        for (left, _) in &mut row.gotos {
            *left = roots[*left].unwrap_or(*left);
        }
        if !state.kernel.is_empty() && state.kernel.iter().all(is_inside) {
            row.flags |= STEPS;
            for (_, action) in &mut row.actions {
                if let Move::Shift(next) = *action {
                    *action = Move::Step(next);
                }
            }
        }
    }
    for reduction in &mut moves.reductions {
        reduction.left = roots[reduction.left].unwrap_or(reduction.left);
    }
}

/// By nonterminal: if it is part of a regex, the nonterminal of that regex's first state.
fn roots(grammar: &Grammar) -> Vec<Option<usize>> {
    let is_pattern = |id: usize| grammar.nonterminals[id].role == Role::Pattern;
    // Adds the parts of regexes that `user` uses. Outside a regex, each is its own root.
    let add_used = |user: usize, root: Option<usize>, pending: &mut Vec<(usize, usize)>| {
        for &production in &grammar.nonterminals[user].productions {
            for symbol in &grammar.production(production).right {
                if let Symbol::Nonterminal(used) = symbol
                    && is_pattern(used.index())
                {
                    pending.push((used.index(), root.unwrap_or(used.index())));
                }
            }
        }
    };
    let (mut pending, mut roots) = (Vec::new(), vec![None; grammar.nonterminals.len()]);
    for user in 0..roots.len() {
        if !is_pattern(user) {
            add_used(user, None, &mut pending);
        }
    }
    while let Some((id, root)) = pending.pop() {
        if roots[id].replace(root).is_none() {
            add_used(id, Some(root), &mut pending);
        }
    }
    roots
}

/// Gives a run to each state that steps to itself. `classes` holds each terminal's characters.
pub fn find_runs(moves: &mut Moves, classes: &[SymbolSet]) {
    let mut counts = vec![0_usize; classes.len() + 1];
    for state in 0..moves.rows.len() {
        let (row, mut ranges) = (&mut moves.rows[state], Vec::new());
        for &(terminal, _) in &row.actions {
            counts[terminal] += 1;
        }
        for &(terminal, action) in &row.actions {
            if action == Move::Step(state)
                && counts[terminal] == 1
                && !row.reductions.iter().any(|it| it.1.contains(TerminalId::new(terminal)))
            {
                ranges.extend_from_slice(classes[terminal].ranges());
            }
            counts[terminal] = 0;
        }
        row.run = run(&SymbolSet::from_ranges(ranges));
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
    for place in 0..RUN_RANGES {
        let (first, last) = *ranges.get((ranges.len() + place).saturating_sub(RUN_RANGES))?;
        words.extend_from_slice(&[first * 0x0101_0101; RUN_WIDTH / 4]);
        words.extend_from_slice(&[(last - first) * 0x0101_0101; RUN_WIDTH / 4]);
    }
    Some(words)
}
