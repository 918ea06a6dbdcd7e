//! Lexers, recognizers and parsers, generated at build time.

#![no_std]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod class_map;
mod packed;
mod vector;
mod wording;

/// What generated code and the `fa` command call. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::class_map::{ClassMap, decode};
    pub use crate::packed::Packed;
    pub use crate::vector::*;

    /// Sets of characters in words.
    pub mod wording {
        pub use crate::wording::{Alphabet, Expected, List, Symbol, merged};
    }
}
