//! Sets of symbols, as sorted ranges.

use crate::collections::{CollectVec, mix};

/// A code point, a byte or a token number.
pub type Symbol = u32;

/// What a pattern's symbols are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    /// Unicode scalar values.
    Char,
    /// Bytes.
    Byte,
}

impl Unit {
    /// Every symbol of this kind.
    pub fn alphabet(self) -> SymbolSet {
        match self {
            Self::Char => SymbolSet { ranges: vec![(0, 0xD7FF), (0xE000, 0x10_FFFF)] },
            Self::Byte => SymbolSet::range(0, 0xFF),
        }
    }

    /// A string of symbols in double quotes, escaped as a Rust literal would be.
    pub fn quote(self, symbols: &[Symbol]) -> String {
        let mut text = String::new();
        for &symbol in symbols {
            text += &match (self, char::from_u32(symbol)) {
                (_, Some('\'')) => "'".to_owned(),
                (Self::Char, Some(char)) => char.escape_debug().to_string(),
                _ => format!("{}", (symbol as u8).escape_ascii()),
            };
        }
        format!("\"{text}\"")
    }
}

/// A set of symbols.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolSet {
    /// Inclusive, ascending, and neither overlapping nor touching.
    ranges: Vec<(Symbol, Symbol)>,
}

impl SymbolSet {
    /// The set of one symbol.
    pub fn single(symbol: Symbol) -> Self {
        Self::range(symbol, symbol)
    }

    /// The symbols from `first` to `last`, both included.
    pub fn range(first: Symbol, last: Symbol) -> Self {
        Self { ranges: if first <= last { vec![(first, last)] } else { Vec::new() } }
    }

    /// The union of inclusive ranges, given in any order.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (Symbol, Symbol)>) -> Self {
        Self::from_slice(&ranges.into_iter().collect_vec())
    }

    pub(super) fn from_slice(ranges: &[(Symbol, Symbol)]) -> Self {
        let (mut sorted, mut set) = (Vec::with_capacity(ranges.len()), Self::default());
        for &(first, last) in ranges {
            sorted.push((first as u64) << 32 | last as u64);
        }
        sorted.sort_unstable();
        for &range in &sorted {
            set.push((range >> 32) as Symbol, range as Symbol);
        }
        set
    }

    /// Adds a range that begins no earlier than any that it has.
    pub(super) fn push(&mut self, first: Symbol, last: Symbol) {
        match &mut self.ranges[..] {
            _ if first > last => {}
            [.., open] if first <= open.1.saturating_add(1) => open.1 = open.1.max(last),
            _ => self.ranges.push((first, last)),
        }
    }

    /// A hash of its ranges.
    pub(super) fn digest(&self) -> u64 {
        let mut hash = 1;
        for &(first, last) in &self.ranges {
            hash = mix(mix(hash, first as usize), last as usize);
        }
        hash
    }

    /// The inclusive ranges, ascending.
    pub fn ranges(&self) -> &[(Symbol, Symbol)] {
        &self.ranges
    }

    /// The symbols, ascending.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.ranges.iter().flat_map(|&(first, last)| first..=last)
    }

    /// How many symbols it holds.
    pub fn len(&self) -> usize {
        let mut len = 0;
        for &(first, last) in &self.ranges {
            len += (last - first) as usize + 1;
        }
        len
    }

    /// Whether it holds none.
    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// Whether it holds `symbol`.
    pub fn contains(&self, symbol: Symbol) -> bool {
        self.first_from(symbol) == Some(symbol)
    }

    /// The least member that is not below `symbol`.
    pub fn first_from(&self, symbol: Symbol) -> Option<Symbol> {
        Some(self.ranges_from(symbol).first()?.0.max(symbol))
    }

    /// The ranges that do not end before `symbol`.
    fn ranges_from(&self, symbol: Symbol) -> &[(Symbol, Symbol)] {
        &self.ranges[self.ranges.partition_point(|range| range.1 < symbol)..]
    }

    /// The symbols in either set.
    pub fn union(&self, other: &Self) -> Self {
        Self::union_of(&[self, other])
    }

    /// The symbols in any of `sets`.
    pub fn union_of(sets: &[&Self]) -> Self {
        let mut ranges = Vec::new();
        for set in sets {
            ranges.extend_from_slice(&set.ranges);
        }
        Self::from_slice(&ranges)
    }

    /// The symbols in both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        let mut ranges = Vec::new();
        for &(first, last) in &self.ranges {
            for range in other.ranges_from(first) {
                if range.0 > last {
                    break;
                }
                ranges.push((range.0.max(first), range.1.min(last)));
            }
        }
        Self { ranges }
    }

    /// The symbols of this set that `other` lacks.
    pub fn difference(&self, other: &Self) -> Self {
        let mut gaps = Vec::new();
        let mut next = Some(0);
        for &(first, last) in &other.ranges {
            if let Some(next) = next
                && first > 0
            {
                gaps.push((next, first - 1));
            }
            next = last.checked_add(1);
        }
        if let Some(next) = next {
            gaps.push((next, Symbol::MAX));
        }
        self.intersection(&Self { ranges: gaps })
    }

    /// The member that reads best in an example: a letter or digit, else a visible character.
    pub fn example(&self) -> Option<Symbol> {
        let liked = [
            ('a', 'z'),
            ('0', '9'),
            ('A', 'Z'),
            ('!', '~'),
            (' ', ' '),
            ('\n', '\n'),
            ('\u{C0}', char::MAX),
        ];
        for &(first, last) in &liked {
            if let Some(found) = self.first_from(first as Symbol)
                && found <= last as Symbol
            {
                return Some(found);
            }
        }
        self.first_from(0)
    }
}

impl FromIterator<Symbol> for SymbolSet {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> Self {
        Self::from_slice(&symbols.into_iter().map_vec(|symbol| (symbol, symbol)))
    }
}
