//! What generated direct code is made of.
//!
//! A debug build inlines only what it must, and there each of std's small functions is a call. So
//! these use plain indexing, and a [`Run`] has a plain loop beside its vector one.

pub use super::keywords::Keywords;
pub use super::outcome::{END, ERROR, Found, SKIP, UNSETTLED};
pub use super::tables::neighbor_before;
pub use crate::class_map::Letters;
pub use crate::hint::seldom;

use crate::vector::{ByteSet, Native, Vector, skip_spaces};

/// The byte at `at`, or `None` past the end.
#[inline(always)]
pub fn byte_at(bytes: &[u8], at: usize) -> Option<u8> {
    if at < bytes.len() { Some(bytes[at]) } else { None }
}

/// In a [`first_bytes`] table, the bits that mark a byte which is not a whole token. The lower bits
/// of such an entry choose a branch of the generated code. Any other entry is an outcome.
pub const READ_ON: u16 = super::outcome::FIRST_CHANGE;

/// A number for each byte: that of the inclusive range which holds it, or else [`READ_ON`].
pub const fn first_bytes(mut ranges: &[(u8, u8, u16)]) -> [u16; 256] {
    let mut table = [READ_ON; 256];
    while let &[(first, last, number), ref rest @ ..] = ranges {
        let mut byte = first as usize;
        while byte <= last as usize {
            table[byte] = number;
            byte += 1;
        }
        ranges = rest;
    }
    table
}

/// The bytes that a state loops on. `DEBUG` says that the caller's crate is not optimised.
pub struct Run<const DEBUG: bool> {
    set: ByteSet<'static>,
    holds: [bool; 256],
}

impl<const DEBUG: bool> Run<DEBUG> {
    /// The bytes in these inclusive ranges.
    pub const fn of(ranges: &'static [(u8, u8)]) -> Self {
        Self::new(ByteSet { ranges, inverted: false })
    }

    /// All bytes but those.
    pub const fn until(ranges: &'static [(u8, u8)]) -> Self {
        Self::new(ByteSet { ranges, inverted: true })
    }

    const fn new(set: ByteSet<'static>) -> Self {
        let (mut holds, mut ranges) = ([set.inverted; 256], set.ranges);
        while let &[(first, last), ref rest @ ..] = ranges {
            let mut byte = first as usize;
            while byte <= last as usize {
                holds[byte] = !set.inverted;
                byte += 1;
            }
            ranges = rest;
        }
        Self { set, holds }
    }

    /// The end of the run at `at`, a byte at a time.
    #[inline(always)]
    pub fn pass_bytewise(&self, bytes: &[u8], mut at: usize) -> usize {
        while at < bytes.len() && self.holds[bytes[at] as usize] {
            at += 1;
        }
        at
    }

    /// The end of a run such as a name, a string or a comment.
    #[inline(always)]
    pub fn pass_long(&self, bytes: &[u8], at: usize) -> usize {
        if DEBUG { self.pass_bytewise(bytes, at) } else { self.skip(bytes, at) }
    }

    /// The end of a run that is often empty or one byte long, as the rest of a number is.
    ///
    /// The next token waits about 20 cycles for a vector's answer, so two bytes are tried first.
    #[inline(always)]
    pub fn pass_short(&self, bytes: &[u8], at: usize) -> usize {
        if DEBUG {
            self.pass_bytewise(bytes, at)
        } else if !self.holds_at(bytes, at) {
            at
        } else if !self.holds_at(bytes, at + 1) {
            at + 1
        } else {
            self.skip(bytes, at + 2)
        }
    }

    /// The end of a run whose greatest byte is the space. It is mostly empty, or else indentation.
    #[inline(always)]
    pub fn pass_blanks(&self, bytes: &[u8], mut at: usize) -> usize {
        if DEBUG {
            return self.pass_bytewise(bytes, at);
        }
        if let Some(b' ') = byte_at(bytes, at) {
            at = skip_spaces(bytes, at + 1);
        }
        if let Some(..=b' ') = byte_at(bytes, at) { self.skip(bytes, at) } else { at }
    }

    #[inline(always)]
    fn skip(&self, bytes: &[u8], at: usize) -> usize {
        if bytes.len() < Native::WIDTH {
            seldom();
            return self.pass_bytewise(bytes, at);
        }
        self.set.skip(bytes, at)
    }

    #[inline(always)]
    fn holds_at(&self, bytes: &[u8], at: usize) -> bool {
        at < bytes.len() && self.holds[bytes[at] as usize]
    }
}
