//! From a derivation's steps to the nodes of a tree in the user's own rules.
//!
//! Read backwards, the steps give each production before its children, from the right. Writing a
//! node out when its last child is done then gives the reverse of pre-order, and a helper is hidden
//! by simply not writing it.

use super::entry::{Entry, Kind};
use super::packed::{Meaning, Part};
use super::shapes::{Shapes, ShownAs};
use crate::grammar::Lexeme;
use alloc::vec::Vec;

/// A production whose children are being read.
struct Open {
    production: u32,
    /// How many of its items are still to come.
    items: usize,
    /// How many entries had been written before its own.
    first_entry: usize,
    /// How many lexemes come up to its end.
    lexemes: usize,
}

struct Builder<'s> {
    shapes: Shapes<'s>,
    input: &'s [Lexeme],
    /// How many lexemes of `input` are still to be read.
    unread: usize,
    /// Those still to be read.
    steps: &'s [Part],
    entries: Vec<Entry>,
}

/// The tree's nodes in pre-order.
pub fn entries(shapes: Shapes<'_>, input: &[Lexeme], steps: &[Part]) -> Vec<Entry> {
    let mut builder = Builder { shapes, input, unread: input.len(), steps, entries: Vec::new() };
    let mut path = Vec::new();
    path.extend(builder.item(1));
    while let Some(open) = path.last_mut() {
        let shape = shapes.production(open.production);
        if open.items > 0 {
            open.items -= 1;
            let child = builder.item(shape.width(open.items));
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
    fn item(&mut self, width: usize) -> Option<Open> {
        let (rest, item) = self.steps.split_at(self.steps.len() - width);
        let (lexemes, first_entry) = (self.unread, self.entries.len());
        self.steps = rest;
        if let Meaning::Reduce(production) = item.first()?.meaning() {
            let items = self.shapes.production(production).items();
            return Some(Open { production, items, first_entry, lexemes });
        }
        self.unread -= width;
        self.write(Kind::Leaf(self.input[self.unread].terminal), first_entry, lexemes);
        None
    }

    fn close(&mut self, open: &Open, shown_as: ShownAs) {
        let kind = match shown_as {
            ShownAs::Children | ShownAs::ListTail => return,
            ShownAs::Rule => Kind::Rule(open.production),
            ShownAs::Leaf => {
                self.entries.truncate(open.first_entry);
                Kind::Leaf(Kind::NO_TERMINAL)
            }
        };
        self.write(kind, open.first_entry, open.lexemes);
    }

    /// Writes the node over all that has been read since those two counts.
    fn write(&mut self, kind: Kind, first_entry: usize, lexemes: usize) {
        let end = self.input[..lexemes].last().map_or(0, |last| last.end);
        let start = self.input[self.unread..lexemes].first().map_or(end, |first| first.start);
        self.entries.push(Entry::new(kind, start..end, self.entries.len() - first_entry + 1));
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
