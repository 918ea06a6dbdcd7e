//! The Cocke-Younger-Kasami table, in time cubic in the input.

use super::{Grammar, NonterminalId, Symbol};
use crate::Budget;
use crate::collections::CollectVec;
use crate::error::{Result, try_map};

/// Which nonterminals derive each part of an input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CykTable {
    /// The grammar in Chomsky normal form that the table is about: the given one, if it was.
    pub grammar: Grammar,
    /// `rows[n][i]` holds, ascending, the nonterminals that derive the `n + 1` letters from letter `i`.
    pub rows: Vec<Vec<Vec<NonterminalId>>>,
    /// Whether the input is a sentence.
    pub accepted: bool,
}

impl Grammar {
    /// The CYK table for `input`.
    ///
    /// # Errors
    ///
    /// If the grammar is not context-free, or past the budget.
    pub fn cyk_table(&self, input: &str, budget: &mut Budget) -> Result<CykTable> {
        let grammar = if self.is_normal_form() { self.clone() } else { self.normal_form(budget)? };
        let productions = grammar.productions()?;
        let count = input.chars().count();
        budget.spend(count.saturating_pow(3) / 6 + count * productions.len())?;
        let mut by_first = vec![Vec::new(); grammar.nonterminals().len()];
        for &(left, right) in &productions {
            if let [Symbol::Nonterminal(first), Symbol::Nonterminal(second)] = right {
                by_first[first.index()].push((*second, left));
            }
        }
        let of_letter = |letter| {
            let reads =
                |right: &[Symbol]| matches!(right, [Symbol::Terminal(set)] if set.contains(letter));
            ascending(productions.iter().filter(|rule| reads(rule.1)).map_vec(|rule| rule.0))
        };
        let mut rows: Vec<Vec<Vec<NonterminalId>>> = Vec::new();
        if count > 0 {
            rows.push(input.chars().map_vec(of_letter));
        }
        for length in 2..=count {
            let cell = |start: usize| {
                let mut found = Vec::new();
                for cut in 1..length {
                    let seconds = &rows[length - cut - 1][start + cut];
                    for first in rows[cut - 1][start].iter().filter(|_| !seconds.is_empty()) {
                        let rules = &by_first[first.index()];
                        budget.spend(rules.len())?;
                        for (second, left) in rules {
                            if seconds.binary_search(second).is_ok() {
                                found.push(*left);
                            }
                        }
                    }
                }
                Ok(ascending(found))
            };
            let row = try_map(0..count + 1 - length, cell)?;
            rows.push(row);
        }
        let accepted = match rows.last() {
            Some(whole) => whole[0].contains(&grammar.start),
            None => productions.iter().any(|rule| rule.1.is_empty()),
        };
        Ok(CykTable { grammar, rows, accepted })
    }
}

fn ascending(mut nonterminals: Vec<NonterminalId>) -> Vec<NonterminalId> {
    nonterminals.sort_unstable();
    nonterminals.dedup();
    nonterminals.shrink_to_fit();
    nonterminals
}
