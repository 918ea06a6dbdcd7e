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
use alloc::boxed::Box;
use collect::{Collector, Column, Offsets, Work};
use core::ops::Range;
use step::BLOCK;
use table::LaneTable;

/// How many bytes a new or cloned lexer reads before it fills a block, so that a short life costs nothing.
pub(super) const WARM_UP: usize = 1024;

/// The least text that is worth allocating a block for, and the size of a first block.
const FIRST_BLOCK: usize = 8000;

/// The least text that is worth filling a block with.
const LEAST_TEXT: usize = 512;

/// The longest stretch that is read without lanes after they have served badly.
const LONGEST_REST: usize = 1 << 20;

/// How many blocks are stepped whole after one whose gaps saved less than finding them cost.
const BLOCKS_WITHOUT_GAPS: usize = 7;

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

struct Block {
    work: Box<Work>,
    /// The offset of its first byte.
    base: usize,
    books: Box<Books>,
}

/// What is not needed for each token.
struct Books {
    collector: Collector,
    mode: u8,
    /// How many tokens the block lists.
    count: usize,
    /// The offset of its last recorded end.
    last_end: usize,
    /// The offset of its end. Text before this is not stepped again unless most of the block served.
    end: usize,
    /// The first token that the lexer has not passed.
    passed: usize,
    /// How often the lexer has had to look for its place in this block.
    detours: usize,
    /// How many bytes were last read without lanes because they served badly.
    rest: usize,
    /// Whether the direct code should take over after this block.
    yields: bool,
    /// How many bytes the next block takes. It grows while blocks serve well.
    size: usize,
    /// Where text is put that has to be changed.
    copy: [u8; BLOCK + collect::SLACK],
    /// How many blocks go by before gaps are tried again.
    without_gaps: usize,
}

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
        if let Some(Block { books, base, .. }) = &mut self.0 {
            (*base, books.count, books.last_end, books.end, books.detours) = (0, 0, 0, 0, 0);
        }
    }
}

impl Block {
    fn new() -> Self {
        let books = Books {
            collector: Collector::detect(),
            mode: 0,
            count: 0,
            last_end: 0,
            end: 0,
            passed: 0,
            detours: 0,
            rest: 0,
            yields: false,
            size: FIRST_BLOCK,
            copy: [0; BLOCK + collect::SLACK],
            without_gaps: 0,
        };
        Self { work: collect::new_work(), base: 0, books: Box::new(books) }
    }

    fn fill(
        &mut self,
        tables: &super::Tables,
        shared: &LaneTables,
        table: &LaneTable,
        bytes: &[u8],
        at: usize,
        mode: u8,
    ) -> Next {
        let books = &mut *self.books;
        let (text, size) = (&bytes[at..], books.size.min(bytes.len() - at));
        books.size = BLOCK.min(4 * books.size);
        let tries_gaps = books.without_gaps == 0 && table.gaps != Default::default();
        books.without_gaps = books.without_gaps.saturating_sub(1);
        let shrunk = tries_gaps
            .then(|| {
                books.collector.shrink(table.gaps, text, size, &mut books.copy, &mut self.work[1])
            })
            .flatten();
        let (count, len) = shrunk.unwrap_or((size, size));
        if shrunk.is_some() && count > len - len / 6 {
            books.without_gaps = BLOCKS_WITHOUT_GAPS;
        }
        let wide = shared
            .wide(tables)
            .filter(|_| !if shrunk.is_some() { &books.copy } else { text }[..count].is_ascii());
        if let Some(wide) = wide {
            if shrunk.is_none() {
                // The last character may reach past the block.
                let whole = text.len().min(count + 3);
                books.copy[..whole].copy_from_slice(&text[..whole]);
            }
            wide.replace(&tables.class_map, &mut books.copy, count);
        }
        let symbols = if shrunk.is_some() || wide.is_some() { &books.copy } else { text };
        step::run(table, &symbols[..count], &text[len..], &mut self.work[0]);
        let offsets = if shrunk.is_some() { Offsets::Listed } else { Offsets::Plain };
        let (count, last_end) = books.collector.collect(table, count, offsets, &mut self.work);
        self.base = at;
        (books.mode, books.count, books.last_end, books.end) =
            (mode, count, at + last_end, at + len);
        (books.passed, books.detours) = (0, 0);
        if count == 0 { Next::Direct { until: books.end } } else { Next::Tokens(0..count) }
    }

    /// What gives the token at `at`, or `None` if that should be a new block.
    fn go_on(&mut self, at: usize, mode: u8) -> Option<Next> {
        // A peeked token may have filled this block, and then been forgotten.
        if at < self.base {
            return Some(Next::Direct { until: self.base });
        }
        let books = &mut *self.books;
        if books.detours > books.passed / 8 + 16 {
            (books.rest, books.size) =
                ((4 * books.rest).clamp(FIRST_BLOCK, LONGEST_REST), FIRST_BLOCK);
            (books.count, books.last_end, books.detours) = (0, 0, 0);
            return Some(Next::Direct { until: at.max(books.end) + books.rest });
        }
        if at >= books.last_end && core::mem::take(&mut books.yields) {
            books.size = FIRST_BLOCK;
            return Some(Next::Direct { until: at + LONGEST_REST / 4 });
        }
        if at >= books.last_end {
            if books.count > 0 {
                books.rest /= 2;
            }
            let mostly_served = at - self.base >= (books.end - self.base) / 2;
            return (!mostly_served).then_some(Next::Direct { until: books.end });
        }
        let [starts, ends, _] = &*self.work;
        let here = (at - self.base) as u16;
        books.passed +=
            ends[books.passed..books.count].iter().take_while(|&&end| end <= here).count();
        books.detours += 1;
        let on_an_end = books.passed < books.count
            && (starts[books.passed] == here || books.passed > 0 && ends[books.passed - 1] == here);
        Some(if on_an_end && mode == books.mode {
            Next::Tokens(books.passed..books.count)
        } else {
            Next::Direct { until: at + 1 }
        })
    }
}
