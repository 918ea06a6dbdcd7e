//! Stand-ins for the parts of std that are dear to compile.
//!
//! Every user of the macros compiles the generator, and much of that time goes on copies of generic code:
//! one for each iterator that is collected, each order sorted by, and each type of map. These do the
//! same with a few lines in each copy, and leave the rest to functions that are not generic. Code that
//! the macros do not use may as well take std's.

mod interner;
mod numbers;
mod sort;
mod text_interner;

pub use interner::Interner;
pub use numbers::Numbers;
pub(crate) use numbers::{mix, mix_bytes};
pub use sort::Sort;
pub use text_interner::TextInterner;

/// Collecting into a `Vec` by a plain loop.
#[expect(
    clippy::while_let_on_iterator,
    reason = "`for` would add a copy of `into_iter` to each copy"
)]
pub trait CollectVec: Iterator + Sized {
    /// As `collect()`.
    fn collect_vec(mut self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        while let Some(item) = self.next() {
            items.push(item);
        }
        items
    }

    /// As `map(f).collect()`.
    fn map_vec<T>(mut self, mut f: impl FnMut(Self::Item) -> T) -> Vec<T> {
        let mut items = Vec::new();
        while let Some(item) = self.next() {
            items.push(f(item));
        }
        items
    }

    /// As `filter_map(f).collect()`.
    fn filter_map_vec<T>(mut self, mut f: impl FnMut(Self::Item) -> Option<T>) -> Vec<T> {
        let mut items = Vec::new();
        while let Some(item) = self.next() {
            if let Some(item) = f(item) {
                items.push(item);
            }
        }
        items
    }
}

impl<I: Iterator> CollectVec for I {}
