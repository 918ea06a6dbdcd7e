//! The limit on every construction that can blow up.
//!
//! A step is one small unit of work or one stored word, so a single number bounds both time and
//! memory, and the verdict is the same on every machine.

use std::fmt;

/// How much work a construction may still do.
///
/// A step is a small unit of work or one stored word, so a budget bounds both time and memory, and
/// runs out at the same point on every machine.
#[derive(Clone, Debug)]
pub struct Budget {
    millions: u64,
    left: u64,
}

impl Budget {
    /// The default allowance in millions of steps: a few seconds in an unoptimised macro.
    pub const DEFAULT_MILLIONS: u64 = 50;

    /// An allowance of this many million steps.
    pub fn millions(millions: u64) -> Self {
        Self { millions, left: millions.saturating_mul(1_000_000) }
    }

    /// Takes `steps` from the allowance.
    ///
    /// # Errors
    ///
    /// When fewer are left.
    #[inline(always)]
    pub fn spend(&mut self, steps: usize) -> Result<(), OverBudget> {
        if steps as u64 > self.left {
            self.left = 0;
            return Err(OverBudget { millions: self.millions });
        }
        self.left -= steps as u64;
        Ok(())
    }

    /// Runs work that has a fallback on one `parts`-th of the whole allowance at most, so that
    /// its failure leaves the rest.
    #[doc(hidden)]
    pub fn attempt<T>(&mut self, parts: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let share = self.left.min(self.millions.saturating_mul(1_000_000) / parts);
        let mut part = Self { millions: self.millions, left: share };
        let outcome = work(&mut part);
        self.left -= share - part.left;
        outcome
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::millions(Self::DEFAULT_MILLIONS)
    }
}

/// A construction needed more than its [`Budget`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OverBudget {
    millions: u64,
}

impl OverBudget {
    /// The allowance that ran out, in millions of steps.
    pub fn millions(self) -> u64 {
        self.millions
    }

    /// A larger allowance to suggest to the user, in millions of steps.
    #[doc(hidden)]
    pub fn suggestion(self) -> u64 {
        self.millions.max(1).saturating_mul(4)
    }
}

impl fmt::Display for OverBudget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "needs more than the budget of {} million steps", self.millions)
    }
}

impl std::error::Error for OverBudget {}
