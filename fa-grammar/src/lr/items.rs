//! Every item of a grammar under one number, with what the constructions ask about it.
//!
//! Moving the dot adds one to the number. Useless productions have no items, which is what makes
//! every stack the beginning of some sentence.

use super::Item;
use crate::analysis::{first, reduce_for, useful_productions};
use crate::grammar::{Grammar, NonterminalId, Production, ProductionId, Symbol, TerminalId};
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
    /// By nonterminal: the numbers of its useful productions that have no symbols.
    pub empty: Vec<Vec<usize>>,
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
        for (index, Production { left, right, .. }) in grammar.productions.iter().enumerate() {
            if !useful[index] {
                continue;
            }
            let (production, suffixes) = (ProductionId::new(index), first.of_suffixes(right));
            initial[left.index()].push(all.len());
            if right.is_empty() {
                empty[left.index()].push(index);
            }
            for (dot, &symbol) in right.iter().enumerate() {
                let next = match (symbol, grammar.shifted(symbol)) {
                    (Symbol::Nonterminal(callee), none) if none.is_empty() => {
                        let (then, is_last) = &suffixes[dot + 1];
                        Next::Call { callee, then: then.clone(), is_last: *is_last }
                    }
                    (_, terminals) => Next::Shift(terminals),
                };
                all.push(Facts { written: Some(Item { production, dot }), next });
            }
            all.push(Facts {
                written: Some(Item { production, dot: right.len() }),
                next: Next::End,
            });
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
