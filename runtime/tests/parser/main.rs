//! `grammar!` as a user writes it: actions, precedence, errors, recovery and limits.

#![forbid(unsafe_code)]
#![warn(clippy::pedantic)]

mod characters;
mod contextual;
mod errors;
mod inlining;
mod labels;
mod limits;
mod parameters;
mod precedence;
mod recovery;
mod repair;
mod surroundings;
mod tokens;
mod values;
