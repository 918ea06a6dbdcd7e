//! Puts into the rules what a file allows between its terminals, as with `@pass`.
//!
//! It goes before each terminal, and after the start rule. A terminal is a literal, a difference or
//! a rule that the file marks as one. Unlike a lexer's, it may end wherever it matches.

use super::rules::Draft;
use crate::collections::{CollectVec, Interner};
use crate::ebnf::{Atom, Item};
use crate::grammar::NonterminalId;

/// The origin of a group that is part of a terminal wherever it was written.
pub const WITHIN_TERMINAL: usize = usize::MAX;

/// What a file skips, and where.
pub struct Skipping {
    /// The name of the rule that is skipped.
    pub rule: String,
    /// The offsets of the definitions in which it is skipped, in order. The others are of terminals.
    pub within: Vec<usize>,
}

pub fn insert(draft: &mut Draft) {
    let Draft { ebnf, origins, skipping: Some(Skipping { rule, within }), ends, .. } = draft else {
        return;
    };
    let Some(skipped) = ebnf.rules.iter().position(|it| it.name.as_ref() == Some(rule)) else {
        return;
    };
    let gap = Item::Star(Atom::Rule(NonterminalId::new(skipped)), None);
    let skips = origins.iter().map_vec(|origin| within.binary_search(origin).is_ok());
    let is_terminal = |atom| !matches!(atom, Atom::Rule(rule) if skips[rule.index()]);
    // The terminals that have a group with the gap before them. Those groups follow the other rules.
    let (mut padded, first_group) = (Interner::default(), ebnf.rules.len());
    for (rule, &has_gaps) in skips.iter().enumerate() {
        if !has_gaps {
            continue;
        }
        let mut alternatives = std::mem::take(&mut ebnf.rules[rule].alternatives);
        let mut pad = |atom: Atom| {
            if !is_terminal(atom) {
                return atom;
            }
            let group = first_group + padded.intern(&[atom.key()]);
            if group == ebnf.rules.len() {
                ebnf.add_rule(None, vec![vec![gap, Item::One(atom)].into()]);
            }
            Atom::Rule(NonterminalId::new(group))
        };
        for alternative in &mut alternatives {
            for &item in &std::mem::take(&mut alternative.items) {
                match item {
                    Item::One(atom) if is_terminal(atom) => {
                        alternative.items.extend_from_slice(&[gap, item])
                    }
                    _ => alternative.items.push(item.map(&mut pad)),
                }
            }
        }
        ebnf.rules[rule].alternatives = alternatives;
    }
    // With `$` the file says where the input ends, and the gap before that is the last.
    if skips[ebnf.start.index()] && ends.is_empty() {
        // The start rule may occur inside itself, so the last gap goes into a copy.
        let mut whole = ebnf.rules[ebnf.start.index()].clone();
        for alternative in &mut whole.alternatives {
            alternative.items.push(gap);
        }
        ebnf.start = ebnf.add_rule(whole.name, whole.alternatives);
    }
}
