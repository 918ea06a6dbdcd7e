//! The lanes: finding a block of tokens at once, with no branch on the text.
//!
//! 1. `rows` folds token ends into the transitions, so that the automaton never stops.
//! 2. `symbols` turns a block of text into the table's columns.
//! 3. `step` runs its `cells` over the block in several lanes at once, and leaves a `trace`. With AVX-512,
//!    `x86` does that by shuffles, in 128 lanes.
//! 4. `collect` turns the trace into a `queue` of the tokens that are not skipped, a part at a time.
//!
//! # Trust
//!
//! Wherever the trace shows a token beginning, the automaton went on as if the text began there. So
//! once the true lexer stands on any recorded end, every later token is right, up to one whose
//! outcome is `UNSETTLED`. After such a trap, a `bump` or a change of mode, another scanner reads
//! single tokens until it stands on a recorded end again.

mod block;
mod cells;
mod collect;
mod pattern;
mod queue;
mod rows;
mod step;
mod symbols;
mod table;
mod trace;
#[cfg_attr(
    not(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe"))),
    path = "no_x86.rs"
)]
mod x86;

pub(super) use queue::OUTSIDE;
pub use table::{LaneTables, Stepping};

use super::Machine;
use super::outcome::Found;
use crate::hint::seldom;
use crate::lexer::scan::Columns;
use alloc::boxed::Box;
use block::Block;
use queue::Queue;
use table::LaneTable;
use trace::Trace;

/// How many bytes a new or cloned lexer reads before it fills a block, so that a short life costs nothing.
pub(super) const WARM_UP: usize = 1024;

/// The size of a first block.
const FIRST_BLOCK: usize = 8000;

/// The least text that is worth allocating a block for.
const LEAST_FIRST_TEXT: usize = 4096;

/// The least text that is worth filling a block with.
const LEAST_TEXT: usize = 2048;

/// The longest stretch that is read without lanes after they have served badly.
const LONGEST_REST: usize = 1 << 20;

/// Steps the lanes over `bytes` and lists no tokens: the floor that the benchmarks compare with.
pub fn bare_pass<M: Machine + Default>(mut bytes: &[u8]) -> usize {
    let (machine, mut trace) = (M::default(), Trace::default());
    while let Some(table) = machine.lane_tables().get(machine.tables(), 0)
        && bytes.len() >= LEAST_TEXT
    {
        let (block, ahead) = bytes.split_at(table.block().min(bytes.len()));
        table.step(block, ahead, &mut trace);
        bytes = &bytes[trace.len..];
    }
    core::hint::black_box(trace).len
}

/// What gives the next token.
pub(super) enum Next {
    /// The queue, from this place in it.
    Tokens { head: usize },
    /// The direct code, for tokens that start before this offset.
    Direct { until: usize },
}

/// A lexer's queue and block, once it has needed them.
#[derive(Default)]
pub(super) struct Blocks {
    /// The queue while it serves. The direct code then pays for nothing but finding this empty.
    queue: Option<Box<Queue>>,
    block: Option<Box<Block>>,
}

impl Blocks {
    /// What the queue holds at `index`, if it serves.
    #[inline(always)]
    pub fn token(&self, index: usize) -> Option<Found> {
        let Some(queue) = &self.queue else {
            seldom();
            return None;
        };
        Some(queue.token(index))
    }

    /// Where the lexer stands once it has taken all the queue's tokens, and skipped what follows them.
    pub fn end_of_tokens(&self) -> usize {
        self.queue
            .as_ref()
            .zip(self.block.as_ref())
            .map_or(0, |(queue, block)| queue.base + block.last_end())
    }

    /// Puts the queue aside.
    pub fn park(&mut self) {
        if let Some(block) = &mut self.block {
            block.parked = self.queue.take().or(block.parked.take());
        }
    }

    /// What gives the token at `at`. This fills the queue, or a new block, when it is time to.
    pub fn next<M: Machine>(&mut self, machine: &M, bytes: &[u8], at: usize, mode: u8) -> Next {
        self.queue = self.queue.take().or_else(|| self.block.as_mut()?.parked.take());
        let next = self
            .go_on(machine.lane_tables(), at, mode)
            .unwrap_or_else(|| self.fill(machine, bytes, at, mode));
        if let Next::Direct { .. } = next {
            self.park();
        }
        next
    }

    /// What gives the token at `at`, or `None` if that should be a new block.
    fn go_on(&mut self, shared: &LaneTables, at: usize, mode: u8) -> Option<Next> {
        let (queue, block) = self.queue.as_mut().zip(self.block.as_mut())?;
        while block.lists_more(queue, at) {
            block.list(shared.made(block.mode)?, queue);
        }
        let rest = if shared.insisted.is_none() { block.judge(queue, at) } else { None };
        rest.or_else(|| block.go_on(queue, at, mode))
    }

    /// Fills a block from `at` if that is worth it, and says what gives the first token.
    fn fill<M: Machine>(&mut self, machine: &M, bytes: &[u8], at: usize, mode: u8) -> Next {
        let (tables, shared) = (machine.tables(), machine.lane_tables());
        let left = bytes.len().saturating_sub(at);
        if left < if self.block.is_some() { LEAST_TEXT } else { LEAST_FIRST_TEXT }
            || M::DIRECT && !shared.have_paid(tables, mode, left)
        {
            return Next::Direct { until: usize::MAX };
        }
        let Some(table) = shared.get(tables, mode) else {
            return Next::Direct { until: at + LONGEST_REST };
        };
        let (queue, block) =
            (self.queue.get_or_insert_with(Queue::new), self.block.get_or_insert_default());
        block.fill(tables, shared, table, &bytes[at..]);
        machine.count_steps(2 * block.len());
        (queue.base, block.mode) = (at, mode);
        block.list(table, queue);
        block.yields = M::SUITS_PATTERNS
            && matches!(table, LaneTable::Loads(_))
            && pattern::favours_direct_code(queue);
        if queue.count > 0 { Next::Tokens { head: 0 } } else { Next::Direct { until: at + 1 } }
    }

    /// Appends the queue's tokens from `head` that are plain and end before `limit`, and returns how many.
    pub fn append(&self, head: usize, limit: usize, columns: &mut Columns) -> usize {
        self.queue.as_ref().map_or(0, |queue| queue.append(head, limit, columns))
    }

    /// Drops the tokens and keeps the memory.
    pub fn forget(&mut self) {
        self.park();
        if let Some(block) = &mut self.block {
            block.parked.iter_mut().for_each(|queue| queue.base = 0);
            block.forget();
        }
    }
}
