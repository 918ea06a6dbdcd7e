//! Lexers for a device's console and for its replies, with neither `std` nor `alloc`.
//!
//! Cargo joins the features of all the packages in one command, so to be sure that fa has no
//! allocator, build or test this package alone: `cargo test -p fa-example-no-std-lexer`.

#![no_std]
#![forbid(unsafe_code)]
#![deny(clippy::pedantic)]

use fa::Lexer;

/// A token of a command such as `set pin 0x1F (a (nested) remark)`.
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(skip " +", modes(Code, Remark), skip("[^()]+", mode = Remark))]
#[lexer(skip(r"\(", mode(Code, Remark), push = Remark), skip(r"\)", mode(Code, Remark), pop))]
pub enum Command<'s> {
    /// A word that says what to do.
    #[regex("get|set|reset|toggle", ignore(case))]
    Verb(&'s str),
    /// Any other word.
    #[regex(r"\p{L}\w*")]
    Name(&'s str),
    /// A decimal or hexadecimal number.
    #[regex("[0-9]+", |lex| lex.slice().parse().ok(), not_followed_by = "[a-z]")]
    #[regex("0x[0-9A-F]+", |lex| u16::from_str_radix(&lex.slice()[2..], 16).ok())]
    Number(u16),
    /// The end of the command.
    #[eof]
    End,
}

/// A token of a reply, which need not be text.
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(utf8 = false, backend = table)]
pub enum Reply<'s> {
    /// The command was carried out.
    #[token(b"\x06")]
    Done,
    /// Data, with the bytes that mark its start and end.
    #[regex(b"\x02[^\x03]*\x03")]
    Frame(&'s [u8]),
}
