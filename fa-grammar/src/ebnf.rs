//! A grammar as people write it: with groups, options, repetitions, literals and patterns.
//!
//! The form is flat. A group is a rule without a name, so no pass recurses on nesting.

use super::grammar::{NonterminalId, Precedence};
use crate::collections::CollectVec;
use crate::index::index_type;
use regex_syntax::hir::Hir;

index_type! {
    /// A token, literal or pattern. Over tokens, leaf `n` becomes terminal `n`.
    pub struct LeafId;
}

/// Rules over leaves. Rule `n` becomes nonterminal `n`.
#[derive(Clone, Debug, Default)]
pub struct Ebnf {
    /// By [`LeafId`]: all tokens, or all text.
    pub leaves: Vec<Leaf>,
    /// By [`NonterminalId`].
    pub rules: Vec<Rule>,
    /// The start rule.
    pub start: NonterminalId,
}

impl Ebnf {
    /// Adds a leaf with no precedence.
    pub fn add_leaf(&mut self, name: impl Into<String>, kind: LeafKind) -> LeafId {
        self.leaves.push(Leaf { name: name.into(), kind, precedence: None });
        LeafId::new(self.leaves.len() - 1)
    }

    /// Adds a rule, or with no name a group.
    pub fn add_rule(
        &mut self,
        name: Option<String>,
        alternatives: Vec<Alternative>,
    ) -> NonterminalId {
        self.rules.push(Rule { name, alternatives });
        NonterminalId::new(self.rules.len() - 1)
    }
}

/// What a tree shows as one leaf.
#[derive(Clone, Debug)]
pub struct Leaf {
    /// How it is printed.
    pub name: String,
    /// What it matches.
    pub kind: LeafKind,
    /// Its declared precedence.
    pub precedence: Option<Precedence>,
}

/// What a leaf matches.
#[derive(Clone, Debug)]
pub enum LeafKind {
    /// One token.
    Token,
    /// One character from each set in turn. A set is a list of inclusive ranges of code points.
    Text(Vec<Vec<(u32, u32)>>),
    /// Any text that this pattern matches as a whole. It holds no anchors.
    Pattern(Hir),
}

impl LeafKind {
    /// Exactly these characters.
    pub fn literal(text: &str) -> Self {
        Self::Text(text.chars().map_vec(|letter| vec![(letter.into(), letter.into())]))
    }
}

/// A named rule or a group.
#[derive(Clone, Debug)]
pub struct Rule {
    /// A group has none, and does not show in trees.
    pub name: Option<String>,
    /// Alternative `k` becomes the nonterminal's production `k`.
    pub alternatives: Vec<Alternative>,
}

impl Rule {
    /// The [`Item::atoms`] of all its items, in order.
    pub fn atoms(&self) -> Vec<Atom> {
        let mut atoms = Vec::new();
        for alternative in &self.alternatives {
            for item in &alternative.items {
                for atom in item.atoms() {
                    atoms.push(atom);
                }
            }
        }
        atoms
    }
}

/// A sequence of items.
#[derive(Clone, Debug, Default)]
pub struct Alternative {
    /// The items.
    pub items: Vec<Item>,
    /// Its declared precedence. Without one it takes that of its last leaf that has any.
    pub precedence: Option<Precedence>,
}

impl From<Vec<Item>> for Alternative {
    fn from(items: Vec<Item>) -> Self {
        Self { items, precedence: None }
    }
}

/// A leaf, rule or group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// A leaf.
    Leaf(LeafId),
    /// A rule or group.
    Rule(NonterminalId),
}

impl Atom {
    /// A number that no other atom has.
    pub(crate) fn key(self) -> usize {
        match self {
            Self::Leaf(leaf) => 2 * leaf.index(),
            Self::Rule(rule) => 2 * rule.index() + 1,
        }
    }
}

/// An atom, some number of times. Equal items share their helper nonterminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    /// `x`.
    One(Atom),
    /// `x?`.
    Optional(Atom),
    /// `x*`, with an optional separator.
    Star(Atom, Option<Atom>),
    /// `x+`, with an optional separator.
    Plus(Atom, Option<Atom>),
    /// ABNF's `min*max x`. It costs a number of productions logarithmic in the counts.
    Counted {
        /// What is repeated.
        atom: Atom,
        /// The fewest times.
        min: u32,
        /// The most times, no less than `min`, if there is a bound.
        max: Option<u32>,
    },
}

impl Item {
    /// The same item of other atoms.
    pub fn map(self, mut other: impl FnMut(Atom) -> Atom) -> Self {
        match self {
            Self::One(atom) => Self::One(other(atom)),
            Self::Optional(atom) => Self::Optional(other(atom)),
            Self::Star(atom, separator) => Self::Star(other(atom), separator.map(other)),
            Self::Plus(atom, separator) => Self::Plus(other(atom), separator.map(other)),
            Self::Counted { atom, min, max } => Self::Counted { atom: other(atom), min, max },
        }
    }

    /// The atom and separator that can occur in it: none in `0x`.
    pub fn atoms(self) -> impl Iterator<Item = Atom> {
        let (atom, separator) = match self {
            Self::Counted { max: Some(0), .. } => (None, None),
            Self::One(atom) | Self::Optional(atom) | Self::Counted { atom, .. } => {
                (Some(atom), None)
            }
            Self::Star(atom, separator) | Self::Plus(atom, separator) => (Some(atom), separator),
        };
        atom.into_iter().chain(separator)
    }
}
