//! A grammar as a few minimal DFAs that call each other: a recursive transition network.
//!
//! Whatever is regular is copied into its users, so only real nesting is left as a call, and a
//! grammar with no self-embedding becomes one DFA. Minimising also removes the ambiguity within
//! each automaton, which is how a grammar such as `list = ws item ws list` comes to run in linear
//! time. The language stays the same; the trees are lost.

mod arden;
mod padding;
mod wiring;

use super::analysis::nullable;
use super::grammar::{Grammar, NonterminalId, Role, Symbol};
use super::recursion::{Groups, Recursion, essentials};
use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;
use crate::regular::{Dfa, SymbolSet};
use wiring::Wiring;

/// A minimal DFA over terminals and calls, without its dead state. State 0 is the start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    /// The states. There is one even if the language is empty.
    pub states: Vec<MachineState>,
}

/// A state of a [`Machine`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MachineState {
    /// Terminals, by number, and the state that they lead to.
    pub reads: Vec<(SymbolSet, usize)>,
    /// Nonterminals, and the state that they lead to.
    pub calls: Vec<(NonterminalId, usize)>,
    /// Whether the machine may stop here.
    pub accepts: bool,
}

impl Machine {
    /// The nonterminal of each call.
    fn callees(&self) -> Vec<NonterminalId> {
        let mut callees = Vec::new();
        for state in &self.states {
            for &(callee, _) in &state.calls {
                callees.push(callee);
            }
        }
        callees
    }
}

/// Machines that call each other. A call stands for a string that is not empty.
#[derive(Clone, Debug)]
pub struct Network {
    /// A machine for each start symbol. Nothing calls these.
    pub entries: Vec<Machine>,
    /// The machines that are called.
    pub callees: Vec<(NonterminalId, Machine)>,
}

/// Which regular parts are copied into their users.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inlining {
    /// All, whatever it costs.
    All,
    /// Those that keep the machines small. The others are called.
    Affordable,
}

/// Under [`Inlining::Affordable`], the most states of a machine that is copied.
const LARGEST_COPY: usize = 256;
/// The same, once copying has made a user too costly. It lets sets of characters through.
const LARGEST_CHEAP_COPY: usize = 4;
/// The part of the budget that one machine may take under [`Inlining::Affordable`].
const SHARE_PER_MACHINE: u64 = 200;

impl Network {
    /// The network for a grammar, ignoring precedence.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn new(
        grammar: &Grammar,
        starts: &[NonterminalId],
        inlining: Inlining,
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        let grammar = padding::hoist(&essentials(grammar, starts));
        let mut builder = Builder::new(&grammar, starts, inlining);
        for group in 0..builder.groups.all.len() {
            builder.add_group(group, budget)?;
        }
        builder.finish(starts, budget)
    }
}

/// The minimal DFA of a grammar with no self-embedding. Terminal `t` reads any symbol of
/// `terminals[t]`, all of which lie in `alphabet`. `None` if nesting remains.
///
/// # Errors
///
/// Past the budget.
pub fn to_dfa(
    grammar: &Grammar,
    terminals: &[SymbolSet],
    alphabet: SymbolSet,
    budget: &mut Budget,
) -> Result<Option<Dfa<bool>>, OverBudget> {
    let network = Network::new(grammar, &[grammar.start], Inlining::All, budget)?;
    if !network.callees.is_empty() {
        return Ok(None);
    }
    wiring::substitute_symbols(&network.entries[0], terminals, alphabet, budget).map(Some)
}

struct Builder<'g> {
    grammar: &'g Grammar,
    groups: Groups,
    inlining: Inlining,
    nullable: Vec<bool>,
    /// By nonterminal: whether it gets a machine. The others are expanded where they are used.
    stands_alone: Vec<bool>,
    /// By nonterminal. Until `finish`, a call stands for the empty string too.
    machines: Vec<Option<Machine>>,
    /// By nonterminal: whether it must be called, since its machine calls itself.
    nests: Vec<bool>,
}

