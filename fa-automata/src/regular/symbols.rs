//! Sets of symbols, as sorted ranges.

use crate::collections::CollectVec;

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
            Self::Char => SymbolSet::from_ranges([(0, 0xD7FF), (0xE000, 0x10_FFFF)]),
            Self::Byte => SymbolSet::range(0, 0xFF),
        }
    }

    /// A string of symbols in double quotes, escaped as a Rust literal would be.
    pub fn quote(self, symbols: &[Symbol]) -> String {
        let escape = |&symbol: &Symbol| match (self, char::from_u32(symbol)) {
            (_, Some('\'')) => "'".to_owned(),
            (Self::Char, Some(char)) => char.escape_debug().to_string(),
            _ => (symbol as u8).escape_ascii().to_string(),
        };
        format!("\"{}\"", symbols.iter().map(escape).collect::<String>())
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
        let mut sorted = ranges.into_iter().collect_vec();
        sorted.sort_unstable();
        let mut ranges: Vec<(Symbol, Symbol)> = Vec::with_capacity(sorted.len());
        for (first, last) in sorted {
            match ranges.last_mut() {
                _ if first > last => {}
                Some(open) if first <= open.1.saturating_add(1) => open.1 = open.1.max(last),
                _ => ranges.push((first, last)),
            }
        }
        Self { ranges }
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
        self.ranges.iter().map(|(first, last)| (last - first) as usize + 1).sum()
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
        let at = self.ranges.partition_point(|range| range.1 < symbol);
        self.ranges.get(at).map(|range| range.0.max(symbol))
    }

    /// The symbols in either set.
    pub fn union(&self, other: &Self) -> Self {
        Self::from_ranges(self.ranges.iter().chain(&other.ranges).copied())
    }

    /// The symbols in both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        let mut ranges = Vec::new();
        for &(first, last) in &self.ranges {
            let from = other.ranges.partition_point(|range| range.1 < first);
            let overlapping = other.ranges[from..].iter().take_while(|range| range.0 <= last);
            ranges.extend(overlapping.map(|range| (range.0.max(first), range.1.min(last))));
        }
        Self { ranges }
    }

    /// The symbols of this set that `other` lacks.
    pub fn difference(&self, other: &Self) -> Self {
        let mut gaps = Vec::new();
        let mut next = Some(0);
        for &(first, last) in &other.ranges {
            gaps.extend(next.zip(first.checked_sub(1)));
            next = last.checked_add(1);
        }
        gaps.extend(next.map(|first| (first, Symbol::MAX)));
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
        let within = |&(first, last): &(char, char)| {
            self.first_from(first.into()).filter(|&found| found <= last.into())
        };
        liked.iter().find_map(within).or_else(|| self.first_from(0))
    }
}

impl FromIterator<Symbol> for SymbolSet {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> Self {
        Self::from_ranges(symbols.into_iter().map(|symbol| (symbol, symbol)))
    }
}
