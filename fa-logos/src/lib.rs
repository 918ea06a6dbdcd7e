//! fa's lexers under the names of logos 0.16.
//!
//! One line in Cargo.toml moves a crate, with no edit to its sources:
//!
//! ```toml
//! logos = { package = "fa-logos", git = "..." }
//! ```
//!
//! ```
//! use logos::Logos;
//!
//! #[derive(Logos, Debug, PartialEq)]
//! #[logos(skip " +")]
//! enum Token {
//!     #[token("+")]
//!     Plus,
//!     #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
//!     Number(u64),
//! }
//!
//! assert!(Token::lexer("1 + 2").eq([Token::Number(1), Token::Plus, Token::Number(2)].map(Ok)));
//! ```
//!
//! The derive and the runtime are those of `fa-runtime`, so `#[logos(..)]` takes every option of
//! `#[lexer(..)]`, and the enum works with `fa::Stream` and `fa::grammar!`.
//!
//! # Features
//!
//! | Feature | Default | Effect |
//! |---|---|---|
//! | `export_derive` | Yes | The derive |
//! | `std` | Yes | `alloc`, and the fastest code for the processor at hand |
//! | `alloc` | Yes | Mode stacks of any depth, and `indentation` |
//! | `debug` | No | `export_dir` writes its pictures |
//! | `forbid_unsafe` | No | Safe code in place of every use of `unsafe` |
//! | `state_machine_codegen` | No | None: fa's generated code never recurses |

#![no_std]
#![forbid(unsafe_code)]

#[doc(inline)]
pub use fa_core::{Filter, FilterResult, Lexer, Skip, Source, Span, SpannedIter, skip, source};

#[doc(inline)]
pub use fa_core::__private::lexer::TokenType as Logos;

#[doc(hidden)]
pub use fa_core::__private;

/// Turns an enum of tokens into a lexer, with the attributes `#[logos(..)]`, `#[token(..)]` and
/// `#[regex(..)]`.
#[cfg(feature = "logos-derive")]
pub use fa_macros::Logos;
