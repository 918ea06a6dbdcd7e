//! The pipeline behind fa's macros, for use in build scripts.

#![forbid(unsafe_code)]

mod index;

#[doc(hidden)]
pub mod budget;
#[doc(hidden)]
pub mod text;
#[cfg(feature = "grammar")]
#[doc(hidden)]
pub mod context_free;
