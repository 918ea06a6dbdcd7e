//! One block: filling it, finding the lexer's place in it, and judging how well it serves.

use super::collect::{self, Collector, Offsets, Work};
use super::step::{self, BLOCK};
use super::table::{LaneTable, LaneTables};
use super::{FIRST_BLOCK, LONGEST_REST, Next};
use crate::lexer::engine::Tables;
use alloc::boxed::Box;

/// How many blocks are stepped whole after one whose gaps saved less than finding them cost.
const BLOCKS_WITHOUT_GAPS: usize = 7;

/// The tokens of a stretch of text.
pub(super) struct Block {
    pub work: Box<Work>,
    /// The offset of its first byte.
    pub base: usize,
    pub books: Box<Books>,
}

/// What is not needed for each token.
pub(super) struct Books {
    collector: Collector,
    mode: u8,
    /// How many tokens the block lists.
    pub count: usize,
    /// The offset of its last recorded end.
    pub last_end: usize,
    /// The offset of its end. Text before this is not stepped again unless most of the block served.
    end: usize,
    /// The first token that the lexer has not passed.
    passed: usize,
    /// How often the lexer has had to look for its place in this block.
    detours: usize,
    /// How many bytes were last read without lanes because they served badly.
    rest: usize,
    /// Whether the direct code should take over after this block.
    pub yields: bool,
    /// How many bytes the next block takes. It grows while blocks serve well.
    pub size: usize,
    /// Where text is put that has to be changed.
    copy: [u8; BLOCK + collect::SLACK],
    /// How many blocks go by before gaps are tried again.
    without_gaps: usize,
}

impl Block {
    pub fn new() -> Self {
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

    /// Lists the tokens from `at`, and says what gives the first.
    pub fn fill(
        &mut self,
        tables: &Tables,
        shared: &LaneTables,
        table: &LaneTable,
        bytes: &[u8],
        at: usize,
        mode: u8,
    ) -> Next {
        let (count, len, offsets) = self.step(tables, shared, table, &bytes[at..]);
        let books = &mut *self.books;
        let (count, last_end) = books.collector.collect(table, count, offsets, &mut self.work);
        self.base = at;
        (books.mode, books.count, books.last_end, books.end) =
            (mode, count, at + last_end, at + len);
        (books.passed, books.detours) = (0, 0);
        if count == 0 { Next::Direct { until: books.end } } else { Next::Tokens(0..count) }
    }

    /// Turns the start of `text` into symbols and steps over them. Returns how many they are, how
    /// many bytes they stand for, and how their offsets are known.
    fn step(
        &mut self,
        tables: &Tables,
        shared: &LaneTables,
        table: &LaneTable,
        text: &[u8],
    ) -> (usize, usize, Offsets) {
        let books = &mut *self.books;
        let size = books.size.min(text.len());
        books.size = BLOCK.min(4 * books.size);

        let (mut count, mut len, mut offsets) = (size, size, Offsets::Plain);
        if books.without_gaps > 0 {
            books.without_gaps -= 1;
        } else if let Some(shrunk) =
            books.collector.shrink(table.gaps, text, size, &mut books.copy, &mut self.work[1])
        {
            ((count, len), offsets) = (shrunk, Offsets::Listed);
            if count > len - len / 6 {
                books.without_gaps = BLOCKS_WITHOUT_GAPS;
            }
        }

        let mut copied = offsets == Offsets::Listed;
        if let Some(wide) = shared.wide(tables).filter(|_| !text[..len].is_ascii()) {
            if !core::mem::replace(&mut copied, true) {
                // The last character may reach past the block.
                let whole = text.len().min(count + 3);
                books.copy[..whole].copy_from_slice(&text[..whole]);
            }
            wide.replace(&tables.class_map, &mut books.copy, count);
        }
        let symbols = if copied { &books.copy } else { text };
        step::run(table, &symbols[..count], &text[len..], &mut self.work[0]);
        (count, len, offsets)
    }

    /// What gives the token at `at`, or `None` if that should be a new block.
    pub fn go_on(&mut self, at: usize, mode: u8) -> Option<Next> {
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

    /// Drops the tokens.
    pub fn forget(&mut self) {
        let books = &mut *self.books;
        (self.base, books.count, books.last_end, books.end, books.detours) = (0, 0, 0, 0, 0);
    }
}
