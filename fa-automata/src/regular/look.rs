//! Anchors and ASCII word boundaries: tests on the two symbols around a position.

use super::{Symbol, SymbolSet};
use regex_syntax::hir;

/// All that an assertion can tell about the symbol on one side of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Neighbor {
    /// None: the text starts or ends here.
    Edge,
    /// `\n`.
    LineFeed,
    /// `\r`.
    CarriageReturn,
    /// An ASCII letter or digit, or `_`.
    Word,
    /// Any other symbol.
    Other,
}

impl Neighbor {
    /// Every kind, in the order of their numbers.
    pub const ALL: [Self; 5] =
        [Self::Edge, Self::LineFeed, Self::CarriageReturn, Self::Word, Self::Other];

    /// The kind of a symbol.
    pub fn of(symbol: Symbol) -> Self {
        match u8::try_from(symbol) {
            Ok(b'\n') => Self::LineFeed,
            Ok(b'\r') => Self::CarriageReturn,
            Ok(b'0'..=b'9' | b'A'..=b'Z' | b'_' | b'a'..=b'z') => Self::Word,
            _ => Self::Other,
        }
    }

    /// The sets that classes must respect if each class is to be of one kind.
    pub fn sets() -> [SymbolSet; 3] {
        let range = |first: char, last: char| (first as Symbol, last as Symbol);
        let word = [range('0', '9'), range('A', 'Z'), range('_', '_'), range('a', 'z')];
        [
            SymbolSet::single('\n' as Symbol),
            SymbolSet::single('\r' as Symbol),
            SymbolSet::from_slice(&word),
        ]
    }
}

/// A set of [`Neighbor`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Neighbors(u8);

impl Neighbors {
    /// The empty set.
    pub const NONE: Self = Self(0);
    /// The full set.
    pub const ALL: Self = Self((1 << Neighbor::ALL.len()) - 1);

    /// The neighbors that pass `test`.
    pub fn those(test: impl Fn(Neighbor) -> bool) -> Self {
        let mut those = Self::NONE;
        for &neighbor in &Neighbor::ALL {
            if test(neighbor) {
                those = those.with(neighbor);
            }
        }
        those
    }

    /// A bit for each member, by its number.
    pub fn bits(self) -> u8 {
        self.0
    }

    /// This set and one more.
    pub fn with(self, neighbor: Neighbor) -> Self {
        Self(self.0 | 1 << neighbor as u8)
    }

    /// Whether it holds `neighbor`.
    pub fn contains(self, neighbor: Neighbor) -> bool {
        self.with(neighbor) == self
    }
}

/// An assertion: for each neighbor before the position, those after it that make it hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Look([Neighbors; 5]);

impl Look {
    /// The assertion of regex-syntax, or `None` for a Unicode word boundary.
    pub fn new(look: hir::Look) -> Option<Self> {
        use Neighbor::{CarriageReturn, Edge, LineFeed, Word};
        let holds = |before, after| {
            Some(match look {
                hir::Look::Start => before == Edge,
                hir::Look::End => after == Edge,
                hir::Look::StartLF => matches!(before, Edge | LineFeed),
                hir::Look::EndLF => matches!(after, Edge | LineFeed),
                hir::Look::StartCRLF => {
                    matches!(before, Edge | LineFeed)
                        || before == CarriageReturn && after != LineFeed
                }
                hir::Look::EndCRLF => {
                    matches!(after, Edge | CarriageReturn)
                        || after == LineFeed && before != CarriageReturn
                }
                hir::Look::WordAscii => (before == Word) != (after == Word),
                hir::Look::WordAsciiNegate => (before == Word) == (after == Word),
                hir::Look::WordStartAscii => before != Word && after == Word,
                hir::Look::WordEndAscii => before == Word && after != Word,
                hir::Look::WordStartHalfAscii => before != Word,
                hir::Look::WordEndHalfAscii => after != Word,
                _ => return None,
            })
        };
        holds(Edge, Edge)?;
        Some(Self::from_fn(&|before, after| matches!(holds(before, after), Some(true))))
    }

    /// The assertion that holds between the neighbors, before and after, that pass `holds`.
    pub fn from_fn(holds: &dyn Fn(Neighbor, Neighbor) -> bool) -> Self {
        let mut look = Self([Neighbors::NONE; 5]);
        for &before in &Neighbor::ALL {
            look.0[before as usize] = Neighbors::those(|after| holds(before, after));
        }
        look
    }

    /// Whether it holds between these two neighbors.
    pub fn holds(self, before: Neighbor, after: Neighbor) -> bool {
        self.0[before as usize].contains(after)
    }

    /// The neighbors after the position that make it hold, given the one before.
    pub fn after(self, before: Neighbor) -> Neighbors {
        self.0[before as usize]
    }

    /// The same assertion for text that is read backwards.
    #[inline]
    pub fn reversed(self) -> Self {
        Self::from_fn(&|before, after| self.holds(after, before))
    }
}
