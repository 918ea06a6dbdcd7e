//! Small parsers, and a way to show their errors.

#![forbid(unsafe_code)]
#![warn(clippy::pedantic)]

pub mod calculator;
pub mod json;
pub mod report;
pub mod toml;
