//! One block: stepping over it, finding the lexer's place in it, and judging how well it serves.

use super::queue::Queue;
use super::table::{LaneTable, LaneTables};
use super::trace::{self, Trace};
use super::{FIRST_BLOCK, LONGEST_REST, Next};
use crate::lexer::engine::Tables;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// A stretch of text whose tokens go through the queue, a part at a time.
#[derive(Default)]
pub(super) struct Block {
    /// The queue while the direct code serves.
    pub parked: Option<Box<Queue>>,
    trace: Trace,
    /// A copy of the text, in which `symbols` replaces the leading bytes.
    copy: Vec<u8>,
    pub mode: u8,
    /// Where the first token or skip of the queue's part starts, from the start of the block.
    part_start: usize,
    /// The first token of the queue that the lexer had not passed when it last looked for its place.
    passed: usize,
    /// How often the lexer has had to look for its place in the queue.
    detours: usize,
    /// How many bytes were last read without lanes because they served badly.
    rest: usize,
    /// Whether the direct code should take over after this block.
    pub yields: bool,
    /// How many bytes the last block took, or 0 to begin small. It grows while blocks serve well.
    size: usize,
}

impl Block {
    /// Steps over the start of `text`.
    pub fn fill(&mut self, tables: &Tables, shared: &LaneTables, table: &LaneTable, text: &[u8]) {
        self.size = (4 * self.size).clamp(FIRST_BLOCK, table.block());
        // What would be too little for a block of its own goes into this one.
        let whole = text.len() <= table.block().min(2 * self.size);
        let (mut symbols, ahead) = text.split_at(if whole { text.len() } else { self.size });
        if let Some(wide) = shared.wide(tables).filter(|_| !symbols.is_ascii()) {
            // The last character may reach past the block.
            let (len, reach) = (symbols.len(), text.len().min(symbols.len() + 3));
            let copy = trace::room(&mut self.copy, len);
            copy[..reach].copy_from_slice(&text[..reach]);
            wide.replace(&tables.class_map, copy, len);
            symbols = &copy[..len];
        }
        table.step(symbols, ahead, &mut self.trace);
    }

    /// How many bytes were stepped.
    pub fn len(&self) -> usize {
        self.trace.len
    }

    /// The last end in the queue, of a token or a skip, from the start of the block.
    pub fn last_end(&self) -> usize {
        self.trace.last_end
    }

    /// Whether the token at offset `at` may be among those that are not listed yet.
    pub fn lists_more(&self, queue: &Queue, at: usize) -> bool {
        at >= queue.base + self.trace.last_end && !self.trace.is_spent()
    }

    /// Puts the next part into the queue.
    pub fn list(&mut self, table: &LaneTable, queue: &mut Queue) {
        (self.part_start, self.passed, self.detours) = (self.trace.last_end, 0, 0);
        table.list(&mut self.trace, queue);
    }

    /// Gives the lanes a rest if the lexer has had to leave the queue too often.
    pub fn judge(&mut self, queue: &Queue, at: usize) -> Option<Next> {
        if self.detours <= self.passed / 8 + 16 {
            return None;
        }
        let end = queue.base + self.trace.len;
        (self.rest, self.size) = ((8 * self.rest).clamp(2 * FIRST_BLOCK, LONGEST_REST), 0);
        self.forget();
        Some(Next::Direct { until: at.max(end) + self.rest })
    }

    /// What gives the token at `at`, or `None` if that should be a new block.
    pub fn go_on(&mut self, queue: &Queue, at: usize, mode: u8) -> Option<Next> {
        let (part_start, end) = (queue.base + self.part_start, queue.base + self.trace.len);
        // A peeked token may have filled the queue, and then been forgotten.
        if at < part_start {
            return Some(Next::Direct { until: part_start });
        }
        let here = at - queue.base;
        if here >= self.trace.last_end {
            if core::mem::take(&mut self.yields) {
                self.size = 0;
                return Some(Next::Direct { until: at + LONGEST_REST });
            }
            if self.trace.last_end > 0 {
                self.rest /= 2;
            }
            // Text is not stepped again unless most of its block served.
            return (2 * here < self.trace.len).then_some(Next::Direct { until: end });
        }
        let ends = &queue.ends[..queue.count];
        self.passed +=
            ends[self.passed..].iter().take_while(|&&end| usize::from(end) <= here).count();
        self.detours += 1;
        // After a forgotten peek, `passed` may be ahead of the lexer.
        let end_before = ends[..self.passed].last().map_or(self.part_start, |&end| end.into());
        let on_an_end = self.passed < ends.len()
            && (here == end_before || here == usize::from(queue.starts[self.passed]));
        Some(if on_an_end && mode == self.mode {
            Next::Tokens { head: self.passed }
        } else {
            Next::Direct { until: at + 1 }
        })
    }

    /// Drops the tokens.
    pub fn forget(&mut self) {
        self.trace.start(0);
        (self.part_start, self.detours) = (0, 0);
    }
}
