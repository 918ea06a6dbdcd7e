//! From a parser's moves to the nodes of a tree in the user's own rules.
//!
//! A shift or a reduction appends its nodes to a *log*. A helper is hidden by simply not logging
//! it. Each logged entry holds, in place of its size, its *place*: the index in the log before which
//! it belongs in pre-order. That of a token is its own, and that of a rule is its first descendant's.
//! One pass backwards then moves every entry to its place, within the same memory.
//!
//! As in the typed parser, a frame of the stack holds the state *below* its symbol, so a reduction
//! writes no frame unless it is empty, and the moves for a look-ahead are cheap to undo.

use super::entry::{Entry, Kind};
use super::packed::{Meaning, Part};
use super::shapes::{Inner, Shapes, ShownAs};
use super::{Source, Tree};
use crate::grammar::table::State;
use crate::grammar::{Exhausted, Lexeme};
use alloc::vec::Vec;

/// The record of a logged entry that only marks where an inlined rule ends.
const END: u32 = Kind::NO_TERMINAL;

/// Few lexemes log more entries than this. Those that do are left to `Vec`.
const SPARE_ENTRIES: usize = 16;

/// One symbol on the stack.
#[derive(Clone, Copy, Default)]
pub struct Frame {
    pub below: State,
    /// The index in the log of its first entry.
    first: u32,
    /// Where its first lexeme begins; if it has none, where the next one does.
    pub start: u32,
    /// Where the lexeme before it ends.
    before: u32,
}

/// What is needed to take back the reductions made since, but for the frames that they wrote over.
#[derive(Clone, Copy)]
pub struct Mark {
    pub depth: usize,
    state: State,
    logged: usize,
}

pub struct Builder<'t> {
    shapes: Shapes<'t>,
    /// Whether each lexeme is a leaf.
    is_over_tokens: bool,
    log: Vec<Entry>,
    /// Those from `depth` on are spare.
    pub frames: Vec<Frame>,
    pub depth: usize,
    pub state: State,
    /// Where the last lexeme on the stack ends.
    pub end: u32,
    /// Whether skipped text follows an empty node.
    has_gap: bool,
}

impl<'t> Builder<'t> {
    #[inline]
    pub fn new(shapes: Shapes<'t>, state: State) -> Self {
        let (log, frames, is_over_tokens) = (Vec::new(), Vec::new(), shapes.is_over_tokens());
        Self { shapes, is_over_tokens, log, frames, depth: 0, state, end: 0, has_gap: false }
    }

    /// Keeps room in the log for the next few moves. It grows to what the text so far suggests for
    /// a text of this `length`, since doubling would copy more, and end with up to half of it unused.
    #[inline(always)]
    pub fn make_room(&mut self, length: usize) {
        if self.log.capacity() - self.log.len() < SPARE_ENTRIES {
            grow(&mut self.log, self.end as usize, length);
        }
    }

    /// Puts a lexeme on top of the present state.
    #[inline(always)]
    pub fn shift(&mut self, Lexeme { terminal, start, end }: Lexeme) {
        self.push(start as u32);
        self.end = end as u32;
        if self.is_over_tokens {
            self.log.push(Entry::new(Kind::Leaf(terminal), start..end, self.log.len()));
        }
    }

    /// Puts a symbol on top of the present state.
    #[inline(always)]
    pub fn push(&mut self, start: u32) {
        let frame =
            Frame { below: self.state, first: self.log.len() as u32, start, before: self.end };
        match self.frames.get_mut(self.depth) {
            Some(spare) => *spare = frame,
            None => self.frames.push(frame),
        }
        self.depth += 1;
    }

