//! What stepping leaves for each symbol of a block, and how much of it has been listed.

use super::queue::Queue;
use alloc::vec::Vec;

#[derive(Default)]
pub(super) struct Trace {
    /// After stepping by loads, the row after each symbol.
    pub rows: Vec<u16>,
    /// After stepping by shuffles, the mark of each symbol.
    pub marks: Vec<u8>,
    /// Where a way of listing may keep the ends that it has found.
    #[allow(dead_code, reason = "only some targets squeeze")]
    pub ends: Vec<u32>,
    /// How many symbols were stepped.
    pub len: usize,
    /// How many of them have been searched for the ends of tokens.
    pub searched: usize,
    /// The last end that was found, of a token or a skip.
    pub last_end: usize,
}

impl Trace {
    /// How many cells follow the last symbol's, so that a vector can be read anywhere.
    pub const PADDING: usize = 128;

    /// Room for the rows of `len` symbols, and the padding.
    pub fn rows_for(&mut self, len: usize) -> &mut [u16] {
        room(&mut self.rows, len)
    }

    /// Room for the marks of `len` symbols, and the padding.
    #[allow(dead_code, reason = "only some targets shuffle")]
    pub fn marks_for(&mut self, len: usize) -> &mut [u8] {
        room(&mut self.marks, len)
    }

    /// Notes that `len` symbols were stepped.
    pub fn start(&mut self, len: usize) {
        (self.len, self.searched, self.last_end) = (len, 0, 0);
    }

    /// Notes that a search up to `at` has put `found` ends into the queue, from its second place
    /// on, and puts the start of the first token before them.
    #[allow(dead_code, reason = "only some targets squeeze")]
    pub fn note_search(&mut self, at: usize, found: usize, queue: &mut Queue) {
        queue.ends[0] = self.last_end as u16;
        (self.searched, self.last_end) = (at, queue.ends[found].into());
    }

    /// Whether all its tokens have been listed.
    pub fn is_spent(&self) -> bool {
        self.searched >= self.len
    }
}

/// At least `len` cells and the padding. What they held is lost.
pub(super) fn room<T: Copy + Default>(cells: &mut Vec<T>, len: usize) -> &mut [T] {
    if cells.len() < len + Trace::PADDING {
        drop(core::mem::take(cells));
        *cells = alloc::vec![T::default(); len + Trace::PADDING];
    }
    cells
}
