//! JSON (RFC 8259) to a value whose strings borrow from the text where they can.

use std::borrow::Cow;
use std::fmt::{self, Write};

/// A JSON value. An object keeps its members in order, repeated names included.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "the variants are JSON's own terms")]
pub enum Value<'s> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'s, str>),
    Array(Vec<Value<'s>>),
    Object(Vec<(Cow<'s, str>, Value<'s>)>),
}

fa::grammar! {
    /// A JSON text. The depth is kept low because a [`Value`] is dropped and printed by recursion.
    #[lexer(skip r"[ \t\r\n]+")]
    #[terminals(number as "a number", string as "a string")]
    #[limits(depth = 1000)]
    pub grammar Json {
        value: Value<'s> = "null" => { Value::Null }
                         | "true" => { Value::Bool(true) }
                         | "false" => { Value::Bool(false) }
                         | number:number => { Value::Number(number) }
                         | text:string => { Value::String(text) }
                         | "[" items:value %% "," "]" => { Value::Array(items) }
                         | "{" members:(string ":" value) %% "," "}" => { Value::Object(members) };

        number: f64 = digits:regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?") =>? {
            digits.parse().ok().filter(|number: &f64| number.is_finite()).ok_or("this number is too large")
        };

        // The lexer tells the two kinds apart, so a string without escapes is read only once.
        string: Cow<'s, str> = plain:regex(r#""[^"\\\x00-\x1F]*""#) => { Cow::Borrowed(&plain[1..plain.len() - 1]) }
                             | escaped:regex(r#""[^"\\\x00-\x1F]*(\\(["\\/bfnrt]|u[0-9a-fA-F]{4})[^"\\\x00-\x1F]*)+""#) =>? {
            unescape(&escaped[1..escaped.len() - 1]).map(Cow::Owned).ok_or("this string holds half a surrogate pair")
        };
    }
}

/// The text between a string's quotes, whose escapes the lexer has checked.
fn unescape(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    while let Some(at) = rest.find('\\') {
        text.push_str(&rest[..at]);
        rest = &rest[at..];
        let mut units = Vec::new();
        while let Some(digits) = rest.strip_prefix("\\u") {
            units.push(u16::from_str_radix(&digits[..4], 16).ok()?);
            rest = &digits[4..];
        }
        if units.is_empty() {
            text.push(match rest.as_bytes()[1] {
                b'b' => '\u{8}',
                b'f' => '\u{C}',
                b'n' => '\n',
                b'r' => '\r',
                b't' => '\t',
                other => other.into(),
            });
            rest = &rest[2..];
        }
        text.push_str(&String::from_utf16(&units).ok()?);
    }
    Some(text + rest)
}

/// The value as compact JSON.
impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |at| if at == 0 { "" } else { "," };
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(value) => value.fmt(f),
            Self::Number(value) => value.fmt(f),
            Self::String(text) => Quoted(text).fmt(f),
            Self::Array(items) => {
                f.write_char('[')?;
                for (at, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", comma(at))?;
                }
                f.write_char(']')
            }
            Self::Object(members) => {
                f.write_char('{')?;
                for (at, (name, value)) in members.iter().enumerate() {
                    write!(f, "{}{}:{value}", comma(at), Quoted(name))?;
                }
                f.write_char('}')
            }
        }
    }
}

struct Quoted<'a>(&'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for letter in self.0.chars() {
            match letter {
                '"' | '\\' => write!(f, "\\{letter}")?,
                _ if letter.is_control() => write!(f, "\\u{:04x}", u32::from(letter))?,
                _ => f.write_char(letter)?,
            }
        }
        f.write_char('"')
    }
}
