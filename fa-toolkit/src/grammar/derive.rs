//! Derivations in a grammar of any type, by searching the sentential forms, short ones first.
//!
//! In a type 1 grammar no form longer than the input can help, so the search ends. In a type 0
//! grammar it need not, and the budget bounds it. Both skip the forms that a letter which no rule
//! rewrites has already spoilt.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Grammar, NonterminalId, Symbol};
use crate::collections::CollectVec;
use crate::error::Result;
use crate::numbering::Numbering;
use crate::{Budget, CharSet};

/// The words that a form takes beside its symbols.
const FORM_COST: usize = 20;

/// The steps from the start symbol to a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Derivation {
    /// The number of the rule applied at each step.
    pub rules: Vec<usize>,
    /// The start symbol, then the form after each step. Each terminal is a single letter.
    pub forms: Vec<Vec<Symbol>>,
}

/// The outcome of [`Grammar::derive`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Search {
    /// The input is a sentence.
    Found(Derivation),
    /// It is certainly not.
    Impossible,
    /// The budget ran out first.
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cell {
    Letter(char),
    Nonterminal(NonterminalId),
}

/// A rule in which every class has been replaced by one of its letters.
struct Rewrite {
    rule: usize,
    left: Vec<Cell>,
    right: Vec<Cell>,
}

impl Grammar {
    /// Looks for a derivation of `input`, in a grammar of any type, until the budget is spent. For a
    /// context-free grammar it is a leftmost one, found in cubic time.
    ///
    /// ```
    /// # use fa_toolkit::{Grammar, Search};
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let grammar: Grammar = "S -> aSb | ε".parse()?;
    /// let Search::Found(derivation) = grammar.derive("ab", budget) else { panic!() };
    /// assert_eq!(grammar.show(&derivation.forms[1]), "a S b");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn derive(&self, input: &str, budget: &mut Budget) -> Search {
        let found = if self.is_context_free() {
            let trees = self.trees(input, 1, budget);
            trees
                .and_then(|trees| trees.first().map(|tree| self.leftmost(tree, budget)).transpose())
        } else {
            self.search(input, budget)
        };
        found.map_or(Search::Unknown, |found| found.map_or(Search::Impossible, Search::Found))
    }

    fn search(&self, input: &str, budget: &mut Budget) -> Result<Option<Derivation>> {
        let goal: Vec<Cell> = input.chars().map_vec(Cell::Letter);
        let rewritten = CharSet::union_of(
            self.rules.iter().flat_map(|rule| &rule.left).filter_map(Symbol::terminal),
        );
        // Any other letter could neither vanish nor stay.
        let rewrites = self.rewrites(&rewritten.union(&input.chars().collect()), budget)?;
        let longest = if self.never_shortens() { goal.len() } else { usize::MAX };

        let mut forms = Numbering::new();
        forms.insert(vec![Cell::Nonterminal(self.start)]);
        // For each form but the first: the one it came from, and by which rule.
        let mut origins: Vec<Option<(usize, usize)>> = vec![None];
        let mut queue = BinaryHeap::new();
        queue.push(Reverse((0, 0)));
        while let Some(Reverse((_, number))) = queue.pop() {
            let form: Vec<Cell> = forms.keys()[number].clone();
            if form == goal {
                return Ok(Some(retrace(number, &origins, forms.keys())));
            }
            budget.spend(form.len() * rewrites.len() / 2)?;
            for (next, rule) in successors(&form, &rewrites) {
                budget.spend(2 * next.len())?;
                if next.len() > longest || is_spoilt(&next, &goal, &rewritten) {
                    continue;
                }
                let excess = next.len().saturating_sub(goal.len());
                if let (found, true) = forms.insert(next) {
                    budget.spend(FORM_COST)?;
                    origins.push(Some((number, rule)));
                    queue.push(Reverse((excess, found)));
                }
            }
        }
        Ok(None)
    }

    /// Adds the sentences of a type 1 grammar to `found`, by length and then by code point, until
    /// it holds `limit`. No rule shortens a form, so once every form of some length is rewritten,
    /// all sentences of that length are known. Those found stay in `found` if the budget runs out.
    #[doc(hidden)]
    pub fn list_noncontracting(
        &self,
        found: &mut Vec<String>,
        limit: usize,
        budget: &mut Budget,
    ) -> Result<()> {
        let rewrites = self.rewrites(&self.terminals(), budget)?;
        let mut by_length = vec![Numbering::new()];
        // Filed as empty, the start symbol is rewritten before anything else.
        by_length[0].insert(vec![Cell::Nonterminal(self.start)]);
        while found.len() < limit
            && let Some(length) = by_length.iter().position(|forms| !forms.keys().is_empty())
        {
            let (mut sentences, mut visited) = (Vec::new(), 0);
            while let Some(form) = by_length[length].get(visited).cloned() {
                visited += 1;
                let letter = |cell: &Cell| {
                    if let Cell::Letter(letter) = cell { Some(*letter) } else { None }
                };
                sentences.extend(form.iter().map(letter).collect::<Option<String>>());
                budget.spend(form.len() * rewrites.len() / 2)?;
                for (next, _) in successors(&form, &rewrites) {
                    budget.spend(next.len())?;
                    let cost = FORM_COST + 2 * next.len();
                    by_length.resize_with(by_length.len().max(next.len() + 1), Numbering::new);
                    if by_length[next.len()].insert(next).1 {
                        budget.spend(cost)?;
                    }
                }
            }
            by_length[length] = Numbering::new();
            sentences.sort_unstable();
            sentences.truncate(limit - found.len());
            found.append(&mut sentences);
        }
        Ok(())
    }

    /// Every rule, once for each way to choose its terminals from `letters`.
    fn rewrites(&self, letters: &CharSet, budget: &mut Budget) -> Result<Vec<Rewrite>> {
        let mut rewrites = Vec::new();
        for (number, rule) in self.rules.iter().enumerate() {
            let mut spellings = vec![Vec::new()];
            for symbol in rule.left.iter().chain(&rule.right) {
                let cells: Vec<Cell> = match symbol {
                    Symbol::Terminal(set) => {
                        set.intersection(letters).chars().map_vec(Cell::Letter)
                    }
                    Symbol::Nonterminal(id) => vec![Cell::Nonterminal(*id)],
                };
                budget.spend(
                    spellings.len() * cells.len() * (4 + spellings.first().map_or(0, Vec::len)),
                )?;
                let longer = spellings
                    .iter()
                    .flat_map(|start| cells.iter().map(|&cell| [&start[..], &[cell]].concat()));
                spellings = longer.collect_vec();
            }
            for mut left in spellings {
                let right = left.split_off(rule.left.len());
                rewrites.push(Rewrite { rule: number, left, right });
            }
        }
        Ok(rewrites)
    }
}

