//! The grammar engines, on tables that are planned as the tests run.

#![cfg(feature = "alloc")]

mod abnf;
mod cases;
#[cfg(feature = "derive")]
mod contextual;
#[cfg(feature = "derive")]
mod direct;
mod ebnf;
mod forks;
#[cfg(feature = "derive")]
mod generated;
mod notation;
mod oracle;
mod precedence;
mod random;
mod repairs;
mod scale;
mod subject;
mod suites;
mod tables;
mod textbook;
mod trees;
mod typed_parser;
