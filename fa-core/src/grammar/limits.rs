//! How much `glr` and `cyk` may spend on one input.

use core::fmt;

/// The most that one call may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Bytes of stack graph, forest or chart.
    pub memory: usize,
    /// Steps, each a few nanoseconds long. Work on a plain stack is not counted.
    pub work: u64,
}

impl Limits {
    /// 512 MB and 2,000 million steps.
    pub const DEFAULT: Self =
        Self { memory: crate::parser::saturated(512_000_000), work: 2_000_000_000 };
    /// No limit.
    pub const NONE: Self = Self { memory: usize::MAX, work: u64::MAX };

    pub(super) fn allow_memory(self, bytes: usize) -> Result<(), Exhausted> {
        if bytes <= self.memory { Ok(()) } else { Err(Exhausted::Memory { limit: self.memory }) }
    }

    pub(super) fn allow_work(self, steps: u64) -> Result<(), Exhausted> {
        if steps <= self.work { Ok(()) } else { Err(Exhausted::Work { limit: self.work }) }
    }
}

/// An engine reached a limit before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exhausted {
    /// It needed more memory.
    Memory {
        /// The limit, in bytes.
        limit: usize,
    },
    /// It needed more work.
    Work {
        /// The limit, in steps.
        limit: u64,
    },
    /// The offsets of its tree would not fit in 32 bits.
    Length,
}

impl fmt::Display for Exhausted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (limit, unit, key) = match *self {
            Self::Memory { limit } => (limit as u64, "MB of memory", "memory"),
            Self::Work { limit } => (limit, "million steps", "work"),
            Self::Length => return f.write_str("a tree cannot hold an input of 4 GiB or more"),
        };
        write!(
            f,
            "this input needs more than the grammar's limit of {} {unit}; \
             raise it with `#[limits({key} = N)]`",
            limit / 1_000_000
        )
    }
}

impl core::error::Error for Exhausted {}
