//! Lexers against an oracle that shares no code with fa.
//!
//! `FA_ROUNDS=N` draws N times as many rule sets and texts. `FA_SEED=N` compiles another batch.

#![cfg(test)]

mod check;
mod compiled;
mod generated;
mod interpreted;
mod oracle;
mod sets;
mod texts;
