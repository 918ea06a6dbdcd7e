//! fa's generator for build scripts, and a toolkit of automata and grammars.
//!
//! This is the pipeline behind the macros of `fa-runtime`. From `build.rs` it writes the same
//! lexers, recognizers and parsers as formatted Rust that needs no procedural macro. That code runs
//! on the `fa-runtime` of exactly this version.
//!
//! ```no_run
//! // In build.rs. The crate then has `include!(concat!(env!("OUT_DIR"), "/tokens.rs"));`.
//! fa_compile::generate("spec/tokens.rs")?;
//! # Ok::<(), fa_compile::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Generate from a file of `#[derive(Lexer)]` enums, `recognizer!` and `grammar!` | [`generate`] |
//! | Generate from data that the script computes, such as a list of keywords | [`Builder`] |
//! | Convert, compare, minimise and run automata and grammars | The module `toolkit` |
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `build` | Yes | [`generate`] and [`Builder`] |
//! | `grammar` | Yes | `grammar!`, ABNF and EBNF in what they read |
//! | `toolkit` | No | `grammar`, and the module `toolkit` |
//!
//! Modules that these pages do not show serve the macros and the `fa` command, and change without
//! notice. To read them, begin at `expand`: for each macro it calls `spec`, `plan` and `emit`.

#![forbid(unsafe_code)]

#[cfg(feature = "build")]
#[doc(hidden)]
pub mod build;
#[doc(hidden)]
pub mod emit;
#[doc(hidden)]
pub mod expand;
#[doc(hidden)]
pub mod plan;
#[doc(hidden)]
pub mod spec;

use fa_automata::collections;
#[doc(hidden)]
pub use fa_automata::{budget, graph, regular, text};
#[cfg(feature = "grammar")]
#[doc(hidden)]
pub use fa_grammar as context_free;
#[doc(hidden)]
pub use fa_regular::{diagnostic, tagged};
#[cfg(feature = "toolkit")]
#[doc(inline)]
pub use fa_toolkit as toolkit;

#[cfg(feature = "build")]
pub use build::{Builder, Error, Language, LexerBuilder, RecognizerBuilder, Rule, generate};
