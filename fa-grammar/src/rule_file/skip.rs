//! Puts into the rules what a file allows between its terminals, as with `@pass`.
//!
//! It goes before each terminal, and after the start rule. A terminal is a literal, a difference or
//! a rule that the file marks as one. Unlike a lexer's, it may end wherever it matches.

use super::rules::Draft;
use crate::collections::CollectVec;
use crate::ebnf::{Atom, Item};
use crate::grammar::NonterminalId;
use std::collections::{HashMap, HashSet};

/// The origin of a group that is part of a terminal wherever it was written.
pub const WITHIN_TERMINAL: usize = usize::MAX;

/// What a file skips, and where.
pub struct Skipping {
    /// The name of the rule that is skipped.
    pub rule: String,
    /// The offsets of the definitions in which it is skipped. The others are of terminals.
    pub within: HashSet<usize>,
}

pub fn insert(draft: &mut Draft) {
    let Draft { ebnf, origins, skipping: Some(Skipping { rule, within }), ends, .. } = draft else {
        return;
    };
    let Some(skipped) = ebnf.rules.iter().position(|it| it.name.as_ref() == Some(rule)) else {
        return;
    };
    let gap = Item::Star(Atom::Rule(NonterminalId::new(skipped)), None);
    let skips = origins.iter().map_vec(|origin| within.contains(origin));
    let is_terminal = |atom| !matches!(atom, Atom::Rule(rule) if skips[rule.index()]);
    let mut padded = HashMap::new();
    for rule in (0..skips.len()).filter(|&rule| skips[rule]) {
        let mut alternatives = std::mem::take(&mut ebnf.rules[rule].alternatives);
        for alternative in &mut alternatives {
            for item in std::mem::take(&mut alternative.items) {
                let mut pad = |atom| {
                    let add = || ebnf.add_rule(None, vec![vec![gap, Item::One(atom)].into()]);
                    Atom::Rule(*padded.entry(atom).or_insert_with(add))
                };
                match item {
                    Item::One(atom) if is_terminal(atom) => alternative.items.extend([gap, item]),
                    _ => alternative
                        .items
                        .push(item.map(|it| if is_terminal(it) { pad(it) } else { it })),
                }
            }
        }
        ebnf.rules[rule].alternatives = alternatives;
    }
    // With `$` the file says where the input ends, and the gap before that is the last.
    if skips[ebnf.start.index()] && ends.is_empty() {
        // The start rule may occur inside itself, so the last gap goes into a copy.
        let mut whole = ebnf.rules[ebnf.start.index()].clone();
        whole.alternatives.iter_mut().for_each(|alternative| alternative.items.push(gap));
        ebnf.start = ebnf.add_rule(whole.name, whole.alternatives);
    }
}
