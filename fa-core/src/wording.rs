//! Sets of characters in words fit for an end user: "a digit or `-`".
//!
//! The words are a summary. They are exact for ASCII; for a large set beyond it they name the kind
//! of character, or an example. Nothing here allocates.

use core::fmt::{self, Display, Formatter};

/// What the numbers in a set stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    /// Unicode scalar values.
    Text,
    /// Bytes.
    Bytes,
}

impl Alphabet {
    pub(crate) fn last(self) -> u32 {
        match self {
            Self::Text => char::MAX as u32,
            Self::Bytes => 0xFF,
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Text => "character",
            Self::Bytes => "byte",
        }
    }

    /// The symbol after `symbol`. Surrogates are not characters.
    fn after(symbol: u32) -> u32 {
        if (0xD7FF..0xE000).contains(&symbol) { 0xE000 } else { symbol + 1 }
    }

    pub(crate) fn before(symbol: u32) -> u32 {
        if symbol == 0xE000 { 0xD7FF } else { symbol - 1 }
    }
}

/// One character or byte in words. It never writes anything that a terminal would act on.
#[derive(Clone, Copy, Debug)]
pub struct Symbol(pub u32, pub Alphabet);

impl Display for Symbol {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(code, alphabet) = *self;
        match char::from_u32(code) {
            Some(' ') => f.write_str("a space"),
            Some('\t') => f.write_str("a tab"),
            Some('\n') => f.write_str("a line feed"),
            Some('\r') => f.write_str("a carriage return"),
            Some('`') => f.write_str("a backtick"),
            Some(c) if c.is_ascii_graphic() => write!(f, "`{c}`"),
            _ if alphabet == Alphabet::Bytes => write!(f, "0x{code:02X}"),
            Some(c) if !c.is_ascii() && c.escape_debug().len() == 1 => write!(f, "`{c}`"),
            _ => write!(f, "U+{code:04X}"),
        }
    }
}

/// Writes its items as "a, b or c", and an empty list as "nothing".
#[derive(Clone, Debug)]
pub struct List<I>(pub I);

impl<I: Iterator<Item: Display> + Clone> Display for List<I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut list = ListWriter::new(f);
        for item in self.0.clone() {
            list.push(item)?;
        }
        list.finish()
    }
}

/// Writes a [`List`] an item at a time.
struct ListWriter<'a, 'f, T> {
    f: &'a mut Formatter<'f>,
    /// The latest item. What goes before it depends on whether it is the last.
    latest: Option<T>,
    has_written: bool,
}

impl<'a, 'f, T: Display> ListWriter<'a, 'f, T> {
    fn new(f: &'a mut Formatter<'f>) -> Self {
        Self { f, latest: None, has_written: false }
    }

    fn push(&mut self, item: T) -> fmt::Result {
        match self.latest.replace(item) {
            Some(earlier) => self.write(", ", &earlier),
            None => Ok(()),
        }
    }

    fn finish(mut self) -> fmt::Result {
        match self.latest.take() {
            Some(last) => self.write(" or ", &last),
            None => self.f.write_str("nothing"),
        }
    }

    fn write(&mut self, separator: &str, item: &T) -> fmt::Result {
        if core::mem::replace(&mut self.has_written, true) {
            self.f.write_str(separator)?;
        }
        item.fmt(self.f)
    }
}

/// Writes some names, and then the words of a list, as one list.
#[derive(Clone, Debug)]
pub struct Prefixed<'a, I>(pub I, pub &'a str);

impl<I: Iterator<Item: Display> + Clone> Display for Prefixed<'_, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (mut names, rest) = (self.0.clone(), self.1);
        let mut next = names.next();
        while let Some(name) = next {
            next = names.next();
            let is_last = next.is_none() && !rest.as_bytes().windows(4).any(|part| part == b" or ");
            write!(f, "{name}{}", if is_last { " or " } else { ", " })?;
        }
        f.write_str(rest)
    }
}

