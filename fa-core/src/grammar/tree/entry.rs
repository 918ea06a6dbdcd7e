//! One node of a tree, in 16 bytes.

use core::ops::Range;

/// What a node is.
#[derive(Clone, Copy)]
pub enum Kind {
    /// By production.
    Rule(u32),
    /// By terminal, or over characters by the number of its literal or regex.
    Leaf(u32),
}

impl Kind {
    /// No terminal has it: the greatest number that a kind can hold.
    pub const NO_TERMINAL: u32 = RULE - 1;
}

/// The bit of a [`Kind::Rule`].
const RULE: u32 = 1 << 28;

#[derive(Clone, Copy)]
pub struct Entry {
    kind: u32,
    pub start: u32,
    pub end: u32,
    size: u32,
}

impl Entry {
    /// `size` counts the node and its descendants. The span lies within a text of under 4 GiB.
    #[inline(always)]
    pub fn new(kind: Kind, span: Range<usize>, size: usize) -> Self {
        let kind = match kind {
            Kind::Rule(production) => RULE | production,
            Kind::Leaf(terminal) => terminal,
        };
        Self { kind, start: span.start as u32, end: span.end as u32, size: size as u32 }
    }

    #[inline(always)]
    pub fn kind(&self) -> Kind {
        if self.kind & RULE == 0 { Kind::Leaf(self.kind) } else { Kind::Rule(self.kind & !RULE) }
    }

    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline(always)]
    pub fn set_size(&mut self, size: usize) {
        self.size = size as u32;
    }

    /// How many entries it and its descendants take.
    #[inline(always)]
    pub fn size(&self) -> usize {
        self.size as usize
    }
}
