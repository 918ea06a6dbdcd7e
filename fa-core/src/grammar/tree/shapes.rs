//! How each production shows in a tree: the section of a deriver's table.
//!
//! | Part | Words |
//! |---|---|
//! | Header | The number of records, the number of token names, whether the grammar is cyclic, whether it is over tokens |
//! | A record for each production | How it is shown, below the offset of its inner nodes or 0; the offset of its rule's name; which alternative it is; its number among the written ones |
//! | Tokens | The offset of each one's name |
//! | The rest | Names, and lists of inner nodes |
//!
//! A production's *inner nodes* are those that no other reduction or shift makes: its leaves over
//! characters, and the rules that were inlined into it. Each is three words: a kind, and the first
//! and the end of the symbols that it spans. An inlined rule's descendants are followed by an *end*,
//! which holds the end of those symbols and how far back in the list the rule is. The list is stored
//! last first.

use super::entry::Kind;
use crate::grammar::layout::{self, SHAPE_WORDS, SHOWN_AS_BITS};
use crate::grammar::table::{Reduction, Table, Words};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ShownAs {
    /// A node.
    Rule,
    /// Nothing: its children go to its parent.
    Children,
    /// Like `Children`; it adds an item to a list.
    ListTail,
    /// Nothing: it is part of a regex, which is a leaf of the production that uses it.
    Pattern,
}

/// One of a production's inner nodes.
#[derive(Clone, Copy)]
pub enum Inner {
    Node {
        kind: Kind,
        from: usize,
        to: usize,
    },
    /// Closes the rule that stands `distance` places before it.
    End {
        to: usize,
        distance: usize,
    },
}

type Record = [[u8; 4]; SHAPE_WORDS];

#[derive(Clone, Copy)]
pub struct Shapes<'t> {
    table: Table<'t>,
    words: Words<'t>,
    records: &'t [Record],
}

impl<'t> Shapes<'t> {
    #[inline]
    pub fn new(table: Table<'t>) -> Self {
        let words = table.section();
        Self { table, words, records: words.from(SHAPE_WORDS).records() }
    }

    #[inline(always)]
    pub fn production(self, production: u32) -> Shape<'t> {
        Shape { words: self.words, record: &self.records[production as usize] }
    }

    /// How many symbols a production has.
    pub fn length(self, production: u32) -> usize {
        self.table.length(Reduction(production)) as usize
    }

    /// Whether some rule derives itself and nothing else.
    pub fn is_cyclic(self) -> bool {
        self.words.get(2) != 0
    }

    #[inline]
    pub fn is_over_tokens(self) -> bool {
        self.words.get(3) != 0
    }

    /// A terminal's name, if the grammar is over tokens.
    pub fn token(self, terminal: u32) -> Option<&'t str> {
        let (words, names) = (self.words, SHAPE_WORDS * (1 + self.words.size(0)));
        (terminal < words.get(1)).then(|| words.text(words.size(names + terminal as usize)))
    }
}

#[derive(Clone, Copy)]
pub struct Shape<'t> {
    words: Words<'t>,
    record: &'t Record,
}

impl<'t> Shape<'t> {
    #[inline(always)]
    pub fn shown_as(self) -> ShownAs {
        match self.field(0) as u32 % (1 << SHOWN_AS_BITS) {
            layout::SHOWN_AS_RULE => ShownAs::Rule,
            layout::SHOWN_AS_CHILDREN => ShownAs::Children,
            layout::SHOWN_AS_LIST_TAIL => ShownAs::ListTail,
            layout::SHOWN_AS_PATTERN.. => ShownAs::Pattern,
        }
    }

    /// Its inner nodes, last first, unless it has none.
    #[inline(always)]
    pub fn inner_nodes(self) -> Option<impl Iterator<Item = Inner>> {
        let offset = Some(self.field(0) >> SHOWN_AS_BITS).filter(|&offset| offset > 0)?;
        Some(self.words.list(offset).as_chunks().0.iter().map(|&[kind, first, second]| {
            let (from, to) =
                (u32::from_le_bytes(first) as usize, u32::from_le_bytes(second) as usize);
            match u32::from_le_bytes(kind) {
                leaf @ layout::INNER_LEAF.. => {
                    Inner::Node { kind: Kind::Leaf(leaf - layout::INNER_LEAF), from, to }
                }
                layout::INNER_END => Inner::End { to: from, distance: to },
                record => Inner::Node { kind: Kind::Rule(record), from, to },
            }
        }))
    }

    pub fn rule(self) -> &'t str {
        self.words.text(self.field(1))
    }

    pub fn alternative(self) -> usize {
        self.field(2)
    }

    pub fn number(self) -> usize {
        self.field(3)
    }

    #[inline(always)]
    fn field(self, index: usize) -> usize {
        u32::from_le_bytes(self.record[index]) as usize
    }
}
