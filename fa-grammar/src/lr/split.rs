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
/// look-ahead in all left contexts of a copy, or in none.
pub fn split(
    items: &Items,
    cores: &[Core],
    flow: &Flow,
    doubts: &[TerminalSet],
    budget: &mut Budget,
) -> Result<Vec<Core>, OverBudget> {
    let relevant = relevant(items, cores, flow, doubts, budget)?;
    let mut copies: Vec<(usize, Vec<TerminalSet>)> =
        (0..items.starts.len()).map(|start| (start, Vec::new())).collect_vec();
    let mut known = HashMap::new();
    let mut split = Vec::new();
    let mut slot_of_item = vec![0; items.all.len()];
    let mut copy_of = vec![StateId::default(); cores.len()];
    while let Some((state, kernel)) = copies.get(split.len()) {
        let mut core = cores[*state].clone();
        budget.spend(LOOKUP_STEPS * core.slots() + core.shifts.len())?;
        let lookaheads = flow.within(*state, kernel);
        core.items(items).into_iter().for_each(|(item, slot)| slot_of_item[item] = slot);
        for next in core.successors().into_iter().map(StateId::index) {
            let inherited = |(&item, node): (&usize, usize)| match item {
                Items::ACCEPTED => TerminalSet::default(),
                _ => lookaheads[slot_of_item[item - 1]].intersection(&relevant[node]),
            };
            let kernel =
                cores[next].kernel.iter().zip(flow.nodes(next)).map(inherited).collect_vec();
            budget.spend(LOOKUP_STEPS * (1 + kernel.len()))?;
            copy_of[next] = *known.entry((next, kernel)).or_insert_with_key(|copy| {
                copies.push(copy.clone());
                StateId::new(copies.len() - 1)
            });
        }
        core.shifts.iter_mut().for_each(|it| it.1 = copy_of[it.1.index()]);
        core.gotos.iter_mut().for_each(|it| it.1 = copy_of[it.1.index()]);
        split.push(core);
    }
    Ok(split)
}

/// By node: the look-aheads whose presence there can decide a doubted one.
fn relevant(
    items: &Items,
    cores: &[Core],
    flow: &Flow,
    doubts: &[TerminalSet],
    budget: &mut Budget,
) -> Result<Vec<TerminalSet>, OverBudget> {
    let mut certain = Vec::new();
    let mut pending = Vec::new();
    for (state, core) in cores.iter().enumerate() {
        certain.extend(flow.within(state, &vec![TerminalSet::default(); core.kernel.len()]));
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