/// What could come next, in words.
#[derive(Clone, Debug)]
pub struct Expected<I> {
    /// The symbols as inclusive ranges, in ascending order. They may touch.
    pub ranges: I,
    /// What the symbols are.
    pub alphabet: Alphabet,
    /// Whether the input could also have ended.
    pub or_end: bool,
}

impl<I: Iterator<Item = (u32, u32)> + Clone> Display for Expected<I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (mut once, mut again) = (merged(self.ranges.clone()), merged(self.ranges.clone()));
        let is_small = is_small(&mut || once.next(), self.alphabet);
        let write = if is_small { write_members } else { write_exceptions };
        write(f, &mut || again.next(), self.alphabet, self.or_end)
    }
}

const END: &str = "the end of the input";

/// Whether to tell a set by its members, and not by the symbols that it lacks.
fn is_small(ranges: Ranges, alphabet: Alphabet) -> bool {
    let (mut size, mut has_ascii) = (0, false);
    while let Some((first, last)) = ranges() {
        size += last - first + 1;
        has_ascii |= first < 0x80;
    }
    size <= alphabet.last() / 2 + 1 || !has_ascii
}

fn write_members(
    f: &mut Formatter<'_>,
    ranges: Ranges,
    alphabet: Alphabet,
    or_end: bool,
) -> fmt::Result {
    let mut list = ListWriter::new(f);
    add_phrases(&mut list, ranges(), ranges, alphabet)?;
    if or_end {
        list.push(Phrase::Named(END))?;
    }
    list.finish()
}

fn write_exceptions(
    f: &mut Formatter<'_>,
    ranges: Ranges,
    alphabet: Alphabet,
    or_end: bool,
) -> fmt::Result {
    if or_end {
        write!(f, "{END} or ")?;
    }
    write!(f, "any {}", alphabet.noun())?;
    let mut from = 0;
    let mut gaps = || next_gap(ranges, &mut from, alphabet);
    let Some(first) = gaps() else { return Ok(()) };
    f.write_str(" except ")?;
    let mut list = ListWriter::new(f);
    add_phrases(&mut list, Some(first), &mut gaps, alphabet)?;
    list.finish()
}

/// Joins ascending ranges that touch or overlap.
pub fn merged<I: Iterator<Item = (u32, u32)>>(mut ranges: I) -> Merged<I> {
    Merged { waiting: ranges.next(), ranges }
}

/// See [`merged`].
#[derive(Clone)]
pub struct Merged<I> {
    waiting: Option<(u32, u32)>,
    ranges: I,
}

impl<I: Iterator<Item = (u32, u32)>> Iterator for Merged<I> {
    type Item = (u32, u32);

    fn next(&mut self) -> Option<(u32, u32)> {
        let (first, mut last) = self.waiting?;
        loop {
            self.waiting = self.ranges.next();
            match self.waiting {
                Some(next) if next.0 <= Alphabet::after(last) => last = last.max(next.1),
                _ => return Some((first, last)),
            }
        }
    }
}

/// Gives the next inclusive range. It is a trait object so that the wording is compiled only once.
type Ranges<'a> = &'a mut dyn FnMut() -> Option<(u32, u32)>;

/// The first range of symbols from `from` on that `ranges` lack. It moves `from` past them.
fn next_gap(ranges: Ranges, from: &mut u32, alphabet: Alphabet) -> Option<(u32, u32)> {
    let beyond = alphabet.last() + 1;
    while *from < beyond {
        let (first, last) = ranges().unwrap_or((beyond, beyond));
        let start = core::mem::replace(from, Alphabet::after(last));
        if start < first {
            return Some((start, Alphabet::before(first)));
        }
    }
    None
}

