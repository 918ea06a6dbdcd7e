//! Evaluates integer expressions, each ended by `;`, and folds their values into one.

use super::Parsed;
use winnow::ascii::{dec_uint, multispace0};
use winnow::combinator::{delimited, dispatch, fail, peek, preceded, repeat, terminated};
use winnow::prelude::*;
use winnow::token::{any, one_of};

/// The values of all expressions in a text, folded.
pub fn evaluate(text: &str) -> Option<i64> {
    let all =
        repeat(0.., terminated(sum, b';')).fold(|| 0, |all: i64, one| all.rotate_left(1) ^ one);
    terminated(all, multispace0).parse(text.as_bytes()).ok()
}

fn sum(input: &mut &[u8]) -> Parsed<i64> {
    let first = product(input)?;
    let step = |a: i64, (sign, b)| if sign == b'+' { a.wrapping_add(b) } else { a.wrapping_sub(b) };
    repeat(0.., (one_of([b'+', b'-']), product)).fold(move || first, step).parse_next(input)
}

fn product(input: &mut &[u8]) -> Parsed<i64> {
    let first = factor(input)?;
    let step = |a: i64, (sign, b)| match sign {
        b'*' => a.wrapping_mul(b),
        _ => a.checked_div(b).unwrap_or(0),
    };
    repeat(0.., (one_of([b'*', b'/']), factor)).fold(move || first, step).parse_next(input)
}

fn factor(input: &mut &[u8]) -> Parsed<i64> {
    let bare = dispatch! { peek(any);
        b'0'..=b'9' => dec_uint.map(u64::cast_signed),
        b'-' => preceded(any, factor).map(i64::wrapping_neg),
        b'(' => delimited(any, sum, b')'),
        _ => fail,
    };
    delimited(multispace0, bare, multispace0).parse_next(input)
}
