//! The algorithms on finite automata behind `fa-compile`. Nothing here is public API: it
//! changes without notice.
//!
//! Begin at [`regular`]. The other modules are small tools that every crate above this one shares.
//! Nothing here knows Rust syntax, so this crate compiles while syn does. Two crates wait for it: keep it small.

#![forbid(unsafe_code)]

pub mod budget;
pub mod collections;
pub mod graph;
pub mod index;
pub mod regular;
pub mod spelling;
pub mod text;
