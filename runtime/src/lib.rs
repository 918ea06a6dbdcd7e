//! Lexers, recognizers and parsers, generated at build time.

#![no_std]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod wording;

/// What generated code and the `fa` command call. It changes without notice.
#[doc(hidden)]
pub mod __private {
    /// Sets of characters in words.
    pub mod wording {
        pub use crate::wording::{Alphabet, Expected, List, Symbol, merged};
    }
}
