//! The pipeline behind fa's macros, for use in build scripts.

#![forbid(unsafe_code)]

mod index;

#[doc(hidden)]
pub mod budget;
#[cfg(feature = "build")]
#[doc(hidden)]
pub mod build;
#[cfg(feature = "grammar")]
#[doc(hidden)]
pub mod context_free;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod emit;
#[doc(hidden)]
pub mod expand;
#[doc(hidden)]
pub mod graph;
#[doc(hidden)]
pub mod plan;
#[doc(hidden)]
pub mod regular;
#[doc(hidden)]
pub mod spec;
#[doc(hidden)]
pub mod text;
#[cfg(feature = "toolkit")]
pub mod toolkit;

#[cfg(feature = "build")]
pub use build::{Builder, Error, Language, LexerBuilder, RecognizerBuilder, Rule, generate};
