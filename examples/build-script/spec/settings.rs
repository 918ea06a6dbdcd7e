//! The tokens of a file of settings, such as `timeout = 90s`.

use fa::Lexer;
use std::time::Duration;

/// A token of a settings file.
#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip r"\s+", skip "#.*")]
enum Token<'s> {
    #[token("=")]
    Equals,
    #[regex("[a-z][a-z_]*")]
    Name(&'s str),
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
    Number(u64),
    /// A number of seconds or minutes.
    #[regex("[0-9]+[sm]", duration)]
    Duration(Duration),
}

fn duration<'s>(lex: &mut Lexer<'s, Token<'s>>) -> Option<Duration> {
    let (count, unit) = lex.slice().split_at(lex.slice().len() - 1);
    let seconds = count.parse::<u64>().ok()?.checked_mul(if unit == "m" { 60 } else { 1 })?;
    Some(Duration::from_secs(seconds))
}
