//! The whole of Lua 5.4's syntax, parsed to a typed tree.
//!
//! [`Lua::parse`] stops at the first error, and [`Lua::parse_recovering`] gives them all, with a
//! tree of the rest. Rules that are not syntax, such as where `goto` may jump, are not checked.
//!
//! [`mod@format`] works on the syntax tree from [`Lua::tree_recovering`] instead, which keeps every byte.

#![forbid(unsafe_code)]
#![warn(clippy::pedantic)]

pub mod format;
mod grammar;
mod literal;
pub mod token;
pub mod tree;

pub use grammar::{Kind, Lua};
