//! Moves for a grammar whose LR automaton is too large: a state is one item, not a set of them.
//!
//! The table is at most quadratic in the size of the grammar. It forks wherever an LR state would
//! have held several items, so the subset construction happens at run time, and only as far as the
//! input needs. Each tree still has exactly one run.

use super::moves::{Move, Moves, Row};
use crate::budget::{Budget, OverBudget};
use crate::context_free::analysis::{first, follow, useful_productions};
use crate::context_free::grammar::{Grammar, NonterminalId, ProductionId, Symbol};
use crate::context_free::terminal_set::TerminalSet;

impl Moves {
    pub fn of_items(
        grammar: &Grammar,
        starts: &[NonterminalId],
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        let items = ItemStates::new(grammar, starts);
        let accepted = starts.len();
        let mut rows = Vec::new();
        for &start in starts {
            rows.push(items.row(Symbol::Nonterminal(start), accepted, budget)?);
        }
        rows.push(Row { actions: vec![(grammar.end().index(), Move::Accept)], ..Row::default() });
        for id in ProductionId::all(grammar.productions.len()) {
            let right = &grammar.production(id).right;
            for dot in 1..right.len() + 1 {
                rows.push(match right.get(dot) {
                    Some(&next) => items.row(next, rows.len() + 1, budget)?,
                    None => Row { reductions: vec![items.reduction(id)], ..Row::default() },
                });
                budget.spend(grammar.terminals.len())?;
            }
        }
        Ok(Self::with_rows(grammar, starts.len(), rows))
    }
}

struct ItemStates<'g> {
    grammar: &'g Grammar,
    /// By production: the state with its first symbol read.
    begun: Vec<usize>,
    useful: Vec<bool>,
    follow: Vec<TerminalSet>,
}

impl<'g> ItemStates<'g> {
    fn new(grammar: &'g Grammar, starts: &[NonterminalId]) -> Self {
        let mut next = starts.len() + 1;
        let mut begun = Vec::new();
        for production in &grammar.productions {
            begun.push(next);
            next += production.right.len();
        }
        let first = first(grammar);
        let mut all = vec![TerminalSet::default(); grammar.nonterminals.len()];
        for &start in starts {
            let more = follow(&Grammar { start, ..grammar.clone() }, &first);
            for index in 0..all.len() {
                all[index].union_with(&more[index]);
            }
        }
        Self { grammar, begun, useful: useful_productions(grammar, starts), follow: all }
    }

    fn reduction(&self, id: ProductionId) -> (usize, TerminalSet) {
        (id.index(), self.follow[self.grammar.production(id).left.index()].clone())
    }

    /// The moves of a state that goes on to state `then` after `next`.
    fn row(&self, next: Symbol, then: usize, budget: &mut Budget) -> Result<Row, OverBudget> {
        let mut row = Row::default();
        let mut predicted = vec![false; self.grammar.nonterminals.len()];
        budget.spend(predicted.len() / 8)?;
        let mut pending = vec![(next, then)];
        while let Some((symbol, then)) = pending.pop() {
            let terminals = self.grammar.shifted(symbol);
            budget.spend(10 + terminals.len())?;
            for terminal in &terminals {
                row.actions.push((terminal.index(), Move::Shift(then)));
            }
            let (Symbol::Nonterminal(callee), []) = (symbol, &terminals[..]) else { continue };
            row.gotos.push((callee.index(), Move::Shift(then)));
            if std::mem::replace(&mut predicted[callee.index()], true) {
                continue;
            }
            for &id in &self.grammar.nonterminal(callee).productions {
                match self.grammar.production(id).right.first() {
                    _ if !self.useful[id.index()] => {}
                    Some(&first) => pending.push((first, self.begun[id.index()])),
                    None => row.reductions.push(self.reduction(id)),
                }
            }
        }
        Ok(row)
    }
}
