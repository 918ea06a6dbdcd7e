//! The stage between automata and code: choosing a back end and laying out tables, as plain data.

pub mod byte_set;
pub mod class_map;
pub mod flow;
pub mod lexer;
pub mod packed;
pub mod recognizer;
