//! What the benchmarks share: their inputs, and the way two sides are timed against each other.

pub mod chart;
pub mod compare;
pub mod inputs;
pub mod scratch;
