//! `recognizer!` as its users meet it. The tests against oracles are in batches/recognizer.

#![cfg(feature = "derive_regular")]

mod allocation;
mod fields;
mod functions;
mod layout;
mod notation;
mod search;
mod strict_crates;
