//! Making a tagged DFA smaller without changing the groups that it finds.

use super::{ActionId, Assignment, ExitId, RegisterId, TaggedDfa};
use crate::budget::{Budget, OverBudget};
use crate::collections::Interner;
use crate::regular::{Dfa, Neighbors, StateId, minimize};

/// What can still happen from a state on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Prospect {
    /// No match.
    Nothing,
    /// Every match ends by this exit, with no action on the way.
    Only(ExitId),
    /// Anything else.
    Open,
}

impl Prospect {
    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nothing, either) | (either, Self::Nothing) => either,
            _ if self == other => self,
            _ => Self::Open,
        }
    }
}

impl TaggedDfa {
    /// The automaton for text that is known to match. Once the rest of the text can change no
    /// group, it goes to a state that accepts anything, and so need not be read.
    pub fn for_known_match(&self) -> Self {
        let arrivals = self.arrivals();
        let (mut prospects, mut todo) = (Vec::new(), Vec::new());
        for exits in &self.exit_cells {
            let state = prospects.len();
            prospects.push(Prospect::Nothing);
            for exit in exits {
                let Some(exit) = exit else { continue };
                prospects[state] = prospects[state].or(Prospect::Only(*exit));
            }
            todo.push(state);
        }
        while let Some(state) = todo.pop() {
            for &(source, action) in &arrivals[state] {
                let onward = if action == ActionId::NONE.index() {
                    prospects[state]
                } else {
                    Prospect::Open
                };
                let joined = prospects[source].or(onward);
                if joined != std::mem::replace(&mut prospects[source], joined) {
                    todo.push(source);
                }
            }
        }
        let mut abridged = self.clone();
        let (mut next, mut labels) = (Vec::new(), self.dfa.labels().to_vec());
        for state in self.dfa.states() {
            if let Prospect::Only(exit) = prospects[state.index()] {
                next.resize(next.len() + self.dfa.classes().len(), state);
                labels[state.index()] = Neighbors::ALL;
                abridged.exit_cells[state.index()] = [Some(exit); 5];
            } else {
                next.extend_from_slice(self.dfa.row(state));
            }
        }
        abridged.dfa = Dfa::with_entries(
            self.dfa.classes().clone(),
            next,
            labels,
            self.dfa.entries().to_vec(),
        );
        abridged.minimized()
    }

    /// For each state, the sources and actions of the edges into it.
    fn arrivals(&self) -> Vec<Vec<(usize, usize)>> {
        let mut arrivals = vec![Vec::new(); self.dfa.len()];
        for state in self.dfa.states() {
            for (class, target) in self.dfa.row(state).iter().enumerate() {
                let action = self.action_row(state)[class].index();
                let (known, edge) = (&mut arrivals[target.index()], (state.index(), action));
                if known.last() != Some(&edge) {
                    known.push(edge);
                }
            }
        }
        arrivals
    }

    /// For each state and register, whether an exit can come to read the value that it has there.
    fn liveness(&self, budget: &mut Budget) -> Result<Vec<bool>, OverBudget> {
        budget.spend(self.dfa.len() * self.registers)?;
        let arrivals = self.arrivals();
        let (mut live, mut todo) = (vec![false; self.dfa.len() * self.registers], Vec::new());
        for state in self.dfa.states() {
            for exit in &self.exits_of(state) {
                let Some(exit) = exit else { continue };
                for register in &self.exits[exit.index()] {
                    todo.push((state.index(), register.index()));
                }
            }
        }
        while let Some((state, register)) = todo.pop() {
            if register == RegisterId::POSITION.index()
                || std::mem::replace(&mut live[state * self.registers + register], true)
            {
                continue;
            }
            for &(source, action) in &arrivals[state] {
                budget.spend(4 + self.actions[action].len())?;
                let mut read = register;
                for Assignment { to, from } in &self.actions[action] {
                    if to.index() == register {
                        read = from.index();
                    }
                }
                todo.push((source, read));
            }
        }
        Ok(live)
    }

    /// Drops the assignments whose values no exit reads, and the registers that are then unused.
    pub(super) fn without_dead_stores(mut self, budget: &mut Budget) -> Result<Self, OverBudget> {
        let live = self.liveness(budget)?;
        let (mut numbers, mut count) = (vec![0; self.registers], 1);
        for register in 1..self.registers {
            if (0..self.dfa.len()).any(|state| live[state * self.registers + register]) {
                numbers[register] = count;
                count += 1;
            }
        }
        let (mut actions, mut kept) = (Interner::default(), Vec::new());
        actions.intern(&[]);
        let width = self.dfa.classes().len();
        for cell in 0..self.action_cells.len() {
            let action = &mut self.action_cells[cell];
            let target = self.dfa.row(StateId::new(cell / width))[cell % width].index();
            budget.spend(self.actions[action.index()].len())?;
            kept.clear();
            for Assignment { to, from } in &self.actions[action.index()] {
                if live[target * self.registers + to.index()] {
                    kept.extend_from_slice(&[numbers[to.index()], numbers[from.index()]]);
                }
            }
            *action = ActionId::new(actions.intern(&kept));
        }
        for exit in &mut self.exits {
            for register in exit {
                *register = RegisterId::new(numbers[register.index()]);
            }
        }
        Ok(Self { actions: Assignment::lists(&actions), registers: count, ..self })
    }

    /// Merges the states, and then the classes, that have the same actions and exits on every text.
    pub(super) fn minimized(self) -> Self {
        // A state's habit is its exits and its actions. Each state is labelled with the first that has its habit.
        let (mut habits, mut firsts, mut models) = (Interner::default(), Vec::new(), Vec::new());
        for state in self.dfa.states() {
            let mut habit = Vec::new();
            for exit in &self.exits_of(state) {
                habit.push(if let Some(exit) = exit { exit.index() } else { usize::MAX });
            }
            for action in self.action_row(state) {
                habit.push(action.index());
            }
            let number = habits.intern(&habit);
            if number == firsts.len() {
                firsts.push(state);
            }
            models.push(firsts[number]);
        }
        let least = minimize(&self.dfa.with_labels(models));
        let mut columns = vec![Vec::new(); least.classes().len()];
        let (mut labels, mut exit_cells) = (Vec::new(), Vec::new());
        for &state in least.labels() {
            for (class, target) in least.row(StateId::new(labels.len())).iter().enumerate() {
                columns[class].push(target.index());
                columns[class].push(self.action_row(state)[class].index());
            }
            labels.push(*self.dfa.label(state));
            exit_cells.push(self.exits_of(state));
        }

        let (mut distinct, mut groups) = (Interner::default(), Vec::new());
        for column in &columns {
            groups.push(distinct.intern(column));
        }
        let (mut next, mut action_cells) = (Vec::new(), Vec::new());
        for state in 0..least.len() {
            for class in 0..distinct.count() {
                next.push(StateId::new(distinct.get(class)[2 * state]));
                action_cells.push(ActionId::new(distinct.get(class)[2 * state + 1]));
            }
        }
        let classes = least.classes().merged(|class| groups[class.index()]);
        let dfa = Dfa::with_entries(classes, next, labels, least.entries().to_vec());
        Self { dfa, action_cells, exit_cells, ..self }
    }
}