/// Each form that one step leads to, and the number of its rule.
fn successors(form: &[Cell], rewrites: &[Rewrite]) -> impl Iterator<Item = (Vec<Cell>, usize)> {
    (0..form.len()).flat_map(move |at| {
        let fitting = rewrites.iter().filter(move |rewrite| form[at..].starts_with(&rewrite.left));
        fitting.map(move |it| {
            ([&form[..at], &it.right, &form[at + it.left.len()..]].concat(), it.rule)
        })
    })
}

/// Whether the letters of `form` that no rule rewrites rule out `goal`: they keep their order, and
/// those at either end keep their place.
fn is_spoilt(form: &[Cell], goal: &[Cell], rewritten: &CharSet) -> bool {
    let stays = |cell: &&Cell| matches!(cell, Cell::Letter(letter) if !rewritten.contains(*letter));
    let mut rest = goal.iter();
    !form.iter().filter(stays).all(|cell| rest.any(|wanted| wanted == cell))
        || form.iter().take_while(stays).zip(goal).any(|(cell, wanted)| cell != wanted)
        || form
            .iter()
            .rev()
            .take_while(stays)
            .zip(goal.iter().rev())
            .any(|(cell, wanted)| cell != wanted)
}

fn retrace(last: usize, origins: &[Option<(usize, usize)>], forms: &[Vec<Cell>]) -> Derivation {
    let mut steps = std::iter::successors(origins[last], |step| origins[step.0]).collect_vec();
    steps.reverse();
    let symbol = |cell: &Cell| match *cell {
        Cell::Letter(letter) => Symbol::Terminal(letter.into()),
        Cell::Nonterminal(id) => Symbol::Nonterminal(id),
    };
    let numbers = steps.iter().map(|step| step.0).chain([last]);
    Derivation {
        rules: steps.iter().map_vec(|step| step.1),
        forms: numbers.map_vec(|number| forms[number].iter().map(symbol).collect_vec()),
    }
}
