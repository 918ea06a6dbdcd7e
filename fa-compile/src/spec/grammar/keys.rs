//! Items and groups as lists of numbers, so that an `Interner` finds the equal ones.

use super::{AlternativeSpec, Outcome};
use crate::context_free::ebnf::{Alternative, Atom, Item};

/// All that tells apart two groups without actions. Each list in it follows its length.
pub(super) fn group_key(
    alternatives: &[Alternative],
    specs: &[AlternativeSpec],
) -> Option<Vec<usize>> {
    let mut key = Vec::new();
    for (at, Alternative { items, precedence }) in alternatives.iter().enumerate() {
        // Levels count from 1, and each has one associativity.
        key.push(if let Some(precedence) = precedence { precedence.level as usize } else { 0 });
        key.push(items.len());
        for &item in items {
            add_to_key(&mut key, item);
        }
        match &specs[at].outcome {
            Outcome::Action(_) => return None,
            Outcome::Operands(kept) => {
                key.push(kept.len());
                key.extend_from_slice(kept);
            }
            Outcome::EmptyList => key.push(usize::MAX),
        }
    }
    Some(key)
}

/// Adds three numbers that no other item has.
pub(super) fn add_to_key(key: &mut Vec<usize>, item: Item) {
    let number = |atom| match atom {
        None => 0,
        Some(Atom::Leaf(leaf)) => 2 * leaf.index() + 1,
        Some(Atom::Rule(id)) => 2 * id.index() + 2,
    };
    let (kind, atom, separator) = match item {
        Item::One(atom) => (0, atom, None),
        Item::Optional(atom) => (1, atom, None),
        Item::Star(atom, separator) => (2, atom, separator),
        Item::Plus(atom, separator) => (3, atom, separator),
        Item::Counted { .. } => unreachable!("only files of rules have counts"),
    };
    key.extend_from_slice(&[kind, number(Some(atom)), number(separator)]);
}
