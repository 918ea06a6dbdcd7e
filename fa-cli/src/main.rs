//! The `fa` command.

fn main() {}
