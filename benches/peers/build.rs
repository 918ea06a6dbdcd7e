//! Generates the lalrpop parsers.

fn main() {}
