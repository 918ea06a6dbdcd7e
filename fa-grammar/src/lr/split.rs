//! Splits LALR states by the look-aheads that can change a decision, in the manner of IELR.
//!
//! A doubted look-ahead is traced back from its reduction to the kernel items that it could come
//! through. The canonical LR(1) construction then runs with all other look-aheads masked out.

use super::StateId;
use super::items::Items;
use super::lookahead::Flow;
use super::skeleton::{Core, LOOKUP_STEPS};
use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;
use crate::terminal_set::TerminalSet;
use std::collections::HashMap;

/// Copies of `cores`, such that each reduction has a terminal of its state's `doubts` as a
/// look-ahead in all left contexts of a copy, or in none. `None` if each has only one copy.
pub fn split(
    items: &Items,
    cores: &[Core],
    flow: &Flow,
    doubts: &[TerminalSet],
    budget: &mut Budget,
) -> Result<Option<Vec<Core>>, OverBudget> {
    let relevant = relevant(items, cores, flow, doubts, budget)?;
    let may_split = |(state, core): (usize, &Core)| {
        relevant[flow.nodes(state)][..core.kernel.len()].iter().any(|set| !set.is_empty())
    };
    let may_split = &cores.iter().enumerate().map_vec(may_split)[..];
    let mut copies: Vec<(usize, Vec<TerminalSet>)> =
        (0..items.starts.len()).map_vec(|start| (start, Vec::new()));
    let mut known = HashMap::new();
    let mut split = Vec::new();
    let mut slot_of_item = vec![0; items.all.len()];
    // By state: its latest copy.
    let copy_of = &mut vec![None; cores.len()][..];
    let mut seen = vec![false; cores.len()];
    while let Some((state, kernel)) = copies.get(split.len()) {
        let mut core = cores[*state].clone();
        budget.spend(LOOKUP_STEPS + core.slots() + 2 * core.shifts.len())?;
        let mut successors = core.successors(&mut seen);
        successors.retain(|next| may_split[next.index()] || copy_of[next.index()].is_none());
        let mut lookaheads = Vec::new();
        if successors.iter().any(|next| may_split[next.index()]) {
            budget.spend(LOOKUP_STEPS * core.slots())?;
            lookaheads = flow.within(*state, kernel);
            core.items(items).into_iter().for_each(|(item, slot)| slot_of_item[item] = slot);
        }
        for next in successors.into_iter().map(StateId::index) {
            let inherited = |(&item, node): (&usize, usize)| match item {
                _ if item == Items::ACCEPTED || relevant[node].is_empty() => TerminalSet::default(),
                _ => lookaheads[slot_of_item[item - 1]].intersection(&relevant[node]),
            };
            let kernel = cores[next].kernel.iter().zip(flow.nodes(next)).map_vec(inherited);
            budget.spend(LOOKUP_STEPS * (1 + kernel.len()))?;
            copy_of[next] = Some(*known.entry((next, kernel)).or_insert_with_key(|copy| {
                copies.push(copy.clone());
                StateId::new(copies.len() - 1)
            }));
        }
        let shifts = core.shifts.iter_mut().map(|it| &mut it.1);
        for next in shifts.chain(core.gotos.iter_mut().map(|it| &mut it.1)) {
            *next = copy_of[next.index()].expect("each successor has a copy");
        }
        split.push(core);
    }
    Ok((split.len() > cores.len()).then_some(split))
}

/// By node: the look-aheads whose presence there can decide a doubted one.
fn relevant(
    items: &Items,
    cores: &[Core],
    flow: &Flow,
    doubts: &[TerminalSet],
    budget: &mut Budget,
) -> Result<Vec<TerminalSet>, OverBudget> {
    let (certain, mut pending) = (flow.certain(cores), Vec::new());
    for (state, core) in cores.iter().enumerate() {
        if !doubts[state].is_empty() {
            let nodes = core.completed(items).into_iter().map(|it| flow.node(state, it.1));
            pending.extend(nodes.map(|node| (node, doubts[state].clone())));
        }
    }
    let mut relevant = vec![TerminalSet::default(); certain.len()];
    while let Some((node, terminals)) = pending.pop() {
        budget.spend(4)?;
        let added = terminals.difference(&certain[node]).difference(&relevant[node]);
        if relevant[node].union_with(&added) {
            pending.extend(flow.sources[node].iter().map(|&source| (source, added.clone())));
        }
    }
    Ok(relevant)
}
