//! Chomsky normal form: every production is `A → B C` or `A → a`, but for `S → ε` where the start
//! symbol `S` occurs in no right side.
//!
//! Long rules are split before ε rules go, so that a rule has at most four variants and the result
//! is at most quadratic in size. Each step keeps the language, and the ids of the symbols.

use super::analysis::{nullable, reduce};
use super::grammar::{Grammar, NonterminalId, Role, Symbol};
use crate::budget::{Budget, OverBudget};
use crate::collections::{Interner, TextInterner};

/// The budget's price for one production made.
const PRODUCTION_STEPS: usize = 40;

/// A grammar for the same language in Chomsky normal form, with no useless production.
///
/// # Errors
///
/// Past the budget.
pub fn chomsky(grammar: &Grammar, budget: &mut Budget) -> Result<Grammar, OverBudget> {
    let short = split_long_rules(&isolate_terminals(&reduce(grammar)));
    let solid = reduce(&remove_empty_rules(&short, budget)?);
    Ok(reduce(&remove_unit_rules(&solid, budget)?))
}

/// Whether a grammar is in Chomsky normal form.
pub fn is_chomsky(grammar: &Grammar) -> bool {
    grammar.productions.iter().all(|production| match production.right[..] {
        [] => production.left == grammar.start && !start_recurs(grammar),
        [Symbol::Terminal(_)] | [Symbol::Nonterminal(_), Symbol::Nonterminal(_)] => true,
        _ => false,
    })
}

/// Leaves terminals only in productions of the form `A → a`.
pub fn isolate_terminals(grammar: &Grammar) -> Grammar {
    let mut result = Rewrite::new(grammar);
    let mut wrappers = vec![None; grammar.terminals.len()];
    for production in &grammar.productions {
        let mut right = production.right.clone();
        for symbol in &mut right {
            if let Symbol::Terminal(terminal) = *symbol
                && production.right.len() > 1
            {
                *symbol =
                    Symbol::Nonterminal(*wrappers[terminal.index()].get_or_insert_with(|| {
                        let wrapper = result.fresh("T");
                        result.add(wrapper, vec![Symbol::Terminal(terminal)]);
                        wrapper
                    }));
            }
        }
        result.add(production.left, right);
    }
    result.grammar
}

/// Leaves no right side longer than two. Equal tails share their new nonterminals.
pub fn split_long_rules(grammar: &Grammar) -> Grammar {
    let mut result = Rewrite::new(grammar);
    let (mut pairs, mut tails) = (Interner::default(), Vec::new());
    for production in &grammar.productions {
        let mut right = production.right.clone();
        while right.len() > 2 {
            let pair = right.split_off(right.len() - 2);
            let number = pairs.intern(&grammar.numbers(&pair));
            if number == tails.len() {
                tails.push(result.fresh("X"));
                result.add(tails[number], pair);
            }
            right.push(Symbol::Nonterminal(tails[number]));
        }
        result.add(production.left, right);
    }
    result.grammar
}

/// Leaves no ε rule, but `S → ε` for a start symbol that occurs in no right side.
///
/// # Errors
///
/// Past the budget: a rule with `k` nullable symbols has up to `2^k` variants.
pub fn remove_empty_rules(grammar: &Grammar, budget: &mut Budget) -> Result<Grammar, OverBudget> {
    let nullable = nullable(grammar);
    let mut result = Rewrite::new(grammar);
    for production in &grammar.productions {
        let mut variants = vec![Vec::new()];
        for &symbol in production.right.iter().rev() {
            let mut without =
                if symbol.is_among(&nullable) { variants.clone() } else { Vec::new() };
            budget
                .spend(variants.len() + without.len() * (PRODUCTION_STEPS + variants[0].len()))?;
            for variant in &mut variants {
                variant.push(symbol);
            }
            variants.append(&mut without);
        }
        for variant in &mut variants {
            if !variant.is_empty() {
                variant.reverse();
                result.add(production.left, std::mem::take(variant));
            }
        }
    }
    if nullable[grammar.start.index()] {
        if start_recurs(&result.grammar) {
            result.grammar.start = result.fresh(&grammar.nonterminal(grammar.start).name);
            result.add(result.grammar.start, vec![Symbol::Nonterminal(grammar.start)]);
        }
        result.add(result.grammar.start, Vec::new());
    }
    Ok(result.grammar)
}

/// Leaves no production of the form `A → B`.
///
/// # Errors
///
/// Past the budget: each nonterminal may take on every other's productions.
pub fn remove_unit_rules(grammar: &Grammar, budget: &mut Budget) -> Result<Grammar, OverBudget> {
    let mut result = Rewrite::new(grammar);
    let mut seen_from = vec![usize::MAX; grammar.nonterminals.len()];
    for left in NonterminalId::all(grammar.nonterminals.len()) {
        seen_from[left.index()] = left.index();
        // Nonterminals, each with the place of its next production.
        let mut pending = vec![(left.index(), 0)];
        while let Some((owner, place)) = pending.pop() {
            budget.spend(PRODUCTION_STEPS)?;
            let Some(&id) = grammar.nonterminals[owner].productions.get(place) else { continue };
            pending.push((owner, place + 1));
            let right = &grammar.production(id).right;
            if let [Symbol::Nonterminal(unit)] = right[..] {
                if std::mem::replace(&mut seen_from[unit.index()], left.index()) != left.index() {
                    pending.push((unit.index(), 0));
                }
            } else {
                result.add(left, right.clone());
            }
        }
    }
    Ok(result.grammar)
}

fn start_recurs(grammar: &Grammar) -> bool {
    grammar.productions.iter().any(|it| it.right.contains(&Symbol::Nonterminal(grammar.start)))
}

/// A grammar being written anew over the same symbols, with no name or production twice.
#[derive(Default)]
struct Rewrite {
    grammar: Grammar,
    names: TextInterner,
    stems: TextInterner,
    /// By stem: the last number that was put after it.
    last_numbers: Vec<usize>,
    productions: Interner,
}

impl Rewrite {
    fn new(old: &Grammar) -> Self {
        let mut rewrite = Self { grammar: old.without_productions(), ..Self::default() };
        for terminal in &old.terminals {
            rewrite.names.insert(&terminal.name);
        }
        for nonterminal in &mut rewrite.grammar.nonterminals {
            rewrite.names.insert(&nonterminal.name);
            // A set or a pattern does not keep its shape.
            if nonterminal.role != Role::Rule {
                nonterminal.role = Role::Helper;
            }
        }
        rewrite
    }

    fn fresh(&mut self, stem: &str) -> NonterminalId {
        if self.stems.insert(stem) {
            self.last_numbers.push(0);
        }
        let number = &mut self.last_numbers[self.stems.intern(stem)];
        loop {
            *number += 1;
            let name = format!("{stem}{number}");
            if self.names.insert(&name) {
                return self.grammar.add_nonterminal(name, Role::Helper);
            }
        }
    }

    fn add(&mut self, left: NonterminalId, right: Vec<Symbol>) {
        let mut key = self.grammar.numbers(&right);
        key.push(left.index());
        if self.productions.insert(&key) {
            self.grammar.add_production(left, right);
        }
    }
}
