//! The algorithms on finite automata behind `fa-compile`. Nothing here is public API: it
//! changes without notice.
//!
//! They know nothing of Rust syntax, so as a crate of their own they compile while syn does.

#![forbid(unsafe_code)]

pub mod budget;
pub mod collections;
pub mod graph;
pub mod index;
pub mod regular;
