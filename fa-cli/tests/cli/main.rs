//! The `fa` command, run from a shell as its users run it.

#![cfg(unix)]

mod bad_input;
mod guide;
mod jflap;
mod lecture_notes;
mod pictures;
mod repairs;
mod round_trips;
mod rule_files;
mod snapshots;
mod support;
mod terminal;
mod test_data;
mod textbook;
mod yacc;
