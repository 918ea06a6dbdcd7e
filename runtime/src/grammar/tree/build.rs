//! From a derivation's steps to the nodes of a tree in the user's own rules.
//!
//! Read backwards, the steps give each production before its children, from the right. Writing a
//! node out when its last child is done then gives the reverse of pre-order, and a helper is hidden
//! by simply not writing it.

use super::shapes::{Shapes, ShownAs};
use super::{Entry, Kind};
use crate::grammar::{Lexeme, Step};
use alloc::vec::Vec;

/// A production whose children are being read.
struct Open {
    production: u32,
    /// How many of its items are still to come.
    items: usize,
    /// How many entries had been written before its own.
    first_entry: usize,
    /// How many lexemes had been read before its own.
    read_before: usize,
    /// Where its last lexeme ends, if it has any.
    end: usize,
}

struct Builder<'s> {
    /// Those still to be read.
    steps: &'s [Step],
    /// How many of `steps` come up to and including the last shift among them.
    up_to_shift: usize,
    entries: Vec<Entry>,
    read: usize,
    /// Where the lexeme read last begins.
    start: usize,
}

/// The tree's nodes in pre-order.
pub fn entries(shapes: Shapes<'_>, steps: &[Step]) -> Vec<Entry> {
    let mut builder =
        Builder { steps, up_to_shift: steps.len(), entries: Vec::new(), read: 0, start: 0 };
    let mut path = Vec::new();
    path.extend(builder.item(shapes, 1));
    while let Some(open) = path.last_mut() {
        let shape = shapes.production(open.production);
        if open.items > 0 {
            open.items -= 1;
            let child = builder.item(shapes, shape.width(open.items));
            path.extend(child);
        } else {
            builder.close(open, shape.shown_as());
            path.pop();
        }
    }
    let mut entries = builder.entries;
    entries.reverse();
    keep_within_parents(&mut entries);
    entries
}

impl Builder<'_> {
    /// Reads a leaf of `width` lexemes, or opens a production.
    fn item(&mut self, shapes: Shapes<'_>, width: usize) -> Option<Open> {
        let end = self.end_of_last_lexeme();
        let (rest, item) = self.steps.split_at(self.steps.len() - width);
        self.steps = rest;
        match *item.first()? {
            Step::Shift(Lexeme { terminal, start, .. }) => {
                (self.start, self.read) = (start, self.read + width);
                self.entries.push(Entry { kind: Kind::Leaf(terminal), start, end, size: 1 });
                None
            }
            Step::Reduce(production) => Some(Open {
                production,
                items: shapes.production(production).items(),
                first_entry: self.entries.len(),
                read_before: self.read,
                end,
            }),
        }
    }

    /// Where the last lexeme that is still to be read ends, or 0.
    fn end_of_last_lexeme(&mut self) -> usize {
        self.up_to_shift = self.up_to_shift.min(self.steps.len());
        while let Some(last) = self.steps[..self.up_to_shift].last() {
            match last {
                Step::Shift(lexeme) => return lexeme.end,
                Step::Reduce(_) => self.up_to_shift -= 1,
            }
        }
        0
    }

    fn close(&mut self, open: &Open, shown_as: ShownAs) {
        let kind = match shown_as {
            ShownAs::Children | ShownAs::ListTail => return,
            ShownAs::Rule => Kind::Rule(open.production),
            ShownAs::Leaf => {
                self.entries.truncate(open.first_entry);
                Kind::Leaf(Lexeme::INVALID)
            }
        };
        let start = if self.read > open.read_before { self.start } else { open.end };
        let size = self.entries.len() - open.first_entry + 1;
        self.entries.push(Entry { kind, start, end: open.end, size });
    }
}

/// An empty node stands at the end of the lexeme before it. Where skipped text puts that before
/// its parent, it moves to the parent's start.
fn keep_within_parents(entries: &mut [Entry]) {
    let mut floor = 0;
    for entry in entries {
        floor = floor.max(entry.start);
        (entry.start, entry.end) = (floor, entry.end.max(floor));
    }
}
