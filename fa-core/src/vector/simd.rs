//! The instruction sets of a target without vector kernels.

use super::Word;

pub(crate) use super::Word as Native;

/// It is never detected. `Word` stands in, so that its users compile.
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
