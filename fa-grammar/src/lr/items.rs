//! Every item of a grammar under one number, with what the constructions ask about it.
//!
//! Moving the dot adds one to the number. Useless productions have no items, which is what makes
//! every stack the beginning of some sentence.

use super::Item;
use crate::analysis::{first, reduce_for, useful_productions};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::terminal_set::TerminalSet;

/// An index into [`Items::all`].
pub type ItemNumber = usize;

/// What comes after the dot.
pub enum Next {
    /// Nothing: the item is complete.
    End,
    /// Any one of these terminals.
    Shift(Vec<TerminalId>),
    /// A nonterminal, then something that begins with `then` or, if `is_last`, may be empty.
    Call { callee: NonterminalId, then: TerminalSet, is_last: bool },
}

pub struct Facts {
    /// None for the item that has read a whole start symbol.
    pub written: Option<Item>,
    pub next: Next,
}

pub struct Items {
    pub all: Vec<Facts>,
    /// By nonterminal: the first item of each useful production.
    pub initial: Vec<Vec<ItemNumber>>,
    /// By nonterminal: its useful productions that have no symbols.
    pub empty: Vec<Vec<ProductionId>>,
    pub starts: Vec<NonterminalId>,
    /// By nonterminal.
    pub nullable: Vec<bool>,
    pub end: TerminalId,
}

impl Items {
    /// The item that has read a whole start symbol.
    pub const ACCEPTED: ItemNumber = 0;

    pub fn new(grammar: &Grammar, starts: &[NonterminalId]) -> Self {
        let first = first(&reduce_for(grammar, starts));
        let useful = useful_productions(grammar, starts);
        let mut all = vec![Facts { written: None, next: Next::End }];
        let mut initial = vec![Vec::new(); grammar.nonterminals.len()];
        let mut empty = vec![Vec::new(); grammar.nonterminals.len()];
        for id in ProductionId::all(useful.len()).filter(|id| useful[id.index()]) {
            let production = grammar.production(id);
            let mut suffixes = first.of_suffixes(&production.right).into_iter().skip(1);
            initial[production.left.index()].push(all.len());
            empty[production.left.index()].extend(production.right.is_empty().then_some(id));
            for dot in 0..=production.right.len() {
                let next = match (production.right.get(dot), suffixes.next()) {
                    (Some(&symbol), Some((then, is_last))) => {
                        match (symbol, grammar.shifted(symbol)) {
                            (Symbol::Nonterminal(callee), none) if none.is_empty() => {
                                Next::Call { callee, then, is_last }
                            }
                            (_, terminals) => Next::Shift(terminals),
                        }
                    }
                    _ => Next::End,
                };
                let written = Some(Item { production: id, dot });
                all.push(Facts { written, next });
            }
        }
        Self {
            all,
            initial,
            empty,
            starts: starts.to_vec(),
            nullable: first.nullable,
            end: grammar.end(),
        }
    }

    #[inline(always)]
    pub fn written(&self, item: ItemNumber) -> Option<Item> {
        self.all[item].written
    }
}
