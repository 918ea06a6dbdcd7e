//! Builds a machine by wiring productions and copies of other machines into an NFA.

use super::{Builder, Machine, MachineState};
use crate::budget::{Budget, OverBudget};
use crate::characters::ranges_by_target;
use crate::collections::{CollectVec, Interner};
use crate::grammar::{Grammar, NonterminalId, Role, Symbol};
use crate::recursion::Recursion;
use crate::regular::{Dfa, Input, Nfa, NfaStateId, PatternId, SymbolSet, language};

/// The budget's price for a state or edge made here.
pub const EDGE_STEPS: usize = 16;

/// Two states to join. What fills a gap adds no edge into `from` and none out of `to`.
#[derive(Clone, Copy)]
pub struct Gap {
    pub from: NfaStateId,
    pub to: NfaStateId,
}

/// An NFA whose symbols are the terminals and, after them, the nonterminals.
pub struct Wiring {
    nfa: Nfa,
    first_call: u32,
    whole: Gap,
}

impl Wiring {
    pub fn new(grammar: &Grammar) -> Self {
        let first_call = grammar.terminals.len() as u32;
        Self::over(SymbolSet::range(0, first_call + grammar.nonterminals.len() as u32), first_call)
    }

    fn over(alphabet: SymbolSet, first_call: u32) -> Self {
        let mut nfa = Nfa::new(alphabet);
        let whole = Gap { from: nfa.add_state(), to: nfa.add_state() };
        nfa.add_entry(whole.from);
        nfa.accept(whole.to, PatternId::new(0));
        Self { nfa, first_call, whole }
    }

    /// From the start to the one accepting state.
    pub fn whole(&self) -> Gap {
        self.whole
    }

    pub fn state(&mut self) -> NfaStateId {
        self.nfa.add_state()
    }

    /// A new state for each of a machine's.
    pub fn states(&mut self, machine: &Machine) -> Vec<NfaStateId> {
        machine.states.iter().map_vec(|_| self.state())
    }

    pub fn skip(&mut self, gap: Gap) {
        self.nfa.add_edge(gap.from, Input::Empty, gap.to);
    }

    pub fn read(&mut self, symbols: SymbolSet, gap: Gap) {
        let input = self.nfa.symbols(symbols);
        self.nfa.add_edge(gap.from, input, gap.to);
    }

    pub fn call(&mut self, callee: NonterminalId, gap: Gap) {
        self.read(SymbolSet::single(self.first_call + callee.index() as u32), gap);
    }

    /// Fills a gap with a copy of a machine.
    pub fn copy(&mut self, machine: &Machine, gap: Gap, budget: &mut Budget) -> Wired {
        self.copy_with(machine, gap, budget, &|wiring, callee, gap, _| {
            wiring.call(callee, gap);
            Ok(())
        })
    }

    /// Fills a gap with a copy of a machine, in which `call` fills the gap of each call.
    pub fn copy_with(
        &mut self,
        machine: &Machine,
        gap: Gap,
        budget: &mut Budget,
        call: &dyn Fn(&mut Self, NonterminalId, Gap, &mut Budget) -> Wired,
    ) -> Wired {
        let copies = self.states(machine);
        self.skip(Gap { from: gap.from, to: copies[0] });
        for (index, state) in machine.states.iter().enumerate() {
            let from = copies[index];
            budget.spend(EDGE_STEPS * (1 + state.reads.len() + state.calls.len()))?;
            for (set, to) in &state.reads {
                self.read(set.clone(), Gap { from, to: copies[*to] });
            }
            for &(callee, to) in &state.calls {
                call(self, callee, Gap { from, to: copies[to] }, budget)?;
            }
            if state.accepts {
                self.skip(Gap { from, to: gap.to });
            }
        }
        Ok(())
    }

    /// The minimal machine of what was wired.
    pub fn finish(self, budget: &mut Budget) -> Result<Machine, OverBudget> {
        let dfa = language(&self.nfa, budget)?;
        let live = dfa.live(bool::clone);
        let is_kept = |state: usize| live[state] || state == 0;
        let (mut renamed, mut kept) = (Vec::new(), 0);
        for old in 0..dfa.len() {
            renamed.push(kept);
            kept += usize::from(is_kept(old));
        }
        let mut states = Vec::new();
        for old in dfa.states() {
            if !is_kept(old.index()) {
                continue;
            }
            budget.spend(4 * dfa.classes().len())?;
            let mut state = MachineState { accepts: *dfa.label(old), ..MachineState::default() };
            for (to, ranges) in &ranges_by_target(&dfa, &live, old) {
                self.add_edges(&mut state, ranges, renamed[*to]);
            }
            states.push(state);
        }
        Ok(Machine { states })
    }

