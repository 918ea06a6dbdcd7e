//! The stage between automata and code: choosing a back end and laying out tables, as plain data.

pub mod byte_set;
pub mod class_map;
pub mod dfa;
pub mod flow;
pub mod lexer;
pub mod packed;

/// Two `u128`s as a list for an `Interner`, whatever the width of `usize`.
fn key_of_pair(first: u128, second: u128) -> [usize; 8] {
    let mut key = [0; 8];
    for part in 0..4 {
        key[2 * part] = (first >> (32 * part)) as usize;
        key[2 * part + 1] = (second >> (32 * part)) as usize;
    }
    key
}
