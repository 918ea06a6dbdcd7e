//! TOML 1.0 to a table, over contextual tokens.
//!
//! No ordinary lexer can cut TOML: `true`, `1` and `3.14` are keys before `=` and values after it, and
//! `]]` closes either one header or two arrays. With `contextual`, the parser's place decides.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// Keys and their values.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table<'s> {
    /// The values, by key.
    pub entries: BTreeMap<String, Value<'s>>,
    origin: Origin,
}

/// A TOML value.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "the variants are TOML's own terms")]
pub enum Value<'s> {
    String(String),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    /// A date, a time or both, as written. A day is not checked against its month.
    Moment(&'s str),
    Array(Vec<Value<'s>>),
    Table(Table<'s>),
    /// The tables of one `[[header]]`.
    Tables(Vec<Table<'s>>),
}

/// What made a table, which decides what may add to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Origin {
    /// The header of a table inside it.
    #[default]
    Implied,
    Header,
    DottedKey,
    Braces,
}

/// The parts of a dotted key.
type Key = Vec<String>;

/// Why a document that is well-formed is not valid.
type Invalid = &'static str;

const REDEFINED: Invalid = "this key is already defined";
/// A [`Table`] is dropped by recursion, so a key may nest only so deep.
const MOST_KEY_PARTS: usize = 20;

fa::grammar! {
    /// The lines of a TOML document. [`parse`] is the easy way to call it.
    #[lexer(contextual, skip r"[ \t]+|#[^\x00-\x08\x0A-\x1F\x7F]*")]
    #[lexer(subpattern decimal = "[+-]?(0|[1-9](_?[0-9])*)", subpattern digits = "[0-9](_?[0-9])*")]
    #[lexer(subpattern date = "[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])")]
    #[lexer(subpattern time = r"([01][0-9]|2[0-3]):[0-5][0-9]:([0-5][0-9]|60)(\.[0-9]+)?")]
    #[lexer(subpattern basic = r#"[^"\\\x00-\x08\x0A-\x1F\x7F]|\\(["\\bfnrt]|u[[:xdigit:]]{4}|U[[:xdigit:]]{8})"#)]
    #[lexer(subpattern literal = r"[^'\x00-\x08\x0A-\x1F\x7F]")]
    #[terminals(key as "a key", value as "a value", newline as "a new line")]
    #[state(root: &mut Table<'s>, section: &mut Key)]
    #[limits(depth = 300)]
    pub grammar Toml {
        document = line? % newline;
        line = pair:pair =>? { root.section(section)?.insert(pair) }
             | "[" key:key "]" =>? { *section = key; root.define(section) }
             | "[[" key:key "]]" =>? { *section = key; root.append(section) };

        pair: (Key, Value<'s>) = key "=" value;
        key: Key = parts:(bare | string) % "." =>? {
            if parts.len() <= MOST_KEY_PARTS { Ok(parts) } else { Err("this key has too many parts") }
        };
        bare: String = text:regex("[A-Za-z0-9_-]+") => { text.into() };

        value: Value<'s> = text:(string | long_string) => { Value::String(text) }
            | "true" => { Value::Boolean(true) }
            | "false" => { Value::Boolean(false) }
            | number:integer => { Value::Integer(number) }
            | text:regex(r"(?&decimal)(\.(?&digits)|(\.(?&digits))?[eE][+-]?(?&digits))|[+-]?(inf|nan)") =>? {
                text.replace('_', "").parse().map(Value::Float)
            }
            | text:regex("(?&date)([Tt ](?&time)([Zz]|[+-]([01][0-9]|2[0-3]):[0-5][0-9])?)?|(?&time)") => {
                Value::Moment(text)
            }
            | "[" newline* items:(value newline*) %%? ("," newline*) "]" => { Value::Array(items) }
            | "{" pairs:pair %% "," "}" =>? {
                let mut table = Table::new(Origin::Braces);
                pairs.into_iter().try_for_each(|pair| table.insert(pair)).map(|()| Value::Table(table))
            };

        integer: i64 = text:regex("(?&decimal)") =>? { text.replace('_', "").parse() }
            | text:regex("0x[[:xdigit:]](_?[[:xdigit:]])*") =>? { in_radix(text, 16) }
            | text:regex("0o[0-7](_?[0-7])*") =>? { in_radix(text, 8) }
            | text:regex("0b[01](_?[01])*") =>? { in_radix(text, 2) };

        string: String = text:regex(r#""(?&basic)*""#) =>? { unescape(unquoted(text, 1)) }
            | text:regex("'(?&literal)*'") => { unquoted(text, 1).into() };
        long_string: String =
            text:regex(r#""{3}("{0,2}((?&basic)|(\\[ \t]*)?\r?\n))*"{3,5}"#) =>? { unescape(unquoted(text, 3)) }
            | text:regex(r"'{3}('{0,2}((?&literal)|\r?\n))*'{3,5}") => { unquoted(text, 3).into() };

        newline = regex(r"\r?\n");
    }
}

/// The table of a TOML document.
///
/// # Errors
///
/// At its first mistake.
pub fn parse(text: &str) -> Result<Table<'_>, fa::ParseError> {
    let mut root = Table::default();
    Toml::parse(text, &mut root, &mut Key::new())?;
    Ok(root)
}

impl<'s> Table<'s> {
    fn new(origin: Origin) -> Self {
        Self { entries: BTreeMap::new(), origin }
    }

    /// The table that a header names. An array of tables stands for its last.
    fn section(&mut self, header: &[String]) -> Result<&mut Self, Invalid> {
        header.iter().try_fold(self, |table, part| match table.entry(part, Origin::Implied) {
            Value::Table(inner) if inner.origin != Origin::Braces => Ok(inner),
            Value::Tables(all) => all.last_mut().ok_or(REDEFINED),
            _ => Err(REDEFINED),
        })
    }

    /// The value of a key, which is a new table if it had none.
    fn entry(&mut self, key: &str, origin: Origin) -> &mut Value<'s> {
        self.entries.entry(key.into()).or_insert_with(|| Value::Table(Self::new(origin)))
    }

    /// `[header]`
    fn define(&mut self, header: &[String]) -> Result<(), Invalid> {
        let table = Some(self.section(header)?).filter(|it| it.origin == Origin::Implied);
        table.ok_or(REDEFINED)?.origin = Origin::Header;
        Ok(())
    }

    /// `[[header]]`
    fn append(&mut self, header: &[String]) -> Result<(), Invalid> {
        let (last, outer) = header.split_last().ok_or(REDEFINED)?;
        let entry = self.section(outer)?.entries.entry(last.clone());
        let Value::Tables(all) = entry.or_insert(Value::Tables(Vec::new())) else {
            return Err(REDEFINED);
        };
        all.push(Self::new(Origin::Header));
        Ok(())
    }

    /// `key = value`
    fn insert(&mut self, (mut key, value): (Key, Value<'s>)) -> Result<(), Invalid> {
        let last = key.pop().ok_or(REDEFINED)?;
        let table = key.iter().try_fold(self, |table, part| {
            match table.entry(part, Origin::DottedKey) {
                Value::Table(inner) if inner.origin == Origin::DottedKey => Ok(inner),
                _ => Err(REDEFINED),
            }
        })?;
        let Entry::Vacant(place) = table.entries.entry(last) else { return Err(REDEFINED) };
        place.insert(value);
        Ok(())
    }
}

fn in_radix(text: &str, radix: u32) -> Result<i64, std::num::ParseIntError> {
    i64::from_str_radix(&text[2..].replace('_', ""), radix)
}

/// The text between the quotes, without a line break at its very start.
fn unquoted(text: &str, quotes: usize) -> &str {
    let text = &text[quotes..text.len() - quotes];
    text.strip_prefix("\r\n").or(text.strip_prefix('\n')).unwrap_or(text)
}

/// The text of a basic string, whose escapes the lexer has checked for their form.
fn unescape(mut rest: &str) -> Result<String, Invalid> {
    let mut text = String::new();
    while let Some((before, escape)) = rest.split_once('\\') {
        text.push_str(before);
        let code = |digits: usize| {
            let letter = u32::from_str_radix(&escape[1..=digits], 16).ok().and_then(char::from_u32);
            Ok((letter.ok_or("this string has an escape that is no character")?, 1 + digits))
        };
        let (letter, length) = match escape.as_bytes()[0] {
            b'b' => ('\u{8}', 1),
            b'f' => ('\u{C}', 1),
            b'n' => ('\n', 1),
            b'r' => ('\r', 1),
            b't' => ('\t', 1),
            b'u' => code(4)?,
            b'U' => code(8)?,
            sign @ (b'"' | b'\\') => (sign.into(), 1),
            _ => {
                rest = escape.trim_start_matches([' ', '\t', '\r', '\n']);
                continue;
            }
        };
        text.push(letter);
        rest = &escape[length..];
    }
    Ok(text + rest)
}
