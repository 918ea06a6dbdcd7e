//! An item that was read ahead, kept while a stream has no lexer.
//!
//! Generated code offers this for token types that borrow nothing. The type is erased, so that a
//! `Stream` is `Send` whatever its tokens are.

use core::any::Any;

/// The item.
pub struct Kept(
    #[cfg(feature = "alloc")]
    core::panic::AssertUnwindSafe<alloc::boxed::Box<dyn Any + Send + Sync>>,
);

impl Kept {
    /// The item, if it is an `I`.
    pub fn take<I: Any>(self) -> Option<I> {
        #[cfg(feature = "alloc")]
        return self.0.0.downcast().ok().map(|item| *item);
        #[cfg(not(feature = "alloc"))]
        None
    }
}

/// An item that may be kept. An inherent method is tried before a trait's, so `keep` keeps it if
/// its type allows that, and otherwise is that of [`KeepNothing`].
pub struct Keeper<I>(pub I);

#[cfg(feature = "alloc")]
impl<I: Any + Send + Sync> Keeper<I> {
    /// Keeps it.
    pub fn keep(self) -> Option<Kept> {
        Some(Kept(core::panic::AssertUnwindSafe(alloc::boxed::Box::new(self.0))))
    }
}

/// `keep` for the items that cannot be kept.
pub trait KeepNothing: Sized {
    /// Drops it.
    fn keep(self) -> Option<Kept> {
        None
    }
}

impl<I> KeepNothing for Keeper<I> {}
