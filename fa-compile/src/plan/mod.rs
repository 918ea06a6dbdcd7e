//! The stage between automata and code: choosing a back end and laying out tables, as plain data.

pub mod byte_set;
pub mod class_map;
pub mod flow;
#[cfg(feature = "grammar")]
pub mod grammar;
pub mod lexer;
pub mod packed;
#[cfg(feature = "grammar")]
pub mod parser;
pub mod recognizer;
