//! JSON to a value like that of fa's example, with the same checks.

use super::Parsed;
use std::borrow::Cow;
use winnow::ascii::multispace0;
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, preceded, separated, separated_pair,
};
use winnow::prelude::*;
use winnow::token::{any, one_of, take, take_till, take_while};

/// A JSON value, whose strings borrow from the text where they can.
#[allow(missing_docs, reason = "the variants are JSON's own terms")]
#[derive(Clone)]
pub enum Value<'s> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'s, str>),
    Array(Vec<Value<'s>>),
    Object(Vec<(Cow<'s, str>, Value<'s>)>),
}

/// The value of a text.
pub fn parse(text: &str) -> Option<Value<'_>> {
    preceded(multispace0, value).parse(text).ok()
}

fn value<'s>(input: &mut &'s str) -> Parsed<Value<'s>> {
    let member = || separated_pair(string, (multispace0, ':', multispace0), value);
    let value = dispatch! { peek(any);
        'n' => "null".value(Value::Null),
        't' => "true".value(Value::Bool(true)),
        'f' => "false".value(Value::Bool(false)),
        '"' => string.map(Value::String),
        '[' => delimited(('[', multispace0), separated(0.., value, (',', multispace0)), ']')
            .map(Value::Array),
        '{' => delimited(('{', multispace0), separated(0.., member(), (',', multispace0)), '}')
            .map(Value::Object),
        _ => number.map(Value::Number),
    }
    .parse_next(input)?;
    multispace0(input)?;
    Ok(value)
}

fn number(input: &mut &str) -> Parsed<f64> {
    let digits = || take_while(1.., '0'..='9');
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digits());
    let text = (opt('-'), alt(("0", digits())), opt(('.', digits())), opt(exponent)).take();
    text.parse_to().verify(|number: &f64| number.is_finite()).parse_next(input)
}

fn string<'s>(input: &mut &'s str) -> Parsed<Cow<'s, str>> {
    let plain = || take_till(0.., |letter| matches!(letter, '"' | '\\' | '\0'..' '));
    let mut text = Cow::Borrowed(preceded('"', plain()).parse_next(input)?);
    while one_of(['"', '\\']).parse_next(input)? == '\\' {
        text.to_mut().push(escape(input)?);
        text.to_mut().push_str(plain().parse_next(input)?);
    }
    Ok(text)
}

fn escape(input: &mut &str) -> Parsed<char> {
    let unit = || take(4_usize).verify_map(|digits| u16::from_str_radix(digits, 16).ok());
    let pair = |units: (u16, u16)| char::decode_utf16([units.0, units.1]).next()?.ok();
    dispatch! { any;
        same @ ('"' | '\\' | '/') => empty.value(same),
        'b' => empty.value('\u{8}'),
        'f' => empty.value('\u{C}'),
        'n' => empty.value('\n'),
        'r' => empty.value('\r'),
        't' => empty.value('\t'),
        'u' => alt((
            unit().verify_map(|unit| char::from_u32(unit.into())),
            separated_pair(unit(), "\\u", unit()).verify_map(pair),
        )),
        _ => fail,
    }
    .parse_next(input)
}
