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
            parts: vec![Vec::new(); grammar.productions.len()],
            items: vec![None; grammar.nonterminals.len()],
        };
        let mut pending: Vec<(ProductionId, Vec<Item>)> = Vec::new();
        for (rule, nonterminal) in ebnf.rules.iter().zip(&grammar.nonterminals) {
            let items = rule.alternatives.iter().map(|alternative| alternative.items.clone());
            pending.extend(nonterminal.productions.iter().copied().zip(items));
        }
        while let Some((id, items)) = pending.pop() {
            let (production, mut at) = (grammar.production(id), 0);
            for (item, &width) in items.into_iter().zip(&production.widths) {
                let is_leaf = matches!(item, Item::One(Atom::Leaf(_)));
                let nonterminal = if is_leaf { None } else { production.right[at].nonterminal() };
                if let Some(helper) = nonterminal.filter(|_| !matches!(item, Item::One(_)))
                    && written.items[helper.index()].replace(item).is_none()
                {
                    let ways = expansions(item).into_iter().map(|(_, items)| items);
                    pending
                        .extend(grammar.nonterminal(helper).productions.iter().copied().zip(ways));
                }
                written.parts[id.index()].push(Part { item, symbols: at..at + width, nonterminal });
                at += width;
            }
        }
        written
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
        let mut agreed: Vec<Option<Option<Precedence>>> = vec![None; self.items.len()];
        for (production, parts) in grammar.productions.iter().zip(&self.parts) {
            for (at, part) in parts.iter().enumerate() {
                let Some(helper) = part.nonterminal else { continue };
                let offered = production.precedence.filter(|_| at + 1 == parts.len());
                let so_far = agreed[helper.index()].get_or_insert(offered);
                *so_far = so_far.filter(|_| *so_far == offered);
            }
        }
        for production in grammar.productions.iter_mut().filter(|it| it.origin == Origin::Absent) {
            production.precedence = agreed[production.left.index()].flatten();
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
            let ways = || rule.alternatives.iter().map_vec(|it| words(&it.items).join(" "));
            match (&rule.name, spec.rules.get(id.index()).map_or(&[][..], |it| &it.arguments)) {
                (Some(name), []) => name.clone(),
                (Some(name), arguments) => format!("{name}<{}>", words(arguments).join(", ")),
                (None, _) => format!("({})", ways().join(" | ")),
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
