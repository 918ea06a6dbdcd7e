//! The instruction sets of a target without vector kernels.

use super::Word;

pub(crate) use super::Word as Native;

/// There is none, so `detect` gives `None`. `Word` stands in so that the callers compile.
pub type Widest = Word;

impl Widest {
    #[inline]
    pub(crate) fn detect() -> Option<Self> {
        None
    }

    pub(crate) fn enable<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }
}
