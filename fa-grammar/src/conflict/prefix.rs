//! The shortest input after which both actions of a conflict are possible.
//!
//! The shortest path to the conflict's state is not always one: on it, the look-ahead may be unable
//! to follow the reduction. So Dijkstra's algorithm runs over the canonical LR(1) automaton, cut down
//! to that one terminal. A node is a state and the kernel items that the terminal can follow.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use super::shortest::add;
use super::{Examples, edges};
use crate::budget::Budget;
use crate::collections::CollectVec;
use crate::grammar::{Symbol, TerminalId};
use crate::lr::{Action, Conflict, Item, StateId};

/// What looking at one item costs, in steps of the budget.
const ITEM_STEPS: usize = 4;

pub(super) fn search(
    examples: &Examples<'_>,
    conflict: &Conflict,
    budget: &mut Budget,
) -> Option<Vec<Symbol>> {
    let Examples { grammar, automaton, shortest, .. } = examples;
    let starts = StateId::all(examples.starts.len());
    let mut queue: BinaryHeap<_> =
        starts.map(|id| Reverse((0, id, Vec::new(), Vec::new()))).collect();
    let mut seen = HashSet::new();
    while let Some(Reverse((cost, id, kernel, path))) = queue.pop() {
        if !seen.insert((id, kernel.clone())) {
            continue;
        }
        let followed = followed_items(examples, id, kernel, conflict.terminal);
        let is_possible = |action: &Action| match *action {
            Action::Reduce(production) => followed
                .contains(&Item { production, dot: grammar.production(production).right.len() }),
            Action::Shift(_) | Action::Accept => true,
        };
        if id == conflict.state && conflict.actions[..2].iter().all(is_possible) {
            return Some(path);
        }
        budget.spend(ITEM_STEPS * automaton.state(id).items(grammar).count()).ok()?;
        for (symbol, target) in edges(automaton.state(id)) {
            let mut kernel = automaton.state(target).kernel.clone();
            budget.spend(ITEM_STEPS * kernel.len() + path.len()).ok()?;
            kernel.retain(|item| followed.contains(&Item { dot: item.dot - 1, ..*item }));
            let path = [&path[..], &[symbol]].concat();
            queue.push(Reverse((add(cost, shortest.cost(symbol)), target, kernel, path)));
        }
    }
    None
}

/// All the items of a state that `terminal` can follow, given those of its kernel.
fn followed_items(
    examples: &Examples<'_>,
    id: StateId,
    kernel: Vec<Item>,
    terminal: TerminalId,
) -> HashSet<Item> {
    let Examples { grammar, automaton, first, starts, .. } = examples;
    // The nonterminal after an item's dot, what can come after that, and whether nothing need.
    let call = |item: Item| {
        let callee = item.next(grammar)?.nonterminal()?;
        Some((callee, first.of(&grammar.production(item.production).right[item.dot + 1..])))
    };
    let passes_on = |item: Item| call(item).filter(|(_, (_, is_last))| *is_last).map(|it| it.0);
    let calls = automaton.state(id).items(grammar).filter_map(call);
    let mut pending = (calls.filter(|(_, (then, _))| then.contains(terminal)).map(|it| it.0))
        .chain(kernel.iter().copied().filter_map(passes_on))
        .chain(starts.get(id.index()).copied().filter(|_| terminal == grammar.end()))
        .collect_vec();
    let mut followed: HashSet<_> = kernel.into_iter().collect();
    while let Some(callee) = pending.pop() {
        for &production in &grammar.nonterminal(callee).productions {
            let item = Item { production, dot: 0 };
            if followed.insert(item) {
                pending.extend(passes_on(item));
            }
        }
    }
    followed
}
