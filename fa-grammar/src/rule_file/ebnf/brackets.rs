//! What stands in square brackets: a class, an option, a production's number or a constraint.

use crate::cursor::Cursor;
use std::collections::HashSet;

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
    let end = rest.char_indices().take(REACH).take_while(|it| it.1 != '\n').last();
    &rest[..end.map_or(0, |(at, letter)| at + letter.len_utf8())]
}

/// The look of the brackets that `rest` follows the opening of, among rules of these names.
pub fn look(rest: &str, names: &HashSet<&str>) -> Look {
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
        Some(quote @ ('"' | '\'')) => {
            let text = Cursor { rest: &cursor.rest[1..] }.take_through(&cursor.rest[..1]);
            // In `["] "x"` and `['"] "x"` the quotes are characters of a class.
            text.filter(|it| !it.is_empty() && (it.len() == 1 || !it.contains(']'))).is_some_and(
                |it| {
                    let after = &cursor.rest[it.len() + 2 * quote.len_utf8()..];
                    after.starts_with([']', ' ', ',', '|', '<', ')']) && after.contains(']')
                },
            )
        }
        _ => {
            let word = cursor.take_while(|it| it.is_alphanumeric() || matches!(it, '_' | '-'));
            names.contains(word) && cursor.rest.starts_with([']', ' ', ',', '|', '>', ')'])
        }
    };
    let is_padded = inside.starts_with(' ') && inside.ends_with(' ');
    match begins_with_element || is_padded && inside.contains(char::is_alphabetic) {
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
    ["wfc", "vc", "nsc"].into_iter().any(is)
        || (is("http") || is("https")) && after.starts_with("//")
}

/// The length of the number that `rest` begins with, as `[12a]`, `(3)` or `4.`, if the name and the
/// sign of a rule follow it on its line.
pub fn production_number(rest: &str) -> Option<usize> {
    let line = near(rest);
    let mut cursor = Cursor { rest: line };
    let closer = [("[", "]"), ("(", ")")].into_iter().find(|pair| cursor.eat(pair.0));
    let number = cursor.take_while(|it| it.is_ascii_alphanumeric());
    let is_closed = match closer {
        Some((_, closer)) => cursor.eat(closer),
        None => cursor.eat(".") || cursor.eat(")"),
    };
    let length = line.len() - cursor.rest.len();
    let name = cursor.take_while(|it| it.is_alphanumeric() || "_-.<> \t\u{A0}".contains(it));
    let has_sign = |text: &str| {
        text.starts_with(['=', '→']) || text.starts_with("::=") || text.starts_with(":=")
    };
    // A long name may have its sign on the next line.
    let is_rule = has_sign(rest[line.len() - cursor.rest.len()..].trim_start());
    let is_number = number.starts_with(|it: char| it.is_ascii_digit());
    (is_number && is_closed && !name.trim().is_empty() && is_rule).then_some(length)
}
