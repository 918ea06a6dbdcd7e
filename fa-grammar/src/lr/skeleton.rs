//! The LR(0) automaton: a subset construction over items.

use super::StateId;
use super::items::{ItemNumber, Items, Next};
use crate::budget::{Budget, OverBudget};
use crate::collections::{Interner, Sort};
use crate::grammar::{NonterminalId, ProductionId, TerminalId};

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
        let mut all = Vec::new();
        for (slot, &item) in self.kernel.iter().enumerate() {
            all.push((item, slot));
        }
        for (place, id) in self.predicted.iter().enumerate() {
            let slot = self.kernel.len() + place;
            for &item in &items.initial[id.index()] {
                all.push((item, slot));
            }
        }
        all
    }

    /// The productions that can be reduced here, in order, each with its slot.
    pub fn completed(&self, items: &Items) -> Vec<(ProductionId, usize)> {
        let mut completed = Vec::new();
        for (slot, &item) in self.kernel.iter().enumerate() {
            if let (Next::End, Some(written)) = (&items.all[item].next, items.written(item)) {
                completed.push((written.production, slot));
            }
        }
        for (place, id) in self.predicted.iter().enumerate() {
            for &production in &items.empty[id.index()] {
                completed.push((ProductionId::new(production), self.kernel.len() + place));
            }
        }
        completed.order();
        completed
    }

    pub fn accepts(&self) -> bool {
        matches!(self.kernel[..], [Items::ACCEPTED, ..])
    }

    /// The states that follow this one, each once. `seen` is false for every state, and stays so.
    pub fn successors(&self, seen: &mut [bool]) -> Vec<StateId> {
        let mut all = Vec::with_capacity(self.shifts.len() + self.gotos.len());
        for &(_, next) in &self.shifts {
            if !seen[next.index()] {
                seen[next.index()] = true;
                all.push(next);
            }
        }
        for next in &all {
            seen[next.index()] = false;
        }
        for &(_, next) in &self.gotos {
            all.push(next);
        }
        all
    }
}

/// The budget's price for finding or making a state, beside that of its items.
pub const LOOKUP_STEPS: usize = 30;

/// The LR(0) states, breadth first, the start states first.
///
/// A language with hundreds of keywords has hundreds of edges from many states, nearly all to a
/// kernel of one item. Those edges take no hashing, sorting or allocation.
pub fn lr0(items: &Items, budget: &mut Budget) -> Result<Vec<Core>, OverBudget> {
    let mut states = States {
        cores: vec![Core::default(); items.starts.len()],
        kernels: Interner::default(),
        by_item: vec![None; items.all.len()],
    };
    let mut closure = Closure::new(items);
    let mut index = 0;
    while index < states.cores.len() {
        let predicted = closure.fill(&states.cores[index].kernel, items.starts.get(index).copied());
        budget.spend(LOOKUP_STEPS + 3 * closure.pending.len() + closure.used.len())?;
        let (mut shifts, mut gotos) = (Vec::new(), Vec::new());
        closure.drain(&mut |symbol, kernel| {
            let target = states.find(kernel, budget)?;
            if symbol < items.end.index() {
                shifts.push((TerminalId::new(symbol), target));
            } else {
                gotos.push((NonterminalId::new(symbol - items.end.index()), target));
            }
            Ok(())
        })?;
        let core = &mut states.cores[index];
        (core.predicted, core.shifts, core.gotos) = (predicted, shifts, gotos);
        index += 1;
    }
    Ok(states.cores)
}

struct States {
    cores: Vec<Core>,
    /// Those of the states after the start states, in order.
    kernels: Interner,
    /// By item: the state last found among those whose kernel begins with it.
    by_item: Vec<Option<StateId>>,
}

impl States {
    /// The state of a kernel, which is made if it is new.
    fn find(&mut self, kernel: &[ItemNumber], budget: &mut Budget) -> Result<StateId, OverBudget> {
        budget.spend(kernel.len())?;
        let likely = &mut self.by_item[kernel[0]];
        if let Some(state) = *likely
            && self.cores[state.index()].kernel == kernel
        {
            return Ok(state);
        }
        budget.spend(LOOKUP_STEPS)?;
        let starts = self.cores.len() - self.kernels.count();
        let state = StateId::new(starts + self.kernels.intern(kernel));
        if state.index() == self.cores.len() {
            self.cores.push(Core { kernel: kernel.to_vec(), ..Core::default() });
        }
        *likely = Some(state);
        Ok(state)
    }
}

/// The items of one state after another, sorted by what they read next.
struct Closure<'i> {
    items: &'i Items,
    /// All items of the state.
    pending: Vec<ItemNumber>,
    /// For each terminal, then for each nonterminal: the kernel that follows it.
    kernels: Vec<Vec<ItemNumber>>,
    /// Those of `kernels` that hold anything, a bit for each.
    used: Vec<u64>,
}

impl<'i> Closure<'i> {
    fn new(items: &'i Items) -> Self {
        let symbols = items.end.index() + items.initial.len();
        let (kernels, used) = (vec![Vec::new(); symbols], vec![0; symbols.div_ceil(64)]);
        Self { items, pending: Vec::new(), kernels, used }
    }

    /// Closes a kernel, and gives the nonterminals that it predicts, in order.
    fn fill(&mut self, kernel: &[ItemNumber], start: Option<NonterminalId>) -> Vec<NonterminalId> {
        let Self { items, pending, kernels, used } = self;
        let (all, kernels, used) = (&items.all[..], &mut kernels[..], &mut used[..]);
        let mut add = |symbol: usize, item| {
            let is_first = used[symbol / 64] >> (symbol % 64) & 1 == 0;
            used[symbol / 64] |= 1 << (symbol % 64);
            kernels[symbol].push(item);
            is_first
        };
        let mut predicted = Vec::new();
        pending.clear();
        pending.extend_from_slice(kernel);
        if let Some(start) = start {
            add(items.end.index() + start.index(), Items::ACCEPTED);
            predicted.push(start);
            pending.extend_from_slice(&items.initial[start.index()]);
        }
        let mut done = 0;
        while done < pending.len() {
            let item = pending[done];
            match all[item].next {
                Next::End => {}
                Next::Shift(ref terminals) => {
                    for terminal in terminals {
                        add(terminal.index(), item + 1);
                    }
                }
                Next::Call { callee, .. } => {
                    if add(items.end.index() + callee.index(), item + 1) {
                        predicted.push(callee);
                        pending.extend_from_slice(&items.initial[callee.index()]);
                    }
                }
            }
            done += 1;
        }
        predicted.order();
        predicted
    }

    /// Hands over each symbol that can be read, in order, with the kernel that follows it.
    fn drain(&mut self, edge: &mut Edge<'_>) -> Result<(), OverBudget> {
        let kernels = &mut self.kernels[..];
        for (word, bits) in self.used.iter_mut().enumerate() {
            while *bits != 0 {
                let symbol = word * 64 + bits.trailing_zeros() as usize;
                *bits &= *bits - 1;
                let kernel = &mut kernels[symbol];
                if kernel.len() > 1 {
                    kernel.sort_unstable();
                }
                edge(symbol, kernel)?;
                kernel.clear();
            }
        }
        Ok(())
    }
}

type Edge<'a> = dyn FnMut(usize, &[ItemNumber]) -> Result<(), OverBudget> + 'a;
