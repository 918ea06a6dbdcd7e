//! The shortest input after which both actions of a conflict are possible.
//!
//! The shortest path to the conflict's state is not always one: on it, the look-ahead may be unable
//! to follow the reduction. So Dijkstra's algorithm runs over the canonical LR(1) automaton, cut down
//! to that one terminal. A node is a state and the kernel items that the terminal can follow.

use super::shortest::add;
use super::{Examples, Queue, edges};
use crate::budget::Budget;
use crate::collections::{CollectVec, Interner};
use crate::grammar::{Symbol, TerminalId};
use crate::lr::{Action, Conflict, Item, StateId};

/// What looking at one item costs, in steps of the budget.
const ITEM_STEPS: usize = 4;

/// A node of the search, and the path to it.
struct Entry<'a> {
    state: StateId,
    /// The places in the state's kernel of the items that the terminal can follow.
    places: Vec<usize>,
    /// The numbers of the symbols.
    path: &'a [usize],
}

impl<'a> Entry<'a> {
    /// As the queue holds it: the state, each place plus 1, a 0, and the path. The 0 makes lists
    /// compare as the fields do.
    fn packed(&self) -> Vec<usize> {
        let mut numbers = vec![self.state.index()];
        for place in &self.places {
            numbers.push(place + 1);
        }
        numbers.push(0);
        numbers.extend_from_slice(self.path);
        numbers
    }

    fn unpacked(numbers: &'a [usize]) -> Self {
        let mut places = Vec::new();
        while let Some(place) = numbers[1 + places.len()].checked_sub(1) {
            places.push(place);
        }
        Self { state: StateId::new(numbers[0]), path: &numbers[2 + places.len()..], places }
    }
}

pub(super) fn search(
    examples: &Examples<'_>,
    conflict: &Conflict,
    budget: &mut Budget,
) -> Option<Vec<Symbol>> {
    let Examples { grammar, automaton, shortest, .. } = examples;
    let (mut queue, mut seen) = (Queue::default(), Interner::default());
    for start in 0..examples.starts.len() {
        queue
            .push(0, &Entry { state: StateId::new(start), places: Vec::new(), path: &[] }.packed());
    }
    while let Some((cost, entry)) = queue.pop() {
        let Entry { state: id, places, path } = Entry::unpacked(&entry);
        if !seen.insert(&entry[..entry.len() - path.len()]) {
            continue;
        }
        let state = automaton.state(id);
        let kernel = places.iter().map_vec(|&place| state.kernel[place]);
        let followed = followed_items(examples, id, kernel, conflict.terminal);
        let is_possible = |action| match action {
            Action::Reduce(id) => {
                followed.find(&[id.index(), grammar.production(id).right.len()]).is_some()
            }
            Action::Shift(_) | Action::Accept => true,
        };
        if id == conflict.state
            && is_possible(conflict.actions[0])
            && is_possible(conflict.actions[1])
        {
            return Some(path.iter().map_vec(|&number| grammar.symbol(number)));
        }
        budget.spend(ITEM_STEPS * state.items(grammar).count()).ok()?;
        for &(symbol, target) in &edges(state) {
            let kernel = &automaton.state(target).kernel;
            budget.spend(ITEM_STEPS * kernel.len() + path.len()).ok()?;
            let mut places = Vec::new();
            for (place, item) in kernel.iter().enumerate() {
                if followed.find(&[item.production.index(), item.dot - 1]).is_some() {
                    places.push(place);
                }
            }
            let mut next = Entry { state: target, places, path }.packed();
            next.push(grammar.number(symbol));
            queue.push(add(cost, shortest.cost(symbol)), &next);
        }
    }
    None
}

/// All the items of a state that `terminal` can follow, given those of its kernel. Each is a
/// production and a dot.
fn followed_items(
    examples: &Examples<'_>,
    id: StateId,
    kernel: Vec<Item>,
    terminal: TerminalId,
) -> Interner {
    let Examples { grammar, automaton, first, starts, .. } = examples;
    // The nonterminal after an item's dot, what can come after that, and whether nothing need.
    let call = |item: Item| {
        let callee = item.next(grammar)?.nonterminal()?;
        Some((callee, first.of(&grammar.production(item.production).right[item.dot + 1..])))
    };
    let predict = |callee, pending: &mut Vec<Item>| {
        for &production in &grammar.nonterminal(callee).productions {
            pending.push(Item { production, dot: 0 });
        }
    };
    let (mut pending, mut followed) = (kernel, Interner::default());
    for item in automaton.state(id).items(grammar) {
        if let Some((callee, (then, _))) = call(item)
            && then.contains(terminal)
        {
            predict(callee, &mut pending);
        }
    }
    if id.index() < starts.len() && terminal == grammar.end() {
        predict(starts[id.index()], &mut pending);
    }
    while let Some(item) = pending.pop() {
        if followed.insert(&[item.production.index(), item.dot])
            && let Some((callee, (_, true))) = call(item)
        {
            predict(callee, &mut pending);
        }
    }
    followed
}
