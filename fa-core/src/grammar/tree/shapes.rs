//! How each production shows in a tree: the section of a deriver's table.
//!
//! It holds the number of productions and of token names, whether the grammar is cyclic, six words
//! for each production, and the offset of each token's name.
//!
//! The six are: how it is shown, the offset of its rule's name, which alternative it is, its number
//! among the written ones, and the count and offset of its widths.

use crate::grammar::table::{Table, Words};

const HEADER_WORDS: usize = 3;
const RECORD_WORDS: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ShownAs {
    /// A node.
    Rule,
    /// Nothing: its children go to its parent.
    Children,
    /// One leaf, whatever it derives.
    Leaf,
    /// Like `Children`; it adds an item to a list.
    ListTail,
}

#[derive(Clone, Copy)]
pub struct Shapes<'t>(Words<'t>);

impl<'t> Shapes<'t> {
    #[inline]
    pub fn new(table: Table<'t>) -> Self {
        Self(table.section())
    }

    #[inline]
    pub fn production(self, production: u32) -> Shape<'t> {
        Shape { words: self.0, record: HEADER_WORDS + RECORD_WORDS * production as usize }
    }

    /// Whether some rule derives itself and nothing else.
    pub fn is_cyclic(self) -> bool {
        self.0.get(2) != 0
    }

    /// A terminal's name, if the grammar is over tokens.
    pub fn token(self, terminal: u32) -> Option<&'t str> {
        let names = HEADER_WORDS + RECORD_WORDS * self.0.size(0);
        (terminal < self.0.get(1)).then(|| self.0.text(self.0.size(names + terminal as usize)))
    }
}

#[derive(Clone, Copy)]
pub struct Shape<'t> {
    words: Words<'t>,
    record: usize,
}

impl<'t> Shape<'t> {
    #[inline]
    pub fn shown_as(self) -> ShownAs {
        [ShownAs::Rule, ShownAs::Children, ShownAs::Leaf, ShownAs::ListTail][self.field(0)]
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

    /// How many items were written.
    pub fn items(self) -> usize {
        self.field(4)
    }

    /// How many symbols an item takes. Only a literal over characters takes other than one.
    pub fn width(self, item: usize) -> usize {
        self.words.size(self.field(5) + item)
    }

    #[inline]
    fn field(self, index: usize) -> usize {
        self.words.size(self.record + index)
    }
}
