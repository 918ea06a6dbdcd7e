//! Shows the repairs in the tree of a repaired sentence: deleted tokens become leaves, and inserted
//! ones are marked.

use super::entry::{Entry, Kind};
use super::{Source, Tree};
use crate::repair::Fault;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

/// The terminal of a leaf of deleted text.
pub(super) const ERROR: u32 = Kind::NO_TERMINAL - 1;
/// This is added to the terminal of an inserted token. Every terminal is less, and `ERROR` is more
/// than twice as much.
pub(super) const MISSING: u32 = 1 << 26;

impl<'a> Tree<'a> {
    /// The tree of a text that has none: one leaf, in error.
    #[inline]
    pub(crate) fn of_error(source: Source<'a>) -> Self {
        let span = 0..source.text.len().min(u32::MAX as usize);
        Self { source, entries: vec![Entry::new(Kind::Leaf(ERROR), span, 1)] }
    }

    /// Adds the faults that were repaired to give this tree's leaves.
    #[inline]
    pub(crate) fn mend(&mut self, faults: &[Fault]) {
        self.entries = with_repairs(&self.entries, faults);
        place(&mut self.entries);
    }
}

/// Deleted tokens go in the lowest node that holds the leaves on both sides of them.
#[inline]
fn with_repairs(old: &[Entry], faults: &[Fault]) -> Vec<Entry> {
    let deleted = faults.iter().flat_map(|it| it.deleted.iter().map(|lexeme| (it.at, lexeme)));
    let mut deleted = deleted.peekable();
    let mut missing = faults.iter().flat_map(|it| it.at..it.at + it.inserted.len()).peekable();
    let mut new = Vec::with_capacity(old.len() + deleted.clone().count());
    // For each open node: its new index, and the old index after its last descendant.
    let mut open: Vec<(usize, usize)> = Vec::new();
    let (mut leaves, mut next_leaf) = (0, 0);
    for index in 0..=old.len() {
        let entry = old.get(index);
        // The root stays open for what was deleted at the very end.
        while let Some((at, _)) = open.pop_if(|&mut (at, end)| at > 0 && end == index) {
            close(&mut new, at);
        }
        let is_rule = |entry: &&Entry| matches!(entry.kind(), Kind::Rule(_));
        next_leaf = next_leaf.max(index);
        next_leaf += old[next_leaf..].iter().take_while(is_rule).count();
        if index > 0 && entry.is_none_or(|entry| next_leaf < index + entry.size()) {
            while let Some((_, lexeme)) = deleted.next_if(|&(at, _)| at == leaves) {
                new.push(Entry::new(Kind::Leaf(ERROR), lexeme.start..lexeme.end, 1));
            }
        }
        let Some(entry) = entry else { break };
        match entry.kind() {
            Kind::Rule(_) => {
                open.push((new.len(), index + entry.size()));
                new.push(*entry);
            }
            Kind::Leaf(terminal) => {
                let mark = if missing.next_if_eq(&leaves).is_some() { MISSING } else { 0 };
                new.push(Entry::new(Kind::Leaf(terminal | mark), entry.span(), 1));
                leaves += 1;
            }
        }
    }
    close(&mut new, 0);
    new
}

#[inline]
fn close(entries: &mut [Entry], at: usize) {
    entries[at] = Entry::new(entries[at].kind(), entries[at].span(), entries.len() - at);
}

/// Makes each rule's span that of its text, so that a missing token brings no skipped text into it.
/// A node without text stands at the end of the text before it, or else at its parent's start.
#[inline]
fn place(entries: &mut [Entry]) {
    let mut has_text = vec![false; entries.len()];
    for index in (0..entries.len()).rev() {
        let entry = entries[index];
        let is_text = matches!(entry.kind(), Kind::Leaf(terminal) if terminal / MISSING != 1);
        let mut span = is_text.then(|| entry.span());
        let mut child = index + 1;
        while child < index + entry.size() {
            if has_text[child] {
                let Range { start, end } = entries[child].span();
                span = Some(span.map_or(start, |span| span.start)..end);
            }
            child += entries[child].size();
        }
        has_text[index] = span.is_some();
        entries[index] = Entry::new(entry.kind(), span.unwrap_or(0..0), entry.size());
    }
    let mut reached = 0;
    for (entry, has_text) in entries.iter_mut().zip(has_text) {
        match entry.kind() {
            _ if !has_text => *entry = Entry::new(entry.kind(), reached..reached, entry.size()),
            Kind::Rule(_) => reached = entry.span().start,
            Kind::Leaf(_) => reached = entry.span().end,
        }
    }
}