#[derive(Clone, Copy)]
enum Phrase {
    Named(&'static str),
    One(Symbol),
    Range(Symbol, Symbol),
    NonAscii(Alphabet),
    SuchAs(Symbol),
}

impl Display for Phrase {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Named(name) => f.write_str(name),
            Self::One(symbol) => symbol.fmt(f),
            Self::Range(first, last) => write!(f, "{first} to {last}"),
            Self::NonAscii(alphabet) => write!(f, "a non-ASCII {}", alphabet.noun()),
            Self::SuchAs(symbol) => write!(f, "a non-ASCII {} such as {symbol}", symbol.1.noun()),
        }
    }
}

/// A kind of character that has a name.
struct Kind {
    name: &'static str,
    ascii: u128,
    /// Whether the name also fits a character beyond ASCII.
    fits: fn(char) -> bool,
}

const fn span(first: u8, last: u8) -> u128 {
    (u128::MAX >> (127 - last)) & (u128::MAX << first)
}

const DIGITS: u128 = span(b'0', b'9');
const LOWER: u128 = span(b'a', b'z');
const UPPER: u128 = span(b'A', b'Z');
const HEX_LETTERS: u128 = span(b'a', b'f') | span(b'A', b'F');

/// Wider kinds come first; each takes its characters away from the later ones.
const KINDS: [Kind; 8] = [
    Kind { name: "a printable ASCII character", ascii: span(b' ', b'~'), fits: |_| false },
    Kind { name: "a letter", ascii: LOWER | UPPER, fits: char::is_alphabetic },
    Kind { name: "a lowercase letter", ascii: LOWER, fits: char::is_lowercase },
    Kind { name: "an uppercase letter", ascii: UPPER, fits: char::is_uppercase },
    Kind { name: "a hexadecimal digit", ascii: DIGITS | HEX_LETTERS, fits: |_| false },
    Kind { name: "a digit", ascii: DIGITS, fits: char::is_numeric },
    Kind { name: "a control character", ascii: span(0, 0x1F), fits: char::is_control },
    Kind { name: "white space", ascii: span(9, 13) | span(b' ', b' '), fits: char::is_whitespace },
];

/// More ranges beyond ASCII than this are summed up, not listed.
const MOST_LISTED: usize = 4;

type Phrases<'a, 'f> = ListWriter<'a, 'f, Phrase>;

/// Adds the phrases for the range `next` and the `rest`, which ascend and do not touch.
fn add_phrases(
    list: &mut Phrases,
    mut next: Option<(u32, u32)>,
    rest: Ranges,
    alphabet: Alphabet,
) -> fmt::Result {
    let mut ascii = 0;
    while let Some((first @ ..0x80, last)) = next {
        ascii |= span(first as u8, last.min(0x7F) as u8);
        next = if last < 0x80 { rest() } else { Some((0x80, last)) };
    }
    let named = add_ascii(list, ascii, alphabet)?;
    if next == Some((0x80, alphabet.last())) {
        return list.push(Phrase::NonAscii(alphabet));
    }

    // Beyond ASCII: the first few ranges, and those that start with a character of no named kind.
    let (mut listed, mut count) = ([(0, 0); MOST_LISTED], 0);
    let (mut first_other, mut others) = (None, 0);
    while let Some(range) = next {
        if count < MOST_LISTED {
            listed[count] = range;
        }
        count += 1;
        if alphabet == Alphabet::Bytes || !fits_any(named, range.0) {
            first_other.get_or_insert(range.0);
            others += 1;
        }
        next = rest();
    }
    if count <= MOST_LISTED {
        for &range in &listed[..count] {
            spell(list, range, alphabet)?;
        }
    } else if let Some(example) = first_other
        && others * 2 > count
    {
        list.push(Phrase::SuchAs(Symbol(example, alphabet)))?;
    }
    Ok(())
}

