//! Chomsky normal form: every production is `A → B C` or `A → a`, but for `S → ε` where the start
//! symbol `S` occurs in no right side.
//!
//! Long rules are split before ε rules go, so that a rule has at most four variants and the result
//! is at most quadratic in size. Each step keeps the language, and the ids of the symbols.

use super::analysis::{nullable, reduce};
use super::grammar::{Grammar, NonterminalId, Role, Symbol, TerminalId};
use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;
use std::collections::{HashMap, HashSet};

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
    let mut wrappers = HashMap::<TerminalId, NonterminalId>::new();
    for production in &grammar.productions {
        let wrap = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(terminal) if production.right.len() > 1 => {
                Symbol::Nonterminal(*wrappers.entry(terminal).or_insert_with(|| {
                    let wrapper = result.fresh("T");
                    result.add(wrapper, vec![symbol]);
                    wrapper
                }))
            }
            _ => symbol,
        };
        let right = production.right.iter().map_vec(wrap);
        result.add(production.left, right);
    }
    result.grammar
}

/// Leaves no right side longer than two. Equal tails share their new nonterminals.
pub fn split_long_rules(grammar: &Grammar) -> Grammar {
    let mut result = Rewrite::new(grammar);
    let mut pairs = HashMap::<Vec<Symbol>, NonterminalId>::new();
    for production in &grammar.productions {
        let mut right = production.right.clone();
        while right.len() > 2 {
            let pair = right.split_off(right.len() - 2);
            right.push(Symbol::Nonterminal(*pairs.entry(pair).or_insert_with_key(|pair| {
                let tail = result.fresh("X");
                result.add(tail, pair.clone());
                tail
            })));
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
            let vanishes = symbol.nonterminal().is_some_and(|id| nullable[id.index()]);
            let without = if vanishes { variants.clone() } else { Vec::new() };
            budget
                .spend(variants.len() + without.len() * (PRODUCTION_STEPS + variants[0].len()))?;
            variants.iter_mut().for_each(|variant| variant.push(symbol));
            variants.extend(without);
        }
        for mut variant in variants.into_iter().filter(|variant| !variant.is_empty()) {
            variant.reverse();
            result.add(production.left, variant);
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
    let mut seen_from = vec![None; grammar.nonterminals.len()];
    for left in NonterminalId::all(grammar.nonterminals.len()) {
        seen_from[left.index()] = Some(left);
        let mut pending = vec![grammar.alternatives(left)];
        while let Some(alternatives) = pending.last_mut() {
            budget.spend(PRODUCTION_STEPS)?;
            match alternatives.next() {
                None => _ = pending.pop(),
                Some(&[Symbol::Nonterminal(unit)]) => {
                    if seen_from[unit.index()].replace(left) != Some(left) {
                        pending.push(grammar.alternatives(unit));
                    }
                }
                Some(right) => result.add(left, right.to_vec()),
            }
        }
    }
    Ok(result.grammar)
}

fn start_recurs(grammar: &Grammar) -> bool {
    grammar.productions.iter().any(|it| it.right.contains(&Symbol::Nonterminal(grammar.start)))
}

/// A grammar being written anew over the same symbols, with no name or production twice.
struct Rewrite {
    grammar: Grammar,
    names: HashSet<String>,
    last_number: HashMap<String, usize>,
    productions: HashSet<(NonterminalId, Vec<Symbol>)>,
}

impl Rewrite {
    fn new(old: &Grammar) -> Self {
        let mut grammar = old.without_productions();
        // A set or a pattern does not keep its shape.
        for nonterminal in grammar.nonterminals.iter_mut().filter(|it| it.role != Role::Rule) {
            nonterminal.role = Role::Helper;
        }
        let terminals = grammar.terminals.iter().map(|it| it.name.clone());
        let names =
            grammar.nonterminals.iter().map(|it| it.name.clone()).chain(terminals).collect();
        Self { grammar, names, last_number: HashMap::new(), productions: HashSet::new() }
    }

    fn fresh(&mut self, stem: &str) -> NonterminalId {
        let number = self.last_number.entry(stem.to_owned()).or_default();
        loop {
            *number += 1;
            let name = format!("{stem}{number}");
            if self.names.insert(name.clone()) {
                return self.grammar.add_nonterminal(name, Role::Helper);
            }
        }
    }

    fn add(&mut self, left: NonterminalId, right: Vec<Symbol>) {
        if self.productions.insert((left, right.clone())) {
            self.grammar.add_production(left, right);
        }
    }
}
