//! Lexers, recognizers and parsers, generated at build time.

#![no_std]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod class_map;
mod grammar;
mod packed;
mod vector;
mod wording;

pub use grammar::Exhausted;
#[cfg(feature = "alloc")]
pub use grammar::{Children, Derivation, Forest, Node, Tree, TreeCount, Trees};

/// What generated code and the `fa` command call. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::class_map::{ClassMap, decode};
    pub use crate::packed::Packed;
    pub use crate::vector::*;

    /// The engines of `grammar!`.
    pub mod grammar {
        pub use crate::grammar::{Alphabet, Exhausted, Lexeme, Limits, Recognizer};
        #[cfg(feature = "alloc")]
        pub use crate::grammar::{Chart, Deriver, Failure, Step};
    }

    /// Sets of characters in words.
    pub mod wording {
        pub use crate::wording::{Alphabet, Expected, List, Symbol, merged};
    }
}
