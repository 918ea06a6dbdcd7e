//! The tokens that wait to be handed out.

use crate::lexer::engine::outcome::{self, Found};
use crate::lexer::scan::Columns;
use alloc::boxed::Box;

/// The length of a column. The three stay in the first-level cache.
const ROOM: usize = 2048;

/// Listing stops at this many tokens, so that no vector's worth more can reach [`OUTSIDE`].
pub(super) const FULL: usize = ROOM - 160;

/// A place in the queue that never holds a token.
pub const OUTSIDE: usize = ROOM - 1;

/// A number for each token.
pub(super) type Column = [u16; ROOM];

/// Tokens of a block. The outcome after the last is [`outcome::CHOOSE`], so no count is tested.
#[repr(C, align(64))]
pub(super) struct Queue {
    pub outcomes: Column,
    /// The offsets from `base`.
    pub starts: Column,
    pub ends: Column,
    /// The offset of the block.
    pub base: usize,
    pub count: usize,
}

impl Queue {
    pub fn new() -> Box<Self> {
        let (outcomes, starts, ends) = ([outcome::CHOOSE; ROOM], [0; ROOM], [0; ROOM]);
        Box::new(Self { outcomes, starts, ends, base: 0, count: 0 })
    }

    #[inline(always)]
    pub fn token(&self, index: usize) -> Found {
        let offset = |column: &Column| self.base + usize::from(column[index % ROOM]);
        let outcome = self.outcomes[index % ROOM];
        Found { outcome, start: offset(&self.starts), end: offset(&self.ends) }
    }

    /// Keeps the first `count` tokens.
    pub fn close(&mut self, count: usize) {
        self.count = count;
        self.outcomes[count] = outcome::CHOOSE;
    }

    /// Appends the tokens from `head` that are plain and end before `limit`, and returns how many.
    pub fn append(&self, head: usize, limit: usize, columns: &mut Columns) -> usize {
        let [starts, ends, outcomes] = [&self.starts, &self.ends, &self.outcomes]
            .map(|column| column.get(head..self.count).unwrap_or_default());
        // Whole chunks are tested by vector; only the one that holds another outcome is searched.
        let is_plain = |outcome: &u16| *outcome < outcome::FIRST_CHANGE;
        let all_plain = |chunk: &&[u16; 32]| chunk.iter().fold(true, |all, it| all & is_plain(it));
        let plain = 32 * outcomes.as_chunks().0.iter().take_while(all_plain).count();
        let plain = plain + outcomes[plain..].iter().take_while(|it| is_plain(it)).count();
        let count = ends[..plain].partition_point(|&end| self.base + usize::from(end) < limit);
        let base = self.base as u32;
        columns.kinds.extend_from_slice(&outcomes[..count]);
        columns.starts.extend(starts[..count].iter().map(|&start| base + u32::from(start)));
        columns.ends.extend(ends[..count].iter().map(|&end| base + u32::from(end)));
        count
    }
}