impl<'g> Builder<'g> {
    fn new(grammar: &'g Grammar, starts: &[NonterminalId], inlining: Inlining) -> Self {
        let groups = Groups::new(grammar);
        let count = grammar.nonterminals.len();
        let mut outside_uses = vec![0; count];
        for production in &grammar.productions {
            let is_pattern = grammar.nonterminal(production.left).role == Role::Pattern;
            for &symbol in &production.right {
                let Symbol::Nonterminal(id) = symbol else { continue };
                let inside = groups.together(production.left, symbol)
                    || is_pattern && grammar.nonterminal(id).role == Role::Pattern;
                outside_uses[id.index()] += usize::from(!inside);
            }
        }
        let alone = |id: NonterminalId| {
            // A large rule may have to be called, and that takes a machine.
            let may_be_called =
                inlining == Inlining::Affordable && grammar.nonterminal(id).role == Role::Rule;
            groups.recursion(id) == Recursion::Embedding
                || outside_uses[id.index()] > usize::from(!may_be_called)
                || starts.contains(&id)
        };
        let stands_alone = NonterminalId::all(count).map_vec(alone);
        let (machines, nests) = (vec![None; count], vec![false; count]);
        Self {
            grammar,
            groups,
            inlining,
            nullable: nullable(grammar),
            stands_alone,
            machines,
            nests,
        }
    }

    fn add_group(&mut self, group: usize, budget: &mut Budget) -> Result<(), OverBudget> {
        let (members, recursion) = self.groups.all[group].clone();
        for &member in members.iter().filter(|it| self.stands_alone[it.index()]) {
            let expand = |largest, budget: &mut Budget| self.expand(member, largest, budget);
            let machine = match self.inlining {
                Inlining::All => expand(usize::MAX, budget)?,
                Inlining::Affordable => budget
                    .attempt(SHARE_PER_MACHINE, |budget| expand(LARGEST_COPY, budget))
                    .or_else(|_| expand(LARGEST_CHEAP_COPY, budget))?,
            };
            self.machines[member.index()] = Some(machine);
        }
        if recursion == Recursion::Embedding {
            self.eliminate(&members, budget)?;
        }
        Ok(())
    }

    /// Solves a self-embedding group as a system of equations: each member that does not nest
    /// within itself is copied into the others. Bracketed members go last, so that the calls that
    /// are left begin and end at a bracket, where a parser can be sure of them.
    fn eliminate(
        &mut self,
        group: &[NonterminalId],
        budget: &mut Budget,
    ) -> Result<(), OverBudget> {
        let (mut members, mut bracketed) = (Vec::new(), Vec::new());
        for place in (0..group.len()).rev() {
            match padding::is_bracketed(self.grammar, &self.groups, &self.nullable, group[place]) {
                true => bracketed.push(group[place]),
                false => members.push(group[place]),
            }
        }
        members.append(&mut bracketed);
        for &member in &members {
            let solved = arden::solve(self.grammar, member, self.machine(member), budget)?;
            self.nests[member.index()] = solved.callees().contains(&member);
            let is_copied = !self.nests[member.index()] && solved.states.len() <= LARGEST_COPY;
            for &user in members.iter().filter(|&&user| is_copied && user != member) {
                budget.spend(self.machine(user).states.len())?;
                if self.machine(user).callees().contains(&member) {
                    let merged = budget.attempt(SHARE_PER_MACHINE, |budget| {
                        arden::substitute(self.grammar, self.machine(user), member, &solved, budget)
                    });
                    // If that is too costly the call stays, which means the same.
                    if let Ok(merged) = merged {
                        self.machines[user.index()] = Some(merged);
                    }
                }
            }
            self.machines[member.index()] = Some(solved);
        }
        Ok(())
    }

    fn machine(&self, id: NonterminalId) -> &Machine {
        self.machines[id.index()].as_ref().expect("a callee stands alone, in an earlier group")
    }

    /// Gathers the machines in use, and lets each call of a nullable nonterminal be skipped.
    fn finish(self, starts: &[NonterminalId], budget: &mut Budget) -> Result<Network, OverBudget> {
        let mut finished = |id| {
            let machine = self.machine(id);
            if !machine.callees().iter().any(|callee| self.nullable[callee.index()]) {
                return Ok(machine.clone());
            }
            let mut wiring = Wiring::new(self.grammar);
            wiring.copy_with(machine, wiring.whole(), budget, &|wiring, callee, gap, _| {
                wiring.call(callee, gap);
                if self.nullable[callee.index()] {
                    wiring.skip(gap);
                }
                Ok(())
            })?;
            wiring.finish(budget)
        };
        let (mut entries, mut pending) = (Vec::new(), Vec::new());
        for &start in starts {
            let machine = finished(start)?;
            pending.append(&mut machine.callees());
            entries.push(machine);
        }
        let mut seen = vec![false; self.machines.len()];
        let mut callees = Vec::new();
        while let Some(callee) = pending.pop() {
            if !std::mem::replace(&mut seen[callee.index()], true) {
                let machine = finished(callee)?;
                pending.append(&mut machine.callees());
                callees.push((callee, machine));
            }
        }
        Ok(Network { entries, callees })
    }
}
