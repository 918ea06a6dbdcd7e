//! The grammar engines, on tables that are planned as the tests run.

#![cfg(feature = "alloc")]

mod abnf;
mod cases;
mod ebnf;
#[cfg(feature = "derive")]
mod generated;
mod oracle;
mod precedence;
mod random;
mod scale;
mod subject;
mod suites;
mod tables;
mod textbook;
mod trees;
mod typed_parser;