    fn add_edges(&self, state: &mut MachineState, ranges: &[(u32, u32)], to: usize) {
        let mut terminals = Vec::new();
        for &(first, last) in ranges {
            if first < self.first_call {
                terminals.push((first, last.min(self.first_call - 1)));
            }
            for call in first.max(self.first_call)..=last {
                state.calls.push((NonterminalId::new((call - self.first_call) as usize), to));
            }
        }
        if !terminals.is_empty() {
            state.reads.push((SymbolSet::from_ranges(terminals), to));
        }
    }
}

/// Whether wiring stayed within the budget.
pub type Wired = Result<(), OverBudget>;

/// The DFA of a machine without calls, where terminal `t` reads any symbol of `terminals[t]`.
pub fn substitute_symbols(
    machine: &Machine,
    terminals: &[SymbolSet],
    alphabet: SymbolSet,
    budget: &mut Budget,
) -> Result<Dfa<bool>, OverBudget> {
    let mut machine = machine.clone();
    for (set, _) in machine.states.iter_mut().flat_map(|state| &mut state.reads) {
        let ranges = set.symbols().flat_map(|terminal| terminals[terminal as usize].ranges());
        *set = SymbolSet::from_ranges(ranges.copied());
        budget.spend(set.ranges().len())?;
    }
    let mut wiring = Wiring::over(alphabet, u32::MAX);
    wiring.copy(&machine, wiring.whole, budget)?;
    language(&wiring.nfa, budget)
}

impl Builder<'_> {
    /// The machine of a nonterminal, with copies of the machines of up to `largest` states.
    pub(super) fn expand(
        &self,
        root: NonterminalId,
        largest: usize,
        budget: &mut Budget,
    ) -> Result<Machine, OverBudget> {
        let wiring = Wiring::new(self.grammar);
        let pending = vec![(root, wiring.whole())];
        let mut expansion = Expansion { builder: self, largest, wiring, pending };
        let (mut shared, mut owns) = (Interner::default(), Vec::new());
        while let Some((id, gap)) = expansion.pending.pop() {
            // Uses that end in the same state share their beginning, which closes the loops of
            // right recursion. For left recursion it is the other way round.
            let is_left = self.groups.recursion(id) == Recursion::Left;
            let end = if is_left { gap.from } else { gap.to };
            let number = shared.intern(&[id.index(), end.index()]);
            let is_new = number == owns.len();
            if is_new {
                owns.push(expansion.wiring.state());
            }
            let own = owns[number];
            let (before, after) = (Gap { to: own, ..gap }, Gap { from: own, ..gap });
            let (body, link) = if is_left { (before, after) } else { (after, before) };
            expansion.wiring.skip(link);
            if is_new {
                expansion.add_productions(id, body, budget)?;
            }
        }
        expansion.wiring.finish(budget)
    }
}

struct Expansion<'b> {
    builder: &'b Builder<'b>,
    largest: usize,
    wiring: Wiring,
    /// Gaps still to be filled with a nonterminal's productions.
    pending: Vec<(NonterminalId, Gap)>,
}

impl Expansion<'_> {
    fn add_productions(&mut self, left: NonterminalId, gap: Gap, budget: &mut Budget) -> Wired {
        for right in self.builder.grammar.alternatives(left) {
            budget.spend(2 * EDGE_STEPS * (1 + right.len()))?;
            let mut from = gap.from;
            for (place, &symbol) in right.iter().enumerate() {
                let to = if place + 1 == right.len() { gap.to } else { self.wiring.state() };
                self.add_symbol(left, symbol, Gap { from, to }, budget)?;
                from = to;
            }
            if right.is_empty() {
                self.wiring.skip(gap);
            }
        }
        Ok(())
    }

    fn add_symbol(
        &mut self,
        user: NonterminalId,
        symbol: Symbol,
        gap: Gap,
        budget: &mut Budget,
    ) -> Wired {
        let Builder { grammar, groups, machines, nests, .. } = self.builder;
        let Some(id) = symbol.nonterminal().filter(|&id| grammar.nonterminal(id).role != Role::Set)
        else {
            let terminals = grammar.shifted(symbol).into_iter().map(|it| it.index() as u32);
            self.wiring.read(terminals.collect(), gap);
            return Ok(());
        };
        let is_own = groups.together(user, symbol);
        match &machines[id.index()] {
            _ if is_own && groups.recursion(id) == Recursion::Embedding => {
                self.wiring.call(id, gap)
            }
            Some(machine) if !is_own => {
                if nests[id.index()] || machine.states.len() > self.largest {
                    self.wiring.call(id, gap);
                } else {
                    self.wiring.copy(machine, gap, budget)?;
                }
            }
            _ => self.pending.push((id, gap)),
        }
        Ok(())
    }
}
