//! A file for each command: its flags as `Args`, and `run`.

pub mod check;
pub mod compare;
pub mod completions;
pub mod convert;
pub mod draw;
pub mod generate;
pub mod info;
pub mod lex;
pub mod matches;
pub mod op;
pub mod parse;
pub mod sample;
pub mod translate;
