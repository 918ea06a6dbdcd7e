//! Short, exact names for sets of letters, in regex syntax.

use std::fmt;
use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind};

use super::CharSet;
use crate::collections::CollectVec;
use crate::regular::SymbolSet;

/// A set of more ranges than this is worth describing by named classes.
const FEW_RANGES: usize = 8;
/// How many ranges may be listed beside named classes.
const MOST_EXCEPTIONS: usize = 32;
/// A label of more bytes than this is worth a slower search for a shorter one.
const SHORT_LABEL: usize = 24;

static NAMED: LazyLock<Vec<(&str, CharSet)>> = LazyLock::new(|| {
    let names = [
        r"\w",
        r"\d",
        r"\s",
        r"\pL",
        r"\pN",
        r"\pP",
        r"\pS",
        r"\pM",
        r"\p{Lu}",
        r"\p{Ll}",
        r"\p{Alphabetic}",
        r"\p{XID_Start}",
        r"\p{XID_Continue}",
        r"\p{Latin}",
        r"\p{Greek}",
        r"\p{Cyrillic}",
        r"\p{Arabic}",
        r"\p{Hebrew}",
        r"\p{Han}",
        r"\p{Hangul}",
        r"\p{Katakana}",
        r"\p{Emoji}",
    ];
    names.into_iter().filter_map_vec(|name| Some((name, parse_class(name).ok()?)))
});

/// The letters of a regex that matches single letters, or why `text` is not one.
pub(super) fn parse_class(text: &str) -> Result<CharSet, String> {
    let hir = crate::regular::parse_regex(text).map_err(|(_, message)| message)?;
    letters_of(&hir).ok_or_else(|| "this is not a class of letters".to_owned())
}

/// The letters of a regex that matches single letters.
pub(super) fn letters_of(hir: &Hir) -> Option<CharSet> {
    let of_class = |class: &ClassUnicode| {
        let ranges = class.iter().map(|range| (range.start().into(), range.end().into()));
        CharSet::from_pipeline(&SymbolSet::from_ranges(ranges))
    };
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(of_class(class)),
        HirKind::Class(Class::Bytes(class)) => class.to_unicode_class().as_ref().map(of_class),
        HirKind::Literal(literal) => {
            String::from_utf8_lossy(&literal.0).parse::<char>().ok().map(CharSet::from)
        }
        _ => None,
    }
}

/// Whether a letter can be told from its neighbours, and from nothing, when it is printed.
pub(super) fn is_visible(letter: char) -> bool {
    letter.is_ascii_graphic() || (!letter.is_whitespace() && letter.escape_debug().len() == 1)
}

/// A regex escape that names the letter by its code.
pub(super) fn by_code(letter: char) -> String {
    match letter {
        '\n' | '\r' | '\t' => letter.escape_debug().to_string(),
        '\0'..='\u{ff}' => format!(r"\x{:02X}", u32::from(letter)),
        _ => format!(r"\u{{{:X}}}", u32::from(letter)),
    }
}

fn escaped(letter: char, special: &str) -> String {
    match letter {
        // In steps and pictures these two stand for the empty string and the empty language.
        'ε' | '∅' => by_code(letter),
        _ if !is_visible(letter) => by_code(letter),
        _ if special.contains(letter) => format!(r"\{letter}"),
        _ => letter.to_string(),
    }
}

/// The inside of a class that lists the ranges.
fn listed(set: &CharSet) -> String {
    let member = |letter| escaped(letter, r"\[]^-&~");
    let range = |range: std::ops::RangeInclusive<char>| match range.clone().nth(2) {
        Some(_) => format!("{}-{}", member(*range.start()), member(*range.end())),
        None => range.map(member).collect(),
    };
    set.ranges().map(range).collect()
}

/// The shortest inside of a class that nests named classes at most `depth` deep.
fn described(set: &CharSet, depth: usize) -> Option<String> {
    let plain = (set.cost() <= MOST_EXCEPTIONS).then(|| listed(set));
    if depth == 0 || set.cost() <= FEW_RANGES {
        return plain;
    }
    let by_name =
        NAMED.iter().filter(|(_, named)| named.overlaps(set)).filter_map(|(name, named)| {
            let part = |set: CharSet| {
                let inside = described(&set, depth - 1)?;
                Some(if inside.contains("--") { format!("[{inside}]") } else { inside })
            };
            let (more, less) = (part(set.difference(named))?, part(named.difference(set))?);
            Some(format!("{name}{more}{}{less}", if less.is_empty() { "" } else { "--" }))
        });
    plain.into_iter().chain(by_name).min_by_key(String::len)
}

impl CharSet {
    /// A regex for one of its letters, to which a quantifier can be added.
    pub(super) fn regex(&self) -> String {
        if let Some(letter) = self.single() {
            return escaped(letter, r"\.+*?()|[]{}^$");
        }
        let outside = Self::all().difference(self);
        if self.is_empty() || outside.is_empty() {
            return if outside.is_empty() { r"[\s\S]" } else { r"[^\s\S]" }.to_owned();
        }
        if let Some((name, _)) =
            NAMED.iter().filter(|_| self.cost() > FEW_RANGES).find(|named| named.1 == *self)
        {
            return (*name).to_owned();
        }
        let shortest = |depth| {
            let positive = described(self, depth).map(|inside| format!("[{inside}]"));
            let negative = described(&outside, depth).map(|inside| format!("[^{inside}]"));
            positive.into_iter().chain(negative).min_by_key(String::len)
        };
        let short = shortest(1).filter(|label| label.len() <= SHORT_LABEL);
        short.or_else(|| shortest(2)).unwrap_or_else(|| format!("[{}]", listed(self)))
    }
}

impl fmt::Display for CharSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.single().map_or_else(|| self.regex(), |letter| escaped(letter, "")))
    }
}
