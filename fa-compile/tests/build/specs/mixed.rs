//! A spec file with some of everything.
#![allow(dead_code)]

use core::num::ParseIntError;
use fa::{Lexer, recognizer};

/// A token.
#[derive(Clone, Lexer, Debug)]
#[lexer(skip " +")]
pub enum Token {
    /// A number.
    #[regex("[0-9]+", |lex| number(lex.slice()).ok())]
    Number(u8),
    #[token("+")]
    Plus,
}

fn number(digits: &str) -> Result<u8, ParseIntError> {
    digits.parse()
}

pub mod names {
    #[cfg(feature = "names")]
    fa::recognizer! {
        /// Two capitals.
        pub Country = "[A-Z]{2}";
    }
}
