//! Productive, reachable and nullable symbols, reduction, FIRST and FOLLOW.
//!
//! Each takes time linear in the size of the grammar. Results are indexed by nonterminal.

use super::grammar::{Grammar, NonterminalId, Production, Symbol};
use super::graph::gather;
use super::terminal_set::TerminalSet;
use crate::collections::CollectVec;

/// Which nonterminals derive some string of terminals.
pub fn productive(grammar: &Grammar) -> Vec<bool> {
    deriving(grammar, |_| true)
}

/// Which nonterminals derive the empty string.
pub fn nullable(grammar: &Grammar) -> Vec<bool> {
    deriving(grammar, |production| production.right.iter().all(|it| it.nonterminal().is_some()))
}

/// Which nonterminals have a finite tree made of `usable` productions alone.
fn deriving(grammar: &Grammar, usable: fn(&Production) -> bool) -> Vec<bool> {
    let mut uses = vec![Vec::new(); grammar.nonterminals.len()];
    let mut missing = vec![0; grammar.productions.len()];
    let mut ready = Vec::new();
    for (index, production) in grammar.productions.iter().enumerate() {
        if !usable(production) {
            continue;
        }
        for symbol in &production.right {
            if let Symbol::Nonterminal(used) = symbol {
                uses[used.index()].push(index);
                missing[index] += 1;
            }
        }
        if missing[index] == 0 {
            ready.push(production.left);
        }
    }
    let mut derives = vec![false; grammar.nonterminals.len()];
    while let Some(found) = ready.pop() {
        if std::mem::replace(&mut derives[found.index()], true) {
            continue;
        }
        for &user in &uses[found.index()] {
            missing[user] -= 1;
            if missing[user] == 0 {
                ready.push(grammar.productions[user].left);
            }
        }
    }
    derives
}

/// Which nonterminals occur in some sentential form.
pub fn reachable(grammar: &Grammar) -> Vec<bool> {
    reached(grammar, &[grammar.start], &|_| true)
}

fn reached(
    grammar: &Grammar,
    starts: &[NonterminalId],
    usable: &dyn Fn(&[Symbol]) -> bool,
) -> Vec<bool> {
    let mut seen = vec![false; grammar.nonterminals.len()];
    let mut pending = starts.to_vec();
    while let Some(next) = pending.pop() {
        if std::mem::replace(&mut seen[next.index()], true) {
            continue;
        }
        for right in grammar.alternatives(next) {
            if usable(right) {
                for &symbol in right {
                    if let Symbol::Nonterminal(used) = symbol {
                        pending.push(used);
                    }
                }
            }
        }
    }
    seen
}

/// Which productions occur in the tree of some sentence of one of `starts`, by production.
pub fn useful_productions(grammar: &Grammar, starts: &[NonterminalId]) -> Vec<bool> {
    let productive = productive(grammar);
    let completes = |right: &[Symbol]| {
        right.iter().filter_map(|symbol| symbol.nonterminal()).all(|it| productive[it.index()])
    };
    let reached = reached(grammar, starts, &completes);
    grammar.productions.iter().map_vec(|it| reached[it.left.index()] && completes(&it.right))
}

/// The grammar without its useless productions. Symbols keep their ids; productions do not.
pub fn reduce(grammar: &Grammar) -> Grammar {
    reduce_for(grammar, &[grammar.start])
}

/// [`reduce`], keeping what any of `starts` needs.
pub fn reduce_for(grammar: &Grammar, starts: &[NonterminalId]) -> Grammar {
    let mut reduced = grammar.without_productions();
    let useful = useful_productions(grammar, starts);
    for (index, production) in grammar.productions.iter().enumerate() {
        if useful[index] {
            reduced.push(production.clone());
        }
    }
    reduced
}

/// The nullable nonterminals, and the terminals that each nonterminal's strings begin with.
#[derive(Clone, Debug)]
pub struct First {
    /// By nonterminal.
    pub nullable: Vec<bool>,
    /// By nonterminal.
    pub sets: Vec<TerminalSet>,
}

impl First {
    /// Whether a symbol derives the empty string.
    #[inline(always)]
    pub fn vanishes(&self, symbol: Symbol) -> bool {
        symbol.is_among(&self.nullable)
    }

    /// FIRST of a sequence, and whether the sequence is nullable.
    pub fn of(&self, symbols: &[Symbol]) -> (TerminalSet, bool) {
        let mut set = TerminalSet::default();
        for &symbol in symbols {
            self.add(symbol, &mut set);
            if !self.vanishes(symbol) {
                return (set, false);
            }
        }
        (set, true)
    }

    /// [`First::of`] for `symbols[k..]`, for each `k` up to and including the length.
    pub fn of_suffixes(&self, symbols: &[Symbol]) -> Vec<(TerminalSet, bool)> {
        let mut suffixes = vec![(TerminalSet::default(), true); symbols.len() + 1];
        for place in (0..symbols.len()).rev() {
            let symbol = symbols[place];
            suffixes[place] = match self.vanishes(symbol) {
                true => suffixes[place + 1].clone(),
                false => (TerminalSet::default(), false),
            };
            self.add(symbol, &mut suffixes[place].0);
        }
        suffixes
    }

    fn add(&self, symbol: Symbol, set: &mut TerminalSet) {
        match symbol {
            Symbol::Terminal(terminal) => set.insert(terminal),
            Symbol::Nonterminal(id) => _ = set.union_with(&self.sets[id.index()]),
        }
    }
}

/// The FIRST sets.
pub fn first(grammar: &Grammar) -> First {
    let nullable = nullable(grammar);
    let mut sets = vec![TerminalSet::default(); grammar.nonterminals.len()];
    let mut begins_with = vec![Vec::new(); grammar.nonterminals.len()];
    for production in &grammar.productions {
        for &symbol in &production.right {
            match symbol {
                Symbol::Terminal(terminal) => sets[production.left.index()].insert(terminal),
                Symbol::Nonterminal(id) => begins_with[production.left.index()].push(id.index()),
            }
            if !symbol.is_among(&nullable) {
                break;
            }
        }
    }
    gather(&mut sets, &begins_with);
    First { nullable, sets }
}

/// The terminals that can come right after each nonterminal, [`Grammar::end`] among them.
pub fn follow(grammar: &Grammar, first: &First) -> Vec<TerminalSet> {
    let reachable = reachable(grammar);
    let mut sets = vec![TerminalSet::default(); grammar.nonterminals.len()];
    let mut ends = vec![Vec::new(); grammar.nonterminals.len()];
    sets[grammar.start.index()].insert(grammar.end());
    for production in grammar.productions.iter().filter(|it| reachable[it.left.index()]) {
        let suffixes = first.of_suffixes(&production.right);
        for (symbol, (next, is_last)) in production.right.iter().zip(&suffixes[1..]) {
            let Some(id) = symbol.nonterminal() else { continue };
            sets[id.index()].union_with(next);
            if *is_last {
                ends[id.index()].push(production.left.index());
            }
        }
    }
    gather(&mut sets, &ends);
    sets
}