/// The [`KINDS`] that a set has been told by, each in its place.
type Named = [Option<&'static Kind>; KINDS.len()];

fn fits_any(named: Named, code: u32) -> bool {
    let Some(character) = char::from_u32(code) else { return false };
    named.iter().any(|kind| matches!(kind, Some(kind) if (kind.fits)(character)))
}

/// Adds the phrases for a set of ASCII characters: the kinds that it has whole, and then the rest.
fn add_ascii(list: &mut Phrases, mut set: u128, alphabet: Alphabet) -> Result<Named, fmt::Error> {
    let mut named: Named = [None; _];
    for (place, kind) in KINDS.iter().enumerate() {
        if set & kind.ascii == kind.ascii {
            set &= !kind.ascii;
            named[place] = Some(kind);
            list.push(Phrase::Named(kind.name))?;
        }
    }
    while set != 0 {
        let first = set.trailing_zeros();
        let last = first + (set >> first).trailing_ones() - 1;
        set &= !span(first as u8, last as u8);
        spell(list, (first, last), alphabet)?;
    }
    Ok(named)
}

/// Short ranges are listed. So is punctuation, whose order in ASCII nobody knows by heart.
fn spell(list: &mut Phrases, (mut from, last): (u32, u32), alphabet: Alphabet) -> fmt::Result {
    let kind = |code: u32| match char::from_u32(code) {
        Some('0'..='9') => Some(0),
        Some('A'..='Z') => Some(1),
        Some('a'..='z') => Some(2),
        Some(' '..='\x7F' | '\t' | '\n' | '\r') => None,
        _ => Some(3),
    };
    while from <= last {
        let mut to = if from < 0x80 { from } else { last };
        while to < last && kind(from).is_some() && kind(to + 1) == kind(from) {
            to += 1;
        }
        if to - from < 3 {
            to = from;
            list.push(Phrase::One(Symbol(from, alphabet)))?;
        } else {
            list.push(Phrase::Range(Symbol(from, alphabet), Symbol(to, alphabet)))?;
        }
        from = Alphabet::after(to);
    }
    Ok(())
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use super::*;
    use std::string::{String, ToString};

    fn words(ranges: &[(char, char)], or_end: bool) -> String {
        let ranges = ranges.iter().map(|&(first, last)| (first as u32, last as u32));
        Expected { ranges, alphabet: Alphabet::Text, or_end }.to_string()
    }

    #[test]
    fn small_sets_are_named_or_listed() {
        assert_eq!(words(&[('-', '-'), ('0', '4'), ('5', '9')], false), "a digit or `-`");
        assert_eq!(words(&[('0', '9'), ('A', 'F'), ('a', 'f')], false), "a hexadecimal digit");
        assert_eq!(
            words(&[('*', '.'), ('1', '9')], false),
            "`*`, `+`, `,`, `-`, `.` or `1` to `9`"
        );
        assert_eq!(words(&[('0', '2')], true), "`0`, `1`, `2` or the end of the input");
        assert_eq!(words(&[('\x1B', '\x1B'), ('α', 'ω')], false), "U+001B or `α` to `ω`");
        assert_eq!(words(&[], true), "the end of the input");
        assert_eq!(words(&[], false), "nothing");
    }

    #[test]
    fn large_sets_are_told_by_what_they_lack() {
        assert_eq!(words(&[('\0', '\u{D7FF}'), ('\u{E000}', char::MAX)], false), "any character");
        assert_eq!(words(&[('\u{80}', char::MAX)], false), "a non-ASCII character");
        assert_eq!(
            words(&[(' ', '!'), ('#', char::MAX)], true),
            "the end of the input or any character except a control character or `\"`"
        );
    }

    #[test]
    fn scattered_sets_are_summed_up() {
        let greek = ['α', 'γ', 'ε', 'η', 'ι'].map(|letter| (letter, letter));
        assert_eq!(words(&greek, false), "a non-ASCII character such as `α`");
        assert_eq!(words(&[&[('a', 'z')], &greek[..]].concat(), false), "a lowercase letter");
    }
}
