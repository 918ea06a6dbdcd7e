//! Sets of bytes in the form that the runtime's vector kernels test fastest.

use crate::collections::CollectVec;
use crate::regular::{SymbolSet, Unit};

/// A set of bytes, as ranges or as everything but some ranges.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ByteSet {
    /// Inclusive ranges.
    pub ranges: Vec<(u8, u8)>,
    /// Whether the set is everything but the ranges.
    pub inverted: bool,
}

impl ByteSet {
    /// The cheaper form of `bytes`.
    pub fn new(bytes: &SymbolSet) -> Self {
        let form = |set: &SymbolSet, inverted| Self {
            ranges: set.ranges().iter().map_vec(|&(first, last)| (first as u8, last as u8)),
            inverted,
        };
        let (plain, inverted) =
            (form(bytes, false), form(&Unit::Byte.alphabet().difference(bytes), true));
        if inverted.cost() <= plain.cost() { inverted } else { plain }
    }

    /// How many vector instructions the test takes.
    pub fn cost(&self) -> usize {
        self.ranges.iter().fold(0, |cost, (first, last)| cost + if first == last { 2 } else { 3 })
    }
}
