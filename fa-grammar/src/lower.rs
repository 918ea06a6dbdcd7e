//! From [`Ebnf`] to a plain [`Grammar`]: `?`, `*`, `+`, counts and groups become helper nonterminals.
//!
//! Lowering adds no ambiguity of its own, and unbounded repetition is left-recursive, so that an LR
//! stack does not grow with the length of a list.

use super::ebnf::{Atom, Ebnf, Item};
use super::grammar::{
    Grammar, NonterminalId, Origin, Production, Role, Symbol, Terminal, TerminalId,
};
use crate::collections::{CollectVec, Interner};

/// Lowers a grammar whose leaves are tokens.
pub fn lower_tokens(ebnf: &Ebnf) -> Grammar {
    let mut grammar = with_rule_names(ebnf);
    for leaf in &ebnf.leaves {
        grammar.terminals.push(Terminal { name: leaf.name.clone(), precedence: leaf.precedence });
    }
    let leaves = TerminalId::all(ebnf.leaves.len()).map_vec(|id| vec![Symbol::Terminal(id)]);
    add_rules(ebnf, grammar, leaves)
}

/// A grammar with a nonterminal for each rule, and nothing else yet.
pub(super) fn with_rule_names(ebnf: &Ebnf) -> Grammar {
    let mut grammar = Grammar { start: ebnf.start, ..Grammar::default() };
    for (index, rule) in ebnf.rules.iter().enumerate() {
        match &rule.name {
            Some(name) => grammar.add_nonterminal(name.clone(), Role::Rule),
            None => grammar.add_nonterminal(format!("group{index}"), Role::Helper),
        };
    }
    grammar
}

/// Adds the productions of every rule, given the symbols that spell each leaf.
pub(super) fn add_rules(ebnf: &Ebnf, grammar: Grammar, leaves: Vec<Vec<Symbol>>) -> Grammar {
    let mut lowering =
        Lowering { ebnf, grammar, leaves, items: Interner::default(), helpers: Vec::new() };
    for (index, rule) in ebnf.rules.iter().enumerate() {
        let left = NonterminalId::new(index);
        for alternative in &rule.alternatives {
            let mut production = lowering.production(left, Origin::Written, &alternative.items);
            for item in &alternative.items {
                if let Item::One(Atom::Leaf(leaf)) = item {
                    production.precedence =
                        ebnf.leaves[leaf.index()].precedence.or(production.precedence);
                }
            }
            production.precedence = alternative.precedence.or(production.precedence);
            lowering.grammar.push(production);
        }
    }
    lowering.grammar
}

/// The symbols of one written item.
type Part = Vec<Symbol>;

struct Lowering<'e> {
    ebnf: &'e Ebnf,
    grammar: Grammar,
    leaves: Vec<Part>,
    /// The [`key`] of each item that has a helper.
    items: Interner,
    /// By number in `items`.
    helpers: Vec<NonterminalId>,
}

impl Lowering<'_> {
    fn production(&mut self, left: NonterminalId, origin: Origin, items: &[Item]) -> Production {
        let (mut right, mut widths, mut leaves) = (Vec::new(), Vec::new(), Vec::new());
        for &item in items {
            let part = self.item(item);
            right.extend_from_slice(&part);
            widths.push(part.len());
            leaves.push(match simplest(item) {
                Item::One(Atom::Leaf(leaf)) => Some(leaf.index() as u32),
                _ => None,
            });
        }
        Production { left, right, precedence: None, origin, widths, leaves }
    }

    /// The symbols for an item. It recurses once for each bit of a count, and no deeper.
    fn item(&mut self, item: Item) -> Part {
        let item = simplest(item);
        match item {
            Item::One(Atom::Leaf(leaf)) => return self.leaves[leaf.index()].clone(),
            Item::One(Atom::Rule(rule)) => return vec![Symbol::Nonterminal(rule)],
            Item::Counted { max: Some(0), .. } => return Vec::new(),
            _ => {}
        }
        if let Some(&helper) = self.helpers.get(self.items.intern(&key(item))) {
            return vec![Symbol::Nonterminal(helper)];
        }
        let helper = self.grammar.add_nonterminal(self.name(item), Role::Helper);
        self.helpers.push(helper);
        for (origin, items) in &expansions(item) {
            let production = self.production(helper, *origin, items);
            self.grammar.push(production);
        }
        vec![Symbol::Nonterminal(helper)]
    }

    fn name(&self, item: Item) -> String {
        let name = |atom| match atom {
            Atom::Leaf(leaf) => &self.ebnf.leaves[leaf.index()].name,
            Atom::Rule(rule) => &self.grammar.nonterminal(rule).name,
        };
        let between = |atom: Option<Atom>| atom.map(|it| format!("%{}", name(it)));
        match item {
            Item::One(atom) => name(atom).clone(),
            Item::Optional(atom) => format!("{}?", name(atom)),
            Item::Star(atom, by) => format!("{}*{}", name(atom), between(by).unwrap_or_default()),
            Item::Plus(atom, by) => format!("{}+{}", name(atom), between(by).unwrap_or_default()),
            Item::Counted { atom, min, max: None } => format!("{}{{{min},}}", name(atom)),
            Item::Counted { atom, min, max: Some(max) } => format!("{}{{{min},{max}}}", name(atom)),
        }
    }
}

