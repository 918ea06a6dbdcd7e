//! The place of `lanes` without `std`, where there is no way to share a table made at run time.

use super::Machine;
use super::outcome::Found;

pub(super) const WARM_UP: usize = 0;
pub(super) const OUTSIDE: usize = 0;

/// Nothing.
#[derive(Default)]
pub struct LaneTables;

impl LaneTables {
    /// Nothing.
    pub const fn new() -> Self {
        Self
    }
}

pub(super) enum Next {
    #[expect(dead_code, reason = "the cursor is the same with lanes and without")]
    Tokens {
        head: usize,
    },
    Direct {
        until: usize,
    },
}

/// Never holds a block.
#[derive(Default)]
pub(super) struct Blocks(());

impl Blocks {
    pub fn token(&self, _: usize) -> Option<Found> {
        None
    }

    pub fn end_of_tokens(&self) -> usize {
        0
    }

    pub fn park(&mut self) {}

    pub fn next<M: Machine>(&mut self, _: &M, _: &[u8], _: usize, _: u8) -> Next {
        Next::Direct { until: usize::MAX }
    }

    #[cfg(feature = "alloc")]
    pub fn append(&self, _: usize, _: usize, _: &mut crate::lexer::scan::Columns) -> usize {
        0
    }

    #[cfg(feature = "alloc")]
    pub fn forget(&mut self) {}
}
