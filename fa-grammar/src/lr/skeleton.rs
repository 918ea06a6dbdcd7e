//! The LR(0) automaton: a subset construction over items.

use super::StateId;
use super::items::{ItemNumber, Items, Next};
use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, Sort};
use crate::grammar::{NonterminalId, ProductionId, TerminalId};
use std::collections::HashMap;

/// A state without look-aheads.
///
/// It has a *slot* for each look-ahead set that it will need: first one for each kernel item, then
/// one for each predicted nonterminal, which all that nonterminal's initial items share.
#[derive(Clone, Default)]
pub struct Core {
    /// In order.
    pub kernel: Vec<ItemNumber>,
    /// In order.
    pub predicted: Vec<NonterminalId>,
    pub shifts: Vec<(TerminalId, StateId)>,
    pub gotos: Vec<(NonterminalId, StateId)>,
}

impl Core {
    pub fn slots(&self) -> usize {
        self.kernel.len() + self.predicted.len()
    }

    /// Every item with its slot.
    pub fn items(&self, items: &Items) -> Vec<(ItemNumber, usize)> {
        let mut all = self.kernel.iter().copied().zip(0..).collect_vec();
        for (id, slot) in self.predicted.iter().zip(self.kernel.len()..) {
            for &item in &items.initial[id.index()] {
                all.push((item, slot));
            }
        }
        all
    }

    /// The productions that can be reduced here, in order, each with its slot.
    pub fn completed(&self, items: &Items) -> Vec<(ProductionId, usize)> {
        let mut completed = Vec::new();
        for (item, slot) in self.items(items) {
            if let (Next::End, Some(written)) = (&items.all[item].next, items.written(item)) {
                completed.push((written.production, slot));
            }
        }
        completed.order();
        completed
    }

    pub fn accepts(&self) -> bool {
        self.kernel.first() == Some(&Items::ACCEPTED)
    }

    /// The states that follow this one, each once.
    pub fn successors(&self) -> Vec<StateId> {
        let mut all = self.shifts.iter().map(|it| it.1).collect_vec();
        all.dedup();
        all.order();
        all.dedup();
        all.extend(self.gotos.iter().map(|it| it.1));
        all
    }
}

/// The budget's price for finding or making a state, beside that of its items.
pub const LOOKUP_STEPS: usize = 30;

/// The LR(0) states, breadth first, the start states first.
pub fn lr0(items: &Items, budget: &mut Budget) -> Result<Vec<Core>, OverBudget> {
    let mut cores = vec![Core::default(); items.starts.len()];
    let mut known = HashMap::<Vec<ItemNumber>, StateId>::new();
    let mut moves = Moves::new(items);
    let mut predicted_in = vec![usize::MAX; items.initial.len()];
    let mut index = 0;
    while index < cores.len() {
        let start = items.starts.get(index).copied();
        let (closure, predicted) = close(items, &cores[index].kernel, start, |id| {
            std::mem::replace(&mut predicted_in[id.index()], index) != index
        });
        budget.spend(LOOKUP_STEPS + 4 * closure.len())?;
        cores[index].predicted = predicted;
        let mut previous: Option<(Vec<ItemNumber>, StateId)> = None;
        for (symbol, kernel) in moves.of(items, &closure, start) {
            budget.spend(kernel.len())?;
            // Neighbouring classes of characters often lead to the same state.
            let target = match &previous {
                Some((same, target)) if *same == kernel => *target,
                _ => {
                    budget.spend(LOOKUP_STEPS)?;
                    known.get(&kernel).copied().unwrap_or_else(|| {
                        known.insert(kernel.clone(), StateId::new(cores.len()));
                        cores.push(Core { kernel: kernel.clone(), ..Core::default() });
                        StateId::new(cores.len() - 1)
                    })
                }
            };
            previous = Some((kernel, target));
            match symbol.checked_sub(items.end.index()) {
                None => cores[index].shifts.push((TerminalId::new(symbol), target)),
                Some(nonterminal) => {
                    cores[index].gotos.push((NonterminalId::new(nonterminal), target));
                }
            }
        }
        index += 1;
    }
    Ok(cores)
}

/// All items of a state and the nonterminals that it predicts, both in order.
fn close(
    items: &Items,
    kernel: &[ItemNumber],
    start: Option<NonterminalId>,
    mut is_new: impl FnMut(NonterminalId) -> bool,
) -> (Vec<ItemNumber>, Vec<NonterminalId>) {
    let (mut closure, mut predicted) = (kernel.to_vec(), Vec::new());
    let mut predict = |id: NonterminalId, closure: &mut Vec<ItemNumber>| {
        if is_new(id) {
            predicted.push(id);
            closure.extend_from_slice(&items.initial[id.index()]);
        }
    };
    if let Some(start) = start {
        predict(start, &mut closure);
    }
    let mut done = 0;
    while done < closure.len() {
        if let Next::Call { callee, .. } = items.all[closure[done]].next {
            predict(callee, &mut closure);
        }
        done += 1;
    }
    closure.sort_unstable();
    predicted.order();
    (closure, predicted)
}

/// A bucket of items for each terminal, then for each nonterminal.
struct Moves(Vec<Vec<ItemNumber>>);

impl Moves {
    fn new(items: &Items) -> Self {
        Self(vec![Vec::new(); items.end.index() + items.initial.len()])
    }

    /// The kernel that follows on each symbol, in order of bucket.
    fn of(
        &mut self,
        items: &Items,
        closure: &[ItemNumber],
        start: Option<NonterminalId>,
    ) -> Vec<(usize, Vec<ItemNumber>)> {
        let mut used = Vec::new();
        let mut add = |symbol: usize, item| {
            let bucket = &mut self.0[symbol];
            if bucket.is_empty() {
                used.push(symbol);
            }
            bucket.push(item);
        };
        if let Some(start) = start {
            add(items.end.index() + start.index(), Items::ACCEPTED);
        }
        for &item in closure {
            match &items.all[item].next {
                Next::End => {}
                Next::Shift(terminals) => terminals.iter().for_each(|it| add(it.index(), item + 1)),
                Next::Call { callee, .. } => add(items.end.index() + callee.index(), item + 1),
            }
        }
        used.sort_unstable();
        used.into_iter().map(|symbol| (symbol, std::mem::take(&mut self.0[symbol]))).collect_vec()
    }
}
