//! Stand-ins for the parts of std that are dear to compile.
//!
//! Every user of the macros compiles this crate and fa-compile, and most of that time goes on copies of generic
//! code: one for each iterator that is collected, each order sorted by, and each type of B-tree.
//! These do the same with a few lines in each copy, and leave the rest to functions that are not
//! generic. Inner loops, and code that the macros do not use, may as well take std's.

mod interner;
mod map;
mod sort;

pub use interner::Interner;
pub use map::{SortedMap, SortedSet};
pub use sort::Sort;

/// `collect::<Vec<_>>()` as a plain loop.
pub trait CollectVec: Iterator + Sized {
    /// The items, in order.
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> CollectVec for I {}
