//! Sets of terminals, as bits.

use super::grammar::TerminalId;

/// A set of terminals. It may hold [`Grammar::end`](super::grammar::Grammar::end).
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TerminalSet {
    /// The first 128 terminals, so that most sets never allocate.
    low: u128,
    /// The rest, with no zero at the end.
    high: Vec<u128>,
}

const BITS: usize = u128::BITS as usize;

impl TerminalSet {
    /// Adds a terminal.
    pub fn insert(&mut self, terminal: TerminalId) {
        let (word, bit) = (terminal.index() / BITS, 1 << (terminal.index() % BITS));
        if word == 0 {
            self.low |= bit;
        } else {
            if self.high.len() < word {
                self.high.resize(word, 0);
            }
            self.high[word - 1] |= bit;
        }
    }

    /// Whether it holds a terminal.
    #[inline(always)]
    pub fn contains(&self, terminal: TerminalId) -> bool {
        self.word(terminal.index() / BITS) >> (terminal.index() % BITS) & 1 == 1
    }

    /// How many terminals it holds.
    pub fn len(&self) -> usize {
        self.high.iter().fold(self.low.count_ones(), |sum, word| sum + word.count_ones()) as usize
    }

    /// Whether it holds nothing.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.low == 0 && self.high.is_empty()
    }

    /// Adds all of `other`, and says whether that added any.
    #[inline(always)]
    pub fn union_with(&mut self, other: &Self) -> bool {
        let mut grew = other.low & !self.low != 0;
        self.low |= other.low;
        if !other.high.is_empty() {
            if self.high.len() < other.high.len() {
                self.high.resize(other.high.len(), 0);
            }
            // Unoptimised, this is several times as fast as an iterator.
            let (words, more, mut at) = (&mut self.high[..], &other.high[..], 0);
            while at < more.len() {
                grew |= more[at] & !words[at] != 0;
                words[at] |= more[at];
                at += 1;
            }
        }
        grew
    }

    /// The terminals in both.
    pub fn intersection(&self, other: &Self) -> Self {
        self.combine(other, |ours, theirs| ours & theirs)
    }

    /// The terminals that are not in `other`.
    pub fn difference(&self, other: &Self) -> Self {
        self.combine(other, |ours, theirs| ours & !theirs)
    }

    /// The terminals, in order.
    pub fn iter(&self) -> impl Iterator<Item = TerminalId> + Clone {
        let (mut word, mut bits) = (0, self.low);
        std::iter::from_fn(move || {
            while bits == 0 {
                bits = *self.high.get(word)?;
                word += 1;
            }
            let lowest = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(TerminalId::new(word * BITS + lowest))
        })
    }

    /// Appends numbers that tell it from every other set, whatever follows them.
    pub fn write_key(&self, key: &mut Vec<usize>) {
        key.push(self.high.len());
        let mut index = 0;
        while index <= self.high.len() {
            let (word, mut shift) = (self.word(index), 0);
            while shift < u128::BITS {
                key.push((word >> shift) as usize);
                shift += usize::BITS;
            }
            index += 1;
        }
    }

    #[inline(always)]
    fn word(&self, index: usize) -> u128 {
        if index == 0 { self.low } else { self.high.get(index - 1).copied().unwrap_or(0) }
    }

    fn combine(&self, other: &Self, operation: fn(u128, u128) -> u128) -> Self {
        let mut high = self.high.clone();
        for index in 1..high.len() + 1 {
            high[index - 1] = operation(high[index - 1], other.word(index));
        }
        while let [.., 0] = high[..] {
            high.pop();
        }
        Self { low: operation(self.low, other.low), high }
    }
}

impl FromIterator<TerminalId> for TerminalSet {
    fn from_iter<I: IntoIterator<Item = TerminalId>>(terminals: I) -> Self {
        let mut set = Self::default();
        for terminal in terminals {
            set.insert(terminal);
        }
        set
    }
}
