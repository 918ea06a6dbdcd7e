//! Splits LALR states by the look-aheads that can change a decision, in the manner of IELR.
//!
//! A doubted look-ahead is traced back from its reduction to the kernel items that it could come
//! through. The canonical LR(1) construction then runs with all other look-aheads masked out.

use super::StateId;
use super::items::Items;
use super::lookahead::Flow;
use super::skeleton::{Core, LOOKUP_STEPS};
use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, Interner};
use crate::terminal_set::TerminalSet;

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
    let mut may_split = Vec::new();
    for (state, core) in cores.iter().enumerate() {
        let kernel = &relevant[flow.node(state, 0)..flow.node(state, core.kernel.len())];
        may_split.push(!kernel.iter().all(TerminalSet::is_empty));
    }
    let may_split = &may_split[..];
    let starts = items.starts.len();
    let mut copies = (0..starts).map_vec(|start| (start, Vec::new()));
    // The copies after those of the start states.
    let mut known = Interner::default();
    let mut split = Vec::new();
    let mut slot_of_item = vec![0; items.all.len()];
    // By state: its latest copy.
    let copy_of = &mut vec![None; cores.len()][..];
    let mut seen = vec![false; cores.len()];
    while let Some((state, kernel)) = copies.get(split.len()) {
        let mut core = cores[*state].clone();
        budget.spend(LOOKUP_STEPS + core.slots() + 2 * core.shifts.len())?;
        let successors = core.successors(&mut seen);
        let mut lookaheads = Vec::new();
        if successors.iter().any(|next| may_split[next.index()]) {
            budget.spend(LOOKUP_STEPS * core.slots())?;
            lookaheads = flow.within(*state, kernel);
            for &(item, slot) in &core.items(items) {
                slot_of_item[item] = slot;
            }
        }
        for next in &successors {
            let next = next.index();
            if !may_split[next] && copy_of[next].is_some() {
                continue;
            }
            let (mut kernel, mut key) = (Vec::new(), vec![next]);
            for &item in &cores[next].kernel {
                let relevant = &relevant[flow.node(next, kernel.len())];
                let inherited = match item == Items::ACCEPTED || relevant.is_empty() {
                    true => TerminalSet::default(),
                    false => lookaheads[slot_of_item[item - 1]].intersection(relevant),
                };
                inherited.write_key(&mut key);
                kernel.push(inherited);
            }
            budget.spend(LOOKUP_STEPS * (1 + kernel.len()))?;
            let copy = starts + known.intern(&key);
            if copy == copies.len() {
                copies.push((next, kernel));
            }
            copy_of[next] = Some(StateId::new(copy));
        }
        for (_, next) in &mut core.shifts {
            *next = copy_of[next.index()].expect("each successor has a copy");
        }
        for (_, next) in &mut core.gotos {
            *next = copy_of[next.index()].expect("each successor has a copy");
        }
        split.push(core);
    }
    Ok(if split.len() > cores.len() { Some(split) } else { None })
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
            for &(_, slot) in &core.completed(items) {
                pending.push((flow.node(state, slot), doubts[state].clone()));
            }
        }
    }
    let mut relevant = vec![TerminalSet::default(); certain.len()];
    while let Some((node, terminals)) = pending.pop() {
        budget.spend(4)?;
        let added = terminals.difference(&certain[node]).difference(&relevant[node]);
        if relevant[node].union_with(&added) {
            for &source in &flow.sources[node] {
                pending.push((source, added.clone()));
            }
        }
    }
    Ok(relevant)
}
