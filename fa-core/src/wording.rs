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
        let mut items = self.0.clone().peekable();
        let Some(first) = items.next() else { return f.write_str("nothing") };
        first.fmt(f)?;
        while let Some(item) = items.next() {
            f.write_str(if items.peek().is_some() { ", " } else { " or " })?;
            item.fmt(f)?;
        }
        Ok(())
    }
}

/// Writes some names, and then the words of a list, as one list.
#[derive(Clone, Debug)]
pub struct Prefixed<'a, I>(pub I, pub &'a str);

impl<I: Iterator<Item: Display> + Clone> Display for Prefixed<'_, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (mut names, rest) = (self.0.clone().peekable(), self.1);
        while let Some(name) = names.next() {
            let is_last = names.peek().is_none() && !rest.contains(" or ");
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
        let ranges = || merged(self.ranges.clone());
        let is_small = is_small(&mut ranges(), self.alphabet);
        let write = if is_small { write_members } else { write_exceptions };
        write(f, &mut ranges(), self.alphabet, self.or_end)
    }
}

const END: &str = "the end of the input";

/// Whether to tell a set by its members, and not by the symbols that it lacks.
fn is_small(ranges: Ranges, alphabet: Alphabet) -> bool {
    let (mut size, mut has_ascii) = (0, false);
    for (first, last) in ranges {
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
    List(phrases(ranges, alphabet).chain(or_end.then_some(Phrase::Named(END)))).fmt(f)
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
    let mut missing = gaps(ranges, alphabet).peekable();
    if missing.peek().is_some() {
        write!(f, " except {}", List(phrases(&mut missing, alphabet)))?;
    }
    Ok(())
}

/// Joins ascending ranges that touch or overlap.
pub fn merged(
    ranges: impl Iterator<Item = (u32, u32)> + Clone,
) -> impl Iterator<Item = (u32, u32)> + Clone {
    let mut ranges = ranges.peekable();
    core::iter::from_fn(move || {
        let (first, mut last) = ranges.next()?;
        while let Some(next) = ranges.next_if(|next| next.0 <= Alphabet::after(last)) {
            last = last.max(next.1);
        }
        Some((first, last))
    })
}

/// Inclusive ranges. They are a trait object so that the wording is compiled only once.
type Ranges<'a> = &'a mut dyn Iterator<Item = (u32, u32)>;

fn gaps(ranges: Ranges, alphabet: Alphabet) -> impl Iterator<Item = (u32, u32)> {
    let beyond = alphabet.last() + 1;
    let gaps = ranges.chain([(beyond, beyond)]).scan(0, |from, (first, last)| {
        let gap = (*from < first).then(|| (*from, Alphabet::before(first)));
        *from = Alphabet::after(last);
        Some(gap)
    });
    gaps.flatten()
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

/// The phrases for ascending ranges that do not touch.
fn phrases(ranges: Ranges, alphabet: Alphabet) -> impl Iterator<Item = Phrase> + Clone + use<> {
    let (mut unnamed, mut first_wide) = (0, None);
    for (first, last) in &mut *ranges {
        if first < 0x80 {
            unnamed |= span(first as u8, last.min(0x7F) as u8);
        }
        if last >= 0x80 {
            first_wide = Some((first.max(0x80), last));
            break;
        }
    }
    let kinds = KINDS.each_ref().map(|kind| {
        let whole = unnamed & kind.ascii == kind.ascii;
        unnamed &= if whole { !kind.ascii } else { u128::MAX };
        whole.then_some(kind)
    });
    let kinds = kinds.into_iter().flatten();
    let singles = (0..0x80).filter(move |code| unnamed >> code & 1 == 1).map(|code| (code, code));

    // Beyond ASCII: the first few ranges, and those that start with a character of no named kind.
    let (mut wide, mut count) = ([(0, 0); MOST_LISTED], 0);
    let (mut first_other, mut others) = (None, 0);
    for range in first_wide.into_iter().chain(ranges) {
        if count < MOST_LISTED {
            wide[count] = range;
        }
        count += 1;
        let character = char::from_u32(range.0).filter(|_| alphabet == Alphabet::Text);
        if !character.is_some_and(|character| kinds.clone().any(|kind| (kind.fits)(character))) {
            first_other.get_or_insert(Symbol(range.0, alphabet));
            others += 1;
        }
    }
    let (listed, summary) = if first_wide == Some((0x80, alphabet.last())) {
        (0, Some(Phrase::NonAscii(alphabet)))
    } else if count > MOST_LISTED {
        (0, first_other.filter(|_| others * 2 > count).map(Phrase::SuchAs))
    } else {
        (count, None)
    };

    let ranges = merged(singles).chain(wide.into_iter().take(listed));
    let spelled = ranges.flat_map(move |range| spell(range, alphabet));
    kinds.map(|kind| Phrase::Named(kind.name)).chain(spelled).chain(summary)
}

/// Short ranges are listed. So is punctuation, whose order in ASCII nobody knows by heart.
fn spell((first, last): (u32, u32), alphabet: Alphabet) -> impl Iterator<Item = Phrase> + Clone {
    let kind = |code: u32| match char::from_u32(code) {
        Some('0'..='9') => Some(0),
        Some('A'..='Z') => Some(1),
        Some('a'..='z') => Some(2),
        Some(' '..='\x7F' | '\t' | '\n' | '\r') => None,
        _ => Some(3),
    };
    let mut next = first;
    core::iter::from_fn(move || {
        let from = Some(next).filter(|&from| from <= last)?;
        let alike = |&code: &u32| kind(code).is_some() && kind(code) == kind(from);
        let to = if from < 0x80 { (from..=last).take_while(alike).last() } else { Some(last) };
        let to = to.filter(|to| to - from >= 3).unwrap_or(from);
        next = Alphabet::after(to);
        let (from, to) = (Symbol(from, alphabet), Symbol(to, alphabet));
        Some(if from.0 == to.0 { Phrase::One(from) } else { Phrase::Range(from, to) })
    })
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