    /// Makes one symbol of the top `length`, and gives the state below it. An empty production has
    /// [pushed](Builder::push) one symbol to stand for it.
    #[inline(always)]
    pub fn reduce(&mut self, production: u32, length: usize) -> State {
        let (shape, base) = (self.shapes.production(production), self.depth - length);
        let Frame { below, first, start, .. } = self.frames[base];
        if let Some(inner_nodes) = shape.inner_nodes() {
            let (symbols, logged) = (&self.frames[base..self.depth], self.log.len() as u32);
            let after = Frame { below, first: logged, start: self.end, before: self.end };
            let symbol = |at: usize| symbols.get(at).unwrap_or(&after);
            for inner in inner_nodes {
                self.log.push(match inner {
                    Inner::Node { kind, from, to } => {
                        let (Frame { first, start, .. }, end) = (*symbol(from), symbol(to).before);
                        self.has_gap |= start >= end && self.is_over_tokens;
                        Entry::new(kind, start.min(end) as usize..end as usize, first as usize)
                    }
                    Inner::End { to, distance } => {
                        Entry::new(Kind::Rule(END), 0..distance, symbol(to).first as usize)
                    }
                });
            }
        }
        if shape.shown_as() == ShownAs::Rule {
            self.has_gap |= start > self.end;
            let span = start.min(self.end) as usize..self.end as usize;
            self.log.push(Entry::new(Kind::Rule(production), span, first as usize));
        }
        self.depth = base + 1;
        below
    }

    /// Makes a move that was noted as a step of a derivation. `input` holds the lexemes from there on.
    #[inline]
    pub fn follow(&mut self, step: Part, input: &mut &[Lexeme]) {
        match (step.meaning(), input.split_first()) {
            (Meaning::Reduce(production), next) => {
                let length = self.shapes.length(production);
                if length == 0 {
                    self.push(next.map_or(self.end, |(next, _)| next.start as u32));
                }
                self.reduce(production, length.max(1));
            }
            (Meaning::Shift, Some((&lexeme, rest))) => {
                self.shift(lexeme);
                *input = rest;
            }
            (Meaning::Step, Some((lexeme, rest))) => (self.end, *input) = (lexeme.end as u32, rest),
            _ => {}
        }
    }

    #[inline(always)]
    pub fn mark(&self) -> Mark {
        Mark { depth: self.depth, state: self.state, logged: self.log.len() }
    }

    #[inline]
    pub fn undo(&mut self, Mark { depth, state, logged }: Mark) {
        (self.depth, self.state) = (depth, state);
        self.log.truncate(logged);
    }

    /// The tree, once the stack holds just the start symbol.
    pub fn finish(self, source: Source<'t>) -> Result<Tree<'t>, Exhausted> {
        u32::try_from(self.log.len()).map_err(|_| Exhausted::Length)?;
        Ok(Tree { source, entries: self.entries() })
    }

    fn entries(mut self) -> Vec<Entry> {
        put_in_pre_order(&mut self.log);
        if self.has_gap {
            keep_within_parents(&mut self.log);
        }
        self.log
    }
}

/// Adds a tenth to the estimate, and keeps it between a quarter more and eight times as much.
#[cold]
fn grow(log: &mut Vec<Entry>, read: usize, length: usize) {
    let logged = log.len() as u64;
    let to_come = logged * length.saturating_sub(read) as u64 / read.max(1) as u64;
    let more = (to_come + (logged + to_come) / 10).clamp(logged / 4, 7 * logged);
    log.reserve_exact(usize::try_from(more).unwrap_or(0) + 4 * SPARE_ENTRIES);
}

/// The nodes of a derivation, in pre-order.
pub fn entries(shapes: Shapes<'_>, mut input: &[Lexeme], steps: &[Part]) -> Vec<Entry> {
    let mut builder = Builder::new(shapes, State::default());
    steps.iter().for_each(|&step| builder.follow(step, &mut input));
    builder.entries()
}

/// Reads the log from its end and writes the tree from its end. An entry waits on a stack until the
/// reading has come to its place, so the writing never overtakes the reading.
fn put_in_pre_order(log: &mut Vec<Entry>) {
    // Each with the index after its last descendant.
    let mut waiting: Vec<(Entry, usize)> = Vec::new();
    let (mut written, entries) = (log.len(), &mut log[..]);
    for read in (0..entries.len()).rev() {
        let (mut entry, mut after) = (entries[read], written);
        if entry.size() != read {
            waiting.push((entry, after));
            continue;
        }
        loop {
            if let Kind::Rule(END) = entry.kind() {
                let rule = waiting.len() - entry.span().end;
                waiting[rule].1 = written;
            } else {
                written -= 1;
                entry.set_size(if let Kind::Rule(_) = entry.kind() { after - written } else { 1 });
                entries[written] = entry;
            }
            match waiting.pop_if(|(next, _)| next.size() == read) {
                Some(next) => (entry, after) = next,
                None => break,
            }
        }
    }
    log.drain(..written);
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