/// Numbers that tell an item from all others.
fn key(item: Item) -> [usize; 4] {
    let or_zero = |separator: Option<Atom>| separator.map_or(0, |atom| atom.key() + 1);
    match item {
        Item::One(atom) => [0, atom.key(), 0, 0],
        Item::Optional(atom) => [1, atom.key(), 0, 0],
        Item::Star(atom, separator) => [2, atom.key(), or_zero(separator), 0],
        Item::Plus(atom, separator) => [3, atom.key(), or_zero(separator), 0],
        Item::Counted { atom, min, max: None } => [4, atom.key(), min as usize, 0],
        Item::Counted { atom, min, max: Some(max) } => [5, atom.key(), min as usize, max as usize],
    }
}

/// The same item without a count, where one of the other forms says the same.
fn simplest(item: Item) -> Item {
    match item {
        Item::Counted { atom, min: 1, max: Some(1) } => Item::One(atom),
        Item::Counted { atom, min: 0, max: Some(1) } => Item::Optional(atom),
        Item::Counted { atom, min: 0, max: None } => Item::Star(atom, None),
        Item::Counted { atom, min: 1, max: None } => Item::Plus(atom, None),
        _ => item,
    }
}

/// The productions of an item's helper.
pub fn expansions(item: Item) -> Vec<(Origin, Vec<Item>)> {
    let optional = |inner| vec![(Origin::Absent, vec![]), (Origin::Present, vec![inner])];
    match item {
        Item::One(_) => vec![(Origin::Internal, vec![item])],
        Item::Optional(atom) => optional(Item::One(atom)),
        Item::Star(atom, separator) => optional(Item::Plus(atom, separator)),
        Item::Plus(atom, separator) => {
            let next = match separator {
                Some(separator) => vec![item, Item::One(separator), Item::One(atom)],
                None => vec![item, Item::One(atom)],
            };
            vec![(Origin::First, vec![Item::One(atom)]), (Origin::Next, next)]
        }
        Item::Counted { atom, min, max } => {
            counted(atom, min, max).into_iter().map_vec(|items| (Origin::Internal, items))
        }
    }
}

/// Spells a count in binary, largest block first, which one terminal of look-ahead can follow.
fn counted(atom: Atom, min: u32, max: Option<u32>) -> Vec<Vec<Item>> {
    let between = |min, max| Item::Counted { atom, min, max: Some(max) };
    let exactly = |count| between(count, count);
    let Some(max) = max else { return vec![vec![exactly(min - 1), Item::Plus(atom, None)]] };
    let block = 1 << max.ilog2();
    match min {
        _ if min == max && block == max => vec![vec![exactly(block / 2), exactly(block / 2)]],
        _ if min == max => vec![vec![exactly(block), exactly(max - block)]],
        0 => vec![vec![], vec![between(1, max)]],
        _ if min < block => {
            let mut ways = vec![vec![between(min, block - 1)], vec![exactly(block)]];
            if max > block {
                ways.push(vec![exactly(block), between(1, max - block)]);
            }
            ways
        }
        _ => vec![vec![exactly(block), between(min - block, max - block)]],
    }
}
