//! The lanes: finding a block of tokens at once, with no branch on the text.
//!
//! 1. `rows` folds token ends into the transitions, so that the automaton never stops.
//! 2. `gaps` and `symbols` turn a block of text into the table's columns.
//! 3. `step` runs it over the block in several lanes at once, and records the row after each byte.
//! 4. `collect` turns those rows into a list of the tokens that are not skipped.
//!
//! # Trust
//!
//! Wherever the rows show a token beginning, the automaton went on as if the text began there. So
//! once the true lexer stands on any recorded end, every later token is right, up to one whose
//! outcome is `UNSETTLED`. After such a trap, a `bump` or a change of mode, another scanner reads
//! single tokens until it stands on a recorded end again.

mod block;
mod collect;
mod gaps;
mod pattern;
mod rows;
mod step;
mod symbols;
mod table;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")))]
mod x86;

pub use table::LaneTables;

use super::Machine;
use super::outcome::{self, Found};
use crate::lexer::scan::Columns;
use block::Block;
use collect::Column;
use core::ops::Range;
use step::BLOCK;

/// How many bytes a new or cloned lexer reads before it fills a block, so that a short life costs nothing.
pub(super) const WARM_UP: usize = 1024;

/// The least text that is worth allocating a block for, and the size of a first block.
const FIRST_BLOCK: usize = 8000;

/// The least text that is worth filling a block with.
const LEAST_TEXT: usize = 512;

/// The longest stretch that is read without lanes after they have served badly.
const LONGEST_REST: usize = 1 << 20;

/// Steps the lanes over `bytes` and lists no tokens: the floor that the benchmarks compare with.
pub fn bare_pass<M: Machine + Default>(bytes: &[u8]) -> u16 {
    let (machine, mut work) = (M::default(), collect::new_work());
    if let Some(table) = machine.lane_tables().get(machine.tables(), 0) {
        for (index, block) in bytes.chunks(BLOCK).enumerate() {
            step::run(table, block, &bytes[index * BLOCK + block.len()..], &mut work[0]);
        }
    }
    work[0][0]
}

/// What gives the next token.
pub(super) enum Next {
    /// These tokens of the block.
    Tokens(Range<usize>),
    /// The direct code, for tokens that start before this offset.
    Direct { until: usize },
}

/// A lexer's block, once it has needed one.
#[derive(Default)]
pub(super) struct Blocks(Option<Block>);

impl Blocks {
    /// The block's token at `index`.
    #[inline(always)]
    pub fn token(&self, index: usize) -> Option<Found> {
        let block = self.0.as_ref()?;
        let cell = |column: &Column| usize::from(column[index % column.len()]);
        let [starts, ends, outcomes] = &*block.work;
        let outcome = outcomes[index % outcomes.len()];
        Some(Found { outcome, start: block.base + cell(starts), end: block.base + cell(ends) })
    }

    /// Where the lexer stands once it has taken all the block's tokens, and skipped what follows them.
    pub fn end_of_tokens(&self) -> usize {
        self.0.as_ref().map_or(0, |block| block.books.last_end)
    }

    /// What gives the token at `at`. This fills a new block when it is time for one.
    pub fn next<M: Machine>(&mut self, machine: &M, bytes: &[u8], at: usize, mode: u8) -> Next {
        if let Some(next) = self.0.as_mut().and_then(|block| block.go_on(at, mode)) {
            return next;
        }
        let (tables, shared, left) =
            (machine.tables(), machine.lane_tables(), bytes.len().saturating_sub(at));
        if left < if self.0.is_some() { LEAST_TEXT } else { FIRST_BLOCK }
            || M::DIRECT && !shared.have_paid(tables, left)
        {
            return Next::Direct { until: usize::MAX };
        }
        let Some(table) = shared.get(tables, mode) else {
            return Next::Direct { until: at + LONGEST_REST };
        };
        let block = self.0.get_or_insert_with(Block::new);
        machine.count_steps(2 * block.books.size);
        let next = block.fill(tables, shared, table, bytes, at, mode);
        if M::SUITS_PATTERNS && pattern::favours_direct_code(&block.work, block.books.count) {
            block.books.yields = true;
        }
        next
    }

    /// Appends the first of `tokens` that are plain and end before `limit`, and returns how many.
    pub fn append(&self, tokens: Range<usize>, limit: usize, columns: &mut Columns) -> usize {
        let Some(Block { work, base, .. }) = &self.0 else { return 0 };
        let [starts, ends, outcomes] = work.each_ref().map(|column| &column[tokens.clone()]);
        // Whole chunks are tested by vector; only the one that holds another outcome is searched.
        let is_plain = |outcome: &u16| *outcome < outcome::FIRST_CHANGE;
        let chunks = outcomes.as_chunks::<32>().0.iter();
        let plain = 32
            * chunks
                .take_while(|chunk| chunk.iter().fold(true, |all, it| all & is_plain(it)))
                .count();
        let plain = plain + outcomes[plain..].iter().take_while(|it| is_plain(it)).count();
        let count = ends[..plain].partition_point(|&end| base + usize::from(end) < limit);
        columns.kinds.extend_from_slice(&outcomes[..count]);
        columns.starts.extend(starts[..count].iter().map(|&start| *base as u32 + u32::from(start)));
        columns.ends.extend(ends[..count].iter().map(|&end| *base as u32 + u32::from(end)));
        count
    }

    /// Drops the block's tokens and keeps its memory.
    pub fn forget(&mut self) {
        self.0.iter_mut().for_each(Block::forget);
    }
}
