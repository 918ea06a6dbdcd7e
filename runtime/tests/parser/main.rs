//! `grammar!` as a user writes it: actions, precedence, errors, recovery and limits.

#![forbid(unsafe_code)]

mod characters;
