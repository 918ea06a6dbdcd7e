//! What stands in square brackets: a class, an option, a production's number or a constraint.

use crate::collections::TextInterner;
use crate::cursor::{Cursor, begins, begins_with_one_of, holds};

/// How far past a `[` the text is examined.
pub const REACH: usize = 400;

/// What one pair of brackets would be taken for on its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    Class,
    Option,
    Either,
}

/// The rest of the line, as far as it is examined.
fn near(rest: &str) -> &str {
    let (mut letters, mut length) = (rest.chars(), 0);
    for _ in 0..REACH {
        match letters.next() {
            None | Some('\n') => break,
            Some(letter) => length += letter.len_utf8(),
        }
    }
    &rest[..length]
}

/// The look of the brackets that `rest` follows the opening of, among rules of these names.
pub fn look(rest: &str, names: &TextInterner) -> Look {
    let line = near(rest);
    let Some((inside, _)) = line.split_once(']') else {
        return if line.len() < REACH { Look::Option } else { Look::Either };
    };
    if is_class(rest) {
        return Look::Class;
    }
    let mut cursor = Cursor { rest: line };
    cursor.take_while(|it| matches!(it, ' ' | '\t' | '(' | '{' | '<'));
    let begins_with_element = match cursor.rest.chars().next() {
        Some('"' | '\'') => {
            let quote = cursor.take(1);
            // In `["] "x"` and `['"] "x"` the quotes are characters of a class.
            let text = cursor.take_through(quote).unwrap_or_default();
            let is_text = text.len() == 1 || !text.is_empty() && !text.contains(']');
            is_text && begins_with_one_of(cursor.rest, "] ,|<)") && cursor.rest.contains(']')
        }
        _ => {
            let word = cursor.take_while(|it| it.is_alphanumeric() || matches!(it, '_' | '-'));
            names.contains(word) && begins_with_one_of(cursor.rest, "] ,|>)")
        }
    };
    let is_padded = inside.starts_with(' ') && inside.ends_with(' ');
    match begins_with_element || is_padded && holds(inside, char::is_alphabetic) {
        true => Look::Option,
        false => Look::Either,
    }
}

/// Whether the brackets can only be a class: they begin with `^`, or hold ranges such as `a-z` and
/// neither a blank, a quote nor a longer word.
pub fn is_class(rest: &str) -> bool {
    let Some((inside, _)) = near(rest).split_once(']') else { return false };
    if inside.starts_with('^') && inside.len() > 1 || inside.starts_with("#x") {
        return true;
    }
    let (mut letters, mut has_range) = (inside.as_bytes(), false);
    loop {
        letters = match *letters {
            [] => return has_range,
            [low, b'-', high, ref rest @ ..] if is_range(low, high) => {
                has_range = true;
                rest
            }
            [b' ' | b'"' | b'\'' | b'<', ..] => return false,
            [letter, ..] if letter.is_ascii_alphabetic() => return false,
            [_, ref rest @ ..] => rest,
        };
    }
}

fn is_range(low: u8, high: u8) -> bool {
    let kinds = [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
    low < high && kinds.iter().any(|is_kind| is_kind(&low) && is_kind(&high))
}

/// Whether these brackets hold a note, as `[ wfc: Unique Att Spec ]`, or a link.
pub fn is_note(rest: &str) -> bool {
    let Some((word, after)) = near(rest).trim_start().split_once(':') else { return false };
    let is = |known: &str| word.trim_end().eq_ignore_ascii_case(known);
    is("wfc") || is("vc") || is("nsc") || (is("http") || is("https")) && after.starts_with("//")
}

/// The length of the number that `rest` begins with, as `[12a]`, `(3)` or `4.`, if the name and the
/// sign of a rule follow it on its line.
pub fn production_number(rest: &str) -> Option<usize> {
    let line = near(rest);
    let mut cursor = Cursor { rest: line };
    let closers: &[&str] = if cursor.eat("[") {
        &["]"]
    } else if cursor.eat("(") {
        &[")"]
    } else {
        &[".", ")"]
    };
    let number = cursor.take_while(|it| it.is_ascii_alphanumeric());
    let is_closed = cursor.eat_any(closers);
    let length = line.len() - cursor.rest.len();
    let name = cursor.take_while(|it| it.is_alphanumeric() || "_-.<> \t\u{A0}".contains(it));
    // A long name may have its sign on the next line.
    cursor.rest = rest[line.len() - cursor.rest.len()..].trim_start();
    let is_rule = cursor.eat_any(&["=", "→", "::=", ":="]);
    let is_number = begins(number, |it| it.is_ascii_digit());
    (is_number && is_closed && !name.trim().is_empty() && is_rule).then_some(length)
}
