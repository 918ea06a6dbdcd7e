//! Lexers, recognizers and parsers, generated at build time.

#![no_std]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

/// What generated code and the `fa` command call. It changes without notice.
#[doc(hidden)]
pub mod __private {}
