//! Settles conflicts between a shift and a reduction by declared precedence, as yacc does.
//!
//! What precedence does not decide stays a conflict, unless the grammar asks for yacc's defaults.

use super::items::Items;
use super::{State, defaults};
use crate::collections::CollectVec;
use crate::grammar::{Associativity, Grammar, ProductionId, Resolution, Symbol, TerminalId};
use crate::recursion::{hides_left_recursion, is_cyclic};
use crate::terminal_set::TerminalSet;
use std::cmp::Ordering;

/// Which of a shift and a reduction stay.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Shift,
    Reduce,
    Neither,
    Both,
}

/// The look-aheads of each LALR state that canonical LR(1) might treat otherwise.
pub struct Doubts {
    /// Those on which precedence removes a shift, so that sentences are at stake.
    pub language: Vec<TerminalSet>,
    /// Those, and the ones with a conflict that may not be real.
    pub all: Vec<TerminalSet>,
    pub surely_not_lr1: bool,
}

pub struct Judge<'g> {
    grammar: &'g Grammar,
    /// By production: whether reducing it in place of a shift could go on for ever.
    may_loop: Vec<bool>,
    resolution: Resolution,
}

impl<'g> Judge<'g> {
    pub fn new(grammar: &'g Grammar, items: &Items, resolution: Resolution) -> Self {
        // With yacc's defaults no choice is left, so the finished automaton is checked for loops.
        let loops =
            resolution == Resolution::None && (is_cyclic(grammar) || hides_left_recursion(grammar));
        let mut may_loop = Vec::new();
        for production in &grammar.productions {
            may_loop.push(loops && reads_little(&production.right, &items.nullable));
        }
        Self { grammar, may_loop, resolution }
    }

    fn verdict(&self, production: ProductionId, terminal: TerminalId) -> Verdict {
        let reduction = self.grammar.production(production).precedence;
        let shift = self.grammar.terminals[terminal.index()].precedence;
        let (Some(reduction), Some(shift)) = (reduction, shift) else { return Verdict::Both };
        match (reduction.level.cmp(&shift.level), shift.associativity) {
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Verdict::Shift,
            (Ordering::Equal, Associativity::None) => Verdict::Neither,
            _ if self.may_loop[production.index()] => Verdict::Both,
            _ => Verdict::Reduce,
        }
    }

    /// The verdict on each reduction that has this look-ahead.
    fn verdicts(&self, state: &State, terminal: TerminalId) -> Vec<Verdict> {
        let rivals = state.reductions.iter().filter(|it| it.1.contains(terminal));
        let shifts = state.shift(terminal).is_some();
        rivals.map_vec(|it| if shifts { self.verdict(it.0, terminal) } else { Verdict::Both })
    }

    /// Where merging left contexts may have changed the outcome.
    pub fn doubts(&self, states: &[State]) -> Doubts {
        let mut language = vec![TerminalSet::default(); states.len()];
        let (mut all, mut open_shifts) = (language.clone(), language.clone());
        for (index, state) in states.iter().enumerate() {
            for terminal in state.contested().iter() {
                let (mut undecided, mut removes_shift) = (0, false);
                for &verdict in &self.verdicts(state, terminal) {
                    undecided += usize::from(verdict == Verdict::Both);
                    removes_shift |= matches!(verdict, Verdict::Reduce | Verdict::Neither);
                }
                if removes_shift {
                    language[index].insert(terminal);
                }
                if removes_shift || undecided > 1 || state.accepts == Some(terminal) {
                    all[index].insert(terminal);
                }
                if undecided > 0 && state.shift(terminal).is_some() {
                    open_shifts[index].insert(terminal);
                }
            }
        }
        // Every left context has a state's shifts, and some context has each reduction. So such a
        // conflict is real, unless a removed shift was the only way to that context.
        let keeps_shifts = language.iter().all(TerminalSet::is_empty);
        if !keeps_shifts {
            for index in 0..states.len() {
                all[index].union_with(&open_shifts[index]);
            }
        }
        let surely_not_lr1 = keeps_shifts && !open_shifts.iter().all(TerminalSet::is_empty);
        Doubts { language, all, surely_not_lr1 }
    }

    /// Removes the actions that lose, and says whether there were any.
    pub fn resolve(&self, state: &mut State) -> bool {
        if self.resolution == Resolution::None {
            return self.apply_precedence(state);
        }
        // In yacc the first reduction to beat a shift decides, so `nonassoc` there overrules the rest.
        let is_refused = |&terminal: &TerminalId| {
            let mut verdicts = self.verdicts(state, terminal).into_iter();
            verdicts.find(|it| matches!(it, Verdict::Reduce | Verdict::Neither))
                == Some(Verdict::Neither)
        };
        let refused: TerminalSet = state.contested().iter().filter(is_refused).collect();
        let changed = self.apply_precedence(state);
        state.reductions.iter_mut().for_each(|it| it.1 = it.1.difference(&refused));
        state.refused.union_with(&refused);
        defaults::settle(state) || changed
    }

    fn apply_precedence(&self, state: &mut State) -> bool {
        if state.reductions.iter().all(|it| self.grammar.production(it.0).precedence.is_none()) {
            return false;
        }
        let shifted = state.shifted();
        let mut lost_shifts = TerminalSet::default();
        let mut changed = false;
        for (production, lookaheads) in &mut state.reductions {
            let mut lost = TerminalSet::default();
            for terminal in lookaheads.intersection(&shifted).iter() {
                let verdict = self.verdict(*production, terminal);
                changed |= verdict != Verdict::Both;
                if matches!(verdict, Verdict::Shift | Verdict::Neither) {
                    lost.insert(terminal);
                }
                if matches!(verdict, Verdict::Reduce | Verdict::Neither) {
                    lost_shifts.insert(terminal);
                }
            }
            *lookaheads = lookaheads.difference(&lost);
        }
        state.shifts.retain(|it| !lost_shifts.contains(it.0));
        state.refused = lost_shifts.difference(&state.lookaheads());
        changed
    }
}

/// Whether these are all nonterminals, of which at most one is not nullable.
fn reads_little(symbols: &[Symbol], nullable: &[bool]) -> bool {
    let mut solid = 0;
    for symbol in symbols {
        let Symbol::Nonterminal(id) = symbol else { return false };
        solid += usize::from(!nullable[id.index()]);
    }
    solid <= 1
}
