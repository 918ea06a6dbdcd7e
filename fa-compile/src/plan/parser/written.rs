//! The way back from the productions of a lowered grammar to what the user wrote.

use std::ops::Range;

use crate::collections::CollectVec;
use crate::context_free::ebnf::{Atom, Ebnf, Item};
use crate::context_free::grammar::{Grammar, NonterminalId, Origin, Precedence, ProductionId};
use crate::context_free::lower::expansions;
use crate::spec::grammar::GrammarSpec;

/// What each production of a rule, group, option or list is made of.
#[derive(Default)]
pub struct Written {
    /// By production. Those inside a pattern or a set have nothing.
    parts: Vec<Vec<Part>>,
    /// By nonterminal: the option or list that it stands for.
    items: Vec<Option<Item>>,
}

/// One written item of a production.
#[derive(Clone)]
pub struct Part {
    /// The item.
    pub item: Item,
    /// The symbols of the right side that it became.
    pub symbols: Range<usize>,
    /// Its nonterminal, unless it is a leaf.
    pub nonterminal: Option<NonterminalId>,
}

impl Written {
    /// Matches a grammar to the rules that it was lowered from, which hold no counted repetition.
    pub fn new(ebnf: &Ebnf, grammar: &Grammar) -> Self {
        let mut written = Self {
            parts: (0..grammar.productions.len()).map_vec(|_| Vec::new()),
            items: (0..grammar.nonterminals.len()).map_vec(|_| None),
        };
        for (index, rule) in ebnf.rules.iter().enumerate() {
            for (at, &id) in grammar.nonterminals[index].productions.iter().enumerate() {
                written.add(grammar, id, &rule.alternatives[at].items);
            }
        }
        written
    }

    /// Notes the items of a production, and those of the options and lists that are new in it. It
    /// recurses only from `x*` to `x+`.
    fn add(&mut self, grammar: &Grammar, id: ProductionId, items: &[Item]) {
        let (production, mut at) = (grammar.production(id), 0);
        for (index, &width) in production.widths.iter().enumerate() {
            let item = items[index];
            let is_leaf = matches!(item, Item::One(Atom::Leaf(_)));
            let nonterminal = if is_leaf { None } else { production.right[at].nonterminal() };
            if let Some(helper) = nonterminal
                && !matches!(item, Item::One(_))
                && self.items[helper.index()].is_none()
            {
                self.items[helper.index()] = Some(item);
                let ways = expansions(item);
                for (way, &id) in grammar.nonterminal(helper).productions.iter().enumerate() {
                    self.add(grammar, id, &ways[way].1);
                }
            }
            self.parts[id.index()].push(Part { item, symbols: at..at + width, nonterminal });
            at += width;
        }
    }

    /// The items of a production.
    pub fn parts(&self, production: ProductionId) -> &[Part] {
        &self.parts[production.index()]
    }

    /// The option or list that a nonterminal stands for.
    pub fn item(&self, nonterminal: NonterminalId) -> Option<Item> {
        self.items[nonterminal.index()]
    }

    /// Gives "nothing" in a final `x?` or `x*` the precedence of its alternative, as if the
    /// alternative were written out with and without `x`. That settles `"if" c s ("else" s)?`.
    /// Helpers are shared, so all uses must agree.
    pub fn extend_precedence(&self, grammar: &mut Grammar) {
        let mut agreed: Vec<Option<Precedence>> = (0..self.items.len()).map_vec(|_| None);
        let mut is_used = vec![false; self.items.len()];
        for (index, production) in grammar.productions.iter().enumerate() {
            let parts = &self.parts[index];
            for (at, part) in parts.iter().enumerate() {
                let Some(helper) = part.nonterminal else { continue };
                let offered = if at + 1 == parts.len() { production.precedence } else { None };
                let agrees = !is_used[helper.index()] || agreed[helper.index()] == offered;
                agreed[helper.index()] = if agrees { offered } else { None };
                is_used[helper.index()] = true;
            }
        }
        for production in &mut grammar.productions {
            if production.origin == Origin::Absent {
                production.precedence = agreed[production.left.index()];
            }
        }
    }
}

/// An item in the macro's notation. It recurses on the nesting of groups, which the reader bounds.
pub fn show_item(spec: &GrammarSpec, item: Item) -> String {
    let ebnf = &spec.ebnf;
    let words = |items: &[Item]| items.iter().map_vec(|&it| show_item(spec, it));
    let atom = |atom| match atom {
        Atom::Leaf(leaf) => ebnf.leaves[leaf.index()].name.clone(),
        Atom::Rule(id) => {
            let rule = &ebnf.rules[id.index()];
            let Some(name) = &rule.name else {
                let ways = rule.alternatives.iter().map_vec(|way| words(&way.items).join(" "));
                return format!("({})", ways.join(" | "));
            };
            match spec.rules.get(id.index()) {
                Some(rule) if !rule.arguments.is_empty() => {
                    format!("{name}<{}>", words(&rule.arguments).join(", "))
                }
                _ => name.clone(),
            }
        }
    };
    match item {
        Item::One(inner) | Item::Counted { atom: inner, .. } => atom(inner),
        Item::Optional(inner) => format!("{}?", atom(inner)),
        Item::Star(inner, None) => format!("{}*", atom(inner)),
        Item::Plus(inner, None) => format!("{}+", atom(inner)),
        Item::Star(inner, Some(separator)) => format!("{} %% {}", atom(inner), atom(separator)),
        Item::Plus(inner, Some(separator)) => format!("{} % {}", atom(inner), atom(separator)),
    }
}
