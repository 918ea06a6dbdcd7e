//! The values of numerals and strings.

use std::borrow::Cow;

use crate::tree::Number;

/// A numeral. A decimal integer that does not fit is a float; a hexadecimal one wraps around.
pub fn number(text: &str) -> Option<Number> {
    let Some(digits) = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) else {
        return text.parse().map(Number::Integer).or_else(|_| text.parse().map(Number::Float)).ok();
    };
    let (mantissa, exponent) = match digits.split_once(['p', 'P']) {
        Some((mantissa, exponent)) => (mantissa, Some(power(exponent)?)),
        None => (digits, None),
    };
    let (whole, fraction) =
        mantissa.split_once('.').map_or((mantissa, None), |(a, b)| (a, Some(b)));
    let all = whole.chars().chain(fraction.unwrap_or_default().chars());
    let values: Vec<u32> = all.map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    values.first()?;
    if fraction.is_none() && exponent.is_none() {
        let add = |sum: i64, &digit| sum.wrapping_mul(16).wrapping_add(i64::from(digit));
        return Some(Number::Integer(values.iter().fold(0, add)));
    }
    let mut scale = exponent.unwrap_or(0.0)
        - fraction.unwrap_or_default().chars().fold(0.0, |bits, _| bits + 4.0);
    let mut sum = 0.0;
    for digit in values {
        // Digits past an `f64`'s precision only make the number larger.
        if sum < 1e30 { sum = sum * 16.0 + f64::from(digit) } else { scale += 4.0 }
    }
    // In two steps, as the power of two alone may be out of range when the product is not.
    let half = (scale / 2.0).floor();
    Some(Number::Float(if sum == 0.0 { 0.0 } else { sum * half.exp2() * (scale - half).exp2() }))
}

fn power(text: &str) -> Option<f64> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

/// The text between two quotes, unless it holds an invalid escape.
pub fn short_string(mut rest: &[u8]) -> Option<Cow<'_, [u8]>> {
    if !rest.contains(&b'\\') {
        return Some(Cow::Borrowed(rest));
    }
    let mut bytes = Vec::new();
    while let [first, after @ ..] = rest {
        rest = match first {
            b'\\' => escape(after, &mut bytes)?,
            &byte => {
                bytes.push(byte);
                after
            }
        };
    }
    Some(Cow::Owned(bytes))
}

/// Adds the value of the escape after a backslash, and gives what follows it.
fn escape<'a>(text: &'a [u8], bytes: &mut Vec<u8>) -> Option<&'a [u8]> {
    const LETTERS: &[u8] = b"abfnrtv\\\"'";
    const VALUES: &[u8] = b"\x07\x08\x0C\n\r\t\x0B\\\"'";
    let (byte, rest) = match text {
        [b'z', rest @ ..] => {
            let is_space = |byte: &&u8| byte.is_ascii_whitespace() || **byte == 0x0B;
            return Some(&rest[rest.iter().take_while(is_space).count()..]);
        }
        [b'u', b'{', rest @ ..] => {
            let end = rest.iter().position(|&byte| byte == b'}')?;
            push_utf8(digits(&rest[..end], 16).filter(|&code| code < 1 << 31)?, bytes);
            return Some(&rest[end + 1..]);
        }
        [b'x', rest @ ..] => (u8::try_from(digits(rest.get(..2)?, 16)?).ok()?, &rest[2..]),
        [b'0'..=b'9', ..] => {
            let length = text.iter().take(3).take_while(|byte| byte.is_ascii_digit()).count();
            (u8::try_from(digits(&text[..length], 10)?).ok()?, &text[length..])
        }
        [b'\r' | b'\n', ..] => (b'\n', after_line_break(text)?),
        [letter, rest @ ..] => (VALUES[LETTERS.iter().position(|known| known == letter)?], rest),
        [] => return None,
    };
    bytes.push(byte);
    Some(rest)
}

fn digits(text: &[u8], radix: u32) -> Option<u32> {
    text.first()?;
    let add =
        |sum: u32, &digit| sum.checked_mul(radix)?.checked_add(char::from(digit).to_digit(radix)?);
    text.iter().try_fold(0, add)
}

/// UTF-8 as it was first defined, which reaches to 2³¹ and takes in surrogates.
fn push_utf8(code: u32, bytes: &mut Vec<u8>) {
    let low_byte = |bits: u32| bits.to_le_bytes()[0];
    if code < 0x80 {
        return bytes.push(low_byte(code));
    }
    // A first byte with `n` more after it holds `6 - n` bits.
    let more = (1..5).find(|more| code < 1 << (5 * more + 6)).unwrap_or(5);
    bytes.push(low_byte(0xFF80 >> more | code >> (6 * more)));
    bytes.extend((0..more).rev().map(|place| 0x80 | low_byte(code >> (6 * place)) & 0x3F));
}

/// The text between long brackets: without a first line break, and with each other one as `\n`.
pub fn long_string(text: &[u8]) -> Cow<'_, [u8]> {
    let mut rest = after_line_break(text).unwrap_or(text);
    if !rest.contains(&b'\r') {
        return Cow::Borrowed(rest);
    }
    let mut bytes = Vec::new();
    while let [first, after @ ..] = rest {
        let (byte, after) = after_line_break(rest).map_or((*first, after), |after| (b'\n', after));
        bytes.push(byte);
        rest = after;
    }
    Cow::Owned(bytes)
}

fn after_line_break(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\r' | b'\n', rest @ ..] => {
            Some(rest)
        }
        _ => None,
    }
}
